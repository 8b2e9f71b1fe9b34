"""Runs a netlist by its changes: only gates whose operands have changed are looked at.

Each gate is taken as an OR of literals, perhaps negated, and keeps a count of those that are true.
A timer is kept as the cycle in which it runs out, so a cycle with no news needs no work at all.
"""

from __future__ import annotations

import numpy as np

from interlocking.core.program import Program
from interlocking.jit import kernel, subkernel
from interlocking.link.wiring import Element
from interlocking.logic.netlist import AND, Bits, Indexes
from interlocking.logic.variables import Var

NEVER = 2**31 - 1
NO_COMMAND = -1
ROUTED, IN_OVERLAP = 1, 2
_LOCKS = {"train-locked": ROUTED, "shunt-locked": ROUTED, "overlap-locked": IN_OVERLAP}

# The kernels take one array of tables and one of state, since each argument adds to a call's cost.
# The first entries of the tables say where each part of the two begins.
_FANS, _TARGETS, _NEXT, _RUNS, _LIMITS, _READS, _ORDERS, _TABLES_END = range(8)
_STORED, _DUE, _STATUSES, _ORDERED, _COUNTS = range(8, 13)
_FIRST_STORED, _FIRST_TIMER, _ACCEPTED, _HEADER = range(13, 17)
# The bits of a node's byte: its value, what its targets were last told, and how it is built.
_VALUE, _TOLD, _QUEUED, _NEGATED = 1, 2, 4, 8


class Layout:
    """Channel A of one station, as the kernels read it. Any number of runs can share it."""

    def __init__(self, program: Program) -> None:
        netlist, variables = program.netlist, program.variables
        if netlist.inverted:
            raise ValueError("the lean loop runs only channel A")
        outputs = dict(zip(variables.outputs, netlist.outputs.tolist(), strict=True))
        gate = np.repeat(np.arange(len(netlist.operators)), np.diff(netlist.bounds))
        is_and = netlist.operators == AND
        literals = netlist.operands ^ is_and[gate]
        by_operand = np.argsort(literals >> 1, kind="stable")
        fans = np.searchsorted(literals[by_operand] >> 1, np.arange(netlist.nodes + 1))
        targets = (2 * (netlist.first_gate + gate) | literals & 1)[by_operand]
        orders = np.column_stack([program.order_wires, netlist.outputs[: len(variables.orders)]])
        # A section's controller takes no orders, so its word is free to say that it is locked.
        locks = [
            (program.wiring.address[Element("section", name)], bit, outputs[Var(family, name)])
            for name in program.station.sections
            for family, bit in _LOCKS.items()
        ]
        parts = (fans, targets, netlist.next_stored, netlist.timer_inputs, netlist.timer_limits)
        tables = [*parts, program.status_wires.ravel(), np.vstack([orders, locks]).ravel()]

        # It begins as if every node were 0, and the first cycle spreads what is not.
        start = program.evaluator(netlist)
        start.restart(clean=True)
        counts = np.bincount(netlist.first_gate + gate, literals & 1, netlist.nodes).astype(int)
        nodes = np.zeros(netlist.nodes, np.uint8)
        nodes[netlist.first_gate :] = (
            _NEGATED * is_and | (counts[netlist.first_gate :] > 0) ^ is_and
        )
        due = np.where(start.counts >= netlist.timer_limits, 0, NEVER)
        words = np.zeros(len(program.wiring.elements), int)
        state = [start.stored, due, words, words, counts]

        header = [
            *np.cumsum([_HEADER, *map(len, tables)]),
            *np.cumsum([0, *map(len, state[:-1])]),
            *(netlist.first_stored, netlist.first_timer, outputs[Var("accepted")]),
        ]
        self.tables: Indexes = np.concatenate([header, *tables]).astype(np.int32)
        self.state: Indexes = np.concatenate(state).astype(np.int32)
        self.nodes: Bits = nodes
        self.statuses_at, self.ordered_at = int(header[_STATUSES]), int(header[_ORDERED])
        # Room for the kernels to work in. Nothing in it outlives a call.
        self.queue: Indexes = np.zeros(netlist.nodes + 1, np.int32)
        _begin(self.tables, self.state, self.nodes, self.queue)


class LeanLogic:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._state, self._nodes = layout.state.copy(), layout.nodes.copy()
        self._loaded = -1  # the cycle whose sources the nodes have
        self.due = 0  # the next cycle that can differ from the last

    def report(self, address: int, status: int, cycle: int) -> None:
        """Takes a controller's status, for the cycle after this one."""
        at = self._layout.statuses_at + address
        if self._state[at] != status:
            self._state[at], self._loaded = status, -1
            self.due = min(self.due, cycle + 1)

    def evaluate(self, cycle: int, command: int) -> list[int]:
        """One cycle, with the index of a command input. Gives the addresses with new orders."""
        layout, self._loaded = self._layout, -1
        self.due, count = _cycle(
            layout.tables, self._state, self._nodes, layout.queue, cycle, command
        )
        return layout.queue[:count].tolist() if count else []

    def order(self, address: int) -> int:
        return int(self._state[self._layout.ordered_at + address])

    def would_accept(self, cycle: int, command: int) -> bool:
        layout, stale, self._loaded = self._layout, self._loaded != cycle, cycle
        return _try(layout.tables, self._state, self._nodes, layout.queue, cycle, command, stale)


