import json
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis.ageing import System, Wear, forecast, read_system
from interlocking.analysis.bands import LIMITS
from interlocking.analysis.bundled import locate
from interlocking.analysis.fta import Event, FaultTree, Gate
from interlocking.errors import InputError
from tests.cli.in_process import cli_fixture  # noqa: F401

MODEL = """mission_time: 100
components:
  relay: {rate: 1e-6, growth: 0.1}
blocks:
  whole: {need: 3, of: [4 × relay]}
"""


def in_series(rates, wear, years=40):
    events = {name: Event(rate_per_h=rate) for name, rate in rates.items()}
    return System(FaultTree("top", {"top": Gate("or", list(rates))}, events, 720), wear, years)


@settings(max_examples=20)
@given(st.floats(-10, -5.1), st.floats(0.01, 0.5), st.floats(0, 10))
def test_one_component_leaves_each_band_when_the_closed_form_says(power, growth, age):
    found = forecast(in_series({"a": 10**power}, {"a": Wear(growth, age)}))
    for sil, limit in LIMITS.items():
        year = math.log(limit / 10**power) / growth - age
        assert found.leaves_sil[sil] == (
            None if year > 40 else pytest.approx(max(year, 0), abs=1e-6)
        )


def test_the_component_to_renew_is_the_one_that_wore_most_not_the_worst():
    rates = {"steady": 5e-9, "slow": 1e-9, "fast": 1e-10}
    system = in_series(rates, {"steady": Wear(0), "slow": Wear(0.02), "fast": Wear(0.2)})
    first, second = forecast(system, renew_in=15).renewals
    assert (first.component, second.component) == ("fast", "slow")
    assert first.rate_per_h == pytest.approx(5.1e-9 + 1e-9 * math.exp(0.3), rel=1e-9, abs=0)


def test_renewing_the_only_component_gains_its_age():
    found = forecast(in_series({"a": 1e-9}, {"a": Wear(0.1)}))
    assert found.renewal_year == pytest.approx(10 * math.log(10))
    assert found.renewals[0].years_gained == pytest.approx(found.renewal_year)


def test_growth_past_all_bounds_is_no_error():
    found = forecast(in_series({"a": 1e-9}, {"a": Wear(10)}, years=200), renew_in=200)
    assert found.leaves_sil[1] == pytest.approx(math.log(1e4) / 10)
    assert found.points[-1].rate_per_h == math.inf


def test_a_block_counts_what_must_work(tmp_path):
    (path := tmp_path / "model.yaml").write_text(MODEL, encoding="utf-8")
    works = math.exp(-1e-6 * math.e * 100)
    expected = -math.log(works**4 + 4 * works**3 * (1 - works)) / 100
    point = forecast(read_system(path)).points[10]
    assert point.rate_per_h == pytest.approx(expected, rel=1e-6, abs=0)


def test_growth_is_laid_on_the_copies_of_a_tree_from_another_file(tmp_path):
    text = f"transfers: {locate('fta', 'route')}\ncomponents: {{Input: {{growth: 0.1}}}}"
    (path := tmp_path / "model.yaml").write_text(text, encoding="utf-8")
    found = forecast(system := read_system(path), renew_in=1)
    rise = 256 * 1.35e-9**2 * (math.exp(2) - 1) * 180
    assert found.points[10].rate_per_h - found.points[0].rate_per_h == pytest.approx(
        rise, abs=1e-17
    )
    assert found.renewals[0].count == 512
    assert system.tree.target_per_h == 1.4e-11


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1e-6", "-1e-6", "3: under 'rate', -1e-06 is negative"),
        ("0.1", "-0.1", "3: under 'growth', -0.1 is negative"),
        ("mission_time: 100", "", "there is no mission time"),
        ("need: 3", "need: 5", "5: the block needs 5 of 4"),
        ("need: 3, ", "", "5: the block's kind is unclear"),
        ("× relay", "× relais", "5: gate 'whole' takes 'relais', which is not defined"),
        ("blocks:", "  spare: {rate: 1}\nblocks:", "4: component 'spare' is no basic event"),
    ],
)
def test_an_error_names_its_place(tmp_path, old, new, words):
    (path := tmp_path / "model.yaml").write_text(MODEL.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        read_system(path)


def test_the_command(cli):
    answer = json.loads(cli("analyse ageing lamp --json")[1])
    assert answer["leaves_sil"]["4"] < answer["leaves_target"] < answer["leaves_sil"]["3"]
    assert answer["renewals"][0]["component"] == "Insulation fails"
    assert "left after 8.3 years" in cli("analyse ageing signal --figure years.svg")[1]
    assert "SIL 4 limit" in Path("years.svg").read_text(encoding="utf-8")
    assert "outside the forecast" in cli("analyse ageing signal --years 10 --renew-in 11")[2]
