"""Runs channel B's netlist. Stored bits are inverted, and timers count down to zero."""

from __future__ import annotations

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Bits, Indexes, Netlist, Words
from interlocking.logic.variables import Start


class Evaluator:
    def __init__(self, netlist: Netlist) -> None:
        if not netlist.inverted:
            raise ValueError("channel B evaluates only inverted netlists")
        self.netlist = netlist
        self.stored: Bits = np.ones(len(netlist.stored), np.uint8)
        self.counts: Indexes = netlist.timer_limits.copy()
        self.words: Words = np.zeros(netlist.nodes, np.uint64)
        self._schedule = _schedule(netlist)
        self.restart(clean=False)

    def restart(self, clean: bool) -> None:
        def holds(start: Start) -> bool:
            return start.clean if clean else start.restart

        variables = self.netlist.variables
        self.stored[:] = [not holds(variables.start(var)) for var in self.netlist.stored]
        run_out = [holds(timer.start) for timer in variables.timers.values()]
        self.counts[:] = np.where(run_out, 0, self.netlist.timer_limits)

    def step(self, inputs: Bits, vectors: Words) -> None:
        netlist = self.netlist
        _cycle(
            inputs,
            vectors,
            self.stored,
            self.counts,
            self.words,
            self._schedule,
            netlist.operators,
            netlist.bounds,
            netlist.operands,
            netlist.next_stored,
            netlist.timer_inputs,
            netlist.timer_limits,
        )


def _schedule(netlist: Netlist) -> Indexes:
    """The gates by depth, and then by width, so that the processor can predict the inner loop."""
    first = netlist.first_gate
    bounds, nodes = netlist.bounds.tolist(), (netlist.operands >> 1).tolist()
    depths = [0] * first
    for gate in range(len(netlist.operators)):
        operands = nodes[bounds[gate] : bounds[gate + 1]]
        depths.append(1 + max((depths[node] for node in operands), default=0))
    return np.lexsort((np.diff(netlist.bounds), np.array(depths[first:]))).astype(np.int32)


@kernel
def _cycle(
    inputs: Bits,
    vectors: Words,
    stored: Bits,
    counts: Indexes,
    words: Words,
    schedule: Indexes,
    operators: Bits,
    bounds: Indexes,
    operands: Indexes,
    next_stored: Indexes,
    timer_inputs: Indexes,
    timer_limits: Indexes,
) -> None:
    # Unsigned indexes spare numba its test for a negative one at each access.
    zero, one = np.uint64(0), np.uint64(1)
    first_stored = 1 + len(inputs)
    first_timer = first_stored + len(stored)
    first_gate = first_timer + len(counts)
    if first_gate + len(operators) != len(words) or len(vectors) < first_gate:
        raise ValueError("the inputs or the test vectors do not fit the netlist")

    words[0] = zero
    for i in range(len(inputs)):
        node = np.uint64(1 + i)
        words[node] = vectors[node] & ~one | np.uint64(inputs[i] != 0)
    for i in range(len(stored)):
        node = np.uint64(first_stored + i)
        words[node] = vectors[node] & ~one | np.uint64(stored[i] != 0)
    for i in range(len(counts)):
        node = np.uint64(first_timer + i)
        words[node] = vectors[node] & ~one | np.uint64(counts[i] != 0)

    # Every gate is run as an OR: an AND is the inverse of the OR of its inverted operands.
    for i in range(len(schedule)):
        gate = np.uint64(schedule[i])
        flip = zero - np.uint64(operators[gate] == AND)
        word = zero
        at, end = np.uint64(bounds[gate]), np.uint64(bounds[gate + one])
        while at < end:
            literal = np.uint64(operands[at])
            word |= words[literal >> one] ^ (zero - (literal & one)) ^ flip
            at += one
        words[np.uint64(first_gate) + gate] = word ^ flip

    for i in range(len(stored)):
        literal = np.uint64(next_stored[i])
        stored[i] = (words[literal >> one] ^ literal) & one
    for i in range(len(counts)):
        literal = np.uint64(timer_inputs[i])
        if (words[literal >> one] ^ literal) & one:
            counts[i] = timer_limits[i]
        elif counts[i] > 0:
            counts[i] -= 1
