"""Each defence of the object controllers, against the fault that it is there for."""

import subprocess
import sys

import pytest

from interlocking.link.wiring import (
    ASPECT_BITS,
    BARRIERS_DOWN,
    CLEAR,
    FAULTY,
    GIVE_LINE,
    HEALTHY,
    LIE,
    POWER_CUT,
    RAISE,
    Element,
    Wiring,
)
from interlocking.station.loader import load_station
from interlocking.station.plan import Aspect, Position
from simulator.field import terminals
from simulator.field.refusal import Refused
from tests.field.rack import FORK, LC, MAIN, POINTS, WEST, A, Rack, S, single_faults

GREEN, YELLOW = ASPECT_BITS[Aspect.GREEN], ASPECT_BITS[Aspect.YELLOW]
REVERSE = LIE[Position.REVERSE]
FLAGS = HEALTHY | FAULTY | POWER_CUT


@pytest.fixture
def rack():
    return Rack()


def aspect(rack, signal="A"):
    return rack.world.signals[signal].aspect


def test_terminals_have_names_and_need_no_numba():
    named = {e: (terminals.outputs_of(FORK, e), terminals.inputs_of(FORK, e)) for e in (S, WEST)}
    assert named == {
        S: (("white",), ("blue", "white")),
        WEST: (("give",), ("open", "offer", "no-offer")),
    }
    code = "import sys, simulator.field.terminals; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("wanted", [each for each in Aspect if each is not Aspect.DARK])
def test_a_sound_controller_shows_each_aspect_in_the_cycle_of_its_order(rack, wanted):
    rack.order(A, ASPECT_BITS[wanted])
    assert aspect(rack) is wanted
    assert rack.statuses[A] & (FLAGS | 0xFF) == HEALTHY | ASPECT_BITS[wanted]


def test_self_tests_find_nothing_in_sound_controllers_and_disturb_no_device(rack):
    for element, word in ((A, GREEN), (LC, RAISE), (WEST, GIVE_LINE), (POINTS, REVERSE)):
        rack.order(element, word)
    rack.run(15)
    before = rack.statuses
    rack.world.light = rack.world.drive = rack.world.work_crossing = rack.world.give_line = None
    for _ in range(200):
        rack.run()
        assert rack.statuses == before
    assert not rack.found()


def test_read_back_finds_a_shorted_pole_and_cuts_just_its_group(rack):
    rack.order(S, ASPECT_BITS[Aspect.WHITE])
    rack.order(LC, RAISE)
    rack.fault(A, "b switch green shorted")
    rack.run()
    assert rack.found() == [(A, "read-back", "switch green of half B is stuck")]
    assert (aspect(rack), aspect(rack, "S")) == (Aspect.STOP, Aspect.STOP)
    flags = [rack.statuses[element] & FLAGS for element in (A, S, LC)]
    assert flags == [FAULTY | POWER_CUT, POWER_CUT, HEALTHY]
    assert rack.controllers.cut_groups() == [(A, S)] == [rack.controllers.group_of(S)]
    assert rack.world.crossings["LC"].raised


def test_an_open_pole_never_turns_two_yellows_into_one(rack):
    rack.fault(A, "a switch second-yellow open")
    shown, light = [], rack.world.light
    rack.world.light = lambda name, aspect: shown.append(aspect) or light(name, aspect)
    rack.order(A, ASPECT_BITS[Aspect.YELLOW_YELLOW])
    assert set(shown) == {Aspect.STOP}
    assert rack.found() == [(A, "read-back", "switch second-yellow of half A is stuck")]


def test_the_power_cut_holds_even_when_both_poles_are_shorted(rack):
    rack.order(A, GREEN)
    rack.fault(A, "a switch green shorted", "b switch green shorted")
    rack.order(A, 0)
    assert aspect(rack) is Aspect.STOP
    assert len(rack.found()) == 2


def test_a_cut_stops_a_motor_and_closes_a_crossing_and_inputs_are_still_read(rack):
    rack.order(LC, RAISE)
    rack.order(POINTS, REVERSE, 3)
    rack.fault(POINTS, "a switch normal shorted")
    rack.fault(LC, "a switch raise open")
    rack.run(20)
    assert (rack.world.points["1"].motor, rack.world.points["1"].position) == (None, None)
    assert rack.statuses[LC] == FAULTY | POWER_CUT | BARRIERS_DOWN


