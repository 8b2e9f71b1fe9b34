"""Each fault as a step, against the defence that is there for it."""

import pytest

from simulator.engine.architecture import Architecture, Channels
from simulator.engine.virtual import VirtualStation
from simulator.scenario.faults import Fault
from simulator.scenario.grammar import THREATS
from simulator.scenario.steps import parse_step
from tests.stations import compiled, plays, virtual

OPEN = "set A A1; expect signal A yellow within 1"


def poorer(channels, self_test=True):
    return VirtualStation(*compiled()[:2], architecture=Architecture(channels, self_test))


def drops(stage):
    counters = stage.view()["dropped"].values()
    return {cause for counter in counters for cause in counter} - {"unasked"}


@pytest.mark.parametrize(
    ("spell", "expected"),
    [("", "######"), ("for 0.2", "##...."), ("for 0.1 every 0.3", "#..#..")],
)
def test_a_fault_is_on_for_just_its_cycles(spell, expected):
    stage, seen = virtual(), ""
    stage.desk.take(parse_step(f"fault section W false-occupied {spell}", stage.station))
    for _ in expected:
        stage.run(1)
        seen += "." if stage.world.detects_clear("W") else "#"
    assert seen == expected
    assert len(stage.view()["faults"]) == ("every" in spell or not spell)
    plays(stage, "repair section W; expect section W clear for 1")


def test_one_fault_ending_leaves_an_elements_other_faults():
    stage = plays(virtual(), "fault points 1 jammed; fault points 1 no-detection for 0.5; wait 1")
    assert stage.view()["points"]["1"]["position"] == "normal"
    plays(stage, "throw 1 reverse; wait 6; expect points 1 moving")


@pytest.mark.parametrize(
    "line",
    [
        'fault logic b bit "holds(A-A1, WP)" stuck-1 for 0.1 every 2',
        "fault controller signal A both switch green shorted for 3",
        "fault link orders-a delay 0.5",
    ],
)
def test_a_fault_writes_the_step_that_gave_it(line):
    step = parse_step(line, compiled()[0])
    assert str(Fault.of(line.split()[1], step.args)) == line


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("fault logic a gate 999999 stuck-0", "Give a number from 0 to"),
        ("fault logic both bit opn(A-A1) flip", "Did you mean 'open(A-A1)'?"),
        ("fault controller signal A a switch gren open", "Did you mean 'green'?"),
        ("fault table A-A9 sections WP missing", "is not a route"),
        ("fault table A-A1 sections SIDE missing", "Use one of: WP, MAIN"),
        ("fault table A-A1 sections WP extra", "could be added"),
        ("fault table A-A1 sections WP reversed", "have no position"),
    ],
)
def test_a_fault_that_cannot_be_is_refused_and_changes_nothing(line, reason):
    stage = virtual()
    assert reason in stage.take(line).reason
    assert plays(stage, OPEN).view()["faults"] == []


@pytest.mark.parametrize(
    ("fault", "within_s", "cause"),
    [
        ("core a stall", 1, "core A was silent"),
        ("core b restart", 1, "core B was silent"),
        ("core a fast 20", 13, "clocks"),
        ("core b slow 20", 13, "clocks"),
        ("core a comparator-stuck", 1.1, "comparator of core A"),
        ("core b corrupt-configuration 7", 10, "core B"),
        ("logic a gate 5 stuck-1", 10, "core A failed its self-test"),
        ("table A-A1 sections MAIN missing", 0, "differ"),
        ("broker 0 lost", 1.5, ""),
    ],
)
def test_these_latch(fault, within_s, cause):
    stage = plays(virtual(), f"{OPEN}; fault {fault}; expect state protective within {within_s}")
    assert cause in plays(stage, "expect signal A stop").view()["cause"]


@pytest.mark.parametrize("fault", ["stall for 0.6", "supply-dip for 0.5", "slow 50 for 3"])
def test_these_are_ridden_through(fault):
    plays(virtual(), f"{OPEN}; fault core a {fault}; expect signal A yellow for 5")


