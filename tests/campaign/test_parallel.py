"""The parallel engine against faults in a real station, and the self-test's coverage."""

import pickle
from dataclasses import replace
from functools import cache
from random import Random

import numpy as np
import pytest

from interlocking.core import selftest, tester, vectors
from interlocking.core.program import Program
from interlocking.logic.variables import Var
from simulator.campaign.parallel import (
    Detector,
    Recorder,
    Timing,
    activity,
    redundant,
    run_pass,
    run_singly,
    self_test_coverage,
)
from simulator.campaign.parallel.lanes import LANES
from simulator.engine.architecture import Architecture, Channels
from simulator.engine.faults.logic import MODES, LogicFault, all_faults, inject, logic_fault
from simulator.engine.snapshot import Snapshot
from simulator.scenario.steps import parse_step
from tests.stations import compiled, virtual

CYCLES = 110
STEPS = {
    2: "set A A1",
    6: "set B B1",  # refused
    9: "set A1 east",
    14: "cancel A1",
    18: "occupy WP",
    24: "vacate WP",
    30: "block signal B2",
    34: "throw 2 reverse",
    70: "release MAIN",
    74: "confirm",
}


def play(stage):
    """Yields before each cycle, and after the last."""
    for cycle in range(CYCLES):
        if cycle in STEPS:
            stage.desk.take(parse_step(STEPS[cycle], stage.station))
        yield cycle
        stage.advance()
    yield CYCLES


def seen_in(processor):
    evaluator, command = processor.evaluator, processor.command
    answers = (processor.orders.tobytes(), command and processor.outcome(command).accepted)
    return answers, evaluator.words.copy(), evaluator.stored.copy(), evaluator.counts.copy()


@cache
def episode(compared=True):
    """Its start, its recording, and what each processor held before each cycle and at the end."""
    stage = virtual(architecture=Architecture(Channels.DIVERSE if compared else Channels.SINGLE))
    start, recorder, seen = Snapshot(stage), Recorder(stage), []
    for cycle in play(stage):
        if cycle:
            recorder.note()
        seen.append({role: seen_in(node.core.processor) for role, node in stage.cores.items()})
    return start, pickle.loads(pickle.dumps(recorder.recording())), seen


def in_a_real_station(role, fault, timing, self_test, compared):
    """Returns what a pass should, but for the activation."""
    start, _, sound = episode(compared)
    stage = start.restore()
    core = stage.cores[role].core
    for cycle in play(stage):
        answers, _, *state = seen_in(core.processor)
        if latch := core.record.latch:
            tested = "self-test" in latch.cause
            return cycle - 1, Detector.SELF_TEST if tested else Detector.COMPARISON, -1, False
        if answers != sound[cycle][role][0]:
            return -1, Detector.NONE, cycle - 1, False
        if cycle == 0 or timing.is_on(cycle) != timing.is_on(cycle - 1):
            inject(core.processor, [fault] * timing.is_on(cycle), self_test=self_test)
    return -1, Detector.NONE, -1, not all(map(np.array_equal, state, sound[-1][role][2:]))


def campaign(program, random):
    corruptions = [LogicFault("configuration", n, "corrupt") for n in random.sample(range(99), 2)]
    faults = [*all_faults(program.netlist), *corruptions]
    shapes = [(0, 0), (0, 0), (1, 0), (25, 0), (1, 2), (3, 11), (4, 4)]
    return faults, [Timing(random.randrange(40), *random.choice(shapes)) for _ in faults]


def rows(result):
    return list(zip(*(column.tolist() for column in result.columns), strict=True))


def one_of_each(faults, result, kind_of, random):
    order = random.sample(range(len(faults)), len(faults))
    return list({kind_of(n, faults[n], result[n]): n for n in order}.values())


