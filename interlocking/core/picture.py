"""The state of the station as both cores report it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from interlocking.station.plan import Aspect, Position, RouteKind


@dataclass(frozen=True, slots=True)
class SectionState:
    known: bool
    occupied: bool
    locked: RouteKind | None
    releasing: bool


@dataclass(frozen=True, slots=True)
class PointsState:
    known: bool
    position: Position | None  # None: not detected
    moving: bool
    locked: bool  # reserved or locked, for a route or its flank
    guarding: bool
    failed: bool


@dataclass(frozen=True, slots=True)
class SignalState:
    known: bool
    aspect: Aspect
    failed_lamps: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class RouteState:
    whole: bool
    called: bool  # the signal will clear when it can
    open: bool
    cancelling: bool
    auto: bool


@dataclass(frozen=True, slots=True)
class Picture:
    restart_hold: bool
    resume_asked: bool
    sections: Mapping[str, SectionState]
    points: Mapping[str, PointsState]
    signals: Mapping[str, SignalState]
    routes: Mapping[str, RouteState]  # the active ones only
