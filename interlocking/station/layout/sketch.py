"""A drawing in the making, and how a chain's joints are spread along the line that it takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import dist, sqrt

from interlocking.station.drawing import TRACK_SPACING
from interlocking.station.geometry import between
from interlocking.station.layout.chains import Chain, Node, Port
from interlocking.station.plan import XY, Station, Track

ROW = TRACK_SPACING / 2
# A signal's symbol and a margin. It stands beside the track, in rear of its joint.
SIGNAL_ROOM = 60.0
_SLANTED_LEG = ROW * sqrt(2)
_CLOSE = 1e-6


@dataclass
class Sketch:
    station: Station
    nodes: dict[Node, XY] = field(default_factory=dict)
    joints: dict[str, XY] = field(default_factory=dict)
    bends: dict[Track, tuple[XY, ...]] = field(default_factory=dict)  # from ends[0] to ends[1]

    def __post_init__(self) -> None:
        self._facing: dict[str, set[str]] = {}
        for signal in self.station.signals.values():
            self._facing.setdefault(signal.at, set()).add(signal.into)

    def leg_room(self, port: Port, slants: bool) -> float:
        """The level distance from a node, or from the end of its slant, to its joint."""
        piece, facing = port.node.piece, self._facing.get(port.joint, set())
        if piece is None or slants:
            return 0.0
        if facing - {piece.section}:
            return SIGNAL_ROOM if port.is_toe else SIGNAL_ROOM + ROW
        if facing:
            return 40.0 if port.is_toe else TRACK_SPACING
        return 20.0 if port.is_toe else ROW

    def track_rooms(self, joints: Sequence[str], tracks: Sequence[Track]) -> list[float]:
        """Long tracks are drawn longer, though far from to scale."""
        rooms = []
        for track, ends in zip(tracks, pairwise(joints), strict=True):
            room = 20.0
            if self.station.is_plain(track.section):
                share = track.length_m / self._section_length_m(track.section)
                whole = min(max(9 * sqrt(track.length_m / share), 50), 260)
                room = max(round(share * whole, -1), 10)
            if any(self._facing.get(joint, set()) - {track.section} for joint in ends):
                room = max(room, SIGNAL_ROOM)
            rooms.append(room)
        return rooms

    def room(self, chain: Chain, start_slants: bool, end_slants: bool) -> float:
        """The level length that a chain needs."""
        legs = self.leg_room(chain.start, start_slants) + self.leg_room(chain.end, end_slants)
        least = 0.0 if start_slants and end_slants else 40.0
        return max(legs + sum(self.track_rooms(chain.joints, chain.tracks)), least)

    def lay(
        self,
        corners: Sequence[XY],
        joints: Sequence[str],
        tracks: Sequence[Track],
        ports: tuple[Port | None, Port | None],
    ) -> None:
        """Spreads joints along a line. It begins and ends at a port's node, or else at a joint."""
        path = straightened(corners)
        marks = [0.0, *accumulate(dist(a, b) for a, b in pairwise(path))]
        rooms = self.track_rooms(joints, tracks)
        legs = []
        for side, port, (here, corner) in zip(
            (0, -1), ports, (path[:2], path[:-3:-1]), strict=True
        ):
            leg, straight = 0.0, dist(here, corner)
            if port and port.node.piece:
                leg = min(self.leg_room(port, slants=False), straight)
                if abs(here[1] - corner[1]) > _CLOSE:
                    turns = len(path) > 2
                    at_corner = turns and (port.joint in self._facing or not tracks)
                    leg = straight if at_corner else min(_SLANTED_LEG, straight)
                    if turns and rooms:
                        rooms[side] += straight - leg
            legs.append(leg)
        if not tracks and len(path) == 3:
            along = [marks[1]]
        else:
            along = self._spread(marks[-1], legs, rooms, tracks)
        for joint, distance in zip(joints, along, strict=True):
            self.joints.setdefault(joint, _point_at(path, marks, distance))
        for track, joint, (begin, end) in zip(tracks, joints, pairwise(along), strict=False):
            passed = [
                corner
                for corner, mark in zip(path, marks, strict=True)
                if begin + _CLOSE < mark < end - _CLOSE
            ]
            self.bends[track] = tuple(passed if joint == track.ends[0] else reversed(passed))

    def _spread(
        self, total: float, legs: list[float], rooms: list[float], tracks: Sequence[Track]
    ) -> list[float]:
        if not tracks:
            return [total * legs[0] / sum(legs) if sum(legs) else 0.0]
        spare = total - sum(legs) - sum(rooms)
        if spare < 0:
            # Legs keep their length if they can, since a leg must not be drawn round a corner.
            if sum(legs) > 0.7 * total:
                legs = [leg * 0.7 * total / sum(legs) for leg in legs]
            rooms = [room * (total - sum(legs)) / sum(rooms) for room in rooms]
        else:
            plain = [self.station.is_plain(track.section) for track in tracks]
            pull = [t.length_m * (p or not any(plain)) for t, p in zip(tracks, plain, strict=True)]
            rooms = [r + spare * p / sum(pull) for r, p in zip(rooms, pull, strict=True)]
        return list(accumulate(rooms, initial=legs[0]))

    def _section_length_m(self, section: str) -> float:
        return sum(piece.length_m for piece in self.station.sections[section])


def straightened(corners: Sequence[XY]) -> list[XY]:
    """The same line without repeated points, or corners at which it does not turn."""
    path = [corners[0]]
    for x, y in corners[1:]:
        if dist(path[-1], (x, y)) < _CLOSE:
            continue
        if len(path) > 1:
            (x0, y0), (x1, y1) = path[-2:]
            onwards = (x1 - x0) * (x - x1) + (y1 - y0) * (y - y1) > 0
            if onwards and abs((x1 - x0) * (y - y1) - (y1 - y0) * (x - x1)) < _CLOSE:
                path.pop()
        path.append((x, y))
    return path if len(path) > 1 else path * 2


def _point_at(path: list[XY], marks: list[float], distance: float) -> XY:
    for (a, b), (begin, end) in zip(pairwise(path), pairwise(marks), strict=True):
        if distance < end:
            x, y = between(a, b, (distance - begin) / (end - begin))
            return round(x, 2), round(y, 2)
    return path[-1]
