"""Finds the points that turn other movements away from a train route's side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from interlocking.station.overlaps import overlap_of
from interlocking.station.plan import Diamond, Piece, Points, Position, Station
from interlocking.station.routes import Path


@dataclass
class Flank:
    # (points, position) -> the route's sections that they protect
    held: dict[tuple[str, Position], list[str]] = field(default_factory=dict)
    # (section, joint): a vehicle can run from that joint into the section unhindered
    open: list[tuple[str, str]] = field(default_factory=list)


def flank_of(station: Station, path: Path) -> Flank:
    unholdable: set[str] = set()
    while True:
        flank = _walk(station, path, unholdable)
        needs = {(station.drive_of[name], position) for name, position in flank.held}
        both_ways = {drive for drive, position in needs if (drive, position.other) in needs}
        if not both_ways:
            return flank
        unholdable |= both_ways


def _unused_joints(path: Path) -> Iterator[tuple[Piece, str]]:
    for piece, enter, leave, _ in path.passages:
        if isinstance(piece, Points | Diamond):
            yield from ((piece, joint) for joint in piece.joints if joint not in (enter, leave))


def _walk(station: Station, path: Path, unholdable: set[str]) -> Flank:
    own = {passage.piece for passage in path.passages}
    needs = (*overlap_of(station, path).points, *path.points.items())
    lie = {station.drive_of[name]: position for name, position in needs}
    flank = Flank()
    for start in _unused_joints(path):
        section = start[0].section
        stack, seen = [start], set()
        while stack:
            piece, joint = leaving = stack.pop()
            if leaving in seen or station.signal_into(joint, piece):
                continue
            seen.add(leaving)
            ahead = station.beyond(joint, piece)
            if ahead is None:
                # A stub inside the section is watched by the section's own detector.
                if station.ends[joint] == "line" or piece.section != section:
                    flank.open.append((section, joint))
                continue
            if ahead in own:
                if joint == path.passages[-1].leave:
                    flank.open.append((section, joint))
                continue
            if isinstance(ahead, Points) and joint != ahead.toe:
                away = Position.REVERSE if joint == ahead.normal else Position.NORMAL
                drive = station.drive_of[ahead.name]
                if drive not in unholdable and lie.get(drive, away) is away:
                    protected = flank.held.setdefault((ahead.name, away), [])
                    if section not in protected:
                        protected.append(section)
                    continue
            stack += [(ahead, way.joint) for way in ahead.ways(joint)]
    return flank
