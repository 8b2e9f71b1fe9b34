"""SIL: the standard's table and formulas, the search against brute force, measured coverage."""

import json
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis import bundled, figures, sil
from interlocking.analysis.bands import sil_of
from interlocking.analysis.reader import parse_model
from interlocking.analysis.sil import Design, Measurement
from interlocking.analysis.sil.architectures import ARCHITECTURES
from interlocking.errors import InputError
from simulator.campaign.coverage import coverage_of, measured_coverage
from simulator.campaign.store import open_store
from tests.campaign.halt import FORK
from tests.campaign.made_up import HEADING, campaign, fault
from tests.cli.in_process import cli_fixture  # noqa: F401

CORES = sil.read_design(bundled.locate("sil", "logic-core"))
MODES = ("a", "b")


def near(value, digits=9):
    return pytest.approx(value, rel=10.0**-digits, abs=0)


def element(architecture="1oo1", naming=None, **keys):
    component = {"name": "x", "rate": 5e-7, "safe": 0.5} | keys
    return Design(architecture=architecture, naming=naming, components=[component])


@pytest.mark.parametrize(
    ("shares", "a", "b"),
    [
        ((0, 0.5999), [1, 2, 3], [0, 1, 2]),
        ((0.6, 0.8999), [2, 3, 4], [1, 2, 3]),
        ((0.9, 0.9899), [3, 4, 4], [2, 3, 4]),
        ((0.99, 1), [3, 4, 4], [3, 4, 4]),
    ],
)
def test_the_architectural_constraints_hold_up_to_each_edge(shares, a, b):
    for share, (kind, levels) in product(shares, {"A": a, "B": b}.items()):
        found = [sil.assess(element(n, type=kind, safe=share)) for n in ("1oo1", "2oo2", "3oo3")]
        assert [one.architectural_sil for one in found] == levels


def test_a_level_needs_a_rate_below_its_limit():
    assert [sil_of(rate) for rate in (0, 9.9e-9, 1e-8, 1e-7, 1e-6, 1e-5)] == [4, 4, 3, 2, 1, 0]
    edge = sil.assess(element(rate=2e-6, diagnostics=["high"]))  # 1e-8, but not in binary
    assert (edge.rate, edge.rate_sil) == (1e-8, 3)


def test_the_formulas_give_the_check_values():
    design = sil.read_design(bundled.locate("sil", "one-element"))
    rates = {one.standard: one.rate for one in sil.compare(design)}
    assert (f"{rates['1oo2']:.1e}", f"{rates['2oo3']:.1e}") == ("5.1e-10", "5.2e-10")
    assert rates["1oo1"] == near(2.5e-8)
    assert rates["two 1oo2 sets"] == near(2 * rates["1oo2"])
    alone, one_down, two_down = 0.99 * 2.25e-7 + 0.98 * 2.5e-8, 438 + 8, 292 + 8
    independent = 6 * alone**2 * one_down * two_down * 0.98 * 2.5e-8
    assert rates["1oo3"] - 0.02 * 2.5e-8 == near(independent, 5)


@pytest.mark.parametrize(
    ("name", "naming", "meant"),
    [
        ("2oo2", None, ("2oo2", "1oo2", 1)),
        ("1oo2", None, ("2oo2", "1oo2", 1)),
        ("2оо2D", None, ("2oo2", "1oo2", 1)),
        ("1oo3", "iec", ("3oo3", "1oo3", 2)),
        ("2oo3", "iec", ("2oo3", "2oo3", 1)),
        ("2oo2", "iec", ("1oo2", "2oo2", 0)),
        ("1oo2", "railway", ("1oo2", "2oo2", 0)),
        ("hot-standby", None, ("2x2oo2", "two 1oo2 sets", 1)),
    ],
)
def test_an_answer_gives_both_namings(name, naming, meant):
    found = sil.assess(element(name, naming))
    assert (found.architecture, found.standard, found.tolerance) == meant


def test_failures_with_no_effect_stay_out_and_only_the_better_check_counts():
    component = {"part": "processor", "count": 2, "diagnostics": ["watchdog", "window watchdog"]}
    found = sil.assess(Design(architecture="1oo1", components=[component]))
    rates = [found.safe, found.detected, found.undetected, found.no_effect]
    assert rates == near([4e-7, 1.8e-7, 3.2e-7, 1e-7])
    assert (found.sff, found.coverage, found.cost) == (near(5.8 / 9), near(0.36), 23)


