"""Directs one part of a plan from left to right.

A chain becomes one edge. One that must come back, on a reversing loop, a triangle or a ring,
becomes two or three edges that meet at turns.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count

from interlocking.station.layout.chains import Chain, Node, Part, Port
from interlocking.station.layout.parity import TRUE, Claim, Parity
from interlocking.station.plan import Diamond


@dataclass(eq=False)
class Vertex:
    node: Node | None  # None at a turn
    ins: list[Edge] = field(default_factory=list, repr=False)
    outs: list[Edge] = field(default_factory=list, repr=False)

    @property
    def edges(self) -> list[Edge]:
        return self.ins + self.outs

    @property
    def is_end(self) -> bool:
        return len(self.ins) + len(self.outs) == 1

    @property
    def is_diamond(self) -> bool:
        return len(self.ins) + len(self.outs) == 4


@dataclass(eq=False)
class Edge:
    number: int
    chain: Chain
    left: Vertex
    right: Vertex
    left_port: Port | None
    right_port: Port | None
    # The edge leaves its vertex's lane there: by a reverse leg, a diamond's second arm or a turn.
    left_slants: bool
    right_slants: bool

    def slants(self, vertex: Vertex) -> bool:
        return self.left_slants if vertex is self.left else self.right_slants

    def port(self, vertex: Vertex) -> Port | None:
        return self.left_port if vertex is self.left else self.right_port

    @property
    def bare(self) -> bool:
        return self.chain.bare and self.left_port is not None and self.right_port is not None


@dataclass
class Flow:
    vertices: list[Vertex]  # each after all that lead to it
    edges: list[Edge]
    # Each chain's edges from its start to its end, and whether each is run through rightwards.
    courses: dict[Chain, list[tuple[Edge, bool]]]


def flow_of(part: Part) -> Flow:
    rightwards = _sides(part)
    returning = _ring_closers(part, rightwards)
    slanting = _slanting(part)
    vertex = {node: Vertex(node) for node in part.nodes}
    flow = Flow([], [], {})
    numbers = count()
    for chain in part.chains:
        heading = rightwards[chain.start]
        turns = 2 if chain in returning else int(heading == rightwards[chain.end])
        stops: list[tuple[Vertex, Port | None]] = [(vertex[chain.start.node], chain.start)]
        stops += [(Vertex(None), None) for _ in range(turns)]
        stops.append((vertex[chain.end.node], chain.end))
        flow.courses[chain] = []
        for index in range(turns + 1):
            (left, out), (right, into) = stops[index : index + 2][:: 1 if heading else -1]
            slants = (out is None or out in slanting, into is None or into in slanting)
            edge = Edge(next(numbers), chain, left, right, out, into, *slants)
            left.outs.append(edge)
            right.ins.append(edge)
            flow.edges.append(edge)
            flow.courses[chain].append((edge, heading))
            heading = not heading
    waiting = {end: len(end.ins) for edge in flow.edges for end in (edge.left, edge.right)}
    flow.vertices = [end for end, ins in waiting.items() if not ins]
    for done in flow.vertices:
        for edge in done.outs:
            waiting[edge.right] -= 1
            if not waiting[edge.right]:
                flow.vertices.append(edge.right)
    return flow


def _points_right(port: Port) -> Claim:
    piece = port.node.piece
    if isinstance(piece, Diamond):
        arm = piece.ends[port.joint in piece.ends[1]]
        return (piece, arm), port.joint == arm[0]
    return port.node, port is port.node.ports[0]


def _sides(part: Part) -> dict[Port, bool]:
    """Which ports point right. Of chains that disagree, the longest is left to turn round."""
    parity = Parity()
    for chain in sorted(part.chains, key=lambda chain: chain.length_m):
        question, answer = _points_right(chain.end)
        parity.tie(_points_right(chain.start), (question, not answer))
    # Lines that only cross are free of each other, so take their arms as the file lists them.
    for node in part.nodes:
        if isinstance(node.piece, Diamond):
            parity.tie(_points_right(node.ports[0]), _points_right(node.ports[2]))
    ports = [port for node in part.nodes for port in node.ports]
    return {port: parity.tie(_points_right(port), TRUE) for port in ports}


def _ring_closers(part: Part, rightwards: dict[Port, bool]) -> set[Chain]:
    """The chains to send back from right to left: the longest of each ring."""
    ins = {
        node: [port for port in node.ports if not rightwards[port] and rightwards[port.far]]
        for node in part.nodes
    }
    closers: set[Chain] = set()
    done: set[Node] = set()
    for first in part.nodes:
        # Walk leftwards. The trail holds each node with the port that it was left by.
        trail: list[Port] = []
        depth: dict[Node, int] = {}
        node = first
        while first not in done:
            port = next((port for port in ins[node] if port.far.node not in done), None)
            if port is None:
                done.add(node)
                if trail:
                    node = trail.pop().node
                    del depth[node]
                continue
            depth[node] = len(trail)
            trail.append(port)
            node = port.far.node
            if node in depth:
                cut = max(trail[depth[node] :], key=lambda port: port.chain.length_m)
                closers.add(cut.chain)
                node = cut.node
                ins[node].remove(cut)
                while node in depth:
                    del depth[trail.pop().node]
    return closers


def _slanting(part: Part) -> set[Port]:
    """Reverse legs, and the arm of each diamond that is less of a running line."""
    standing: dict[Port, tuple[int, float]] = {}

    def rank(port: Port) -> tuple[int, float]:
        if port not in standing:
            ways = [list(port.onward()), list(port.node.across(port).onward())]
            line = [*ways[0], *ways[1]]
            straight_ends = sum(not way[-1].is_reverse for way in ways)
            found = (straight_ends, sum(far.chain.length_m for far in line))
            standing.update({each: found for far in line for each in (far, far.far)})
        return standing[port]

    slanting = {port for node in part.nodes for port in node.ports if port.is_reverse}
    for node in part.nodes:
        if isinstance(node.piece, Diamond):
            slanting.update(min(node.ports[2:], node.ports[:2], key=lambda arm: rank(arm[0])))
    return slanting