@pytest.mark.parametrize(
    ("role", "compared", "self_test"),
    [("a", True, False), ("b", True, True), ("a", False, True), ("a", False, False)],
)
def test_a_pass_agrees_to_the_cycle_with_a_real_station(role, compared, self_test):
    program, random = compiled()[2][role], Random(f"{role}{compared}{self_test}")
    faults, timings = campaign(program, random)
    assert len(faults) > 4 * LANES
    options = {"self_test": self_test, "compared": compared}
    recording = episode(compared)[1]
    result = rows(run_pass(program, recording, faults, timings, **options))

    def mode(_, fault, row):
        return fault.part, fault.mode, row[0] >= 0

    def outcome(number, _, row):
        return bool(timings[number].cycles), bool(timings[number].period), row[2], row[3] >= 0

    sample = [n for n in one_of_each(faults, result, mode, random) if result[n][0] >= 0]
    assert len(sample) == sum(map(len, MODES.values()))
    for n in sample + one_of_each(faults, result, outcome, random):
        real = in_a_real_station(role, faults[n], timings[n], **options)
        assert result[n][1:] == real, (faults[n], timings[n])

    # A processor without the station around it is quicker, so it takes a wider sample.
    def everything(number, fault, row):
        return fault.part, fault.mode, timings[number].period, row[2], row[3] >= 0, row[4]

    wider = one_of_each(faults, result, everything, random)
    some = [faults[n] for n in wider], [timings[n] for n in wider]
    singly = rows(run_singly(program, recording, *some, **options))
    assert [result[n][1:] for n in wider] == [row[1:] for row in singly]


@pytest.mark.parametrize("self_test", [True, False])
def test_a_gate_is_activated_when_a_sound_one_has_the_other_value(self_test):
    program, (_, recording, sound) = compiled()[2]["b"], episode()
    faults = [fault for fault in all_faults(program.netlist) if fault.part == "gate"]
    timing = Timing(5, 3, 7)
    result = run_pass(
        program, recording, faults, [timing] * len(faults), self_test=self_test, compared=True
    )
    on = [cycle for cycle in range(CYCLES) if timing.is_on(cycle)]
    gates = np.array([sound[cycle + 1]["b"][1][program.netlist.first_gate :] for cycle in on])
    lanes = np.uint64(2**64 - 1 if self_test else 1)
    wrong = np.stack([gates & lanes, ~gates & lanes], axis=2).reshape(len(on), -1) != 0
    expected = np.where(wrong.any(axis=0), np.array(on)[wrong.argmax(axis=0)], -1)
    assert np.array_equal(result.activated, expected)


def test_a_result_does_not_depend_on_the_other_faults_of_the_pass():
    program, recording = compiled()[2]["b"], episode()[1]
    faults, timings = campaign(program, Random(1))
    options = {"self_test": False, "compared": False}
    whole = run_pass(program, recording, faults, timings, **options)
    # No station runs B alone, so here a processor stands in for one.
    singly = run_singly(program, recording, faults[::-61], timings[::-61], **options)
    assert [row[1:] for row in rows(whole)[::-61]] == [row[1:] for row in rows(singly)]
    assert np.all(whole.activated[whole.differs | (whole.diverged >= 0)] >= 0)
    parts = [run_pass(program, recording, faults[n::9], timings[n::9], **options) for n in range(9)]
    assert [rows(whole)[n::9] for n in range(9)] == [rows(part) for part in parts]
    assert whole.fault_cycles == sum(part.fault_cycles for part in parts) > 0


@pytest.mark.parametrize("role", "ab")
def test_activity_gives_the_first_change_of_each_cell(role):
    _, recording, sound = episode()
    for found, which in zip(activity(compiled()[2][role], recording), (2, 3), strict=True):
        changes = np.diff([held[role][which] for held in sound], axis=0) != 0
        assert np.array_equal(found, np.where(changes.any(axis=0), changes.argmax(axis=0), -1))
        assert found.min() == -1 < found.max()


