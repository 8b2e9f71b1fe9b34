"""The track plan: a valid station as plain data, and the ways through it.

Pieces meet at joints. A movement is described by the piece it enters and the joint it enters by.
"""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple

from interlocking.station.digest import digest_of

CYCLE_MS = 100
MAX_CODE = 65535  # of a station
_DOWN_BEFORE_TRAIN_S = 15.0

XY = tuple[float, float]
RouteKind = Literal["train", "shunt"]


def cycles(seconds: float) -> int:
    """Whole cycles, rounded up so that no delay runs short."""
    return -(-round(seconds * 1000) // CYCLE_MS)


def code_for(title: str) -> int:
    """A code for a station that was given none."""
    return zlib.crc32(title.encode()) % MAX_CODE + 1


class Position(StrEnum):
    NORMAL = "normal"
    REVERSE = "reverse"

    @property
    def other(self) -> Position:
        return Position.REVERSE if self is Position.NORMAL else Position.NORMAL


class Lamp(StrEnum):
    RED = "red"
    YELLOW = "yellow"
    SECOND_YELLOW = "second-yellow"
    GREEN = "green"
    WHITE = "white"
    BLUE = "blue"


class Aspect(StrEnum):
    STOP = "stop"
    DARK = "dark"
    WHITE = "white"
    CALL_ON = "call-on"
    YELLOW = "yellow"
    FLASHING_YELLOW = "flashing-yellow"
    GREEN = "green"
    YELLOW_YELLOW = "yellow-yellow"
    FLASHING_YELLOW_YELLOW = "flashing-yellow-yellow"

    @property
    def is_main_proceed(self) -> bool:
        return self not in (Aspect.STOP, Aspect.DARK, Aspect.WHITE, Aspect.CALL_ON)


class Way(NamedTuple):
    """One way through a piece: where it comes out, and how points must lie for it."""

    joint: str
    position: Position | None = None


@dataclass(frozen=True, eq=False)
class Track:
    section: str
    ends: tuple[str, str]
    length_m: float
    speed_kmh: float | None = None
    bends: tuple[XY, ...] = ()  # corners of the drawn line, from ends[0] to ends[1]
    single_line: bool | None = None  # R21: whether its line has a direction; None: by its shape

    @property
    def joints(self) -> tuple[str, ...]:
        return self.ends

    def ways(self, joint: str) -> tuple[Way, ...]:
        return (Way(self.ends[joint == self.ends[0]]),)


@dataclass(frozen=True, eq=False)
class Points:
    name: str
    section: str
    toe: str
    normal: str
    reverse: str
    length_m: float = 50.0
    paired: str | None = None  # always set on both of a pair
    speed_kmh: float | None = None
    reverse_speed_kmh: float = 40.0
    ref: str | None = None
    # R17: where a vehicle could stand foul of a movement over the points in that position.
    fouling: Mapping[Position, tuple[str, ...]] = field(default_factory=dict)
    trap: bool | None = None  # R24: lying normal, they catch a runaway; None: by the plan's shape
    returns: bool = False  # R24: they go back to normal by themselves

    @property
    def joints(self) -> tuple[str, ...]:
        return (self.toe, self.normal, self.reverse)

    def leg(self, position: Position) -> str:
        return self.normal if position is Position.NORMAL else self.reverse

    def ways(self, joint: str) -> tuple[Way, ...]:
        if joint == self.toe:
            return (Way(self.normal, Position.NORMAL), Way(self.reverse, Position.REVERSE))
        return (Way(self.toe, Position.NORMAL if joint == self.normal else Position.REVERSE),)


@dataclass(frozen=True, eq=False)
class Diamond:
    section: str
    ends: tuple[tuple[str, str], tuple[str, str]]  # each pair is one arm, straight across
    length_m: float = 50.0
    speed_kmh: float | None = None
    # R17: for each arm, where a vehicle could stand foul of a movement along it.
    fouling: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())

    @property
    def joints(self) -> tuple[str, ...]:
        return (*self.ends[0], *self.ends[1])

    def fouled_by(self, joint: str) -> tuple[str, ...]:
        """The fouling sections of the arm that has this joint."""
        return self.fouling[joint in self.ends[1]]

    def ways(self, joint: str) -> tuple[Way, ...]:
        arm = self.ends[joint in self.ends[1]]
        return (Way(arm[joint == arm[0]]),)


Piece = Track | Points | Diamond


@dataclass(frozen=True)
class Overlap:
    """R18: the track beyond a signal that is kept for a train that fails to stop at it."""

    sections: tuple[str, ...]  # in order, from the signal
    points: tuple[tuple[str, Position], ...] = ()  # all those on the way through them


