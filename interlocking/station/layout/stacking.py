"""Decides which edge lies above which, so that lines cross only at diamonds.

The vertices are swept from left to right. Two edges keep their order for as long as both last, and
an edge that passes a vertex has all of that vertex's edges on one side. These are equations between
yes-or-no questions, so a union-find solves them. One that cannot be met is a flyover.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from math import inf

from interlocking.station.layout.flow import Edge, Flow, Vertex
from interlocking.station.layout.parity import TRUE, Claim, Parity
from interlocking.station.layout.spacing import Spacing
from interlocking.station.plan import Station

# Bounds the work on a huge plan, which then may get crossings that it need not have.
MAX_EQUATIONS = 60_000
# In the sweep, ordinary edges are a step long; crossovers and dead ends take next to no time.
_STEP = 1000.0
_SIDING_REACH = 3.5 * _STEP
_LINE_REACH_VERTICES = 200


@dataclass
class Stacking:
    sweep: list[Vertex]
    outer: set[Vertex]  # ends that belong at the border of the picture
    neighbours: list[tuple[Edge, Edge]] = field(default_factory=list)  # upper, lower
    # For an edge that slants at a vertex: it lies above that vertex.
    over: dict[tuple[Edge, Vertex], bool] = field(default_factory=dict)


def stack(station: Station, flow: Flow) -> Stacking:
    time = _times(flow)
    sweep = sorted(flow.vertices, key=time.__getitem__)
    parity = Parity()
    _keep_apart(sweep, parity)
    stacking = _draw_out_ends(station, sweep, time, parity)
    column: list[Edge] = []
    for vertex in stacking.sweep:
        index = _close(vertex, column, stacking) if vertex.ins else _gap(vertex, column, parity)
        outs = _opened(vertex, index, len(column), parity, stacking)
        column[index:index] = outs
        stacking.neighbours += pairwise(column[max(index - 1, 0) : index + len(outs) + 1])
    return stacking


def _above(upper: Edge, lower: Edge) -> Claim:
    first, second = upper.number, lower.number
    return (first << 24 | second, True) if first < second else (second << 24 | first, False)


def _times(flow: Flow) -> dict[Vertex, float]:
    def brief(edge: Edge) -> bool:
        ends = ((edge.left, edge.left_slants), (edge.right, edge.right_slants))
        link = edge.bare and all(slants or end.is_diamond for end, slants in ends)
        return (link and (edge.left_slants or edge.right_slants)) or any(
            end.is_end or end.node is None for end, _ in ends
        )

    spacing = Spacing()
    for vertex in flow.vertices:
        spacing.add(vertex, [(edge.left, 1 if brief(edge) else _STEP) for edge in vertex.ins])
        for edge in filter(brief, vertex.ins):
            spacing.close_up(edge.left, vertex, 1)
    return spacing.settle()


def _keep_apart(sweep: list[Vertex], parity: Parity) -> None:
    passing: dict[Edge, None] = {}
    most = max(MAX_EQUATIONS // len(sweep), 8)
    for vertex in sweep:
        for edge in vertex.ins:
            del passing[edge]
        if vertex.is_diamond:
            (level_in, slant_in), (level_out, slant_out) = (
                sorted(edges, key=lambda edge: edge.slants(vertex))
                for edges in (vertex.ins, vertex.outs)
            )
            parity.tie(_above(slant_in, level_in), _above(level_out, slant_out))
        for first, second in pairwise(vertex.edges):
            for other in islice(reversed(passing), most):
                parity.tie(_above(other, first), _above(other, second))
        passing.update(dict.fromkeys(vertex.outs))


def _draw_out_ends(
    station: Station, sweep: list[Vertex], time: dict[Vertex, float], parity: Parity
) -> Stacking:
    """Carries each end outwards while that crosses nothing, so that none is needlessly shut in."""
    place: dict[Vertex, float] = {vertex: index for index, vertex in enumerate(sweep)}
    ends = [vertex for vertex in sweep if vertex.is_end]
    most = min(max(MAX_EQUATIONS // (4 * len(ends) + 1), 4), _LINE_REACH_VERTICES)

    def reaches_border(end: Vertex, reach: float) -> bool:
        (edge,), step, at = end.edges, 1 if end.ins else -1, int(place[end])
        for _ in range(most):
            if not 0 <= at + step < len(sweep) or abs(time[sweep[at + step]] - time[end]) > reach:
                break
            claims = [_above(edge, other) for other in sweep[at + step].edges]
            roots = {parity.root(claim) for claim in claims}
            if len(roots) > len(dict(roots)):
                break
            for first, second in pairwise(claims):
                parity.tie(first, second)
            at += step
        place[end] = at + step / 4
        return not 0 <= at + step < len(sweep)

    lines = [e for e in ends if e.node and station.ends[e.node.ports[0].joint] == "line"]
    # At a terminus the buffers are the border.
    sides = {bool(end.ins) for end in lines}
    far = dict.fromkeys([*lines, *(end for end in ends if bool(end.ins) not in sides)])
    outer = {end for end in far if reaches_border(end, inf)}
    _fan_out(sweep, parity)
    for end in ends:
        if end not in far:
            reaches_border(end, _SIDING_REACH)
    return Stacking(sorted(sweep, key=place.__getitem__), outer)


def _fan_out(sweep: list[Vertex], parity: Parity) -> None:
    """Where there is a choice, what branches off a side track leads further from the trunk."""

    def rises(slant: Edge, vertex: Vertex) -> Claim:
        pair = vertex.ins if slant in vertex.ins else vertex.outs
        return _above(slant, pair[pair[0] is slant])

    trunk = max((e for vertex in sweep for e in vertex.outs), key=lambda e: e.chain.length_m)
    # Each edge comes with the claim that outwards is up. Straight lines are followed first.
    queue: deque[tuple[Edge, Claim | None]] = deque([(trunk, None)])
    seen: set[Vertex] = set()
    while queue:
        edge, before = queue.popleft()
        for vertex in (edge.left, edge.right):
            if vertex in seen or vertex.node is None:
                continue
            seen.add(vertex)
            outwards = before
            if edge.slants(vertex):
                question, answer = rises(edge, vertex)
                outwards = (question, not answer)
                parity.tie(outwards, before or outwards)
            for other in vertex.edges:
                if not other.slants(vertex):
                    queue.appendleft((other, outwards))
                elif other is not edge:
                    parity.tie(rises(other, vertex), outwards or rises(other, vertex))
                    queue.append((other, rises(other, vertex)))


def _close(vertex: Vertex, column: list[Edge], stacking: Stacking) -> int:
    """Takes a vertex's incoming edges out of the column, and gives the place that they leave."""
    level, *others = sorted(vertex.ins, key=lambda edge: edge.right_slants)
    for edge in others:
        index = column.index(edge)
        stacking.over[edge, vertex] = index < column.index(level)
        del column[index]
        stacking.neighbours += pairwise(column[max(index - 1, 0) : index + 1])
    index = column.index(level)
    del column[index]
    return index


