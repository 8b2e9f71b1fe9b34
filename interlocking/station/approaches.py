"""Finds the track behind a signal from which a train could not stop at it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from interlocking.station.braking import SHUNT_KMH, length_mm, limit_kmh, stopping_mm
from interlocking.station.plan import Piece, RouteKind, Signal, Station


class Step(NamedTuple):
    """One way through a piece behind a signal."""

    piece: Piece
    distance_mm: int  # from the signal to the nearer end of the piece
    limit_kmh: float
    far_joint: str

    @property
    def far_mm(self) -> int:
        return self.distance_mm + length_mm(self.piece)


def steps_behind(
    station: Station, signal: Signal, goes_on: Callable[[Step], bool]
) -> Iterator[Step]:
    """Nearest first, and each by its shortest way. The walk ends where `goes_on` says no."""
    order = count()  # pieces cannot be compared, so this settles a tie
    queue = [(0, next(order), station.first_piece(signal), signal.at)]
    seen = set()
    while queue:
        distance_mm, _, left, joint = heappop(queue)
        piece = station.beyond(joint, left)
        if piece is None or (piece, joint) in seen:
            continue
        seen.add((piece, joint))
        for far_joint, position in piece.ways(joint):
            step = Step(piece, distance_mm, limit_kmh(station, piece, position), far_joint)
            yield step
            if goes_on(step):
                heappush(queue, (step.far_mm, next(order), piece, far_joint))


class Approach(NamedTuple):
    length_mm: int  # the longest stopping distance of a train that is too near to stop
    speed_kmh: float  # of that train
    steps: tuple[Step, ...]

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.piece.section for step in self.steps))


def approach_behind(
    station: Station, signal: Signal, kind: RouteKind = "train", extra_s: float = 0.0
) -> Approach:
    """What the plan gives, whatever the signal's `approach` key says."""
    top_kmh = SHUNT_KMH if kind == "shunt" else station.top_speed_kmh
    farthest_mm = stopping_mm(top_kmh, extra_s)
    steps = list(steps_behind(station, signal, lambda step: step.far_mm < farthest_mm))
    speeds = ((step, min(step.limit_kmh, top_kmh)) for step in steps)
    too_near = (kmh for step, kmh in speeds if step.distance_mm < stopping_mm(kmh, extra_s))
    speed_kmh = max(too_near, default=0.0)
    needed_mm = stopping_mm(speed_kmh, extra_s)
    return Approach(needed_mm, speed_kmh, tuple(s for s in steps if s.distance_mm < needed_mm))


def approach_of(
    station: Station, signal: Signal, kind: RouteKind = "train", extra_s: float = 0.0
) -> tuple[str, ...]:
    """R8: the sections on which a train locks the signal's route, nearest first."""
    if signal.approach is not None:
        return signal.approach
    return approach_behind(station, signal, kind, extra_s).sections


def outer_approach_of(
    station: Station, signal: Signal, kind: RouteKind, crossings: Iterable[str]
) -> tuple[str, ...]:
    """R19: the sections on which a train closes those of a route's crossings that wait for one."""
    named = (station.crossings[name] for name in crossings)
    warning_s = max((station.warning_s(one) for one in named if one.strike_in), default=0.0)
    return approach_of(station, signal, kind, warning_s)
