"""Runs channel A's netlist as a straight line of two-input steps, with timers that count up.

A wide gate becomes a chain of steps that gather in the gate's own word. With no branch in the loop,
the processor has nothing to mispredict.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Bits, Indexes, Netlist, Words


class Evaluator:
    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self.stored: Bits = np.zeros(len(netlist.stored), np.uint8)
        self.counts: Indexes = np.zeros(len(netlist.timer_limits), np.int32)
        self.words: Words = np.zeros(netlist.nodes, np.uint64)
        self._nodes, self._negations = _steps(netlist)
        self.restart(clean=False)

    def restart(self, clean: bool) -> None:
        variables = self.netlist.variables
        self.stored[:] = [variables.start(var)[clean] for var in self.netlist.stored]
        self.counts[:] = [timer.limit * timer.start[clean] for timer in variables.timers.values()]

    def step(self, inputs: Bits, vectors: Words) -> None:
        _step(
            inputs,
            vectors,
            self.stored,
            self.counts,
            self.words,
            self._nodes,
            self._negations,
            self.netlist.next_stored,
            self.netlist.timer_inputs,
            self.netlist.timer_limits,
        )


def _steps(netlist: Netlist) -> tuple[NDArray[np.uint32], NDArray[np.int8]]:
    """For each step, the nodes left, right and result, and for each of them -1 if it is negated."""
    widths = np.diff(netlist.bounds)
    gate = np.repeat(np.arange(len(widths)), widths - 1)
    right_at = np.arange(len(gate)) + gate + 1
    result = 2 * (netlist.first_gate + gate)
    left = np.where(right_at == netlist.bounds[gate] + 1, netlist.operands[right_at - 1], result)
    literals = np.stack([left, netlist.operands[right_at], result], axis=1)
    # An OR is the AND of its negated operands, negated.
    is_or = netlist.operators[gate, None] != AND
    return (literals >> 1).astype(np.uint32), -(literals & 1 ^ is_or).astype(np.int8)


@kernel
def _step(
    inputs: Bits,
    vectors: Words,
    stored: Bits,
    counts: Indexes,
    words: Words,
    nodes: NDArray[np.uint32],
    negations: NDArray[np.int8],
    next_stored: Indexes,
    timer_inputs: Indexes,
    timer_limits: Indexes,
) -> None:
    one = np.uint64(1)
    for index in range(len(inputs)):
        words[1 + index] = vectors[1 + index] & ~one | np.uint64(inputs[index])
    first = np.uint32(1 + len(inputs))
    for index in range(len(stored)):
        words[first + index] = vectors[first + index] & ~one | np.uint64(stored[index])
    first = np.uint32(first + len(stored))
    for timer in range(len(counts)):
        run_out = counts[timer] >= timer_limits[timer]
        words[first + timer] = vectors[first + timer] & ~one | np.uint64(run_out)
    for step in range(len(nodes)):
        left = words[nodes[step, 0]] ^ np.uint64(np.int64(negations[step, 0]))
        right = words[nodes[step, 1]] ^ np.uint64(np.int64(negations[step, 1]))
        words[nodes[step, 2]] = left & right ^ np.uint64(np.int64(negations[step, 2]))
    for index in range(len(stored)):
        literal = np.uint64(next_stored[index])
        stored[index] = (words[literal >> one] ^ literal) & one
    for timer in range(len(counts)):
        literal = np.uint64(timer_inputs[timer])
        runs = (words[literal >> one] ^ literal) & one
        counts[timer] = min(counts[timer] + 1, timer_limits[timer]) if runs else 0