def test_one_channel_gets_no_credit_for_comparing():
    single, pair, *_ = sil.compare(CORES)
    assert (single.sil, pair.sil) == (1, 4)
    assert (single.components[0].idle, pair.components[0].idle) == (["comparison"], [])


def test_frequent_failures_are_marked_as_beyond_the_formulas():
    assert [sil.assess(element("2oo2", rate=rate)).rough for rate in (1e-6, 1e-4)] == [False, True]


@st.composite
def designs(draw):
    checks = [
        {
            "name": f"check {number}",
            "coverage": draw(st.sampled_from([0.6, 0.9, 0.99, 0.999])),
            "cost": draw(st.integers(0, 40)) / 4,
            "finds": draw(st.sampled_from([MODES[:1], MODES[1:], ()])),
            "needs_partner": draw(st.booleans()),
        }
        for number in range(5)
    ]
    components = []
    for options in (checks[:3], checks[3:]):
        first, second = draw(st.integers(1, 5)), draw(st.integers(1, 5))
        shares = {"a": first, "b": second, "harmless": 10 - first - second}
        modes = [
            {"name": name, "share": tenths / 10, "effect": "dangerous" if name in MODES else "safe"}
            for name, tenths in shares.items()
        ]
        components.append(
            {
                "name": "x",
                "type": draw(st.sampled_from("AB")),
                "rate": 10 ** draw(st.floats(-8, -5)),
                "cost": draw(st.integers(0, 20)),
                "modes": modes,
                "options": [check["name"] for check in options],
            }
        )
    return Design(architecture="1oo1", components=components, diagnostics=checks)


def every_fitting(design):
    def ways(component):
        for size in range(len(component.options) + 1):
            for names in combinations(component.options, size):
                yield component.model_copy(update={"diagnostics": names})

    for components in product(*map(ways, design.components)):
        yield from sil.compare(design.model_copy(update={"components": components}))


@settings(max_examples=25)
@given(designs())
def test_the_search_finds_what_trying_everything_does(design):
    everything = list(every_fitting(design))
    for target in (1, 2, 3, 4):
        least = {}
        for one in sorted(everything, key=lambda one: one.cost):
            if one.sil >= target:
                least.setdefault(one.architecture, one.cost)
        found = [choice.assessment for choice in sil.cheapest(design, target)]
        assert {one.architecture: one.cost for one in found} == least
        assert [one.cost for one in found] == list(least.values())
        assert all(one.sil >= target for one in found)


def test_the_cheapest_choice_is_saved_as_a_model_that_meets_the_target(cli):
    status, out, _ = cli("analyse sil logic-core --target 3 --cheapest -o best.yaml --json")
    chosen, again = json.loads(out), json.loads(cli("analyse sil best.yaml --json")[1])
    assert (status, len(chosen["cheapest"])) == (0, len(ARCHITECTURES))
    assert again | {"cheapest": None} == chosen | {"cheapest": None}
    assert again["met"] and again["cost"] < sil.assess(CORES).cost
    assert cli("analyse sil logic-core -o best.yaml")[0] == 2


def test_a_missed_target_is_a_finding(cli, tmp_path):
    status, out, _ = cli("analyse sil logic-core --architecture 1oo1")
    assert status == 1 and "SIL 1, which misses the target of SIL 4" in out
    (tmp_path / "poor.yaml").write_text(sil.to_yaml(element(rate=1e-3)))
    status, out, _ = cli("analyse sil poor.yaml --target 4 --cheapest -o none.yaml")
    assert status == 1 and "No architecture reaches SIL 4" in out
    assert not (tmp_path / "none.yaml").exists()


def test_a_search_past_its_limits_is_stopped():
    with pytest.raises(InputError, match="over the limit of 50 steps"):
        sil.cheapest(CORES, 4, max_steps=50)
    checks = [{"name": f"c{n}", "coverage": 0.9, "finds": ["any"]} for n in range(13)]
    many = Design(architecture="1oo1", components=element().components, diagnostics=checks)
    with pytest.raises(InputError, match="over 12 diagnostics"):
        sil.cheapest(many, 1)


