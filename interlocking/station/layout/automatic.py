"""Lays one part of a plan out as a schematic: direction, stacking, lanes, then distances."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from interlocking.station.geometry import meeting
from interlocking.station.layout.chains import Chain, Node, Part
from interlocking.station.layout.flow import Edge, Vertex, flow_of
from interlocking.station.layout.lanes import Lanes, lanes_of
from interlocking.station.layout.sketch import ROW, Sketch
from interlocking.station.layout.spacing import Spacing
from interlocking.station.layout.stacking import Stacking, stack
from interlocking.station.plan import XY

# Between things that follow each other in a row. Ends have their names to make room for.
_GAP = 40.0
_END_GAP = 80.0
_TURN = ROW / 2
# Flatter than other diagonals, to leave room for the joints between the points on each line.
_SCISSORS_ARM = 60.0


@dataclass
class Schematic:
    nodes: dict[Node, XY]
    paths: dict[Chain, list[XY]]


def schematic(sketch: Sketch, part: Part, top: float) -> Schematic:
    flow = flow_of(part)
    stacking = stack(sketch.station, flow)
    lanes = lanes_of(flow, stacking)
    x = _distances(sketch, stacking, lanes)
    left, first_row = min(x.values()), min(lanes.row.values())

    def at(vertex: Vertex, shift: float, row: float) -> XY:
        return x[vertex] + shift - left, top + (row - first_row) * ROW

    def corners(edge: Edge, vertex: Vertex) -> list[XY]:
        """From a vertex to where the edge's level stretch begins."""
        row, outwards = lanes.row[edge], 1 if vertex is edge.left else -1
        level = at(vertex, outwards * _slant(edge, vertex, lanes), row)
        if vertex.node:
            return [at(vertex, 0, lanes.row[vertex]), level]
        upper = row == min(lanes.row[each] for each in vertex.edges)
        return [at(vertex, 0, row + (1 if upper else -1) * _TURN / ROW), level]

    paths: dict[Chain, list[XY]] = {chain: [] for chain in flow.courses}
    for chain, course in flow.courses.items():
        for edge, rightwards in course:
            line = corners(edge, edge.left) + corners(edge, edge.right)[::-1]
            paths[chain] += line if rightwards else line[::-1]
    nodes = {v.node: at(v, 0, lanes.row[v]) for v in flow.vertices if v.node}
    for node in (vertex.node for vertex in lanes.scissors if vertex.node):
        tips = [nodes[port.far.node] for port in node.ports]
        nodes[node] = meeting(tips[:2], tips[2:]) or nodes[node]
        for chain in (port.chain for port in node.ports):
            paths[chain] = [nodes[chain.start.node], nodes[chain.end.node]]
    return Schematic(nodes, paths)


def _slant(edge: Edge, vertex: Vertex, lanes: Lanes) -> float:
    """The width of the diagonal from a vertex to an edge's row."""
    return ROW * abs(lanes.row[edge] - lanes.row[vertex]) if vertex.node else _TURN


def _footprint(vertex: Vertex, lanes: Lanes) -> Iterator[tuple[int, float]]:
    """The rows that a vertex and its diagonals touch, and how far to the right of it."""
    if vertex.node is None:
        upper, lower = sorted(lanes.row[edge] for edge in vertex.edges)
        yield from ((row, 0.0) for row in range(upper, lower + 1))
        return
    own = lanes.row[vertex]
    yield own, 0.0
    for edge in vertex.edges:
        step = 1 if lanes.row[edge] > own else -1
        for row in range(own + step, lanes.row[edge] + step, step):
            yield row, abs(row - own) * (ROW if vertex is edge.left else -ROW)


def _least_width(sketch: Sketch, edge: Edge, lanes: Lanes) -> float:
    width = _slant(edge, edge.left, lanes) + _slant(edge, edge.right, lanes)
    if edge.left in lanes.scissors or edge.right in lanes.scissors:
        return max(width, _SCISSORS_ARM)
    if edge in lanes.diagonal:
        return width
    slants = (edge.left_slants, edge.right_slants)
    forwards = edge.left_port is edge.chain.start or edge.right_port is edge.chain.end
    room = sketch.room(edge.chain, *(slants if forwards else slants[::-1]))
    if edge.left.is_end or edge.right.is_end or not (edge.left.node and edge.right.node):
        room = max(room, _END_GAP)
    return width + room


def _distances(sketch: Sketch, stacking: Stacking, lanes: Lanes) -> dict[Vertex, float]:
    """Things in one row keep the order of the sweep, which is what keeps lines from crossing."""
    spacing = Spacing()
    last: dict[int, tuple[Vertex, float]] = {}
    first: dict[int, Vertex] = {}
    for vertex in stacking.sweep:
        widths = {edge: _least_width(sketch, edge, lanes) for edge in vertex.ins}
        gaps = [(edge.left, width) for edge, width in widths.items()]
        # Along an edge its own width rules, so that a diagonal can run straight through the row.
        along = {(lanes.row[edge], edge.left) for edge in vertex.ins}
        for edge in vertex.edges:
            for cross in lanes.scissors & {edge.left, edge.right}:
                along |= {
                    (lanes.row[cross], v) for arm in cross.edges for v in (arm.left, arm.right)
                }
        footprint = list(_footprint(vertex, lanes))
        for row, shift in footprint:
            first.setdefault(row, vertex)
            if row in last and (row, last[row][0]) not in along:
                earlier, reach = last[row]
                gap = _END_GAP if earlier.is_end or vertex.is_end else _GAP
                gaps.append((earlier, reach + gap - shift))
        last.update({row: (vertex, shift) for row, shift in footprint})
        spacing.add(vertex, gaps)
        for edge, width in widths.items():
            if edge in lanes.diagonal:
                spacing.close_up(edge.left, vertex, width)
    x = spacing.settle()
    left, right = min(x.values()), max(x.values())
    for end in stacking.outer:
        if end.ins and last[lanes.row[end]][0] is end:
            x[end] = right
        elif end.outs and first[lanes.row[end]] is end:
            x[end] = left
    return x
