"""Gives every vertex and edge a row. Tracks take even rows, and crossovers pass through the odd."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from statistics import median_low

from interlocking.station.layout.flow import Edge, Flow, Vertex
from interlocking.station.layout.parity import Parity
from interlocking.station.layout.stacking import Stacking

_TIDYING_ROUNDS = 3
_LONGEST_RUNG_M = 200


@dataclass
class Lanes:
    row: dict[Vertex | Edge, int]  # a turn has none
    diagonal: set[Edge]  # best drawn with no level stretch at all
    scissors: set[Vertex]


def lanes_of(flow: Flow, stacking: Stacking) -> Lanes:
    scissors = [vertex for vertex in flow.vertices if _is_scissors(vertex, stacking)]
    while True:
        run = _runs(flow, scissors)
        try:
            return _lanes(flow, stacking, scissors, run)
        except CycleError as error:
            # Something lies between the arms, so the diamond needs a lane after all.
            scissors = [vertex for vertex in scissors if run[vertex] not in error.args[1]]


def _is_scissors(vertex: Vertex, stacking: Stacking) -> bool:
    """A diamond between four reverse legs, which is drawn as an X."""
    if not vertex.is_diamond:
        return False
    for edges in (vertex.ins, vertex.outs):
        level, slant = sorted(edges, key=lambda edge: edge.slants(vertex))
        over = stacking.over[slant, vertex]
        for edge, upper in ((slant, over), (level, not over)):
            far = edge.left if vertex is edge.right else edge.right
            port = edge.port(far)
            if not (edge.bare and port and port.is_reverse) or stacking.over[edge, far] == upper:
                return False
    return True


def _runs(flow: Flow, scissors: list[Vertex]) -> dict[Vertex | Edge, Hashable]:
    """What must share a row: each straight line through toes, normal legs and level arms."""
    joined, crossed = Parity(), set(scissors)
    for vertex in flow.vertices:
        for edge in vertex.edges:
            if vertex in crossed or not edge.slants(vertex):
                joined.tie((vertex, True), (edge, True))
    members: list[Vertex | Edge] = [*flow.edges, *(v for v in flow.vertices if v.node)]
    return {member: joined.root((member, True))[0] for member in members}


def _lanes(
    flow: Flow, stacking: Stacking, scissors: list[Vertex], run: dict[Vertex | Edge, Hashable]
) -> Lanes:
    over = stacking.over
    links = {edge for vertex in scissors for edge in vertex.edges} | {
        edge
        for edge in flow.edges
        if edge.bare
        and edge.left_slants
        and edge.right_slants
        and over[edge, edge.left] != over[edge, edge.right]
    }
    thin = {run[edge] for edge in links}
    uppers: dict[Hashable, list[Hashable]] = {each: [] for each in run.values()}
    lowers: dict[Hashable, list[Hashable]] = {each: [] for each in uppers}
    for upper, lower in dict.fromkeys((run[a], run[b]) for a, b in stacking.neighbours):
        if upper is not lower:
            uppers[lower].append(upper)
            lowers[upper].append(lower)
    order = list(TopologicalSorter(uppers).static_order())
    row: dict[Hashable, int] = {}

    def highest(each: Hashable) -> int:
        least = max(row[upper] for upper in uppers[each]) + 1
        return least if each in thin else least + least % 2

    def lowest(each: Hashable) -> int:
        most = min(row[lower] for lower in lowers[each]) - 1
        return most if each in thin else most - most % 2

    for each in order:
        row[each] = highest(each) if uppers[each] else 0

    # All is packed to the top so far. Let what is not under the main line sink towards it.
    length_m: dict[Hashable, float] = defaultdict(float)
    attached: dict[Hashable, list[Hashable]] = defaultdict(list)
    for edge in flow.edges:
        length_m[run[edge]] += edge.chain.length_m
        for vertex in (edge.left, edge.right):
            if vertex in run and run[vertex] is not run[edge]:
                attached[run[edge]].append(run[vertex])
                attached[run[vertex]].append(run[edge])
    under = {max(order, key=length_m.__getitem__)}
    for each in order:
        if not under.isdisjoint(uppers[each]):
            under.add(each)
    for each in reversed(order):
        if each not in under and lowers[each]:
            row[each] = lowest(each)
    for each in [*order, *reversed(order)] * _TIDYING_ROUNDS:
        if attached[each] and each not in thin:
            wanted = median_low(row[other] for other in attached[each])
            wanted -= wanted % 2
            wanted = max(wanted, highest(each)) if uppers[each] else wanted
            row[each] = min(wanted, lowest(each)) if lowers[each] else wanted
    for vertex in scissors:
        row[run[vertex]] = (highest(run[vertex]) + lowest(run[vertex])) // 2

    ladders = {edge for edge in flow.edges if _climbs_on(edge, stacking)}
    rows = {member: row[each] for member, each in run.items()}
    return Lanes(rows, links | ladders, set(scissors))


def _climbs_on(edge: Edge, stacking: Stacking) -> bool:
    """The edge is a rung of a ladder: a slant to the toe of points that slant the same way."""
    if edge.chain.length_m > _LONGEST_RUNG_M:
        return False
    for foot, head in ((edge.left, edge.right), (edge.right, edge.left)):
        port = edge.port(head)
        if edge.bare and edge.slants(foot) and port and port.is_toe:
            onward = next(other for other in head.edges if other.slants(head))
            return stacking.over[edge, foot] == stacking.over[onward, head]
    return False
