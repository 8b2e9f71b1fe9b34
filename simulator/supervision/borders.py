"""Where sections meet, and whether a movement could cross there as things stand."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from interlocking.core.picture import Picture
from interlocking.station.plan import Piece, Points, Signal, Station
from interlocking.station.table import ControlTable


class Border(NamedTuple):
    """A joint, crossed from one piece into another of a different section."""

    joint: str
    left: Piece
    entered: Piece
    signal: Signal | None  # the one that a movement meets here

    @property
    def source(self) -> str:
        return self.left.section

    @property
    def target(self) -> str:
        return self.entered.section


class Borders:
    def __init__(self, station: Station, table: ControlTable) -> None:
        self._station, self._table = station, table
        self.into: dict[str, list[Border]] = defaultdict(list)
        self.out_of: dict[str, list[Border]] = defaultdict(list)
        for joint, pieces in station.joints.items():
            if len(pieces) == 2 and pieces[0].section != pieces[1].section:
                for left, entered in pieces, pieces[::-1]:
                    border = Border(joint, left, entered, station.signal_into(joint, entered))
                    self.into[border.target].append(border)
                    self.out_of[border.source].append(border)
        self.at_line = {station.joints[end][0].section for end in station.line_ends}

    def route_over(self, border: Border, picture: Picture) -> str | None:
        """An active route that leads across the border in this direction."""
        if picture.sections[border.target].locked:
            for name in picture.routes:
                passages = self._table.paths[name].passages
                if any(p.piece is border.entered and p.enter == border.joint for p in passages):
                    return name
        return None

    def is_passable(self, border: Border, picture: Picture) -> bool:
        """No points in either section lie against it."""
        pieces = (border.left, border.entered)
        return not any(self._is_trailed(piece, border.joint, picture) for piece in pieces)

    def touch(self, sections: list[str]) -> list[list[str]]:
        """Parts sections into groups that hang together, keeping their order."""
        groups: list[list[str]] = []
        rest = list(sections)
        while rest:
            group = [rest[0]]
            for name in group:
                targets = (border.target for border in self.out_of[name])
                group += [t for t in dict.fromkeys(targets) if t in rest and t not in group]
            groups.append([name for name in rest if name in group])
            rest = [name for name in rest if name not in group]
        return groups

    def _is_trailed(self, piece: Piece, joint: str, picture: Picture) -> bool:
        section = piece.section
        for _ in self._station.sections[section]:
            ways = piece.ways(joint)
            if isinstance(piece, Points):
                if (lie := picture.points[piece.name].position) is None:
                    return False
                if not (ways := tuple(way for way in ways if way.position is lie)):
                    return True
            joint = ways[0].joint
            beyond = self._station.beyond(joint, piece)
            if beyond is None or beyond.section != section:
                return False
            piece = beyond
        return False
