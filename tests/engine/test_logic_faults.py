"""Faults in a real processor: what they do, what they leave alone, and their names."""

import pickle
from collections import Counter

import numpy as np
import pytest

from interlocking.core.processor import Processor
from interlocking.errors import InputError
from interlocking.logic.variables import Var
from simulator.engine.faults.logic import (
    LogicFault,
    all_faults,
    describe,
    inject,
    logic_fault,
    name_of,
    variable_of,
)
from simulator.engine.snapshot import Snapshot
from tests.stations import compiled, plays, virtual

both = pytest.mark.parametrize("role", "ab")


def program_of(role):
    return compiled()[2][role]


def faulty(role, *words, self_test=False):
    processor = Processor(program_of(role))
    inject(processor, [logic_fault(processor.program.netlist, *words)], self_test=self_test)
    return processor


def run(processor, cycles):
    silence = np.zeros(len(processor.orders), np.uint32)
    return [processor.evaluate(cycle, silence, None) for cycle in range(cycles)]


@both
@pytest.mark.parametrize(("mode", "word"), [("stuck-0", 0), ("stuck-1", 2**64 - 1)])
def test_a_gate_sticks_in_every_lane(role, mode, word):
    netlist = program_of(role).netlist
    for gate in (0, 1, 500, len(netlist.operators) - 1):
        processor = faulty(role, "gate", str(gate), mode)
        run(processor, 1)
        assert processor.evaluator.words[netlist.first_gate + gate] == word


@pytest.mark.parametrize(("role", "mode"), [("a", "stuck-1"), ("b", "stuck-0")])
def test_a_bit_sticks_in_the_channels_own_sense(role, mode):
    processor = faulty(role, "bit", "closed(A)", mode)
    run(processor, 2)
    assert processor.values()["closed(A)"] == 1


@both
def test_timers_stop_expire_and_race(role):
    def elapsed(mode, timer):
        processor = faulty(role, "timer", timer, mode)
        run(processor, 3)
        return processor.values().get(timer, 0)

    limit = program_of(role).variables.timers[Var("long-delay", "A-A1")].limit
    assert elapsed("stopped", "restart-time") == 0
    assert elapsed("fast", "restart-time") == 30
    assert elapsed("fast", "long-delay(A-A1)") == 0
    assert elapsed("expired", "long-delay(A-A1)") == limit


@both
def test_a_corruption_is_one_bit_of_a_private_copy_and_every_table_has_its_turn(role):
    program, changed = program_of(role), Counter()
    before = [table.copy() for table in program.configuration.tables()]
    for index in (*range(27), *range(10**15, 10**15 + 9)):
        processor = faulty(role, "configuration", str(index), "corrupt")
        for number, table in enumerate(processor.configuration.tables()):
            changed[number] += int(np.bitwise_count((table ^ before[number]).view(np.uint8)).sum())
        netlist = processor.configuration.netlist
        widths = np.diff(netlist.bounds)
        readers = np.repeat(np.arange(netlist.first_gate, netlist.nodes), widths)
        assert widths.min() >= 2
        assert np.all(netlist.operands >> 1 < readers)
        assert max(netlist.next_stored.max(), netlist.outputs.max()) < 2 * netlist.nodes
        for wires in processor.configuration[1:]:
            assert wires[:, 0].max() < len(processor.orders)
    assert list(changed.values()) == [4] * 9
    assert all(map(np.array_equal, before, program.configuration.tables()))


@both
def test_faults_come_and_go_without_touching_the_state(role):
    stage = plays(virtual(), "set A A1; expect signal A yellow within 1")
    processor = stage.cores[role].core.processor
    inject(processor, list(all_faults(processor.program.netlist))[::97], self_test=False)
    inject(processor, [LogicFault("configuration", 5, "corrupt")])
    inject(processor, ())
    plays(stage, "expect signal A yellow for 11")


def test_without_the_self_test_nothing_is_reported():
    processor = faulty("a", "bit", "closed(A)", "stuck-0")
    assert [each.signature for each in run(processor, 200)] == list(range(200))
    assert processor.full_test() is None
    inject(processor, [logic_fault(processor.program.netlist, "bit", "closed(A)", "stuck-0")])
    assert processor.full_test() == "a memory cell fails the self-test"


def test_a_faulty_core_survives_pickling():
    stage = virtual()
    processor = stage.cores["b"].core.processor
    faults = [LogicFault("gate", 7, "stuck-1"), LogicFault("bit", 3, "flip")]
    inject(processor, pickle.loads(pickle.dumps(faults)))
    twin = Snapshot(stage).restore().cores["b"].core.processor
    assert run(twin, 3) == run(processor, 3)
    assert twin.values() == processor.values()


@both
def test_every_fault_has_a_name_that_leads_back_to_it(role):
    netlist = program_of(role).netlist
    corruptions = [LogicFault("configuration", index, "corrupt") for index in range(18)]
    for fault in (*list(all_faults(netlist))[::5], *corruptions):
        assert logic_fault(netlist, fault.part, name_of(netlist, fault), fault.mode) == fault
        assert str(variable_of(netlist, fault)) in describe(netlist, fault)


def test_a_gate_is_known_by_the_variable_that_it_feeds():
    netlist = program_of("a").netlist
    literal = netlist.next_stored[netlist.stored.index(Var("closed", "B2"))]
    fault = LogicFault("gate", literal // 2 - netlist.first_gate, "stuck-1")
    assert variable_of(netlist, fault) == Var("closed", "B2")
    assert describe(netlist, fault).endswith("that feeds closed(B2), is stuck at 1")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("gat", "1", "stuck-0"), "Did you mean 'gate'"),
        (("gate", "1", "flip"), "stuck-0, stuck-1"),
        (("gate", "99999", "stuck-0"), "from 0 to"),
        (("gate", "²", "stuck-0"), "from 0 to"),
        (("configuration", "9" * 5000, "corrupt"), "from 0 to"),
        (("bit", "opn(A-A1)", "flip"), r"Did you mean 'open\(A-A1\)'"),
        (("timer", "open(A-A1)", "fast"), "no timer"),
    ],
)
def test_wrong_words_are_refused_with_a_mend(words, message):
    with pytest.raises(InputError, match=message):
        logic_fault(program_of("a").netlist, *words)


@pytest.mark.parametrize("fault", [("gate", -1, "stuck-0"), ("bit", 10**6, "flip"), ("bit", 0, "")])
def test_a_fault_that_the_channel_cannot_have_is_not_injected(fault):
    with pytest.raises(ValueError, match="no fault"):
        inject(Processor(program_of("a")), [LogicFault(*fault)])
