"""Runs one channel of stored equations, and gives what a core reported for the same cycle.

It shares no code with the cores on purpose. They may change with the rules, and what a stored file
means may not.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from interlocking.core.commands import Command
from interlocking.core.memory import Memory
from interlocking.jit import kernel
from interlocking.link.telegram import Data, Received
from interlocking.logic.netlist import Bits, Indexes, Words
from interlocking.logic.variables import Var
from simulator.supervision.archive.equations import ACCEPTED, Beginning, Equations, numbers
from simulator.supervision.archive.packing import Damaged


class Computed(NamedTuple):
    digest: int
    orders: bytes
    shown: bytes  # the picture, after its statuses
    accepted: bool


class Machine:
    def __init__(self, equations: Equations, channel_number: int) -> None:
        channel = equations.channels[channel_number]
        self._flip, self._shared = int(channel.inverted), len(equations.stored)
        self._limits = numbers(channel.timer_limits)
        self._gates = [numbers(a) for a in (channel.operators, channel.bounds, channel.operands)]
        self._roots = [
            numbers(a) for a in (channel.next_stored, channel.timer_inputs, channel.outputs)
        ]
        self._status_wires = np.array(equations.statuses, np.int32).reshape(-1, 2)
        self._order_wires = np.array(equations.orders, np.int32).reshape(-1, 2)
        self._reported = np.array(equations.reported, np.int32)
        self._commands = {var: at for at, var in enumerate(equations.commands)}
        self._accepted = self._shared + equations.outputs.index(ACCEPTED)
        stored = (*equations.stored, *channel.own_stored)
        statuses = (Var("status", *element) for element in equations.elements)
        self._keys = _keys((*stored, *equations.outputs, *equations.timers, *statuses))
        # Both are in A's sense, whichever channel this is.
        self._stored: Bits = np.zeros(len(stored), np.uint8)
        self._counts: Indexes = np.zeros(len(self._limits), np.int32)
        self._given: Bits = np.zeros(len(equations.commands), np.uint8)
        self._shown: Bits = np.zeros(self._shared + len(equations.outputs), np.uint8)
        self._orders: Data = np.zeros(len(equations.elements), np.uint16)
        sources = 1 + len(self._status_wires) + len(self._given) + len(stored) + len(self._limits)
        self._nodes: Bits = np.zeros(sources + len(self._gates[0]), np.uint8)

    @property
    def memory(self) -> Memory:
        return Memory.packed(self._stored ^ np.uint8(self._flip), self._own_sense(self._counts))

    def load(self, memory: Memory) -> None:
        own = self.memory
        if (len(memory.stored), len(memory.counts)) != (len(own.stored), len(own.counts)):
            raise Damaged("the state of the channels does not fit the station")
        bits = np.unpackbits(np.frombuffer(memory.stored, np.uint8), count=len(self._stored))
        self._stored[:] = bits ^ self._flip
        self._counts[:] = self._own_sense(np.frombuffer(memory.counts, "<u2").astype(np.int32))

    def begin(self, beginning: Beginning, kept: Iterable[int] = ()) -> None:
        """`kept` are the stored bits that are set besides."""
        self._stored[:] = self._counts[:] = 0
        self._stored[[*beginning.stored, *kept]] = 1
        self._counts[[*beginning.timers]] = self._limits[[*beginning.timers]]

    def knows(self, command: Command) -> bool:
        return all(var in self._commands for var in command.inputs)

    def run(self, statuses: Received, command: Command | None) -> Computed:
        if len(statuses) != len(self._orders):
            raise Damaged("its equations do not fit its station")
        self._given[:] = 0
        for var in command.inputs if command else ():
            self._given[self._commands[var]] = 1
        stored, counts, nodes = self._stored, self._counts, self._nodes
        flip, limits, (operators, bounds, operands) = self._flip, self._limits, self._gates
        _read(statuses, self._status_wires, self._given, stored, counts, limits, flip, nodes)
        _run_gates(operators, bounds, operands, nodes)
        next_stored, timer_inputs, outputs = self._roots
        shown = self._shown
        _write(nodes, next_stored, timer_inputs, outputs, limits, flip, stored, counts, shown)
        of_outputs = shown[self._shared :]
        _give_orders(of_outputs, self._order_wires, self._orders)
        digest = _digest(self._keys, stored, of_outputs, counts, statuses)
        return Computed(
            int(digest),
            self._orders.astype("<u2").tobytes(),
            np.packbits(shown).tobytes() + self._countdowns(),
            bool(shown[self._accepted]),
        )

    def _own_sense(self, counts: Indexes) -> Indexes:
        return self._limits - counts if self._flip else counts

    def _countdowns(self) -> bytes:
        """The number of each reported timer that runs, and the whole seconds that it has left."""
        running = self._reported[self._counts[self._reported] > 0]
        if not len(running):
            return b""
        left_s = (self._limits[running] - self._counts[running] + 9) // 10
        return np.column_stack([running, left_s]).astype("<u4").tobytes()


def _keys(state: Iterable[Var]) -> Words:
    """The digest is the sum of each value times an odd number that follows from its name."""
    octets = bytearray()
    for var in state:
        octets += hashlib.blake2b(repr(tuple(var)).encode(), digest_size=8).digest()
    return np.frombuffer(octets, "<u8").astype(np.uint64) | np.uint64(1)


@kernel
def _read(
    statuses: Received,
    wires: Indexes,
    given: Bits,
    stored: Bits,
    counts: Indexes,
    limits: Indexes,
    flip: int,
    nodes: Bits,
) -> None:
    at = 1
    for index in range(len(wires)):
        nodes[at + index] = (statuses[wires[index, 0]] & wires[index, 1] != 0) ^ flip
    at += len(wires)
    for index in range(len(given)):
        nodes[at + index] = given[index] ^ flip
    at += len(given)
    for index in range(len(stored)):
        nodes[at + index] = stored[index] ^ flip
    at += len(stored)
    for index in range(len(counts)):
        nodes[at + index] = (counts[index] >= limits[index]) ^ flip


@kernel
def _run_gates(operators: Indexes, bounds: Indexes, operands: Indexes, nodes: Bits) -> None:
    first = len(nodes) - len(operators)
    for gate in range(len(operators)):
        # An OR is the AND of its negated operands, negated.
        is_or, value = operators[gate] & 1, 1
        for at in range(bounds[gate], bounds[gate + 1]):
            literal = operands[np.uint32(at)]
            value &= nodes[np.uint32(literal >> 1)] ^ literal ^ is_or
        nodes[first + gate] = value ^ is_or


@kernel
def _write(
    nodes: Bits,
    next_stored: Indexes,
    timer_inputs: Indexes,
    outputs: Indexes,
    limits: Indexes,
    flip: int,
    stored: Bits,
    counts: Indexes,
    shown: Bits,
) -> None:
    for index in range(len(stored)):
        stored[index] = (nodes[next_stored[index] >> 1] ^ next_stored[index] ^ flip) & 1
    for index in range(len(counts)):
        runs = (nodes[timer_inputs[index] >> 1] ^ timer_inputs[index] ^ flip) & 1
        counts[index] = min(counts[index] + 1, limits[index]) if runs else 0
    shared = len(shown) - len(outputs)
    for index in range(shared):
        shown[index] = stored[index]
    for index in range(len(outputs)):
        shown[shared + index] = (nodes[outputs[index] >> 1] ^ outputs[index] ^ flip) & 1


@kernel
def _give_orders(outputs: Bits, wires: Indexes, orders: Data) -> None:
    for address in range(len(orders)):
        orders[address] = 0
    for index in range(len(wires)):
        orders[wires[index, 0]] |= wires[index, 1] * outputs[index]


@kernel
def _digest(
    keys: Words, stored: Bits, outputs: Bits, counts: Indexes, statuses: Received
) -> np.uint64:
    digest, at = np.uint64(0), 0
    for bits in (stored, outputs):
        for index in range(len(bits)):
            digest += keys[at + index] * np.uint64(bits[index])
        at += len(bits)
    for index in range(len(counts)):
        digest += keys[at + index] * np.uint64(counts[index])
    at += len(counts)
    for index in range(len(statuses)):
        digest += keys[at + index] * np.uint64(statuses[index])
    return digest