def test_a_long_supply_dip_restarts_both_cores_with_the_hold_and_no_latch():
    stage = plays(virtual(), f"{OPEN}; fault core b supply-dip for 2")
    plays(stage, "expect signal A stop within 0.5; wait 0.1; expect state starting for 1")
    plays(stage, "expect state working within 2; expect section WP free; wait 6")
    assert stage.take("set A A1").rule == "R10"


def test_a_stuck_comparator_is_covered_by_the_other_and_bars_a_reset():
    stage = virtual()
    for line in ("fault core a comparator-stuck", "fault core a flip for 0.1"):
        stage.desk.take(parse_step(line, stage.station))
    plays(stage, "wait 0.2; expect state protective")
    assert "differ" in stage.view()["cause"]
    assert "comparator" in stage.take("reset too soon").reason


def test_a_latch_file_with_one_wrong_bit_is_a_latch_unless_it_was_repaired():
    stage = plays(virtual(), "fault core a corrupt-latch; expect state working for 1")
    assert "could not be read" in stage.stores["a"].load().latch.cause
    assert plays(stage, "repair core a").stores["a"].load().latch is None


CAUGHT_BY = {
    "repetition": {"repeated", "stale"},
    "deletion": set(),
    "insertion": {"foreign"},
    "re-sequencing": {"stale"},
    "corruption": {"crc"},
    "masquerade": {"twin"},
    "burst": {"crc"},
    "valid-crc": {"twin"},
    "replay-64": {"stale"},
    "delay 3": {"late"},
}


@pytest.mark.parametrize("threat", [*THREATS, "delay 3"])
def test_no_threat_hides_a_vehicle_from_an_open_signal(threat):
    stage = plays(virtual(), f"{OPEN}; fault link statuses {threat}; wait 7")
    plays(stage, "vehicle V in MAIN length 5; expect signal A stop within 1.3")
    assert drops(stage) >= CAUGHT_BY[threat]


def test_one_forged_twin_clears_nothing_but_a_forged_pair_does():
    plays(virtual(), "fault link orders-a masquerade; expect signal B stop for 3")
    plays(virtual(), "fault link orders masquerade; expect signal B proceed")


def test_a_repeated_command_runs_once():
    stage = plays(virtual(), "fault link commands replay-64; throw 1 reverse; wait 4.5")
    plays(stage, "throw 1 normal; wait 4.2; expect points 1 normal for 3")
    assert "stale" in drops(stage)


def test_a_repaired_table_works_again():
    stage = plays(virtual(), "fault table A-A1 points 1 reversed; expect state working for 1")
    plays(stage, f"repair table A-A1; {OPEN}")


@pytest.mark.parametrize("channels", [Channels.SINGLE, Channels.IDENTICAL])
def test_without_diversity_a_wrong_table_is_a_hazard(channels):
    stage = plays(poorer(channels), f"fault table A-A1 sections MAIN missing; {OPEN}")
    plays(stage, "vehicle V in MAIN length 5; expect hazard within 3")


@pytest.mark.parametrize(
    ("channels", "struck", "state"),
    [
        (Channels.SINGLE, "a", "working"),
        (Channels.IDENTICAL, "a", "protective"),
        (Channels.IDENTICAL, "both", "working"),
        (Channels.DIVERSE, "both", "protective"),
    ],
)
def test_what_comparison_and_diversity_each_catch(channels, struck, state):
    upset = f'fault logic {struck} bit "moving(1, reverse)" stuck-1 for 0.1'
    stage = plays(poorer(channels, self_test=False), f"{upset}; wait 0.5; expect state {state}")
    assert (stage.world.points["1"].position is None) == (state == "working")


def test_one_channel_has_no_twin_to_catch_a_forgery_and_can_be_reset():
    plays(poorer(Channels.SINGLE), "fault link orders-a masquerade; expect signal B proceed")
    stage = plays(poorer(Channels.SINGLE), "fault logic a gate 5 stuck-1")
    plays(stage, "expect state protective within 10; repair logic a; reset mended")
    plays(stage, "expect state working within 1")
