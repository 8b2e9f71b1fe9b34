"""Runs one channel with real timers in 64 lanes at once, and watches claims in each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import Bits, Indexes, Words
from interlocking.logic.variables import Var
from interlocking.proof.graph import Graph
from interlocking.proof.model import Channel, Model

LANES = 64
ALL = (1 << LANES) - 1
_NEVER_CYCLES = 1 << 30


class Breach(NamedTuple):
    """The first cycle in which a watched literal is false, in these lanes."""

    cycle: int
    literal: int
    lanes: int


def indexes(values: Iterable[int]) -> Indexes:
    return np.fromiter(values, np.int32)


class Values:
    """A word for each node of a graph as it stands now."""

    def __init__(self, graph: Graph, needed: Indexes | None = None) -> None:
        """With `needed`, gates that none of those literals depends on are left out."""
        self.words: Words = np.zeros(len(graph), np.uint64)
        self._flat, self._bounds = np.array(graph.flat, np.int32), np.array(graph.bounds, np.int32)
        is_gate = np.diff(self._bounds) > 0
        if needed is not None:
            marks = np.zeros(len(graph), np.uint8)
            marks[np.abs(needed)] = 1
            _mark_operands(marks, self._bounds, self._flat)
            is_gate &= marks > 0
        self._gates = np.flatnonzero(is_gate).astype(np.int32)

    def evaluate(self) -> None:
        """Computes the gates from the sources."""
        self.words[1] = ALL
        _evaluate(self.words, self._gates, self._bounds, self._flat)

    def is_true(self, literal: int) -> bool:
        """In lane 0."""
        return bool(self.words[abs(literal)] & 1) == (literal > 0)

    def read(self, literals: Indexes) -> Words:
        return self.words[np.abs(literals)] ^ (literals >> 31).astype(np.uint64)


class Machine:
    def __init__(self, model: Model, channel: Channel, watched: Iterable[int]) -> None:
        self.model, self.channel = model, channel
        self._inputs = indexes(model.inputs.values())
        self._stored = indexes(channel.now[var] for var in channel.new)
        self._new = indexes(channel.new.values())
        self._timers = indexes(channel.now[var] for var in channel.runs)
        self._runs, self._limits = indexes(channel.runs.values()), indexes(channel.limits.values())
        self._watched = indexes(dict.fromkeys(watched))
        self._outputs = indexes(channel.outputs.values())
        self.outputs: Words = np.zeros(len(self._outputs), np.uint64)
        needed = np.concatenate([self._new, self._runs, self._outputs, self._watched])
        self.values = Values(model.graph, needed)
        self._counts = np.zeros((len(self._limits), LANES), np.int32)
        self._ran: Words = np.zeros(len(self._limits), np.uint64)
        self._broken: Words = np.zeros(len(self._watched), np.uint64)
        self.clock = self._soonest = 0
        self.breaches: list[Breach] = []

    def start(self, clean: bool, kept: Iterable[Var] = ()) -> None:
        """`kept` are the blocks and the like that are set from before the start."""
        variables, words = self.model.variables, self.values.words
        words[:] = 0
        words[self._stored[[variables.start(var)[clean] for var in self.channel.new]]] = ALL
        words[indexes(self.channel.now[var] for var in kept)] = ALL
        out = np.array([timer.start[clean] for timer in variables.timers.values()])
        out |= self._limits == 0
        self._counts[:] = (self._limits * out)[:, None]
        words[self._timers[out]] = ALL
        self._ran[:] = words[self._timers]
        self._broken[:] = 0
        self.clock, self.breaches = 0, []

    def step(self, inputs: Words) -> bool:
        """One cycle. Returns whether any stored bit or "has run out" has changed."""
        values = self.values
        values.words[self._inputs] = inputs
        values.evaluate()
        fresh = ~(values.read(self._watched) | self._broken)
        if fresh.any():
            self._broken |= fresh
            found = zip(self._watched[fresh != 0].tolist(), fresh[fresh != 0].tolist(), strict=True)
            self.breaches += [Breach(self.clock, literal, lanes) for literal, lanes in found]
        self.outputs = values.read(self._outputs)
        new, runs = values.read(self._new), values.read(self._runs)
        changed = not np.array_equal(new, values.words[self._stored])
        values.words[self._stored] = new
        return self._count(runs, 1) or changed

    def idle(self, at_most: int) -> None:
        """After a cycle that changed nothing: repeats it until a timer runs out, or so often."""
        self._count(self._ran.copy(), min(at_most, self._soonest))

    def hold(self, inputs: Words, cycles: int) -> None:
        end = self.clock + cycles
        while self.clock < end:
            if not self.step(inputs):
                self.idle(end - self.clock)

    def cycles_left(self, limit: int) -> int:
        """Until every running timer with this limit has run out, in lane 0."""
        running = (self._limits == limit) & (self._ran & 1 == 1)
        return limit - int(self._counts[running, 0].min(initial=limit))

    def _count(self, runs: Words, cycles: int) -> bool:
        before = self.values.words[self._timers]
        out = before.copy()
        self._soonest = _count(self._counts, self._limits, self._ran, runs, out, cycles)
        self.values.words[self._timers] = out
        self._ran = runs
        self.clock += cycles
        return not np.array_equal(before, out)


@kernel
def _mark_operands(marks: Bits, bounds: Indexes, flat: Indexes) -> None:
    for node in range(len(marks) - 1, 0, -1):
        if marks[node]:
            for at in range(bounds[node], bounds[node + 1]):
                marks[abs(flat[at])] = 1


@kernel
def _evaluate(words: Words, gates: Indexes, bounds: Indexes, flat: Indexes) -> None:
    for node in gates:
        word = ~np.uint64(0)
        for at in range(bounds[node], bounds[node + 1]):
            literal = np.int64(flat[at])
            word &= words[np.uint64(abs(literal))] ^ np.uint64(literal >> 63)
        words[node] = word


@kernel
def _count(
    counts: Indexes, limits: Indexes, ran: Words, runs: Words, out: Words, cycles: int
) -> int:
    """Advances the timers. Returns the cycles until the next that is running runs out."""
    soonest = _NEVER_CYCLES
    for timer in range(len(limits)):
        if ran[timer] == runs[timer] and runs[timer] == out[timer]:
            continue
        word, limit = np.uint64(0), limits[timer]
        for lane in range(LANES):
            bit = np.uint64(1) << np.uint64(lane)
            count = min(counts[timer, lane] + cycles, limit) if runs[timer] & bit else 0
            counts[timer, lane] = count
            if count == limit:
                word |= bit
            elif count:
                soonest = min(soonest, limit - count)
        out[timer] = word
    return soonest