def test_a_cut_latches_until_the_whole_group_passes_and_no_standing_order_is_obeyed(rack):
    with pytest.raises(Refused, match="signal A is not cut"):
        rack.controllers.reset(A)
    rack.order(A, YELLOW)
    rack.fault(A, "a switch green shorted")
    rack.run()
    rack.fault(A)
    rack.run(210)
    for fault, told in (
        ("b switch white open", "switch white of half B"),
        ("a input blue stuck-0", "input blue of half A"),
        ("a dead", "a half is silent"),
        ("a address 9", "different addresses"),
    ):
        rack.fault(S, fault)
        with pytest.raises(Refused, match=f"self-test of signal S fails: .*{told}"):
            rack.controllers.reset(A)
    rack.fault(S)
    assert rack.statuses[A] & FLAGS == FAULTY | POWER_CUT
    rack.controllers.reset(S)
    rack.run(3)
    assert (aspect(rack), rack.statuses[A] & FLAGS) == (Aspect.STOP, 0)
    rack.order(A, 0)
    rack.order(A, YELLOW)
    assert (aspect(rack), rack.controllers.cut_groups()) == (Aspect.YELLOW, [])
    rack.fault(A, "a switch green shorted")
    rack.run()
    assert len(rack.found()) == 2


def test_groups_hold_up_to_eight_of_one_kind():
    layout = Wiring(load_station("central"))
    groups = terminals.power_groups(layout)
    assert [address for group in groups for address in group] == list(range(len(layout.elements)))
    assert max(map(len, groups)) == 8
    assert all(len({layout.elements[address].kind for address in group}) == 1 for group in groups)


@pytest.mark.parametrize(
    "faults",
    [
        ["a input clear stuck-1"],
        ["b input clear stuck-0"],
        ["a input clear stuck-1", "b input clear stuck-1"],
    ],
)
def test_a_stuck_input_reads_invalid_until_it_is_repaired(rack, faults):
    rack.fault(MAIN, *faults)
    for act in (rack.world.vacate, rack.world.occupy, rack.world.vacate):
        act("MAIN")
        rack.run()
        assert rack.statuses[MAIN] == FAULTY
    assert [defence for _, defence, _ in rack.found()] == ["pulse pattern"] * len(faults)
    rack.fault(MAIN)
    rack.run()
    assert rack.statuses[MAIN] == HEALTHY | CLEAR


@pytest.mark.parametrize("self_test", [True, False])
@pytest.mark.parametrize(
    "fault", ["a switch green shorted", "b switch yellow open", "a input reverse stuck-0"]
)
def test_only_the_self_test_finds_a_dormant_fault(fault, self_test):
    rack, element = Rack(self_test=self_test), POINTS if "input" in fault else A
    rack.order(A, GREEN)
    rack.fault(element, fault)
    rack.run(200)
    assert [each[:2] for each in rack.found()] == [(element, "self-test")] * self_test
    assert bool(rack.statuses[element] & FAULTY) == self_test


def test_self_tests_are_staggered_and_come_every_20_s(rack):
    sections = [Element("section", name) for name in FORK.sections]
    for _ in range(2):
        for section in sections:
            rack.fault(section, "a input clear stuck-0", "b input clear stuck-0")
        rack.run(199)
        for section in sections:
            rack.fault(section)
        rack.run()
    times_ms = sorted({finding.now_ms for finding in rack.controllers.findings})
    assert len(times_ms) == 8
    assert [at_ms + 20_000 for at_ms in times_ms[:4]] == times_ms[4:]


@pytest.mark.parametrize(
    ("fault", "holds", "told"),
    [("b dead", 0, "a half is silent"), ("a address 1", 9, "its halves have different addresses")],
)
def test_a_half_that_misses_its_partner_times_out(rack, fault, holds, told):
    rack.order(A, GREEN)
    rack.fault(A, fault)
    shown = [rack.run() or aspect(rack) for _ in range(10)]
    assert shown == [Aspect.GREEN] * holds + [Aspect.STOP] * (10 - holds)
    assert A not in rack.statuses
    assert rack.found() == [(A, "time-out", told)]
    rack.fault(A)
    rack.run(2)
    assert (aspect(rack), rack.statuses[A] & FLAGS) == (Aspect.STOP, 0)


def test_a_silent_line_is_no_fault_of_a_controller(rack):
    rack.order(A, GREEN)
    rack.field.cut = {0}
    rack.run(12)
    assert (aspect(rack), rack.found()) == (Aspect.STOP, [])


