"""Test vectors that take every gate to 0 and to 1.

Random vectors do that for most gates. For each value that they leave out, a search works back from
the gate to source values that give it, and writes those into one of the lanes kept for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel, subkernel
from interlocking.logic.netlist import AND, Bits, Indexes, Netlist, Words

TEST_LANES = ~np.uint64(1)
_ZEROS, _ONES = np.uint64(0), ~np.uint64(0)
_RANDOM_LANES = np.uint64(0xAAAA_AAAA_AAAA_AAAA)
_DIRECTED_A_STEP = 31  # lanes 2, 4, ... 62
_STRIDE = 61  # each step reads the pool of random words this much further on
_STEPS_AT_ONCE = 20  # bounds the memory of a reference run
_ATTEMPTS = 800  # a gate that resists so many is most likely a constant
_SETBACKS = 100  # choices taken back in one attempt
_WORK = 500  # bounds the whole search, in passes over the netlist


def random_words(random: np.random.Generator, count: int) -> Words:
    return random.integers(0, 1 << 64, count, dtype=np.uint64)


def random_vectors(netlist: Netlist, steps: int) -> Words:
    """A row for each step, and in it a word for each source.

    Some lanes are mostly ones and some mostly zeros, or wide gates would never turn over.
    """
    random, sources = np.random.default_rng(0), netlist.first_gate
    count = sources + steps * _STRIDE
    pool = random_words(random, count)
    for mostly_ones, mostly_zeros in ((0xFFFF, 0xFFFF << 16), (0xFFF0, 0xFFF << 16)) * 2:
        pool |= random_words(random, count) & np.uint64(mostly_ones << 32)
        pool &= ~(random_words(random, count) & np.uint64(mostly_zeros << 32))
    return np.stack([pool[step * _STRIDE :][:sources] for step in range(steps)])


def directed_vectors(netlist: Netlist, steps: int) -> Words:
    vectors = random_vectors(netlist, steps)
    ones = np.zeros(len(netlist.operators), np.uint64)
    zeros = ones.copy()
    for gates in responses(netlist, vectors):
        ones |= np.bitwise_or.reduce(gates, axis=1)
        zeros |= ~np.bitwise_and.reduce(gates, axis=1)
    # As literals to make true. A deep gate comes first, since it brings its operands along.
    unseen = np.flatnonzero(np.stack([ones, zeros], axis=1) & _RANDOM_LANES == 0)
    wanted = (2 * netlist.first_gate + unseen[::-1]).astype(np.int32)
    _direct(vectors, wanted, _Search.through(netlist))
    return vectors


def responses(netlist: Netlist, vectors: Words) -> Iterator[Words]:
    """What sound gates answer, some steps at a time: a row a gate, a column a step.

    Each array is valid until the next one is asked for.
    """
    values = np.zeros((netlist.nodes, _STEPS_AT_ONCE), np.uint64)
    for first in range(0, len(vectors), _STEPS_AT_ONCE):
        some = vectors[first : first + _STEPS_AT_ONCE]
        values[1 : netlist.first_gate, : len(some)] = some[:, 1:].T
        evaluate_gates(values, netlist.operators, netlist.bounds, netlist.operands)
        yield values[netlist.first_gate :, : len(some)]


@kernel
def evaluate_gates(values: Words, operators: Bits, bounds: Indexes, operands: Indexes) -> None:
    """The netlist as it is written, on a row of words a node. It shares nothing with a channel."""
    first_gate = len(values) - len(operators)
    for gate in range(len(operators)):
        row, is_and = values[first_gate + gate], operators[gate] == AND
        for column in range(len(row)):
            row[column] = _ONES if is_and else _ZEROS
        for at in range(bounds[gate], bounds[gate + 1]):
            operand, negation = values[operands[at] >> 1], _ONES if operands[at] & 1 else _ZEROS
            if is_and:
                for column in range(len(row)):
                    row[column] &= operand[column] ^ negation
            else:
                for column in range(len(row)):
                    row[column] |= operand[column] ^ negation


class _Search(NamedTuple):
    first_gate: int
    operators: Bits
    bounds: Indexes
    operands: Indexes
    true: Bits  # for each literal, whether the lane in hand is to make it true
    trail: Indexes  # those literals, in the order in which they were added
    stack: Indexes  # a row for each open choice
    done: Bits  # for each literal, whether some lane makes it true
    failures: Indexes  # for each literal, in lanes that it had to itself
    work: NDArray[np.int64]  # one number: how many more operands the search may look at

    @classmethod
    def through(cls, netlist: Netlist) -> _Search:
        true, done = np.zeros((2, 2 * netlist.nodes), np.uint8)
        failures = np.zeros(2 * netlist.nodes, np.int32)
        true[1] = 1
        trail, stack = np.zeros(netlist.nodes, np.int32), np.zeros((netlist.nodes, 4), np.int32)
        tables = (netlist.operators, netlist.bounds, netlist.operands)
        work = np.array([_WORK * len(netlist.operands)], np.int64)
        return cls(netlist.first_gate, *tables, true, trail, stack, done, failures, work)


@kernel
def _direct(vectors: Words, wanted: Indexes, search: _Search) -> None:
    """Deals the wanted literals out to the lanes. One that does not fit joins the queue again."""
    steps, lanes, trail = len(vectors), len(vectors) * _DIRECTED_A_STEP, search.trail
    head, tail = 0, len(wanted)
    for lane in range(lanes):
        # Twice its share, which leaves room for those that do not fit.
        size, turns = 0, 2 * (tail - head) // (lanes - lane) + 2
        while turns and head < tail and search.work[0] > 0:
            goal, head = wanted[head % len(wanted)], head + 1
            if search.done[goal]:
                continue
            grown = _justify(search, goal, size, head)
            for at in range(size, grown):
                search.done[trail[at]] = 1
            search.failures[goal] += grown == 0
            if grown == size and search.failures[goal] < _ATTEMPTS:
                wanted[tail % len(wanted)], tail = goal, tail + 1
            size, turns = grown, turns - (grown > 0)
        step, bit = lane % steps, np.uint64(1) << np.uint64(2 + 2 * (lane // steps))
        for at in range(size):
            literal = trail[at]
            search.true[literal] = 0
            if literal >> 1 < search.first_gate:
                word = vectors[step, literal >> 1]
                vectors[step, literal >> 1] = word & ~bit if literal & 1 else word | bit


@subkernel
def _justify(search: _Search, goal: int, start: int, seed: int) -> int:
    """Adds `goal` to the true literals in `trail[:start]`, with all that it takes.

    Returns the new length of the trail, which is `start` after a failure. A choice that has worked
    out is not reopened: another `seed` chooses otherwise from the beginning.
    """
    true, trail, stack = search.true, search.trail, search.stack
    size = _require(search, goal, start)
    # What the last choice added is trail[begin:end], and all of it before `at` is justified.
    begin, end, at, tried, depth, setbacks = start, size, start, 0, 0, 0
    chosen_at = size  # the trail is longer than this only if the last choice has worked out
    while at < end or depth:
        if at < end:
            gate, negated = (trail[at] >> 1) - search.first_gate, trail[at] & 1
            first, width, met = 0, 0, True
            if gate >= 0 and (search.operators[gate] == AND) == negated:
                # Any one operand will do.
                first, met = search.bounds[gate], False
                width = search.bounds[gate + 1] - first
                if tried:
                    met = size > chosen_at
                else:
                    search.work[0] -= width
                    for place in range(first, first + width):
                        met |= true[search.operands[place] ^ negated] != 0
            if met:
                at, tried = at + 1, 0
                continue
            if tried < width and setbacks < _SETBACKS:
                offset = ((seed + 1) * (at + 1) * 0x9E3779 & 0xFFFFFF) * width >> 24
                choice = search.operands[first + (offset + tried) % width] ^ negated
                grown, tried = _require(search, choice, size), tried + 1
                chosen_at = size
                if grown > size:
                    stack[depth, 0], stack[depth, 1] = begin, end
                    stack[depth, 2], stack[depth, 3] = at, tried
                    begin, end, at, tried = size, grown, size, 0
                    size, depth = grown, depth + 1
                continue
            for place in range(begin, size):
                true[trail[place]] = 0
            size, setbacks = begin, setbacks + 1
            if not depth:
                break
        depth, chosen_at = depth - 1, begin
        begin, end, at, tried = stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3]
    return size


@subkernel
def _require(search: _Search, goal: int, start: int) -> int:
    """Adds `goal` and whatever follows from it without a choice; or nothing, on a contradiction."""
    true, trail = search.true, search.trail
    if true[goal] or true[goal ^ 1]:
        return start
    true[goal], trail[start] = 1, goal
    size, at = start + 1, start
    while at < size:
        gate, negated, at = (trail[at] >> 1) - search.first_gate, trail[at] & 1, at + 1
        if gate < 0 or (search.operators[gate] == AND) == negated:
            continue
        for place in range(search.bounds[gate], search.bounds[gate + 1]):
            needed = search.operands[place] ^ negated
            search.work[0] -= 1
            if true[needed ^ 1]:
                for undone in range(start, size):
                    true[trail[undone]] = 0
                return start
            if not true[needed]:
                true[needed], trail[size] = 1, needed
                size += 1
    return size
