"""The state of the station as both cores report it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from interlocking.core.commands import Command
from interlocking.link.wiring import Element
from interlocking.station.plan import Aspect, Position, RouteKind

CountdownKind = Literal[
    "cancel",
    "overlap",
    "release",
    "call-on",
    "call-cancel",
    "restart-hold",
    "confirm",
    "running-in",
]


class Countdown(NamedTuple):
    kind: CountdownKind
    # A route (cancel, overlap), a section (release), a signal (call-on, running-in), or nothing.
    name: str
    left_s: int
    total_s: int


@dataclass(frozen=True, slots=True)
class SectionState:
    known: bool
    occupied: bool
    locked: RouteKind | None
    releasing: bool  # by a cancel or by artificial release
    freeing: bool = False  # by artificial release
    overlap: bool = False
    blocked: bool = False


@dataclass(frozen=True, slots=True)
class PointsState:
    known: bool
    position: Position | None  # None: not detected
    moving: bool
    locked: bool  # reserved or locked, for a route or its flank
    guarding: bool
    failed: bool
    blocked: bool = False
    local: bool = False


@dataclass(frozen=True, slots=True)
class SignalState:
    known: bool
    aspect: Aspect
    failed_lamps: tuple[str, ...]
    blocked: bool = False
    call_on_locked: bool = False  # a call-on from it still holds sections


@dataclass(frozen=True, slots=True)
class RouteState:
    whole: bool
    called: bool  # the signal will clear when it can
    open: bool
    cancelling: bool
    auto: bool
    awaiting: bool = False  # the signal stays at stop until a train strikes in


@dataclass(frozen=True, slots=True)
class CrossingState:
    known: bool
    barriers: Literal["down", "up", "moving"]
    shut: bool  # by command
    forced_open: bool
    ordered: Literal["down", "up"] = "down"  # where the cores want the barriers


@dataclass(frozen=True, slots=True)
class LineState:
    """A single line."""

    known: bool
    offered: bool
    given: bool


@dataclass(frozen=True, slots=True)
class Picture:
    restart_hold: bool
    asked: Command | None  # the critical command that waits for `confirm`
    sections: Mapping[str, SectionState]
    points: Mapping[str, PointsState]
    signals: Mapping[str, SignalState]
    routes: Mapping[str, RouteState]  # the active ones only
    crossings: Mapping[str, CrossingState]
    lines: Mapping[str, LineState]
    areas: Mapping[str, bool]  # whether each is under local control
    countdowns: tuple[Countdown, ...] = ()
    # The controllers that have found a fault in themselves, and those whose power is cut.
    faulty: tuple[Element, ...] = ()
    power_cut: tuple[Element, ...] = ()
    # R21: each line, with the ends towards which a train may be running on it.
    directions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    served: tuple[str, ...] = ()  # R18: the routes whose overlap is an onward route
