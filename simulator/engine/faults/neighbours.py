"""A gate has no name, so it is known by the variable nearest to it."""

from __future__ import annotations

from collections import deque
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from interlocking.logic.netlist import Netlist
from interlocking.logic.variables import Var


class Neighbours(NamedTuple):
    of_gate: tuple[Var, ...]
    feeds: tuple[bool, ...]  # a gate that feeds no variable is known by one that it reads
    timers: tuple[Var, ...]


@lru_cache(maxsize=8)
def neighbours(netlist: Netlist) -> Neighbours:
    variables, first_gate = netlist.variables, netlist.first_gate
    nodes = (netlist.operands >> 1).tolist()
    operands = [nodes[start:end] for start, end in pairwise(netlist.bounds.tolist())]
    ends = [
        *zip(netlist.stored, netlist.next_stored.tolist(), strict=True),
        *zip(variables.timers, netlist.timer_inputs.tolist(), strict=True),
        *zip(variables.outputs, netlist.outputs.tolist(), strict=True),
    ]
    fed: dict[int, Var] = {}
    # A variable that belongs to an element goes first, because it has a place on the diagram.
    for placed in (True, False):
        queue = deque((literal >> 1, var) for var, literal in ends if bool(var.element) == placed)
        while queue:
            node, var = queue.popleft()
            if node >= first_gate and node not in fed:
                fed[node] = var
                queue += ((operand, var) for operand in operands[node - first_gate])
    near = [Var("zero"), *variables.inputs, *netlist.stored, *variables.timers]
    for node, read in enumerate(operands, first_gate):
        near.append(fed.get(node) or max((near[n] for n in read), key=lambda v: bool(v.element)))
    feeds = tuple(node in fed for node in range(first_gate, netlist.nodes))
    return Neighbours(tuple(near[first_gate:]), feeds, tuple(variables.timers))