@dataclass(frozen=True)
class Crossing:
    """R19: a level crossing."""

    name: str
    sections: tuple[str, ...]  # one for each track that the road crosses
    at: XY | None = None  # on the diagram
    warning_s: float | None = None  # see `Station.warning_s`
    strike_in: bool = False  # a route over it leaves it open until a train comes


@dataclass(frozen=True)
class Signal:
    name: str
    at: str  # a joint between two sections, or an end of the plan
    into: str
    kind: Literal["main", "shunt"] = "main"
    shunt: bool = False
    call_on: bool = False
    automatic: bool = False
    ref: str | None = None
    overlap: Overlap | None = None
    approach: tuple[str, ...] | None = None  # R8: in place of the sections that the plan gives

    @property
    def is_main(self) -> bool:
        return self.kind == "main"

    @property
    def starts_shunts(self) -> bool:
        return self.shunt or not self.is_main

    @property
    def stop_lamp(self) -> Lamp:
        return Lamp.RED if self.is_main else Lamp.BLUE

    @property
    def lamps(self) -> tuple[Lamp, ...]:
        if not self.is_main:
            return (Lamp.BLUE, Lamp.WHITE)
        white = (Lamp.WHITE,) if self.shunt or self.call_on else ()
        return (Lamp.RED, Lamp.YELLOW, Lamp.SECOND_YELLOW, Lamp.GREEN, *white)


@dataclass(frozen=True)
class ListedRoute:
    """A line of the station file's `routes`."""

    entry: str
    exit: str
    kind: RouteKind | None = None
    points: Mapping[str, Position] = field(default_factory=dict)


@dataclass(frozen=True)
class FlankOverride:
    """A line of the station file's `flanks`: a change to the flank of some train routes."""

    entry: str
    exit: str | None = None  # None: every train route from the entry
    without: tuple[str, ...] = ()  # points that are not held, so that the search goes on
    hold: Mapping[str, Position] = field(default_factory=dict)  # points that are held as well
    clear: tuple[str, ...] = ()  # sections that are added to the flank space


@dataclass(frozen=True)
class RouteKey:
    """All that the two channels share about a route."""

    name: str
    kind: RouteKind
    entry: str
    exit: str  # a signal or an end
    # The facing points at which the other leg also leads to the exit.
    choices: tuple[tuple[str, Position], ...] = ()
    # The exit is an opposing main signal, which keeps a shunt movement off the line.
    at_limit: bool = False


@dataclass(frozen=True)
class Timings:
    settle_s: float = 5.0
    throw_limit_s: float = 12.0
    cancel_short_s: float = 6.0
    cancel_train_s: float = 180.0
    cancel_shunt_s: float = 60.0
    restart_hold_s: float = 180.0
    confirm_s: float = 10.0
    release_s: float = 180.0
    call_on_s: float = 60.0
    overlap_s: float = 60.0
    ride_through_s: float = 0.5  # of a dip in a core's supply
    throw_s: float = 4.0  # how long the simulated blades take
    barriers_s: float = 15.0  # how long a simulated crossing takes to close
    trap_return_s: float = 30.0


@dataclass(frozen=True)
class Label:
    text: str
    at: XY


@dataclass(frozen=True)
class Platform:
    corners: tuple[XY, XY]


