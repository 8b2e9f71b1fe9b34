"""The self-test in a real processor: it finds planted faults, and disturbs nothing."""

from random import Random

import numpy as np
import pytest

from interlocking.core.processor import Processor
from interlocking.core.selftest import STEPS
from interlocking.station.plan import CYCLE_MS
from simulator.engine.faults.logic import LogicFault, inject
from tests.stations import compiled

both = pytest.mark.parametrize("role", "ab")


def processor_of(role, *faults, **options):
    processor = Processor(compiled()[2][role])
    inject(processor, faults, **options)
    return processor


def cycles_to_find(processor, first):
    silence = np.zeros(len(processor.orders), np.uint32)
    for cycle in range(first, first + 20_000 // CYCLE_MS):
        if processor.evaluate(cycle, silence, None).signature != cycle:
            return cycle + 1 - first
    return None


@both
def test_a_sound_processor_passes_and_is_left_as_it_would_be_untested(role):
    tested, untested = processor_of(role), processor_of(role, self_test=False)
    assert tested.full_test() is None
    random = np.random.default_rng(4)
    for cycle in range(STEPS + 1):
        statuses = random.integers(0, 1 << 16, len(tested.orders), dtype=np.uint32)
        assert tested.evaluate(cycle, statuses, None) == untested.evaluate(cycle, statuses, None)
        assert tested.diagnosis() == ""


@both
@pytest.mark.parametrize(
    ("part", "mode", "diagnosis"),
    [
        ("gate", "stuck-0", "a gate"),
        ("gate", "stuck-1", "a gate"),
        ("bit", "stuck-0", "a memory cell"),
        ("bit", "stuck-1", "a memory cell"),
        ("timer", "stopped", "a memory cell"),
        ("timer", "expired", "a memory cell"),
    ],
)
def test_a_stuck_part_is_found_in_one_round_from_any_moment(role, part, mode, diagnosis):
    netlist, random = compiled()[2][role].netlist, Random(mode)
    parts = {"gate": netlist.operators, "bit": netlist.stored, "timer": netlist.timer_limits}
    for index in (0, random.randrange(len(parts[part])), len(parts[part]) - 1):
        processor = processor_of(role, LogicFault(part, index, mode))
        assert cycles_to_find(processor, random.randrange(10**6)) <= STEPS
        assert processor.diagnosis() == diagnosis
        assert processor.full_test() == f"{diagnosis} fails the self-test"


@both
def test_a_wrong_bit_in_any_table_is_found_in_one_round(role):
    for index in range(18):
        processor = processor_of(role, LogicFault("configuration", index, "corrupt"))
        assert cycles_to_find(processor, 37 * index) <= STEPS
        assert processor.diagnosis() == "the configuration"
        assert processor.full_test() == "the configuration fails its checksum"


def test_the_checksums_leave_out_no_entry():
    program = compiled()[2]["a"]
    configuration = program.configuration._replace(order_wires=program.order_wires.copy())
    for entry in np.ndindex(configuration.order_wires.shape):
        configuration.order_wires[entry] ^= 1
        assert not program.self_test.checksums.hold_for(configuration)
        configuration.order_wires[entry] ^= 1
    assert program.self_test.checksums.hold_for(configuration)


def test_two_errors_in_the_top_lane_do_not_cancel():
    processor = processor_of("a")
    processor.evaluate(0, np.zeros(len(processor.orders), np.uint32), None)
    self_test, netlist = processor.program.self_test, processor.program.netlist
    assert self_test.syndrome(0, processor.evaluator.words) == 0
    for node in range(netlist.first_gate + 1, netlist.nodes):
        words = processor.evaluator.words.copy()
        words[node - 1 : node + 1] ^= np.uint64(1 << 63)
        assert self_test.syndrome(0, words)


def test_a_bit_that_is_stored_wrongly_fails_the_full_test():
    processor = processor_of("a", LogicFault("bit", 5, "flip"))
    assert processor.full_test() == "a stored bit fails the self-test"