@kernel
def _begin(tables: Indexes, state: Indexes, nodes: Bits, queue: Indexes) -> None:
    size = 0
    for node in range(len(nodes)):
        if nodes[node] & _VALUE:
            nodes[node] |= _QUEUED
            queue[size] = node
            size += 1
    _spread(tables, state, nodes, queue, size)


@kernel
def _try(
    tables: Indexes,
    state: Indexes,
    nodes: Bits,
    queue: Indexes,
    cycle: int,
    command: int,
    stale: bool,
) -> bool:
    size = _load(tables, state, nodes, queue, cycle) if stale else 0
    _spread(tables, state, nodes, queue, _put(nodes, queue, size, 1 + command, 1))
    accepted = _is_true(nodes, tables[_ACCEPTED])
    _spread(tables, state, nodes, queue, _put(nodes, queue, 0, 1 + command, 0))
    return accepted == 1


@kernel
def _cycle(
    tables: Indexes, state: Indexes, nodes: Bits, queue: Indexes, cycle: int, command: int
) -> tuple[int, int]:
    """Gives the next cycle with news, and how many addresses it left in `queue`."""
    size = _load(tables, state, nodes, queue, cycle)
    if command != NO_COMMAND:
        size = _put(nodes, queue, size, 1 + command, 1)
    _spread(tables, state, nodes, queue, size)

    moved = int(command != NO_COMMAND)
    literals, stored = tables[tables[_NEXT] : tables[_RUNS]], state[tables[_STORED] :]
    for index in range(len(literals)):
        value = _is_true(nodes, literals[index])
        moved |= value ^ stored[index]
        stored[index] = value
    wake = NEVER
    literals, due = tables[tables[_RUNS] : tables[_LIMITS]], state[tables[_DUE] :]
    for index in range(len(literals)):
        limit = tables[tables[_LIMITS] + index]
        if limit and not _is_true(nodes, literals[index]):
            moved |= int(due[index] <= cycle)
            due[index] = NEVER
        else:
            due[index] = min(due[index], cycle + limit)
            if due[index] > cycle:
                wake = min(wake, due[index])

    ordered = state[tables[_ORDERED] : tables[_COUNTS]]
    orders = np.zeros(len(ordered), np.int32)
    for at in range(tables[_ORDERS], tables[_TABLES_END], 3):
        orders[tables[at]] |= tables[at + 1] * _is_true(nodes, tables[at + 2])
    if command != NO_COMMAND:
        _spread(tables, state, nodes, queue, _put(nodes, queue, 0, 1 + command, 0))
    count = 0
    for address in range(len(orders)):
        if orders[address] != ordered[address]:
            ordered[address], queue[count] = orders[address], address
            count += 1
    return cycle + 1 if moved else wake, count


@subkernel
def _load(tables: Indexes, state: Indexes, nodes: Bits, queue: Indexes, cycle: int) -> int:
    """Gives the sources their values, and queues those that have changed."""
    size = 0
    wires, statuses = tables[tables[_READS] : tables[_ORDERS]], state[tables[_STATUSES] :]
    sources = nodes[1:]
    for index in range(len(wires) // 2):
        value = int(statuses[np.uint32(wires[2 * index])] & wires[2 * index + 1] != 0)
        if value != sources[index] & _VALUE:
            size = _put(nodes, queue, size, 1 + index, value)
    first = tables[_FIRST_STORED]
    stored, sources = state[tables[_STORED] : tables[_DUE]], nodes[first:]
    for index in range(len(stored)):
        if stored[index] != sources[index] & _VALUE:
            size = _put(nodes, queue, size, first + index, stored[index])
    first = tables[_FIRST_TIMER]
    due, sources = state[tables[_DUE] : tables[_STATUSES]], nodes[first:]
    for index in range(len(due)):
        value = int(due[index] <= cycle)
        if value != sources[index] & _VALUE:
            size = _put(nodes, queue, size, first + index, value)
    return size


@subkernel
def _put(nodes: Bits, queue: Indexes, size: int, source: int, value: int) -> int:
    nodes[source] = nodes[source] & _TOLD | _QUEUED | value
    queue[size] = source
    return size + 1


@subkernel
def _spread(tables: Indexes, state: Indexes, nodes: Bits, queue: Indexes, size: int) -> None:
    """The gates form no cycle, so their values come to rest in whatever order they are taken."""
    fans, targets = tables[tables[_FANS] :], tables[tables[_TARGETS] :]
    counts = state[tables[_COUNTS] :]
    head, tail = 0, size
    while head != tail:
        node = np.uint32(queue[head])
        head = head + 1 if head + 1 < len(queue) else 0
        value, told = nodes[node] & _VALUE, nodes[node] >> 1 & 1
        nodes[node] = nodes[node] & _NEGATED | value * (_VALUE | _TOLD)
        if value == told:
            continue
        for at in range(np.uint32(fans[node]), np.uint32(fans[node + 1])):
            gate = np.uint32(targets[at] >> 1)
            counts[gate] += 2 * (value ^ targets[at] & 1) - 1
            byte = nodes[gate]
            if int(counts[gate] > 0) ^ byte >> 3 != byte & _VALUE:
                nodes[gate] = byte ^ _VALUE | _QUEUED
                if not byte & _QUEUED:
                    queue[tail] = gate
                    tail = tail + 1 if tail + 1 < len(queue) else 0


@subkernel
def _is_true(nodes: Bits, literal: int) -> int:
    return int(nodes[np.uint32(literal >> 1)] ^ literal) & 1
