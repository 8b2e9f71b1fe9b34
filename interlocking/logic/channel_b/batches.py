"""Channel B's gates, sorted into batches of one depth and shape.

Every gate is run as an OR, since an AND is the inverse of the OR of its inverted operands. Within a
batch the processor has no branch to guess and no gate waits for another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel
from interlocking.logic.netlist import AND, Indexes, Netlist, Words

Nodes = NDArray[np.uint32]

# Gates are sorted within blocks of this many, whose words stay in the nearest cache meanwhile.
BLOCK = 4096


class Batches(NamedTuple):
    # A row a batch: plain operands, negated operands, whether the result is negated, and gates.
    shapes: Words
    # For each gate in turn: its plain operands, its negated operands, and itself.
    nodes: Nodes


def batches_of(netlist: Netlist) -> Batches:
    gates, widths = np.arange(len(netlist.operators)), np.diff(netlist.bounds)
    owners, is_and = np.repeat(gates, widths), netlist.operators == AND
    operands, is_negated = netlist.operands >> 1, netlist.operands & 1 ^ is_and[owners]
    negated = np.bincount(owners[is_negated == 1], minlength=len(gates))
    depths = _depths(operands - netlist.first_gate, owners, len(gates))

    keys = np.stack([is_and, negated, widths - negated, depths, gates // BLOCK])
    order = np.lexsort(keys)
    keys = keys[:, order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
    shapes = np.column_stack([*keys[2::-1, firsts], np.diff(firsts, append=len(gates))])

    turns = 3 * np.argsort(order)
    places = np.concatenate([turns[owners] + is_negated, turns + 2])
    nodes = np.concatenate([operands, netlist.first_gate + gates])
    return Batches(shapes.astype(np.uint64), nodes[places.argsort(kind="stable")].astype(np.uint32))


@kernel
def _depths(feeders: Indexes, owners: NDArray[np.int64], gates: int) -> Indexes:
    """Each gate's depth in its own block. A source, as a feeder, has a negative number."""
    depths = np.zeros(gates, np.int32)
    for at in range(len(owners)):
        feeder, gate = feeders[at], owners[at]
        if feeder // BLOCK == gate // BLOCK:
            depths[gate] = max(depths[gate], depths[feeder] + 1)
    return depths
