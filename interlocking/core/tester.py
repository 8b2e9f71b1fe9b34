"""Runs the self-test in one core: a step of it in each cycle, and all of it before a start.

A step tests the gates, a slice of the memory cells and a piece of the configuration. Each gives a
syndrome, zero if all is well. A core's signature is the cycle number with the syndromes laid over
it: sound cores therefore have equal signatures although their equations differ.
"""

from __future__ import annotations

import numpy as np

from interlocking.core.configuration import Configuration
from interlocking.core.program import Program
from interlocking.core.selftest import STEPS
from interlocking.jit import kernel
from interlocking.logic.netlist import Bits, Evaluator, Indexes, Words


class Tester:
    def __init__(self, program: Program) -> None:
        self._program = program
        netlist = program.netlist
        self._saved: Indexes = np.zeros(len(netlist.stored) + len(netlist.timer_limits), np.int32)
        self.syndromes = (0, 0, 0)  # of the last step: gates, cells, configuration

    def vectors(self, cycle: int) -> Words:
        vectors: Words = self._program.self_test.vectors[cycle % STEPS]
        return vectors

    def signature(self, cycle: int, evaluator: Evaluator, configuration: Configuration) -> int:
        """Equal to `cycle` if all is well. The evaluator has just run this cycle's vectors."""
        self_test, step = self._program.self_test, cycle % STEPS
        gates = self_test.syndrome(step, evaluator.words)
        self.invert_cells(step, evaluator)
        cells = _restore(step, evaluator.stored, evaluator.counts, self._saved)
        tables = self_test.checksums.syndrome(step, configuration)
        self.syndromes = (gates, cells, tables)
        return cycle ^ (gates | cells | tables)

    def invert_cells(self, step: int, evaluator: Evaluator) -> None:
        """Kept apart from the reading back, which a compiler would otherwise take as known."""
        _invert(step, evaluator.stored, evaluator.counts, self._saved)

    def diagnosis(self, configuration: Configuration) -> str:
        gates, cells, tables = self.syndromes
        # A wrong table makes gates answer wrongly before its own piece has its turn.
        if tables or (gates and not self._program.self_test.checksums.hold_for(configuration)):
            return "the configuration"
        return "a gate" if gates else "a memory cell" if cells else ""

    def examine(self, evaluator: Evaluator, configuration: Configuration) -> str | None:
        """Every step at once. The evaluator's state is lost."""
        program, netlist = self._program, configuration.netlist
        compiled = netlist.checksum() == program.logic.checksum
        if not (compiled and program.self_test.checksums.hold_for(configuration)):
            return "the configuration fails its checksum"
        silence = np.full(len(netlist.variables.inputs), netlist.inverted, np.uint8)
        literals, misstored = netlist.next_stored, False
        for step, vectors in enumerate(program.self_test.vectors):
            evaluator.step(silence, vectors)
            if self.signature(step, evaluator, configuration) != step:
                return f"{self.diagnosis(configuration)} fails the self-test"
            computed = (evaluator.words[literals >> 1].astype(np.int32) ^ literals) & 1
            misstored = misstored or not np.array_equal(computed, evaluator.stored)
        return "a stored bit fails the self-test" if misstored else None


@kernel
def _invert(step: int, stored: Bits, counts: Indexes, saved: Indexes) -> None:
    """Cell n has its turn in step n modulo `STEPS`."""
    for bit in range(step, len(stored), STEPS):
        saved[bit] = stored[bit]
        stored[bit] ^= 1
    for timer in range(step, len(counts), STEPS):
        saved[len(stored) + timer] = counts[timer]
        counts[timer] = ~counts[timer]


@kernel
def _restore(step: int, stored: Bits, counts: Indexes, saved: Indexes) -> int:
    """Returns how many cells did not hold the inverse."""
    failed = 0
    for bit in range(step, len(stored), STEPS):
        failed += stored[bit] != saved[bit] ^ 1
        stored[bit] = saved[bit]
    for timer in range(step, len(counts), STEPS):
        failed += counts[timer] != ~saved[len(stored) + timer]
        counts[timer] = saved[len(stored) + timer]
    return failed