def _gap(vertex: Vertex, column: list[Edge], parity: Parity) -> int:
    """Where a line that begins here goes in the column: as far out as the equations let it."""
    edge = vertex.outs[0]
    known = [parity.value(_above(other, edge)) for other in column]
    faults = [known.count(True)]
    for value in known:
        faults.append(faults[-1] + (value is False) - (value is True))
    free = [index for index, value in enumerate(known) if value is None]

    def claims(gap: int) -> Iterator[Claim]:
        for index in free:
            yield _above(column[index], edge) if index < gap else _above(edge, column[index])

    least = min(faults)
    gaps = [gap for gap, count in enumerate(faults) if count == least]
    gaps.sort(key=lambda gap: min(gap, len(column) - gap))
    best = next((gap for gap in gaps if parity.can_hold(claims(gap))), gaps[0])
    for claim in claims(best):
        parity.tie(claim, TRUE)
    return best


def _opened(
    vertex: Vertex, index: int, passing: int, parity: Parity, stacking: Stacking
) -> list[Edge]:
    """A vertex's outgoing edges from the top down."""
    if len(vertex.outs) < 2:
        return vertex.outs
    level, slant = sorted(vertex.outs, key=lambda edge: edge.left_slants)
    if vertex.is_diamond:
        up = not stacking.over[max(vertex.ins, key=lambda edge: edge.right_slants), vertex]
    else:
        up = index < passing - index  # the emptier side, if there is a choice
        if not parity.tie(_above(slant, level), (None, up)):
            up = not up
    stacking.over[slant, vertex] = up
    return [slant, level] if up else [level, slant]
