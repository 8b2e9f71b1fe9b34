"""Runs channel B's netlist. Stored bits are inverted, and timers count down to zero."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Bits, Indexes, Netlist, Words
from interlocking.logic.variables import Start

Program = NDArray[np.uint32]

# Unsigned indexes spare numba its test for a negative one at each access.
_ZERO, _ONE, _TWO = np.uint64(0), np.uint64(1), np.uint64(2)


class Evaluator:
    def __init__(self, netlist: Netlist) -> None:
        if not netlist.inverted:
            raise ValueError("channel B evaluates only inverted netlists")
        self.netlist = netlist
        self.stored: Bits = np.ones(len(netlist.stored), np.uint8)
        self.counts: Indexes = netlist.timer_limits.copy()
        self.words: Words = np.zeros(netlist.nodes, np.uint64)
        self._program = _program(netlist)
        # Each node both ways up, indexed by literal, so that a negation costs nothing.
        self._rails: Words = np.zeros(2 * netlist.nodes, np.uint64)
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
            self._rails,
            self._program,
            netlist.next_stored,
            netlist.timer_inputs,
            netlist.timer_limits,
        )


def _program(netlist: Netlist) -> Program:
    """The gates as runs of ORs: a width, a count, then each OR's operands and its own literal.

    An AND is the inverse of the OR of its inverted operands. Gates of one depth and width make a
    run, which the processor gets through with no branch to guess.
    """
    operands, depths = netlist.operands.tolist(), [0] * netlist.first_gate
    runs: dict[tuple[int, int], list[int]] = defaultdict(list)
    spans = pairwise(netlist.bounds.tolist())
    for operator, (start, end) in zip(netlist.operators.tolist(), spans, strict=True):
        literals, node = operands[start:end], len(depths)
        depths.append(1 + max((depths[literal >> 1] for literal in literals), default=0))
        runs[depths[node], end - start] += [n ^ (operator == AND) for n in (*literals, 2 * node)]
    program: list[int] = []
    for (_, width), run in sorted(runs.items()):
        program += [width, len(run) // (width + 1), *run]
    return np.array(program, np.uint32)


@kernel
def _cycle(
    inputs: Bits,
    vectors: Words,
    stored: Bits,
    counts: Indexes,
    words: Words,
    rails: Words,
    program: Program,
    next_stored: Indexes,
    timer_inputs: Indexes,
    timer_limits: Indexes,
) -> None:
    first_stored = 1 + len(inputs)
    first_timer = first_stored + len(stored)
    first_gate = first_timer + len(counts)
    _load(rails[2:], vectors[1:], inputs)
    _load(rails[2 * first_stored :], vectors[first_stored:], stored)
    _load(rails[2 * first_timer :], vectors[first_timer:first_gate], counts)
    rails[0], rails[1] = _ZERO, ~_ZERO
    _run(program, rails)
    for node in range(len(words)):
        words[node] = rails[np.uint64(2 * node)]
    for i in range(len(stored)):
        stored[i] = rails[np.uint64(next_stored[i])] & _ONE
    for i in range(len(counts)):
        if rails[np.uint64(timer_inputs[i])] & _ONE:
            counts[i] = timer_limits[i]
        elif counts[i] > 0:
            counts[i] -= 1


@kernel
def _load(rails: Words, vectors: Words, values: Bits | Indexes) -> None:
    for i in range(len(values)):
        word = vectors[i] & ~_ONE | np.uint64(values[i] != 0)
        rails[np.uint64(2 * i)], rails[np.uint64(2 * i + 1)] = word, ~word


@kernel
def _run(program: Program, rails: Words) -> None:
    at = _ZERO
    while at < len(program):
        width, count = np.uint64(program[at]), program[at + _ONE]
        at += _TWO
        for _ in range(count):
            end = at + width
            if width == _TWO:
                word = rails[program[at]] | rails[program[at + _ONE]]
            else:
                word = _ZERO
                while at < end:
                    word |= rails[program[at]]
                    at += _ONE
            literal = np.uint64(program[end])
            rails[literal], rails[literal ^ _ONE] = word, ~word
            at = end + _ONE
