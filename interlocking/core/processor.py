"""Runs one channel for one cycle: statuses and a command in; orders, digest and signature out."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from interlocking.core.commands import ACCEPTED, Command, Outcome
from interlocking.core.messages import Compare, little_endian
from interlocking.core.program import Program
from interlocking.core.tester import Tester
from interlocking.jit import kernel, subkernel
from interlocking.link.frame import as_record
from interlocking.link.telegram import Data, Received
from interlocking.logic.netlist import Bits, Indexes, Words
from interlocking.logic.variables import Var


class Processor:
    """Everything that leaves here is in A's sense, whichever channel computed it."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.evaluator = program.evaluator(program.netlist)
        self.configuration = program.configuration
        self.tester = Tester(program)
        self.command: Command | None = None  # of the last cycle
        variables = program.variables
        self.orders: Data = np.zeros(len(program.wiring.elements), np.uint16)
        self._inverted = int(program.netlist.inverted)
        self._inputs: Bits = np.zeros(len(variables.inputs), np.uint8)
        self._state: Indexes = np.zeros(len(program.state), np.int32)
        self._shared = len(variables.stored)
        self._octets = bytearray(-(-(self._shared + len(variables.outputs)) // 8))
        self._shown: Bits = np.zeros(8 * len(self._octets), np.uint8)
        self._accepted = self._shared + variables.outputs.index(Var("accepted"))

    def restart(self, clean: bool, blocks: Iterable[Var] = ()) -> None:
        self.evaluator.restart(clean)
        for var in self.program.block_bits.keys() & set(blocks):
            self.evaluator.stored[self.program.block_bits[var]] = 1 ^ self._inverted
        self.orders[:] = 0

    def evaluate(self, cycle: int, statuses: Received, command: Command | None) -> Compare:
        program, evaluator = self.program, self.evaluator
        netlist, status_wires, order_wires = self.configuration
        self.command = command
        _read_inputs(statuses, status_wires, self._inverted, self._inputs)
        for var in command.inputs if command else ():
            self._inputs[program.command_inputs[var]] = 1 ^ self._inverted
        evaluator.step(self._inputs, self.tester.vectors(cycle))
        # Before the digest, which then vouches for the cells that the test has put back.
        signature = self.tester.signature(cycle, evaluator, self.configuration)
        digest = _take_state(
            evaluator.stored,
            evaluator.counts,
            evaluator.words,
            netlist.outputs,
            netlist.timer_limits,
            statuses,
            self._inverted,
            program.keys,
            order_wires,
            self._shared,
            self._state,
            self._shown,
            self._octets,
            self.orders,
        )
        return as_record(Compare, (int(digest), signature, little_endian(self.orders)))

    def outcome(self, command: Command) -> Outcome:
        """What the last cycle made of its command."""
        if self._shown[self._accepted]:
            return ACCEPTED
        reasons = (self.program.logic.explain(var, self.evaluator.words) for var in command.inputs)
        reason = next(filter(None, reasons), None)
        return Outcome(False, *reason) if reason else Outcome(False, "logic", "it is not permitted")

    def blocks(self) -> tuple[Var, ...]:
        return tuple(var for var, index in self.program.block_bits.items() if self._shown[index])

    def shown(self) -> bytes:
        """The shared stored bits and the outputs, for the consoles."""
        return bytes(self._octets)

    def values(self) -> dict[str, int]:
        names = self.program.state
        return {str(names[index]): int(self._state[index]) for index in np.flatnonzero(self._state)}

    def diagnosis(self) -> str:
        """What failed in the last cycle: "a gate", "a memory cell", "the configuration" or ""."""
        return self.tester.diagnosis(self.configuration)

    def full_test(self) -> str | None:
        """Says what is wrong, if anything is. It leaves the channel as after a restart."""
        try:
            fault = self.tester.examine(self.evaluator, self.configuration)
            if fault is None:
                # Loads the rest of the cycle's kernels now, and not in the first cycle.
                self.evaluate(0, np.zeros(len(self.orders), np.uint32), None)
            return fault
        finally:
            self.restart(clean=False)


@kernel
def _read_inputs(statuses: Received, wires: Indexes, flip: int, inputs: Bits) -> None:
    inputs[:] = flip
    for index in range(len(wires)):
        inputs[index] = (statuses[np.uint32(wires[index, 0])] & wires[index, 1] != 0) ^ flip


@kernel
def _take_state(
    stored: Bits,
    counts: Indexes,
    words: Words,
    outputs: Indexes,
    limits: Indexes,
    statuses: Received,
    flip: int,
    keys: Words,
    order_wires: Indexes,
    shared: int,
    state: Indexes,
    shown: Bits,
    octets: bytearray,
    orders: Data,
) -> np.uint64:
    """Fills `state`, `shown`, its `octets` and `orders`, and returns the digest of the state."""
    # Each loop has slices of its own and counts from 0, so that it compiles to vector steps.
    of_outputs = state[len(stored) :]
    of_timers = of_outputs[len(outputs) :]
    of_statuses = of_timers[len(counts) :]
    for index in range(len(stored)):
        state[index] = stored[index] ^ flip
    for index in range(len(outputs)):
        literal = outputs[index]
        of_outputs[index] = (np.int64(words[np.uint32(literal >> 1)]) ^ literal ^ flip) & 1
    for index in range(len(counts)):
        of_timers[index] = limits[index] - counts[index] if flip else counts[index]
    for index in range(len(statuses)):
        of_statuses[index] = statuses[index]
    _copy(state, shown, shared)
    _copy(of_outputs, shown[shared:], len(outputs))
    for index in range(len(octets)):
        octet = 0
        for bit in range(8):
            octet = octet << 1 | shown[np.uint32(8 * index + bit)]
        octets[index] = octet
    orders[:] = 0
    for index in range(len(order_wires)):
        orders[np.uint32(order_wires[index, 0])] |= order_wires[index, 1] * of_outputs[index]
    digest = np.uint64(0)
    for index in range(len(state)):
        digest += keys[index] * np.uint64(state[index])
    return digest


@subkernel
def _copy(source: Indexes, target: Bits, count: int) -> None:
    for index in range(count):
        target[index] = source[index]
