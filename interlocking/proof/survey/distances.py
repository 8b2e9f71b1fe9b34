"""How far trains need to stop: the track behind a signal, and the room beyond it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from interlocking.proof.survey.paths import Leg
from interlocking.station.braking import SHUNT_KMH, braking_mm, length_mm, limit_kmh, stopping_mm
from interlocking.station.plan import Piece, Position, Signal, Station

_ROUNDING_MM = 10_000


class Step(NamedTuple):
    """One way through a piece behind a signal."""

    leg: Leg  # as a train runs towards the signal
    distance_mm: int  # the least length of track between it and the signal


def steps_behind(station: Station, signal: Signal, within_mm: float = inf) -> Iterator[Step]:
    """The nearest come first."""
    order, seen = count(), set()
    # Each holds the piece that a train runs into, and the joint by which it does.
    queue: list[tuple[int, int, Piece, str]] = [(0, -1, station.first_piece(signal), signal.at)]
    while queue and queue[0][0] < within_mm:
        distance_mm, _, ahead, joint = heappop(queue)
        piece = station.beyond(joint, ahead)
        if piece is None or (piece, joint) in seen:
            continue
        seen.add((piece, joint))
        for far, position in piece.ways(joint):
            yield Step(Leg(piece, far, joint, position), distance_mm)
            heappush(queue, (distance_mm + length_mm(piece), next(order), piece, far))


def approach_of(
    station: Station, signal: Signal, is_train: bool, warning_s: float = 0.0
) -> tuple[str, ...]:
    """R8: the sections from which a train could not stop. With a warning time, the outer ones."""
    if signal.approach is not None:
        return signal.approach
    top_kmh = station.top_speed_kmh if is_train else SHUNT_KMH
    steps = list(steps_behind(station, signal, stopping_mm(top_kmh, warning_s)))
    length = 0
    for leg, distance_mm in steps:
        needed_mm = stopping_mm(min(speed_of(station, leg), top_kmh), warning_s)
        if distance_mm < needed_mm:
            length = max(length, needed_mm)
    return tuple(dict.fromkeys(leg.piece.section for leg, mm in steps if mm < length))


def speed_of(station: Station, leg: Leg) -> float:
    return limit_kmh(station, leg.piece, leg.position)


def needed_at(station: Station, signal: Signal) -> int:
    """R9: the braking distance of a train that passes the signal at full speed."""
    first = station.first_piece(signal)
    behind = station.beyond(signal.at, first) or first
    return braking_mm(limit_kmh(station, behind, Position.NORMAL))


def needed_after(station: Station, legs: Sequence[Leg], needed_mm: int) -> int:
    """What is left of a braking distance at the end of a route. Zero if the route is enough."""
    for leg in legs:
        needed_mm = min(needed_mm, braking_mm(speed_of(station, leg))) - length_mm(leg.piece)
    return max(-(-needed_mm // _ROUNDING_MM) * _ROUNDING_MM, 0)
