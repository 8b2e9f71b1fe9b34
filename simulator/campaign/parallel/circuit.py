"""A program's netlist in the form that the kernels take, and what its self-test can see."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from interlocking.core.program import Program
from interlocking.core.vectors import TEST_LANES, responses
from interlocking.logic.netlist import AND, OR, Bits, Indexes
from interlocking.logic.variables import Var


class Circuit(NamedTuple):
    """Every gate is an AND of literals, perhaps negated. A source is a node with no operands."""

    first_stored: int
    first_timer: int
    first_gate: int
    inverted: int
    negated: Bits  # for each node
    bounds: Indexes  # node n has operands[bounds[n]:bounds[n + 1]]
    operands: Indexes
    reader_bounds: Indexes  # likewise
    readers: Indexes  # nodes
    next_stored: Indexes
    timer_runs: Indexes  # literals, true while the timer runs
    timer_limits: Indexes
    outputs: Indexes  # nodes
    # A node for each bit of each order telegram. Two outputs on one bit can hide each other.
    orders: Indexes
    accepted: int  # a node


@lru_cache(maxsize=4)
def circuit_of(program: Program) -> Circuit:
    netlist, inverted = program.netlist, int(program.netlist.inverted)
    drivers: dict[tuple[int, int], list[int]] = defaultdict(list)
    for (address, mask), literal in zip(
        program.order_wires.tolist(), netlist.outputs.tolist(), strict=False
    ):
        for bit in range(mask.bit_length()):
            if mask >> bit & 1:
                drivers[address, bit].append(literal ^ inverted)
    nodes = netlist.nodes + len(drivers)
    sources = np.zeros(netlist.first_gate, np.int32)
    order_widths = np.array([len(literals) for literals in drivers.values()], np.int32)
    order_operands = np.array([n for literals in drivers.values() for n in literals], np.int32)
    widths = np.concatenate([sources, np.diff(netlist.bounds), order_widths])
    negated = np.concatenate([sources + AND, netlist.operators, np.full(len(drivers), OR)]) != AND
    reader = np.repeat(np.arange(nodes, dtype=np.int32), widths)
    operands = np.concatenate([netlist.operands, order_operands]) ^ negated[reader]
    return Circuit(
        netlist.first_stored,
        netlist.first_timer,
        netlist.first_gate,
        inverted,
        negated.astype(np.uint8),
        _bounds(widths),
        operands,
        _bounds(np.bincount(operands >> 1, minlength=nodes).astype(np.int32)),
        reader[np.argsort(operands >> 1, kind="stable")],
        netlist.next_stored,
        netlist.timer_inputs ^ inverted,
        netlist.timer_limits,
        netlist.outputs >> 1,
        np.arange(netlist.nodes, nodes, dtype=np.int32),
        int(netlist.outputs[program.variables.outputs.index(Var("accepted"))]) >> 1,
    )


@lru_cache(maxsize=4)
def tested_values(program: Program) -> Bits:
    """For each gate and step: bit 0 if a test lane takes it to 0, bit 1 if one takes it to 1.

    The signature takes in every gate. So a stuck one shows in just those steps in which a sound
    one would have had the other value, and the test lanes need no simulating.
    """
    steps = [
        (~gates & TEST_LANES != 0).astype(np.uint8) | (gates & TEST_LANES != 0).astype(np.uint8) * 2
        for gates in responses(program.netlist, program.self_test.vectors)
    ]
    return np.concatenate(steps, axis=1)


def _bounds(widths: Indexes) -> Indexes:
    return np.concatenate([[0], np.cumsum(widths)]).astype(np.int32)
