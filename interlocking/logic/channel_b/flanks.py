"""Finds the points and the track that keep other movements off the side of one train route."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.paths import Path
from interlocking.station.plan import (
    FlankOverride,
    Overlap,
    Piece,
    Points,
    Position,
    RouteKey,
    Station,
)

Lie = tuple[str, Position]  # of a drive


class Claim(NamedTuple):
    """A route wants these points in this position for as long as it holds this section."""

    points: str
    position: Position
    section: str


class _Finding(NamedTuple):
    """The result of the search from one joint."""

    claims: list[Claim]
    passed: list[str]  # the sections of the pieces that it went through
    met_yielded: bool
    waiting: set[str]  # plain sections in which a train may wait at a signal that the search passes


def path_claims(path: Path) -> list[Claim]:
    return [
        Claim(piece.name, position, piece.section)
        for piece, _, _, position in path
        if isinstance(piece, Points) and position
    ]


def lies(station: Station, needs: Iterable[Claim | tuple[str, Position]]) -> set[Lie]:
    return {(station.drive_of[need[0]], need[1]) for need in needs}


def opposites(given: Iterable[Lie]) -> set[Lie]:
    return {(drive, position.other) for drive, position in given}


class Flank:
    def __init__(
        self,
        station: Station,
        key: RouteKey,
        path: Path,
        overlap: Overlap,
        overrides: Sequence[FlankOverride],
    ) -> None:
        self.station, self.key, self.path = station, key, path
        self.track = {*(passage.piece.section for passage in path), *overlap.sections}
        last = path[-1].piece.section
        self._held = [Claim(*need, last) for each in overrides for need in each.hold.items()]
        self._clear = [section for each in overrides for section in each.clear]
        self._on_route = {passage.piece for passage in path}
        # What it needs whatever the searches find.
        self.own = lies(station, [*path_claims(path), *self._held])
        self.overlap = lies(station, overlap.points)
        self._yielded: set[str] = set()
        self._findings: list[_Finding] = []
        self.searched: set[Lie] = set()
        self.give_up(station.drive_of[points] for each in overrides for points in each.without)

    def give_up(self, drives: Iterable[str]) -> None:
        """Yields these drives for good, and searches afresh."""
        self._yielded.update(drives)
        barred = opposites(self.own | self.overlap)
        while True:
            self._findings = [
                self._search(piece, joint, barred)
                for piece, way_in, way_out, _ in self.path
                for joint in piece.joints
                if joint not in (way_in, way_out)
            ]
            self.searched = lies(self.station, (c for each in self._findings for c in each.claims))
            torn = self.searched & opposites(self.searched)
            if not torn:
                return
            barred |= torn

    def claims(self) -> list[Claim]:
        found = (claim for each in self._findings for claim in each.claims)
        return list(dict.fromkeys((*found, *self._held)))

    def space(self) -> list[str]:
        """R23: the track between the route and its next protection."""
        station = self.station
        beside = (
            name
            for each in self._findings
            for name in each.passed
            if station.flank_clear or (each.met_yielded and name not in each.waiting)
        )
        found = dict.fromkeys((*beside, *self._clear))
        berth = station.approach(station.signals[self.key.entry])
        return [name for name in found if name not in self.track and name != berth]

    def _search(self, start: Piece, start_joint: str, barred: set[Lie]) -> _Finding:
        station = self.station
        claims, passed, met_yielded = [], [], False
        waiting = set()
        seen: set[tuple[Piece, str]] = set()
        todo = [(start, start_joint)]
        while todo:
            left, joint = place = todo.pop()
            piece = station.beyond(joint, left)
            if piece is None or place in seen or station.signal_into(joint, left):
                continue
            seen.add(place)
            if station.signal_into(joint, piece) and station.is_plain(left.section):
                waiting.add(left.section)
            if piece in self._on_route:
                continue
            if isinstance(piece, Points) and joint != piece.toe:
                drive = station.drive_of[piece.name]
                away = Position.REVERSE if joint == piece.normal else Position.NORMAL
                if drive in self._yielded:
                    met_yielded = True
                elif (drive, away) not in barred:
                    claims.append(Claim(piece.name, away, start.section))
                    continue
            passed.append(piece.section)
            todo += [(piece, way.joint) for way in piece.ways(joint)]
        return _Finding(claims, passed, met_yielded, waiting)
