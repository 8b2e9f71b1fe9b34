"""Finds the ways on which a train can come to a level crossing with no signal before it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.station.braking import limit_kmh, running_ms
from interlocking.station.plan import Crossing, Piece, Points, Position, Station

MAX_WAYS = 100_000  # ways double with each pair of crossovers


class NearWay(NamedTuple):
    """A way from the crossing outwards, as far as one piece."""

    pieces: tuple[Piece, ...]
    inside: str  # the section that its last piece is entered from, perhaps its own
    # How the points must lie at which a train on it could turn off.
    facing: tuple[tuple[str, Position], ...]
    far_joint: str
    time_ms: int  # from the far joint to the crossing

    @property
    def section(self) -> str:
        return self.pieces[-1].section


def borders(station: Station, crossing: Crossing) -> Iterator[tuple[Piece, str]]:
    """Each joint by which a train can enter a section of the crossing, with the piece there."""
    for section in crossing.sections:
        for piece in station.sections[section]:
            for joint in piece.joints:
                outer = station.beyond(joint, piece)
                if outer is None or outer.section not in crossing.sections:
                    yield piece, joint


def near_ways(station: Station, crossing: Crossing) -> list[NearWay]:
    warning_ms = round(1000 * station.warning_s(crossing))
    stack = [(piece, NearWay((), "", (), joint, 0)) for piece, joint in borders(station, crossing)]
    found: list[NearWay] = []
    while stack:
        left, way = stack.pop()
        joint = way.far_joint
        piece = station.beyond(joint, left)
        if piece is None or station.signal_into(joint, left) or way.time_ms >= warning_ms:
            continue
        if piece.section in crossing.sections or piece in way.pieces:
            continue
        for far_joint, position in piece.ways(joint):
            facing = way.facing
            if isinstance(piece, Points) and position is not None and joint != piece.toe:
                facing = (*facing, (piece.name, position))
            time_ms = way.time_ms + running_ms(piece, limit_kmh(station, piece, position))
            found.append(NearWay((*way.pieces, piece), left.section, facing, far_joint, time_ms))
            stack.append((piece, found[-1]))
        if len(found) > MAX_WAYS:
            cause = f"too many ways lead to crossing {crossing.name} with no signal on them"
            raise InputError(Problem(cause, "Add signals, or shorten its 'warning'."))
    return found


def near_sections(station: Station, crossing: Crossing) -> list[str]:
    return sorted({way.section for way in near_ways(station, crossing)})
