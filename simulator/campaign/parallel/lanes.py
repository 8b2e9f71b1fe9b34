"""Runs a block of faults, each in its own bit of every word.

Two things keep the work small, and neither changes a result. A node is evaluated only when it is
*stale*: an operand or a fault on it has changed. And a node has a row of words only while its lanes
differ; otherwise its *level* says all. A timer likewise has counts only for the lanes that are
*apart* from the sound run.

The kernels stay in one file because numba's cache does not notice a change in another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from interlocking.jit import kernel, subkernel
from interlocking.logic.netlist import Bits, Indexes, Words
from simulator.campaign.parallel.circuit import Circuit
from simulator.campaign.parallel.table import (
    BIT_1,
    EXPIRED,
    FLIP,
    GATE_1,
    RACING,
    STOPPED,
    Table,
)
from simulator.campaign.parallel.trace import Trace
from simulator.engine.faults.logic import FAST

WORDS = 8
LANES = 64 * WORDS
_MIXED = 2  # a level, besides 0 and 1
_NO_CYCLE = 2**31 - 1
_NONE, _ONE, _ALL = np.uint64(0), np.uint64(1), ~np.uint64(0)
# Rows of `Lanes.sets`. The first four are the lanes in which something is wrong.
_BITS, _TIMERS, _OUTPUTS, _ORDERS, _ALIVE, _ON, _SPENT, _SCRATCH = range(8)
_TO_0, _TO_1, _FLIPPED = range(3)


class Lanes(NamedTuple):
    levels: Bits  # for each node
    words: Words
    stale: Words  # a bit for each node
    sources: Words  # what each source will read next
    slots: Indexes  # for each node, its row of `masks`, or 0
    masks: Words
    apart: Words  # for each timer
    faulty: Words
    restless: Bits  # some lane of the timer needs looking at
    elapsed: Indexes  # for each timer and lane
    sets: Words
    wake: Indexes  # for each lane, when its fault next comes, goes or ends

    @classmethod
    def for_circuit(cls, circuit: Circuit) -> Lanes:
        nodes, timers = len(circuit.negated), len(circuit.timer_limits)
        return cls(
            np.zeros(nodes, np.uint8),
            np.zeros((nodes, WORDS), np.uint64),
            np.zeros(nodes // 64 + 1, np.uint64),
            np.zeros((circuit.first_gate, WORDS), np.uint64),
            np.zeros(nodes, np.int32),
            np.zeros((LANES + 1, 3, WORDS), np.uint64),
            np.zeros((timers, WORDS), np.uint64),
            np.zeros((timers, WORDS), np.uint64),
            np.zeros(timers, np.uint8),
            np.zeros((timers, LANES), np.int32),
            np.zeros((_SCRATCH + 1, WORDS), np.uint64),
            np.zeros(LANES, np.int32),
        )


def run_block(
    circuit: Circuit, trace: Trace, lanes: Lanes, block: Table, compared: bool, repack_at: int
) -> None:
    """Fills in the results of up to `LANES` faults.

    It returns early if no more than `repack_at` are undecided, and all of those are in the sound
    state. Their `start` is then still short of their `end`.
    """
    first = int(block["start"].min())
    for array in (lanes.stale, lanes.slots, lanes.masks, lanes.apart, lanes.faulty, lanes.restless):
        array.fill(0)
    lanes.levels[:] = trace.values[trace.frames[first]]
    lanes.sources[:] = (lanes.levels[: circuit.first_gate] * _ALL)[:, None]
    lanes.sets.fill(0)
    in_use = np.packbits(np.arange(LANES) < len(block), bitorder="little")
    lanes.sets[_ALIVE] = in_use.view("<u8")
    lanes.wake.fill(_NO_CYCLE)
    lanes.wake[: len(block)] = block["start"]
    _run(circuit, trace, lanes, block, first, compared, repack_at)


@kernel
def _run(
    circuit: Circuit,
    trace: Trace,
    lanes: Lanes,
    block: Table,
    first: int,
    compared: bool,
    repack_at: int,
) -> None:
    sets, frames = lanes.sets, trace.frames
    frame, wake, alive, busy, restless = frames[first], first, len(block), False, False
    for cycle in range(first, len(frames)):
        if cycle == wake:
            wake, ended = _switch(circuit, lanes, block, cycle)
            alive, busy, restless = alive - ended, True, True
        sound = trace.values[frames[cycle]]
        if frames[cycle] != frame:
            _read_inputs(circuit, lanes, trace.values[frame], sound)
            frame, busy = frames[cycle], True
        if restless:
            busy |= _read_timers(circuit, lanes, block, sound, trace.elapsed[cycle])
        if busy:
            _propagate(circuit, lanes)
        if busy or restless:
            restless = _count(circuit, lanes, block, sound, trace.elapsed[cycle : cycle + 2])
        if busy:
            busy = _store(circuit, lanes, sound)
        strays = _NONE
        for word in range(WORDS):
            astray = sets[_BITS, word] | sets[_TIMERS, word]
            mismatched = astray | sets[_OUTPUTS, word] if compared else _NONE
            diverged = sets[_ORDERS, word]
            if trace.commanded[cycle]:
                level = lanes.levels[circuit.accepted]
                verdicts = lanes.words[circuit.accepted, word] if level == _MIXED else level * _ALL
                diverged |= verdicts ^ sound[circuit.accepted] * _ALL
            over = _ALL if cycle + 1 == len(frames) else sets[_SPENT, word] & ~astray
            decided = (mismatched | diverged | over) & sets[_ALIVE, word]
            sets[_ALIVE, word] ^= decided
            strays |= astray & sets[_ALIVE, word]
            while decided:
                bit = decided & ~(decided - _ONE)
                fault, decided = block[64 * word + np.int64(trailing_zeros(bit))], decided ^ bit
                if mismatched & bit:
                    fault["mismatched"] = cycle
                elif diverged & bit:
                    fault["diverged"] = cycle
                else:
                    fault["differs"] = astray & bit != 0 and fault["tested"] < 0
                fault["simulated"] += max(cycle + 1 - fault["start"], 0)
                fault["start"], alive = fault["end"], alive - 1
        if alive <= repack_at and not strays:
            for lane in range(len(block)):
                ahead = max(min(cycle + 1, block[lane]["end"]) - block[lane]["start"], 0)
                block[lane]["simulated"] += ahead
                block[lane]["start"] += ahead
            return


@subkernel
def _switch(circuit: Circuit, lanes: Lanes, block: Table, cycle: int) -> tuple[int, int]:
    """Turns faults on and off. Returns the next cycle for that, and how many have ended."""
    sets, wake, soonest, ended = lanes.sets, lanes.wake, _NO_CYCLE, 0
    for lane in range(len(block)):
        fault, word, bit = block[lane], lane >> 6, _ONE << np.uint64(lane & 63)
        if not sets[_ALIVE, word] & bit:
            continue
        if wake[lane] == cycle == fault["end"]:
            fault["simulated"] += cycle - fault["start"]
            fault["start"], ended = cycle, ended + 1
            sets[_ALIVE, word] ^= bit
            continue
        if wake[lane] == cycle:
            since, length, period = cycle - fault["first"], fault["cycles"], fault["period"]
            phase = since % period if period else since
            on, left = length == 0 or phase < length, _NO_CYCLE
            if length and on:
                left = length - phase
            elif not on and period:
                left = period - phase
            elif not on:
                sets[_SPENT, word] |= bit
            wake[lane] = cycle + min(left, fault["end"] - cycle)
            toggle = (sets[_ON, word] ^ (_ALL if on else _NONE)) & bit
            sets[_ON, word] ^= toggle
            kind, index = fault["kind"], fault["index"]
            if kind >= STOPPED:
                lanes.faulty[index, word] ^= toggle
                lanes.restless[index] = 1
            else:
                node = index + (circuit.first_gate if kind <= GATE_1 else circuit.first_stored)
                if not lanes.slots[node]:
                    lanes.slots[node] = lane + 1
                row = _FLIPPED if kind == FLIP else _TO_1 if kind in (GATE_1, BIT_1) else _TO_0
                lanes.masks[lanes.slots[node], row, word] ^= toggle
                lanes.stale[node >> 6] |= _ONE << np.uint64(node & 63)
        soonest = min(soonest, wake[lane])
    return soonest, ended


@subkernel
def _read_inputs(circuit: Circuit, lanes: Lanes, before: Bits, sound: Bits) -> None:
    """The inputs, and the timers as the sound run has them."""
    for start, end in ((1, circuit.first_stored), (circuit.first_timer, circuit.first_gate)):
        for node in range(start, end):
            if sound[node] != before[node]:
                lanes.stale[node >> 6] |= _ONE << np.uint64(node & 63)
                for word in range(WORDS):
                    lanes.sources[node, word] = sound[node] * _ALL


@subkernel
def _read_timers(
    circuit: Circuit, lanes: Lanes, block: Table, sound: Bits, sound_elapsed: Indexes
) -> bool:
    """Returns whether any has changed."""
    apart, elapsed, changed = lanes.apart, lanes.elapsed, False
    for timer in range(len(apart)):
        if not lanes.restless[timer]:
            continue
        node, limit = circuit.first_timer + timer, circuit.timer_limits[timer]
        for word in range(WORDS):
            value, faulty = sound[node] * _ALL, lanes.faulty[timer, word]
            left = own = (apart[timer, word] | faulty) & lanes.sets[_ALIVE, word]
            while left:
                bit = left & ~(left - _ONE)
                lane, left = 64 * word + np.int64(trailing_zeros(bit)), left ^ bit
                count = elapsed[timer, lane] if apart[timer, word] & bit else sound_elapsed[timer]
                if faulty & bit and block[lane]["kind"] != RACING:
                    count = limit if block[lane]["kind"] == EXPIRED else 0
                elapsed[timer, lane] = count
                value = value | bit if (count >= limit) != circuit.inverted else value & ~bit
            apart[timer, word] = own
            if value != lanes.sources[node, word]:
                lanes.sources[node, word], changed = value, True
                lanes.stale[node >> 6] |= _ONE << np.uint64(node & 63)
    return changed


@subkernel
def _propagate(circuit: Circuit, lanes: Lanes) -> None:
    """Evaluates the stale nodes, lowest first. A change makes its readers stale."""
    levels, words, stale, masks = lanes.levels, lanes.words, lanes.stale, lanes.masks
    bounds, operands, row = circuit.bounds, circuit.operands, lanes.sets[_SCRATCH]
    reader_bounds, readers = circuit.reader_bounds, circuit.readers
    for group in range(len(stale)):
        while stale[group]:
            node = np.uint32(64 * group + np.int64(trailing_zeros(stale[group])))
            stale[group] &= stale[group] - _ONE
            level, negated, slot = 1, circuit.negated[node], lanes.slots[node]
            if node < circuit.first_gate:
                level = _MIXED
                for word in range(WORDS):
                    row[word] = lanes.sources[node, word]
            for at in range(np.uint32(bounds[node]), np.uint32(bounds[node + 1])):
                operand, negation = np.uint32(operands[at] >> 1), np.uint8(operands[at] & 1)
                if levels[operand] == negation:
                    level = 0
                    break
                if levels[operand] == _MIXED:
                    fresh, level = _ALL if level == 1 else _NONE, _MIXED
                    for word in range(WORDS):
                        row[word] = (row[word] | fresh) & (words[operand, word] ^ negation * _ALL)
            moved = _NONE
            if level != _MIXED and not slot:
                level ^= negated
            else:
                some, every = _NONE, _ALL
                for word in range(WORDS):
                    value = row[word] if level == _MIXED else np.uint8(level) * _ALL
                    value ^= negated * _ALL
                    value = value & ~masks[slot, _TO_0, word] | masks[slot, _TO_1, word]
                    some, every = some | value, every & value
                    moved |= value ^ words[node, word]
                    words[node, word] = value
                level = 0 if some == _NONE else 1 if every == _ALL else _MIXED
            if level != levels[node] or (level == _MIXED and moved):
                levels[node] = level
                for at in range(np.uint32(reader_bounds[node]), np.uint32(reader_bounds[node + 1])):
                    reader = np.uint32(readers[at])
                    stale[reader >> 6] |= _ONE << np.uint64(reader & 63)


@subkernel
def _count(circuit: Circuit, lanes: Lanes, block: Table, sound: Bits, sounds: Indexes) -> bool:
    """`sounds` has the sound counts before and after. Returns whether any timer is restless."""
    sets, apart, elapsed, restless = lanes.sets, lanes.apart, lanes.elapsed, False
    for word in range(WORDS):
        sets[_TIMERS, word] = _NONE
    for timer in range(len(apart)):
        node, negation = circuit.timer_runs[timer] >> 1, circuit.timer_runs[timer] & 1
        level, limit = lanes.levels[node], circuit.timer_limits[timer]
        if level == sound[node] and not lanes.restless[timer]:
            continue
        lanes.restless[timer] = 0
        for word in range(WORDS):
            value = lanes.words[node, word] if level == _MIXED else level * _ALL
            left = (apart[timer, word] | value ^ sound[node] * _ALL) & sets[_ALIVE, word]
            now_apart = _NONE
            while left:
                bit = left & ~(left - _ONE)
                lane, left = 64 * word + np.int64(trailing_zeros(bit)), left ^ bit
                count = elapsed[timer, lane] if apart[timer, word] & bit else sounds[0, timer]
                kind = block[lane]["kind"] if lanes.faulty[timer, word] & bit else 0
                if kind not in (STOPPED, EXPIRED):
                    runs = (value & bit != 0) != negation
                    count = runs * min(count + (FAST if kind == RACING else 1), limit)
                elapsed[timer, lane], lanes.restless[timer], restless = count, 1, True
                now_apart |= bit if count != sounds[1, timer] else _NONE
            apart[timer, word] = now_apart
            sets[_TIMERS, word] |= now_apart
    return restless


@subkernel
def _store(circuit: Circuit, lanes: Lanes, sound: Bits) -> bool:
    """Writes the stored bits, and compares them and the outputs. Returns whether a bit changed."""
    levels, words, sets, masks, changed = lanes.levels, lanes.words, lanes.sets, lanes.masks, False
    for word in range(WORDS):
        sets[_BITS, word] = sets[_OUTPUTS, word] = sets[_ORDERS, word] = _NONE
    for bit in range(len(circuit.next_stored)):
        literal, cell = circuit.next_stored[bit], np.uint32(circuit.first_stored + bit)
        node, negation, slot = np.uint32(literal >> 1), np.uint8(literal & 1), lanes.slots[cell]
        level, right = levels[node], np.uint8(sound[node] ^ negation)
        if level == sound[node] and levels[cell] == right and not slot:
            continue
        for word in range(WORDS):
            value = (words[node, word] if level == _MIXED else level * _ALL) ^ negation * _ALL
            value = value & ~masks[slot, _TO_0, word] | masks[slot, _TO_1, word]
            # A decided lane goes back to the sound state, where it makes the least work.
            wrong = (value ^ masks[slot, _FLIPPED, word] ^ right * _ALL) & sets[_ALIVE, word]
            sets[_BITS, word] |= wrong
            if lanes.sources[cell, word] != wrong ^ right * _ALL:
                lanes.sources[cell, word], changed = wrong ^ right * _ALL, True
                lanes.stale[cell >> 6] |= _ONE << np.uint64(cell & 63)
    for row, nodes in ((_OUTPUTS, circuit.outputs), (_ORDERS, circuit.orders)):
        for index in range(len(nodes)):
            node = np.uint32(nodes[index])
            if levels[node] != sound[node]:
                for word in range(WORDS):
                    value = words[node, word] if levels[node] == _MIXED else levels[node] * _ALL
                    sets[row, word] |= value ^ sound[node] * _ALL
    return changed
