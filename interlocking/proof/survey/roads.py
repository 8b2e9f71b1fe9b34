"""R19: the track from which a train reaches a level crossing within its warning time."""

from __future__ import annotations

from collections import defaultdict

from interlocking.station.braking import limit_kmh, running_ms
from interlocking.station.plan import Crossing, Piece, Points, Position, Station

# The points that a way enters by a leg, each with the position that lets a train come along it.
Legs = frozenset[tuple[str, Position]]


class Road:
    def __init__(self, station: Station, crossing: Crossing) -> None:
        self._station, self.crossing = station, crossing
        self.near: dict[str, set[Legs]] = defaultdict(set)  # each section, and the ways to it
        self.inside: dict[str, set[str]] = defaultdict(set)
        for name in crossing.sections:
            for piece in station.sections[name]:
                for joint in piece.joints:
                    self._walk(piece, joint)

    def outside(self, section: str) -> list[str]:
        nearer = {*self.inside[section], *self.crossing.sections}
        return [name for name in self._station.neighbours(section) if name not in nearer]

    def _walk(self, start: Piece, first: str) -> None:
        station, crossing = self._station, self.crossing
        warning_ms = 1000 * station.warning_s(crossing)
        stack: list[tuple[tuple[Piece, ...], str, Legs, int]] = [((start,), first, frozenset(), 0)]
        while stack:
            way, joint, legs, time_ms = stack.pop()
            piece = station.beyond(joint, way[-1])
            if piece is None or piece.section in crossing.sections or piece in way:
                continue
            if station.signal_into(joint, way[-1]) or time_ms >= warning_ms:
                continue
            if piece.section != way[-1].section:
                self.inside[piece.section].add(way[-1].section)
            for leave, position in piece.ways(joint):
                if isinstance(piece, Points) and position and joint != piece.toe:
                    legs |= {(piece.name, position)}
                self.near[piece.section].add(legs)
                more_ms = running_ms(piece, limit_kmh(station, piece, position))
                stack.append(((*way, piece), leave, legs, time_ms + more_ms))
