import json
import math

import pytest

from interlocking.analysis.sample import Observation, estimate, read_observations
from tests.analysis.refusals import refusal, saved
from tests.cli.in_process import cli_fixture  # noqa: F401


def from_file(folder, text):
    return estimate(read_observations(saved(folder, text, "batch.csv")))


@pytest.mark.parametrize(
    ("weights", "rates", "t", "mean", "textbook", "published"),
    [
        ((3, 1, 4, 2), (1, 1, 5, 1), 3, 2.600, (1.131, 0.829), (1.782, 0.793)),
        ((2, 1, 3, 1), (4, 4, 1, 3), 3, 2.571, (0.808, 0.848), (1.113, 0.831)),
        ((4, 2, 4, 2), (5, 3, 7, 6), 5, 5.500, (0.799, 0.798), (2.758, 0.605)),
    ],
)
def test_the_reference_values(weights, rates, t, mean, textbook, published):
    seen = [Observation(weight=m, percent=rate) for m, rate in zip(weights, rates, strict=True)]
    for options, expected in (({}, textbook), ({"variance": "published"}, published)):
        result = estimate(seen, t=t, **options)
        student = result.student
        found = (result.mean_percent, student.standard_error, student.confidence)
        assert found == pytest.approx((mean, *expected), abs=5e-4)
        assert student.after_cycles[2] == pytest.approx(1 - (1 - student.confidence) ** 3)


@pytest.mark.parametrize(("tested", "defective"), [(1, 0), (59, 0), (40, 3), (830, 14), (9, 8)])
def test_at_the_binomial_bound_so_few_defects_have_the_chance_left_over(tested, defective):
    bound = estimate([Observation(tested=tested, defective=defective)], level=0.9).binomial
    p = bound.upper_percent / 100
    terms = (math.comb(tested, k) * p**k * (1 - p) ** (tested - k) for k in range(defective + 1))
    assert sum(terms) == pytest.approx(0.1)


def test_a_batch_that_is_all_defective_gets_no_confidence():
    result = estimate([Observation(tested=5, defective=5)] * 2)
    assert (result.binomial.upper_percent, result.student.confidence) == (100, 0)


def test_counts_weigh_the_stations(tmp_path):
    result = from_file(tmp_path, "Станція;Перевірено;Браковано\nNO;1 000;10\n01;100;12\n")
    assert [each.station for each in result.observations] == ["NO", "01"]
    assert result.mean_percent == pytest.approx(2)


def test_no_defects_in_small_samples_are_no_proof(tmp_path):
    same, higher = from_file(tmp_path, "tested,defective\n5,0\n5,0").notes
    assert "Every rate is the same" in same
    assert "binomial bound is the higher" in higher


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("m,ω\n1,2\n1,101", 3, "101 is above 100"),
        ("m,ω\n1,2\n-1,3", 3, "negative"),
        ("m,ω\n1,2\n,3", 3, "no weight"),
        ("m,ω\n1,2", 2, "at least two"),
        ("tested,defective\n3,40", 2, "swapped"),
        ("tested,defective\n3,", 2, "cannot be told"),
        ("tested,defective,percent\n100,2,0.02", 2, "the counts give 2 %"),
    ],
)
def test_bad_observations_are_refused(tmp_path, text, line, words):
    found, message = refusal(from_file, tmp_path, text)
    assert found == line
    assert words in message


def test_the_published_formula_is_refused_where_it_breaks_down():
    seen = [Observation(weight=0.1, percent=5), Observation(weight=0.1, percent=6)]
    assert "negative variance" in refusal(estimate, seen, variance="published")[1]


@pytest.mark.parametrize("option", ["-t 0", "-t x", "--level 95", "--cycles 1001"])
def test_a_bad_option_is_refused(cli, option):
    status, out, err = cli(f"analyse sample stations {option}")
    assert (status, out) == (2, "")
    assert option.split()[1] in err


def test_the_command(cli, tmp_path):
    result = json.loads(cli("analyse sample stations --variance PUBLISHED -t 3,0 --json")[1])
    assert result["student"]["confidence"] == pytest.approx(0.793, abs=5e-4)
    assert "at most 2.624 %, from 14 of 830" in cli("analyse sample counts --figure f.svg")[1]
    assert "Калиновий" in (tmp_path / "f.svg").read_text()