def test_a_recording_with_a_gap_or_a_trip_is_refused():
    stage = virtual()
    recorder = Recorder(stage)
    stage.run(2)
    with pytest.raises(ValueError, match="run 2 cycles"):
        recorder.note()
    stage.cores["a"].core.trip("a test")
    with pytest.raises(ValueError, match="ceased to work"):
        recorder.recording()
    with pytest.raises(ValueError, match="working station"):
        Recorder(stage)


def test_a_pass_refuses_what_does_not_fit():
    program, recording = compiled()[2]["a"], episode()[1]

    def run(program=program, recording=recording, fault=("bit", 0, "flip"), timing=(0, 0, 0)):
        faults, timings = [LogicFault(*fault)], [Timing(*timing)]
        return run_pass(program, recording, faults, timings, self_test=True, compared=True)

    assert rows(run(timing=(CYCLES, 0, 0))) == [(-1, -1, Detector.NONE, -1, False)]
    for message, wrong in [
        ("another station", {"program": compiled("loop")[2]["a"]}),
        ("not a fault-free run", {"recording": replace(recording, commands={})}),
        ("cannot have", {"fault": ("gate", 10**6, "stuck-0")}),
        ("cannot have", {"fault": ("gate", 0, "flip")}),
        ("cannot have", {"timing": (-1, 0, 0)}),
    ]:
        with pytest.raises(ValueError, match=message):
            run(**wrong)


def test_a_fault_is_redundant_only_if_no_vector_shows_it():
    program = compiled()[2]["a"]
    netlist = program.netlist
    gates = range(0, len(netlist.operators), 4)
    faults = [LogicFault("gate", gate, mode) for gate in gates for mode in MODES["gate"]]
    faults += [logic_fault(netlist, "bit", "closed(A)", mode) for mode in MODES["bit"]]
    faults += [logic_fault(netlist, "timer", "restart-time", mode) for mode in MODES["timer"]]
    proved = dict(zip(faults, redundant(program, faults), strict=True))
    ends = np.concatenate([netlist.next_stored, netlist.timer_inputs, netlist.outputs]) >> 1

    def ends_of(operands):
        values = np.zeros((netlist.nodes, selftest.STEPS), np.uint64)
        values[1 : netlist.first_gate] = program.self_test.vectors[:, 1:].T
        vectors.evaluate_gates(values, netlist.operators, netlist.bounds, operands)
        return values[ends]

    assert {fault.part for fault in faults if proved[fault]} == {"gate"}
    for _, gate, mode in filter(proved.get, faults):
        operands = netlist.operands.copy()
        operands[netlist.bounds[gate] : netlist.bounds[gate + 1]] = mode == "stuck-1"
        assert np.array_equal(ends_of(operands), ends_of(netlist.operands))


def test_a_bit_that_nothing_sets_may_stick_at_its_start_value():
    station, table, _ = compiled()
    program = Program("a", station, table)
    bit = program.netlist.stored.index(Var("closed", "A"))
    program.netlist.next_stored[bit] = 2 * (program.netlist.first_stored + bit)
    faults = [LogicFault("bit", bit, mode) for mode in MODES["bit"]]
    assert redundant(program, faults) == [True, False, False]


@pytest.mark.parametrize(("name", "role"), [("halt", "a"), ("halt", "b"), ("central", "b")])
def test_the_self_test_finds_every_stuck_gate_and_bit_that_matters(name, role):
    coverage = self_test_coverage(compiled(name)[2][role])
    assert (coverage.missed, coverage.fraction) == ((), 1)
    assert coverage.worst_s <= 20


@pytest.mark.parametrize(
    ("module", "name", "weaker", "part"),
    [
        (selftest, "directed_vectors", vectors.random_vectors, "gate"),
        (tester, "_restore", lambda *_: 0, "bit"),
    ],
)
def test_a_weakened_self_test_falls_short(monkeypatch, module, name, weaker, part):
    station, table, _ = compiled()
    monkeypatch.setattr(module, name, weaker)
    coverage = self_test_coverage(Program("a", station, table))
    assert coverage.fraction < 0.99
    assert {fault.part for fault in coverage.missed} == {part}
