"""Test vectors that take every gate to 0 and to 1.

Random vectors do that for most gates. For each value that they leave out, a search works back from
the gate to source values that give it, and writes those into one of the lanes kept for it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Bits, Indexes, Netlist, Words

TEST_LANES = ~np.uint64(1)
_RANDOM_LANES = np.uint64(0xAAAA_AAAA_AAAA_AAAA)
_DIRECTED_A_STEP = 31  # lanes 2, 4, ... 62
_STRIDE = 61  # each step reads the pool of random words this much further on
_STEPS_AT_ONCE = 20  # bounds the memory of a reference run
_ATTEMPTS = 40  # a gate that resists so many is most likely a constant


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
    _direct(vectors, wanted, netlist.operators, netlist.bounds, netlist.operands)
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
    first_gate, width = len(values) - len(operators), values.shape[1]
    for gate in range(len(operators)):
        # An OR is the AND of its negated operands, negated.
        node, sense = np.uint64(first_gate + gate), np.uint64(-np.int64(operators[gate] != AND))
        for column in range(width):
            values[node, column] = ~sense
        for at in range(bounds[gate], bounds[gate + 1]):
            operand = np.uint64(operands[at] >> 1)
            negation = np.uint64(-np.int64(operands[at] & 1)) ^ sense
            for column in range(width):
                so_far = values[node, column] ^ sense
                values[node, column] = so_far & (values[operand, column] ^ negation) ^ sense


@kernel
def _direct(
    vectors: Words, wanted: Indexes, operators: Bits, bounds: Indexes, operands: Indexes
) -> None:
    """Deals the wanted literals out to the lanes. One that does not fit waits for the next lane."""
    steps, first_gate = vectors.shape
    nodes, lanes = first_gate + len(operators), steps * _DIRECTED_A_STEP
    true, done = np.zeros(2 * nodes, np.uint8), np.zeros(2 * nodes, np.uint8)
    true[1] = 1
    trail, failures = np.zeros(nodes, np.int32), np.zeros(len(wanted), np.int32)
    # Half of the lanes are left for what had to wait.
    a_lane, oldest, turn = 2 * len(wanted) // lanes + 1, 0, 0
    for lane in range(lanes):
        size, fitted, next_up = np.int64(0), 0, oldest
        while next_up < len(wanted) and fitted < a_lane:
            if not done[wanted[next_up]] and failures[next_up] < _ATTEMPTS:
                turn += 1
                grown = _justify(
                    wanted[next_up], true, trail, size, turn, operators, bounds, operands
                )
                fitted += 1 if grown > size else 0
                failures[next_up] += grown == 0
                for at in range(size, grown):
                    done[trail[at]] = 1
                size = grown
            elif next_up == oldest:
                oldest += 1
            next_up += 1
        step, bit = lane % steps, np.uint64(1) << np.uint64(2 + 2 * (lane // steps))
        for at in range(size):
            literal = trail[at]
            true[literal] = 0
            if literal >> 1 < first_gate:
                word = vectors[step, literal >> 1]
                vectors[step, literal >> 1] = word & ~bit if literal & 1 else word | bit


@kernel
def _justify(
    goal: int,
    true: Bits,
    trail: Indexes,
    start: np.int64,
    turn: int,
    operators: Bits,
    bounds: Indexes,
    operands: Indexes,
) -> np.int64:
    """Adds `goal` to the true literals in `trail[:start]`, with all that it takes.

    Returns the new length of the trail, which is `start` after a failure. Only the last choice is
    ever taken back: another `turn` chooses otherwise from the beginning.
    """
    first_gate = len(trail) - len(operators)
    size, at = _require(goal, true, trail, start, operators, bounds, operands), start
    while at < size:
        literal, at = trail[at], at + 1
        gate, negated = (literal >> 1) - first_gate, literal & 1
        if gate < 0 or (operators[gate] == AND) != negated:
            continue
        # Any one operand will do.
        first, width = bounds[gate], bounds[gate + 1] - bounds[gate]
        met = False
        for place in range(first, first + width):
            met = met or true[operands[place] ^ negated] != 0
        offset, tried = ((turn * 7919 + at) * 40503 & 0xFFFFFF) * width >> 24, 0
        while not met and tried < width:
            choice = operands[first + (offset + tried) % width] ^ negated
            grown = _require(choice, true, trail, size, operators, bounds, operands)
            met, size, tried = bool(grown > size), grown, tried + 1
        if not met:
            for place in range(start, size):
                true[trail[place]] = 0
            return start
    return size


@kernel
def _require(
    goal: int,
    true: Bits,
    trail: Indexes,
    start: np.int64,
    operators: Bits,
    bounds: Indexes,
    operands: Indexes,
) -> np.int64:
    """Adds `goal` and whatever follows from it without a choice; or nothing, on a contradiction."""
    if true[goal] or true[goal ^ 1]:
        return start
    first_gate = len(trail) - len(operators)
    true[goal], trail[start] = 1, goal
    size, at = start + 1, start
    while at < size:
        literal, at = trail[at], at + 1
        gate, negated = (literal >> 1) - first_gate, literal & 1
        if gate < 0 or (operators[gate] == AND) == negated:
            continue
        for place in range(bounds[gate], bounds[gate + 1]):
            needed = operands[place] ^ negated
            if true[needed ^ 1]:
                for undone in range(start, size):
                    true[trail[undone]] = 0
                return start
            if not true[needed]:
                true[needed], trail[size] = 1, needed
                size += 1
    return size