def test_both_halves_at_one_wrong_address_obey_another_controller(rack):
    rack.fault(S, "a address 0", "b address 0")
    rack.order(A, ASPECT_BITS[Aspect.WHITE])
    assert aspect(rack, "S") is Aspect.WHITE


def test_a_fault_that_is_repaired_and_set_again_within_a_tick_is_found_once(rack):
    for _ in range(3):
        rack.fault(MAIN)
        rack.fault(MAIN, "a input clear stuck-1")
        rack.run()
    assert len(rack.found()) == 1


def test_findings_are_bounded(rack, monkeypatch):
    monkeypatch.setattr("simulator.field.controllers.MAX_FINDINGS", 2)
    for faults in [["a input clear stuck-1"], []] * 3:
        rack.fault(MAIN, *faults)
        rack.run()
    assert [finding.now_ms for finding in rack.controllers.findings] == [400, 600]


@pytest.mark.parametrize(
    ("element", "fault", "reason"),
    [
        (Element("section", "MIAN"), "a dead", "Did you mean 'MAIN'"),
        (Element("singal", "A"), "a dead", "Did you mean 'signal'"),
        (A, "c dead", "no half 'c'"),
        (A, "a", "a or b, then switch"),
        (A, "a swich green open", "Did you mean 'switch'"),
        (A, "a switch green", "written 'a switch OUTPUT"),
        (A, "a switch gren open", "no output of signal A called 'gren'. Did you mean 'green'"),
        (A, "a switch red open", "no output"),
        (A, "a switch green short", "Did you mean 'shorted'"),
        (A, "a input clear stuck-0", "no input"),
        (A, "a input red stuck", "Did you mean 'stuck-"),
        (A, "a address 4096", "0 to 4095"),
        (A, "a address -1", "0 to 4095"),
        (A, "a address 0", "own address"),
    ],
)
def test_a_wrong_fault_is_refused_and_changes_nothing(rack, element, fault, reason):
    with pytest.raises(Refused, match=reason):
        rack.fault(element, "b dead", fault)
    rack.run()
    assert all(rack.statuses[each] & HEALTHY for each in rack.layout.elements)


def test_each_line_counts_what_it_drops(rack):
    rack.field.receive("mpc/7/line/0/order/a", b"junk", 100)
    rack.roles = "a"
    rack.run()
    rack.roles = "ab"
    rack.run()
    assert rack.field.line_dropped == [{"length": 1, "unpaired": 1}] == [rack.field.dropped]


def test_every_switch_and_input_fault_is_found_within_20_s():
    rack = Rack()
    now_ms = 100
    for element, fault in single_faults(FORK):
        if fault[1] in ("switch", "input"):
            rack.controllers.findings.clear()
            rack.controllers.set_faults(element, [fault])
            rack.controllers.tick(now_ms := now_ms + 20_000)
            text = f"{fault[1]} {fault[2]} of half {fault[0].upper()} is stuck"
            assert [(found[0], found[2]) for found in rack.found()] == [(element, text)]
            rack.fault(element)
            if fault[1] == "switch":
                rack.controllers.reset(element)
            rack.controllers.tick(now_ms)


def test_one_half_obeys_channel_a_alone_and_still_answers_with_a_pair():
    rack = Rack(roles="a", halves=1)
    rack.order(A, GREEN)
    assert rack.statuses[A] & (FLAGS | 0xFF) == HEALTHY | GREEN
    rack.roles = "b"
    rack.run(10)
    assert (aspect(rack), rack.field.dropped) == (Aspect.STOP, {})
    with pytest.raises(Refused, match="no half 'b'"):
        rack.fault(A, "b dead")


def test_one_half_has_no_defence_against_its_switch_or_address_but_pulses_its_inputs():
    rack = Rack(halves=1)
    rack.fault(A, "a switch green shorted")
    rack.fault(POINTS, "a switch reverse shorted")
    rack.fault(MAIN, "a input clear stuck-1")
    rack.fault(WEST, f"a address {rack.layout.address[LC]}")
    rack.order(LC, RAISE, 200)
    assert (aspect(rack), rack.world.points["1"].position) == (Aspect.GREEN, Position.REVERSE)
    assert rack.world.line_given["west"]
    assert [each[:2] for each in rack.found()] == [(MAIN, "pulse pattern")]
