"""Finds the points that keep other movements off the side of a train route."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from interlocking.logic.channel_b.paths import Path
from interlocking.station.plan import Overlap, Piece, Points, Position, Station


class Claim(NamedTuple):
    """A route wants these points in this position for as long as it holds this section."""

    points: str
    position: Position
    section: str


def path_claims(path: Path) -> list[Claim]:
    return [
        Claim(piece.name, position, piece.section)
        for piece, _, _, position in path
        if isinstance(piece, Points) and position
    ]


def flank_claims(station: Station, path: Path, overlap: Overlap) -> list[Claim]:
    def lies(claims: list[Claim]) -> set[tuple[str, Position]]:
        return {(station.drive_of[claim.points], claim.position) for claim in claims}

    on_route = {passage.piece for passage in path}
    barred = {(drive, position.other) for drive, position in lies(path_claims(path))}
    barred |= {(station.drive_of[points], position.other) for points, position in overlap.points}
    while True:
        claims = [
            claim
            for piece, way_in, way_out, _ in path
            for joint in piece.joints
            if joint not in (way_in, way_out)
            for claim in _search(station, piece, joint, on_route, barred)
        ]
        asked = lies(claims)
        torn = {(drive, position) for drive, position in asked if (drive, position.other) in asked}
        if not torn:
            return claims
        barred |= torn


def _search(
    station: Station,
    start: Piece,
    start_joint: str,
    on_route: set[Piece],
    barred: set[tuple[str, Position]],
) -> Iterator[Claim]:
    seen: set[tuple[Piece, str]] = set()
    todo = [(start, start_joint)]
    while todo:
        left, joint = place = todo.pop()
        piece = station.beyond(joint, left)
        if place in seen or piece is None or piece in on_route or station.signal_into(joint, left):
            continue
        seen.add(place)
        if isinstance(piece, Points) and joint != piece.toe:
            away = Position.REVERSE if joint == piece.normal else Position.NORMAL
            if (station.drive_of[piece.name], away) not in barred:
                yield Claim(piece.name, away, start.section)
                continue
        todo += [(piece, way.joint) for way in piece.ways(joint)]
