"""The self-test that rides in the spare 63 lanes of every cycle.

Each step feeds the lanes a different vector and folds every gate's value into one word. The right
folds are worked out beforehand by plain numpy, not by the evaluator under test. A core's signature
is its fold, less the right one, plus the cycle number: sound cores therefore have equal signatures
although their equations differ.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Indexes, Netlist, Words

STEPS = 200  # 20 s
_STRIDE = 61  # each step reads the pool of vectors this much further on
_STEPS_AT_ONCE = 20  # bounds the memory of the reference run
_LANES = ~np.uint64(1)


class SelfTest:
    def __init__(self, netlist: Netlist) -> None:
        random = np.random.default_rng(0)
        self._sources = netlist.first_gate
        self._pool = _vectors(random, self._sources + STEPS * _STRIDE)
        # Odd weights: a wrong value in any one gate always changes the fold.
        self._weights = _words(random, len(netlist.operators)) | np.uint64(1)
        batches = _batches(netlist)
        self._expected = [
            int(fold)
            for first in range(0, STEPS, _STEPS_AT_ONCE)
            for fold in self._reference(netlist, batches, range(first, first + _STEPS_AT_ONCE))
        ]

    def vectors(self, cycle: int) -> Words:
        start = cycle % STEPS * _STRIDE
        return self._pool[start : start + self._sources]

    def signature(self, cycle: int, words: Words) -> int:
        """Equal to `cycle` if every gate gave the right answer."""
        return int(_fold(words, self._weights)) ^ self._expected[cycle % STEPS] ^ cycle

    def _reference(self, netlist: Netlist, batches: list[Indexes], steps: range) -> Words:
        values = np.zeros((netlist.nodes, len(steps)), np.uint64)
        values[1 : self._sources] = np.stack([self.vectors(step)[1:] for step in steps], axis=1)
        for gates in batches:
            start, end = netlist.bounds[gates[0] : gates[0] + 2]
            literals = netlist.operands[netlist.bounds[gates, None] + np.arange(end - start)]
            negations = (-(literals & 1).astype(np.int64)).view(np.uint64)[:, :, None]
            combine = np.bitwise_and if netlist.operators[gates[0]] == AND else np.bitwise_or
            values[self._sources + gates] = combine.reduce(values[literals >> 1] ^ negations, 1)
        folds: Words = np.einsum("g,gs->s", self._weights, values[self._sources :] & _LANES)
        return folds


def _batches(netlist: Netlist) -> list[Indexes]:
    """Gates of one depth, operator and width, which numpy can take at once; shallow ones first."""
    depths = [0] * netlist.first_gate
    nodes, batches = (netlist.operands >> 1).tolist(), defaultdict(list)
    spans = pairwise(netlist.bounds.tolist())
    for gate, (operator, (start, end)) in enumerate(zip(netlist.operators, spans, strict=True)):
        depths.append(1 + max(map(depths.__getitem__, nodes[start:end])))
        batches[depths[-1], int(operator), end - start].append(gate)
    return [np.array(batches[shape], np.int32) for shape in sorted(batches)]


def _words(random: np.random.Generator, count: int) -> Words:
    return random.integers(0, 1 << 64, count, dtype=np.uint64)


def _vectors(random: np.random.Generator, count: int) -> Words:
    """Some lanes are mostly ones and some mostly zeros, or wide gates would never turn over."""
    pool = _words(random, count)
    for mostly_ones, mostly_zeros in ((0xFFFF, 0xFFFF << 16), (0xFFF0, 0xFFF << 16)) * 2:
        pool |= _words(random, count) & np.uint64(mostly_ones << 32)
        pool &= ~(_words(random, count) & np.uint64(mostly_zeros << 32))
    return pool


@kernel
def _fold(words: Words, weights: Words) -> np.uint64:
    gates = words[len(words) - len(weights) :]
    fold = np.uint64(0)
    for gate in range(len(weights)):
        fold += weights[gate] * (gates[gate] & _LANES)
    return fold
