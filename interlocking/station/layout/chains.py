"""The plan as a graph: points, diamonds and ends are nodes, and plain line between them a chain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from interlocking.station.connected import connected_parts
from interlocking.station.plan import Diamond, Points, Station, Track


@dataclass(eq=False)
class Node:
    """Points or a diamond; with no piece, an end of the plan or the one joint that opens a ring."""

    piece: Points | Diamond | None = None
    ports: list[Port] = field(default_factory=list, repr=False)

    def across(self, port: Port) -> Port:
        """The other end of a diamond's arm."""
        assert isinstance(self.piece, Diamond)
        joint = self.piece.ways(port.joint)[0].joint
        return next(other for other in self.ports if other.joint == joint)


@dataclass(eq=False)
class Port:
    node: Node
    joint: str
    chain: Chain = field(init=False, repr=False)

    @property
    def far(self) -> Port:
        return self.chain.end if self is self.chain.start else self.chain.start

    @property
    def is_reverse(self) -> bool:
        return isinstance(self.node.piece, Points) and self.joint == self.node.piece.reverse

    @property
    def is_toe(self) -> bool:
        return isinstance(self.node.piece, Points) and self.joint == self.node.piece.toe

    def onward(self) -> Iterator[Port]:
        """The far ports of the chains that lead away from here, straight over any diamonds."""
        port = self
        while True:
            yield port.far
            if not isinstance(port.far.node.piece, Diamond):
                return
            port = port.far.node.across(port.far)
            if port is self:
                return


@dataclass(eq=False)
class Chain:
    start: Port
    end: Port
    joints: tuple[str, ...]
    tracks: tuple[Track, ...]  # one fewer than the joints
    bare: bool  # it has no signal, so it may be drawn as a diagonal

    @property
    def length_m(self) -> float:
        return sum(track.length_m for track in self.tracks)


class Part(NamedTuple):
    """Track that hangs together."""

    nodes: list[Node]
    chains: list[Chain]


def parts_of(station: Station) -> list[Part]:
    ends = sorted(station.ends, key=lambda end: station.ends[end] != "line")
    ports: dict[tuple[str, Points | Diamond | None], Port] = {}
    nodes: list[Node] = []

    def add_node(piece: Points | Diamond | None, *joints: str) -> Node:
        node = Node(piece)
        node.ports = [Port(node, joint) for joint in joints]
        ports.update({(port.joint, piece): port for port in node.ports})
        nodes.append(node)
        return node

    for end in ends:
        add_node(None, end)
    for piece in station.pieces:
        if not isinstance(piece, Track):
            add_node(piece, *piece.joints)

    signalled = {signal.at for signal in station.signals.values()}
    chained: set[Port | Track] = set()

    def follow(start: Port) -> None:
        joints: list[str] = [start.joint]
        tracks: list[Track] = []
        own = start.node.piece
        piece = station.beyond(start.joint, own) if own else station.joints[start.joint][0]
        while isinstance(piece, Track):
            tracks.append(piece)
            joints.append(piece.ways(joints[-1])[0].joint)
            piece = None if joints[-1] == start.joint else station.beyond(joints[-1], piece)
        end = ports[joints[-1], piece]
        bare = signalled.isdisjoint(joints)
        start.chain = end.chain = Chain(start, end, tuple(joints), tuple(tracks), bare)
        chained.update((start, end, *tracks))

    for port in list(ports.values()):
        if port not in chained:
            follow(port)
    for track in station.tracks:
        if track not in chained:
            follow(add_node(None, track.ends[0], track.ends[0]).ports[0])
    return [
        Part(found, list(dict.fromkeys(port.chain for node in found for port in node.ports)))
        for found in connected_parts(nodes, lambda node: (port.far.node for port in node.ports))
    ]
