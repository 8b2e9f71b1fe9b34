import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis import fta
from interlocking.link.wiring import Element, Wiring
from interlocking.station.loader import load_station
from simulator.engine.architecture import REAL, Architecture, Channels
from simulator.safety_case import words
from simulator.safety_case.equipment import CORES
from simulator.safety_case.evidence import Reading
from simulator.safety_case.lines import CODE, residual, worst_residual
from simulator.safety_case.marks import Mark, Marked, assumed, measured, proved
from simulator.safety_case.trees import LINES, elements_of, pair_rate, single_causes, tree_of
from tests.campaign.made_up import fault
from tests.safety_case.made_up import BUNDLED, FOUND, case_of, in_both, sound

SINGLE = Architecture(Channels.SINGLE)
# The upper one-sided 97.5 % bound of none in a thousand, in closed form.
NONE_IN_1000 = 1 - 0.025 ** (1 / 1000)


def near(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize("first", Mark)
@pytest.mark.parametrize("second", Mark)
def test_a_derived_number_takes_the_weakest_mark(first, second):
    a, b, weakest = Marked(6, first), Marked(2, second), min(first, second)
    assert [a + b, a - b, a * b, a / b] == [Marked(value, weakest) for value in (8, 4, 12, 3)]
    assert [1 - a, 2 * a, a / 2] == [Marked(value, first) for value in (-5, 12, 3)]
    assert Mark.ASSUMED < Mark.MEASURED < Mark.PROVED


@pytest.mark.parametrize(
    ("value", "text"), [(1e-8, "1e-8"), (1.0001e-8, "1.01e-8"), (0.1 + 0.2, "0.3"), (0, "0")]
)
def test_rates_are_rounded_up(value, text):
    assert words.small(assumed(value)).text == text


def test_a_route_by_hand():
    case, u = case_of(*sound()), NONE_IN_1000

    def unit(rate):
        lying_h = u * 8760 / 2 + (1 - u) * 2 / 3600
        return 2 * (rate / 2) ** 2 * lying_h + 0.01 * rate * u

    line = 1e-5 * (2**-16 + 0.01 * 2**-8)
    (tree,) = (each for each in case.routes if each.route.name == "A-X")
    assert tree.members == {
        CORES: ["1"],
        LINES: ["0"],
        "signal": ["A", "X"],
        "points": ["1"],
        "section": ["P", "MAIN"],
    }
    assert tree.rate.value == near(unit(1e-6) + 3 * unit(2e-7) + 2 * unit(1e-7) + line, 1e-4)
    assert tree.trackside.value == near(2 * 1e-10 + 3 * 1e-9)
    assert (tree.rate.mark, tree.cut_sets.value) == (Mark.ASSUMED, 6 * 3 + 2)
    assert case.worst.rate.value == max(each.rate.value for each in case.routes)
    assert case.units[CORES].sff.value == near(1 - u / 2)
    assert case.sil == assumed(4)


def test_one_channel_by_hand():
    case = case_of(*sound(), architecture=SINGLE)
    # Its unseen dangerous faults take up the whole of what the coverage leaves.
    assert case.behaviours[CORES].dangerous_rate.value == near(1e-6 * NONE_IN_1000, 1e-4)
    assert case.worst.branches[LINES].value > 1e-5 * 2**-8
    assert case.units[CORES].tolerance.value == 0


@settings(max_examples=25)
@given(
    counts=st.lists(st.integers(0, 30), min_size=6, max_size=6),
    architecture=st.sampled_from([REAL, SINGLE]),
    share=st.floats(0.01, 1),
)
def test_the_rates_add_up_and_chain_and_tree_agree(counts, architecture, share):
    outcomes = ("protective", "latent", "dangerous")
    faults = [fault(one, n, **FOUND) for one, n in zip(outcomes, counts[:3], strict=True)]
    faults += [in_both(one, "logic", n) for one, n in zip(outcomes, counts[3:], strict=True)]
    case = case_of(*faults, architecture=architecture, dangerous_share=share)
    unit, by_chain = case.units[CORES], case.behaviours[CORES].dangerous_rate.value
    assert unit.rate.value == near(1e-6)
    by_tree = pair_rate(unit).value + sum(rate.value for _, rate in single_causes(unit))
    assert by_tree * 0.98 <= by_chain <= by_tree
    rates = [case.readings[reading].value for reading in Reading]
    assert rates == sorted(rates)
    assert case.worst.rate.value == near(sum(r.value for r in case.worst.causes.values()), 1e-2)


def test_a_smaller_campaign_earns_less():
    rates = [case_of(*sound(times)).worst.rate.value for times in (1000, 100, 10)]
    assert rates[0] < rates[1] < rates[2]
    assert case_of(*sound(10)).sil.value < 3


def test_what_was_never_tried_earns_nothing_and_is_not_marked_as_measured():
    families = case_of(*sound(leave_out=["controller"])).families
    assert families["controller"].alone.coverage(Reading.BOUND) == assumed(0)
    assert families["logic"].alone.coverage(Reading.OBSERVED) == measured(1)


@pytest.mark.parametrize(
    "planted",
    [
        fault("latent", 50),
        fault("protective", detected_s=1e5),
        fault("protective", 50, activated=False),
        fault("dangerous", family="controller"),
        fault("dangerous", family="link"),
        in_both("dangerous", "core"),
        in_both("latent", "controller", 20),
    ],
)
def test_every_bad_outcome_raises_the_rate(planted):
    assert case_of(*sound(), planted).worst.rate.value > case_of(*sound()).worst.rate.value


def test_masked_faults_and_the_users_own_earn_no_credit():
    padding = (fault("masked", 500), fault("safe", 500, mode="from the plan", **FOUND))
    assert case_of(*sound(50), *padding).worst.rate == case_of(*sound(50)).worst.rate


def test_standby_doubles_the_cores_danger_and_stops_less():
    one, two = case_of(*sound()), case_of(*sound(), architecture=Architecture(standby=True))
    assert two.worst.branches[CORES].value == near(2 * one.worst.branches[CORES].value)
    assert two.worst.members[CORES] == ["1", "2"]
    assert two.cores_stopped.value < one.cores_stopped.value / 50


def test_a_route_uses_its_flank_points_their_pairs_and_nothing_else():
    case = case_of(station=load_station("junction"))
    station, routes = case.station, case.table.routes.values()
    for route in routes:
        used = elements_of(station, route)
        assert len(used) == len(set(used)) and set(used) <= set(case.wiring.elements)
        named = {*route.points, *route.flank, *route.overlap_points}
        drives = {station.drive_of[name] for name in named}
        paired = {name for name in station.points if station.drive_of[name] in drives}
        assert {name for kind, name in used if kind == "points"} == paired
        assert {name for kind, name in used if kind == "crossing"} == set(route.crossings)
        assert all(Element("section", name) in used for name in route.overlap + route.fouling)
    assert any(route.flank for route in routes) and any(route.crossings for route in routes)


def test_a_route_uses_the_lines_of_its_own_controllers():
    case = case_of(*sound())
    wiring = Wiring(case.station)
    wiring.address[Element("points", "1")] = 600
    equipment = case.equipment[Reading.BOUND]
    lines = {
        name: tree_of(case.station, wiring, route, equipment, BUNDLED).members[LINES]
        for name, route in case.table.routes.items()
    }
    assert (lines["A-X"], lines["X-east"]) == (["0", "2"], ["0"])


def test_the_crc_is_the_one_that_runs():
    assert (CODE.poly, CODE.bits, CODE.distance) == (0x185, 48, 4)
    assert residual(proved(1e-3)).value == near(1.46803e-9, 1e-5)
    assert (worst_residual().mark, residual(assumed(0.1)).mark) == (Mark.PROVED, Mark.ASSUMED)


def test_a_hopeless_line_still_gives_a_number():
    line = BUNDLED.line.model_copy(update={"bit_error_rate": 0.5})
    rate = case_of(*sound(), architecture=SINGLE, line=line).worst.rate.value
    assert math.isfinite(rate) and rate > 1000


def test_a_tree_is_solved_again_from_its_file(tmp_path):
    worst = case_of(*sound()).worst
    (tmp_path / "tree.yaml").write_text(fta.to_yaml(worst.tree))
    assert fta.solve(fta.read_tree(tmp_path / "tree.yaml")).rate_per_h == near(worst.rate.value)


def test_the_worksheet_has_the_campaigns_shares():
    planted = [
        fault("safe", 6, family="controller", mode="switch open", **FOUND),
        fault("dangerous", 2, family="controller", mode="switch open"),
        fault("latent", 2, family="controller", mode="half dead"),
        fault("masked", 9, family="controller", mode="half dead"),
    ]
    ranking, trials = case_of(*planted).worksheet
    found = {
        (r.row.mode, r.row.effect): (r.row.alpha, r.row.beta, trials[r.row]) for r in ranking.rows
    }
    assert found == {
        ("switch open", "safe"): (0.8, 0.75, 6),
        ("switch open", "dangerous"): (0.8, 0.25, 2),
        ("half dead", "latent"): (0.2, 1, 2),
    }
    halves = 2 * (3 * 2e-7 + 7 * 1e-7)  # two signals, the points, five sections and two line ends
    assert ranking.dangerous_rate == near(0.2 * halves)
