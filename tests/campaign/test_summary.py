import json
from functools import partial
from math import comb
from pathlib import Path

import pytest

from simulator.campaign.coverage import measured_coverage
from simulator.campaign.report.terminal import to_text
from simulator.campaign.store import open_store
from simulator.campaign.summary import Share
from simulator.campaign.trial import OWN_FAULT, LiveCheck
from tests.campaign.made_up import campaign, fault


def numbers(*faults, **options):
    return json.loads(json.dumps(campaign(*faults, **options)[0].as_json(), allow_nan=False))


def test_coverage_counts_only_single_faults_of_the_equipment():
    found = numbers(
        fault("protective", 5),
        fault("latent"),
        fault("masked", 9, detected_s=0.1),
        fault("safe", 3, family="field"),
        fault("dangerous", family="field"),
        fault("dangerous", 4, "wrong-side", family="field"),
        fault("safe", 7, family="operator"),
        fault("latent", 6, "multiple", family="double"),
    )
    assert (found["injected"], found["coverage"], found["coverage_of"]) == (36, 0.8, 10)
    assert found["outcomes"] == {
        "masked": 9,
        "latent": 7,
        "safe": 10,
        "protective": 5,
        "dangerous": 5,
    }
    by_family = {
        name: (one["injected"], one["coverage"]) for name, one in found["families"].items()
    }
    assert list(by_family.items()) == [
        *(("logic", (15, 5 / 6)), ("field", (8, 0.75))),
        *(("operator", (7, None)), ("double", (6, None))),
    ]
    by_group = {name: one["outcomes"]["dangerous"] for name, one in found["groups"].items()}
    assert by_group == {"single": 1, "wrong-side": 4, "multiple": 0}


def test_a_fault_that_was_never_activated_is_not_detected():
    seen = {"detected_s": 1.0, "defences": ("self-test",)}
    found = numbers(fault("protective", **seen), fault("protective", 3, activated=False, **seen))
    assert (found["coverage"], found["detected"], found["never_activated"]) == (0.25, 1, 3)
    assert (found["self_test"]["coverage"], found["self_test"]["first_defence"]) == (0.25, 0.25)
    assert found["first_defences"] == {"self-test": 1}


def test_no_results_give_no_figures():
    found = numbers()
    assert (found["coverage"], found["coverage_bounds"], found["digest"]) == (None, None, "d1e5")
    assert list(found["outcomes"].values()) == [0] * 5
    assert found["detection_s"]["p50"] is found["self_test"]["coverage"] is None
    assert found["verdict"] == "No fault was tried."


@pytest.mark.parametrize(("part", "whole"), [(0, 10), (1, 1), (8, 10), (299, 300), (300, 300)])
def test_each_bound_leaves_a_binomial_tail_of_two_and_a_half_percent(part, whole):
    def chance(counts, p):
        return sum(comb(whole, k) * p**k * (1 - p) ** (whole - k) for k in counts)

    low, high = Share(part, whole).bounds
    assert chance(range(part, whole + 1), low) == pytest.approx(0.025) if part else low == 0
    assert chance(range(part + 1), high) == pytest.approx(0.025) if part < whole else high == 1


def test_rounding_never_flatters():
    assert [str(Share(n, 100_000)) for n in (99_999, 100_000, 57_000)] == [
        *("99.99 %", "100.00 %", "57.00 %")
    ]
    assert Share(8, 10).range == "44.39 % to 97.48 %"


def test_percentiles_are_times_that_were_measured():
    found = numbers(*(fault("safe", detected_s=n / 10) for n in range(200, 0, -1)), fault("latent"))
    assert found["detection_s"] == {"p50": 10.0, "p90": 18.0, "p99": 19.8, "max": 20.0}


def test_the_self_test_is_measured_on_permanent_stuck_at_faults_that_are_not_redundant():
    found = numbers(
        fault("protective", 2, detected_s=20.0, defences=("self-test", "comparison")),
        fault(
            "protective", mode="bit stuck-1", detected_s=0.1, defences=("comparison", "self-test")
        ),
        fault("protective", detected_s=20.1, defences=("comparison",)),
        fault("latent"),
        fault("masked", 4),
        fault("latent", mode="bit flip"),
        fault("latent", persistence="intermittent"),
        fault("latent", group="multiple", family="common-cause"),
    )["self_test"]
    assert [found[key] for key in ("faults", "redundant", "coverage", "first_defence")] == [
        *(5, 4, 0.6, 0.4)
    ]


@pytest.mark.parametrize(
    ("faults", "options", "verdict"),
    [
        (fault("safe", 1200), {}, "None of 1,200 single faults was dangerous under 2oo2D."),
        (
            fault("safe") + fault("dangerous", 2),
            {"architecture": "1oo1", "self_test": False},
            "2 of 3 single faults were dangerous under 1oo1 without self-tests.",
        ),
        (
            fault("safe", 2) + fault("dangerous", 1, "wrong-side", family="field"),
            {},
            "None of 2 single faults was dangerous under 2oo2D, wrong-side failures aside.",
        ),
        (
            fault("dangerous", 1, "multiple", family="double"),
            {"finished": False},
            "So far, in an unfinished campaign, 1 of 1 multiple fault was dangerous under 2oo2D.",
        ),
    ],
)
def test_the_verdict(faults, options, verdict):
    assert campaign(faults, **options)[0].verdict == verdict


def test_the_terminal_table_hides_no_bad_news():
    live = [LiveCheck(1, "protective", "protective", ""), LiveCheck(2, "protective", "working", "")]
    summary, _ = campaign(
        fault("protective", 1200),
        fault("latent", 2),
        fault("dangerous", 3, "wrong-side", family="field"),
        fault("dangerous", 1, "multiple", family="latent-second"),
        live=live,
    )
    lines = to_text(summary, Path()).partition("\n\nReport")[0].splitlines()
    assert " ".join(lines[1].split()) == "logic 1,202 0 0 1,200 2 0 99.83 %"
    assert " ".join(lines[2].split()) == "field* 3 0 0 0 0 3 -"
    assert lines[-4:] == [
        "3 of 3 wrong-side faults were dangerous.",
        "1 of 1 multiple fault was dangerous.",
        "2 faults stayed latent.",
        "1 of 2 live checks ended differently.",
    ]
    assert summary.as_json()["live"]["agreed"] == 1


def test_the_last_lines_say_why_the_status_is_1():
    def said(*faults):
        text = to_text(campaign(fault("safe"), *faults)[0], Path("my results"))
        return " ".join(text.partition("report.html")[2].split())

    lie = fault("dangerous", 2, "wrong-side", family="field", scenario="wait 1")
    assert not said()
    assert "for 2 dangerous findings. That is to be expected" in said(lie)
    assert said(lie).endswith("simulate halt.yaml 'my results/findings/2-dangerous.scenario'")
    grave = said(lie, fault("dangerous", scenario="wait 1"))
    assert "A single fault was enough for 1" in grave
    assert "expected" not in grave
    assert "findings/4-dangerous" in grave


def test_faults_that_a_user_chose_earn_no_credit_in_a_sil_study(tmp_path):
    own = partial(fault, mode=OWN_FAULT)
    summary, results = campaign(fault("safe", 5), own("safe", 500), own("latent"))
    with open_store(tmp_path) as store:
        store.add(results)
        store.heading = summary.heading
    assert measured_coverage(tmp_path)["logic"].coverage == Share(5, 6).bounds[0]
