"""Runs channel A's netlist gate by gate, with timers that count up."""

from __future__ import annotations

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Bits, Indexes, Netlist, Words


class Evaluator:
    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self.stored: Bits = np.zeros(len(netlist.stored), np.uint8)
        self.counts: Indexes = np.zeros(len(netlist.timer_limits), np.int32)
        self.words: Words = np.zeros(netlist.nodes, np.uint64)
        self.restart(clean=False)

    def restart(self, clean: bool) -> None:
        variables = self.netlist.variables
        self.stored[:] = [variables.start(var)[clean] for var in self.netlist.stored]
        self.counts[:] = [timer.limit * timer.start[clean] for timer in variables.timers.values()]

    def step(self, inputs: Bits, vectors: Words) -> None:
        net = self.netlist
        _step(
            inputs,
            vectors,
            self.stored,
            self.counts,
            self.words,
            net.operators,
            net.bounds,
            net.operands,
            net.next_stored,
            net.timer_inputs,
            net.timer_limits,
        )


@kernel
def _step(
    inputs: Bits,
    vectors: Words,
    stored: Bits,
    counts: Indexes,
    words: Words,
    operators: Bits,
    bounds: Indexes,
    operands: Indexes,
    next_stored: Indexes,
    timer_inputs: Indexes,
    timer_limits: Indexes,
) -> None:
    one = np.uint64(1)
    node = 1
    for bit in inputs:
        words[node] = vectors[node] & ~one | np.uint64(bit)
        node += 1
    for bit in stored:
        words[node] = vectors[node] & ~one | np.uint64(bit)
        node += 1
    for timer in range(len(counts)):
        words[node] = vectors[node] & ~one | np.uint64(counts[timer] >= timer_limits[timer])
        node += 1
    for gate in range(len(operators)):
        # An OR is the AND of the negated operands, negated: one loop serves both.
        flip = np.uint64(-np.int64(operators[gate] != AND))
        word = ~np.uint64(0)
        for at in range(np.uint32(bounds[gate]), np.uint32(bounds[gate + 1])):
            literal = np.uint64(operands[at])
            word &= words[literal >> one] ^ (np.uint64(0) - (literal & one)) ^ flip
        words[node + gate] = word ^ flip
    for index in range(len(stored)):
        literal = np.uint64(next_stored[index])
        stored[index] = (words[literal >> one] ^ literal) & one
    for timer in range(len(counts)):
        literal = np.uint64(timer_inputs[timer])
        runs = (words[literal >> one] ^ literal) & one
        counts[timer] = min(counts[timer] + 1, timer_limits[timer]) if runs else 0