@pytest.mark.parametrize("name", ["no", "1e3", "a: b # c", "Ключ «1»", "null", "~"])
def test_a_saved_design_reads_back_the_same(name):
    design = element(name=name, rate=1.25e-7, options=[])
    assert parse_model(sil.to_yaml(design), Design) == design


def test_coverage_comes_from_a_real_campaign(cli, tmp_path):
    (tmp_path / "fork.yaml").write_text(FORK)
    ran = cli("campaign fork.yaml -o results --faults logic --sample 200 --jobs 1 --json")
    low = json.loads(ran[1])["families"]["logic"]["coverage_bounds"][0]
    found = json.loads(cli("analyse sil logic-core --campaign results --json")[1])
    clock, supply = found["components"][2:4]
    assert 0.5 < low < 0.99 and clock["undetected"] == near(4e-8 * (1 - low))
    assert [one["diagnostics"][0]["measured"] for one in (clock, supply)] == [True, False]
    assert found["rate"] > sil.assess(CORES).rate  # so few faults earn less than was assumed


def test_what_two_channels_measured_is_no_credit_to_one():
    own = [{"name": "all of it", "coverage": "measured"}]
    components = element(diagnostics=["all of it"]).components
    design = Design(architecture="1oo1", components=components, diagnostics=own)
    for heading, credited in (({}, [0, 1]), ({"architecture": "1oo1"}, [1, 1])):
        measured = coverage_of(campaign(fault("safe", 100, activated=True), **heading)[0])
        coverages = [one.coverage for one in sil.compare(design, measured)[:2]]
        assert coverages == near([0.025**0.01 * credit for credit in credited])


def test_a_self_test_that_was_off_earns_nothing():
    summary, _ = campaign(fault("safe", 100, activated=True, detected_s=1.0), self_test=False)
    assert coverage_of(summary)["self-test"] == Measurement(0, False)


def test_a_folder_without_a_finished_campaign_is_refused_and_left_alone(tmp_path):
    with pytest.raises(InputError, match="no results of a campaign"):
        measured_coverage(tmp_path)
    assert list(tmp_path.iterdir()) == []
    for finished, told in ((False, "not finished"), (True, "measured no coverage")):
        with open_store(tmp_path) as store:
            store.heading = HEADING._replace(finished=finished)
        with pytest.raises(InputError, match=told):
            measured_coverage(tmp_path)


GOOD = """\
architecture: 2oo2
components:
  - name: x
    rate: 5e-7
    safe: 50 %
    diagnostics: [low]
"""


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("5e-7", "-5e-7", "4: under 'rate', -5e-07 is negative"),
        ("50 %", "50", "5: under 'safe', 50 is above 1"),
        ("2oo2", "2oo5", "1: '2oo5' is not an architecture"),
        ("low", "lwo", "6: 'lwo' is not a diagnostic. Did you mean 'low'?"),
        ("low", "parity", "6: 'parity' finds no dangerous mode of 'x'"),
        ("name: x", "part: procesor", "3: 'procesor' is not a part"),
        ("rate: 5e-7", "cost: 1", "3: this component is not fully described"),
        ("5e-7", "0", "2: no failure has an effect"),
        ("safe: 50 %", "modes: {name: m, share: 0.9, effect: safe}", "5: the shares of the modes"),
        ("[low]", "[]\ndiagnostics: {name: d, coverage: 1.1}", "7: under 'coverage', 1.1 is above"),
        ("[low]", "[d]\ndiagnostics: {name: d, coverage: measured}", "7: the coverage of 'd' is"),
        ("components:", "components:" + "\n  - {part: clock}" * 200, "2: under 'components', th"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_design_is_refused_with_its_line(old, new, told):
    with pytest.raises(InputError) as refusal:
        sil.assess(parse_model(GOOD.replace(old, new), Design, "design.yaml"))
    assert f"design.yaml:{told}" in str(refusal.value)


def test_the_figure_names_what_holds_a_level_down():
    text = figures.svg_text(sil.draw(sil.assess(CORES), sil.compare(CORES)))
    assert "SFF 99.55 %" in text and text.count("held by its SFF") == 1
