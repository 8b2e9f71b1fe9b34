"""Runs channel B's netlist. Stored bits are inverted, and timers count down to zero."""

from __future__ import annotations

import numpy as np

from interlocking.jit import kernel, subkernel
from interlocking.logic.channel_b.batches import Nodes, batches_of
from interlocking.logic.netlist import Bits, Indexes, Netlist, Words
from interlocking.logic.variables import Start

# Unsigned indexes spare numba its test for a negative one at each access.
_ZERO, _ONE, _TWO, _THREE = np.arange(4, dtype=np.uint64)


class Evaluator:
    def __init__(self, netlist: Netlist) -> None:
        if not netlist.inverted:
            raise ValueError("channel B evaluates only inverted netlists")
        self.netlist = netlist
        self.stored: Bits = np.ones(len(netlist.stored), np.uint8)
        self.counts: Indexes = netlist.timer_limits.copy()
        self.words: Words = np.zeros(netlist.nodes, np.uint64)
        self._shapes, self._nodes = batches_of(netlist)
        self._input_count, self._source_count = netlist.first_stored - 1, netlist.first_gate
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
        # The kernel checks no bounds.
        if len(inputs) != self._input_count or len(vectors) < self._source_count:
            raise ValueError("the inputs or the test vectors do not fit the netlist")
        _cycle(
            inputs,
            vectors,
            self.stored,
            self.counts,
            self.words,
            self._shapes,
            self._nodes,
            netlist.next_stored,
            netlist.timer_inputs,
            netlist.timer_limits,
        )


@kernel
def _cycle(
    inputs: Bits,
    vectors: Words,
    stored: Bits,
    counts: Indexes,
    words: Words,
    shapes: Words,
    nodes: Nodes,
    next_stored: Indexes,
    timer_inputs: Indexes,
    timer_limits: Indexes,
) -> None:
    first_stored = 1 + len(inputs)
    first_timer = first_stored + len(stored)
    words[0] = _ZERO
    _load(words[1:], vectors[1:], inputs)
    _load(words[first_stored:], vectors[first_stored:], stored)
    _load(words[first_timer:], vectors[first_timer:], counts)
    _run(shapes, nodes, words)
    for i in range(len(stored)):
        stored[i] = _in_lane_0(words, next_stored[i])
    for i in range(len(counts)):
        if _in_lane_0(words, timer_inputs[i]):
            counts[i] = timer_limits[i]
        elif counts[i] > 0:
            counts[i] -= 1


@subkernel
def _load(words: Words, vectors: Words, values: Bits | Indexes) -> None:
    for i in range(len(values)):
        words[i] = vectors[i] & ~_ONE | np.uint64(values[i] != 0)


@subkernel
def _in_lane_0(words: Words, literal: int) -> int:
    return int(np.int64(words[np.uint32(literal >> 1)]) ^ literal) & 1


@subkernel
def _run(shapes: Words, nodes: Nodes, words: Words) -> None:
    at = _ZERO
    for batch in range(len(shapes)):
        plain, negated = shapes[batch, 0], shapes[batch, 1]
        flip, gates = _ZERO - shapes[batch, 2], shapes[batch, 3]
        first, second = _ZERO - np.uint64(plain < _ONE), _ZERO - np.uint64(plain < _TWO)
        if plain + negated == _TWO:
            for _ in range(gates):
                word = words[nodes[at]] ^ first | words[nodes[at + _ONE]] ^ second
                words[nodes[at + _TWO]] = word ^ flip
                at += _THREE
            continue
        for _ in range(gates):
            word, middle = _ZERO, at + plain
            while at < middle:
                word |= words[nodes[at]]
                at += _ONE
            while at < middle + negated:
                word |= ~words[nodes[at]]
                at += _ONE
            words[nodes[at]] = word ^ flip
            at += _ONE