@dataclass(frozen=True, eq=False)
class Station:
    name: str
    code: int
    tracks: tuple[Track, ...]
    points: Mapping[str, Points]
    diamonds: tuple[Diamond, ...]
    signals: Mapping[str, Signal]
    ends: Mapping[str, Literal["line", "buffer"]]
    listed_routes: tuple[ListedRoute, ...] | None = None
    timings: Timings = Timings()
    speed_kmh: float = 100.0  # for pieces that state none
    diagram: Mapping[str, XY] = field(default_factory=dict)  # y grows downwards
    labels: tuple[Label, ...] = ()
    platforms: tuple[Platform, ...] = ()
    crossings: Mapping[str, Crossing] = field(default_factory=dict)
    # R20: each area of local control, with its points. No drive is in two.
    areas: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    single_lines: tuple[str, ...] = ()  # R21: line ends where the neighbour offers trains
    sighting_m: float = 400.0  # from how far a driver can read a signal
    flanks: tuple[FlankOverride, ...] = ()
    flank_clear: bool = False  # every flank space must be clear

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        return (*self.tracks, *self.points.values(), *self.diamonds)

    @cached_property
    def sections(self) -> Mapping[str, tuple[Piece, ...]]:
        found: dict[str, tuple[Piece, ...]] = {}
        for piece in self.pieces:
            found[piece.section] = (*found.get(piece.section, ()), piece)
        return found

    @cached_property
    def joints(self) -> Mapping[str, tuple[Piece, ...]]:
        found: dict[str, tuple[Piece, ...]] = {}
        for piece in self.pieces:
            for joint in piece.joints:
                found[joint] = (*found.get(joint, ()), piece)
        return found

    @cached_property
    def top_speed_kmh(self) -> float:
        return max(piece.speed_kmh or self.speed_kmh for piece in self.pieces)

    @cached_property
    def line_ends(self) -> tuple[str, ...]:
        return tuple(name for name, kind in self.ends.items() if kind == "line")

    @cached_property
    def drives(self) -> Mapping[str, tuple[Points, ...]]:
        """Points that move together, one or a pair, under the name of the first."""
        found: dict[str, tuple[Points, ...]] = {}
        for points in self.points.values():
            name = points.paired if points.paired in found else points.name
            found[name] = (*found.get(name, ()), points)
        return found

    @cached_property
    def drive_of(self) -> Mapping[str, str]:
        return {points.name: name for name, drive in self.drives.items() for points in drive}

    @cached_property
    def crossings_on(self) -> Mapping[str, tuple[str, ...]]:
        """The level crossings on each section that has any."""
        found: dict[str, tuple[str, ...]] = {}
        for crossing in self.crossings.values():
            for section in crossing.sections:
                found[section] = (*found.get(section, ()), crossing.name)
        return found

    @cached_property
    def fouled_pieces(self) -> Mapping[str, tuple[tuple[Piece, Position | None], ...]]:
        """For each fouling section, the points with their position, and diamonds, that name it."""
        named: list[tuple[Piece, Position | None, tuple[str, ...]]] = []
        for points in self.points.values():
            named += [(points, lie, sections) for lie, sections in points.fouling.items()]
        named += [(one, None, (*one.fouling[0], *one.fouling[1])) for one in self.diamonds]
        found: dict[str, tuple[tuple[Piece, Position | None], ...]] = {}
        for piece, lie, sections in named:
            for section in sections:
                found[section] = (*found.get(section, ()), (piece, lie))
        return found

    @cached_property
    def _signals_by_place(self) -> Mapping[tuple[str, str], Signal]:
        return {(signal.at, signal.into): signal for signal in self.signals.values()}

    def beyond(self, joint: str, piece: Piece) -> Piece | None:
        """The piece on the other side of a joint; None at an end of the plan."""
        for other in self.joints[joint]:
            if other is not piece:
                return other
        return None

    def signal_into(self, joint: str, piece: Piece) -> Signal | None:
        """The signal that a movement meets as it enters a piece by a joint."""
        return self._signals_by_place.get((joint, piece.section))

    def first_piece(self, signal: Signal) -> Piece:
        return next(piece for piece in self.joints[signal.at] if piece.section == signal.into)

    def approach(self, signal: Signal) -> str | None:
        """The signal's berth: the one section in rear of it, with which its approach begins."""
        piece = self.beyond(signal.at, self.first_piece(signal))
        return piece.section if piece else None

    def warning_s(self, crossing: Crossing) -> float:
        """How long before the fastest train a crossing starts to close."""
        return crossing.warning_s or self.timings.barriers_s + _DOWN_BEFORE_TRAIN_S

    def is_trap(self, points: Points) -> bool:
        """Unless the file says, the normal leg leads to a buffer over track with no signal."""
        if points.trap is not None or points.returns:
            return points.trap or points.returns
        joint = points.normal
        piece: Piece = points
        while not self.signal_into(joint, piece):
            ahead = self.beyond(joint, piece)
            if ahead is None:
                return self.ends[joint] == "buffer"
            if not isinstance(ahead, Track) or self.signal_into(joint, ahead):
                return False
            joint, piece = ahead.ways(joint)[0].joint, ahead
        return False

    def neighbours(self, section: str) -> tuple[str, ...]:
        """The other sections that share a joint with it."""
        joints = (joint for piece in self.sections[section] for joint in piece.joints)
        met = (piece.section for joint in joints for piece in self.joints[joint])
        return tuple(name for name in dict.fromkeys(met) if name != section)

    def is_plain(self, section: str) -> bool:
        """The section holds neither points nor a diamond."""
        return all(isinstance(piece, Track) for piece in self.sections[section])

    @cached_property
    def digest(self) -> str:
        """Identifies the plan, apart from its lengths, its speeds and its drawing."""
        return digest_of(self)
