"""Lays track for a synthetic station, drawing it as it goes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Literal

from interlocking.station.plan import (
    XY,
    Crossing,
    Diamond,
    Label,
    Piece,
    Platform,
    Points,
    Signal,
    Station,
    Track,
)

STEP = 30  # half the track spacing: what one leg of points covers, along and across
SIDE_KMH = 40.0


@dataclass
class Works:
    """All that has been laid so far."""

    tracks: list[Track] = field(default_factory=list)
    points: dict[str, Points] = field(default_factory=dict)
    diamonds: list[Diamond] = field(default_factory=list)
    signals: dict[str, Signal] = field(default_factory=dict)
    ends: dict[str, Literal["line", "buffer"]] = field(default_factory=dict)
    crossings: dict[str, Crossing] = field(default_factory=dict)
    areas: dict[str, tuple[str, ...]] = field(default_factory=dict)
    single_lines: list[str] = field(default_factory=list)
    diagram: dict[str, XY] = field(default_factory=dict)
    labels: list[Label] = field(default_factory=list)
    platforms: list[Platform] = field(default_factory=list)
    # Track between places, with the joints that trains may enter it by.
    open_line: dict[Piece, tuple[str, ...]] = field(default_factory=dict)
    stubs: set[str] = field(default_factory=set)  # the buffers behind trap points
    _numbers: Iterator[int] = field(default_factory=lambda: count(1))

    def joint(self, x: float, y: float, name: str | None = None) -> str:
        name = name or f"j{next(self._numbers)}"
        self.diagram[name] = (x, y)
        return name

    def end(self, x: float, y: float, name: str, kind: Literal["line", "buffer"]) -> str:
        self.ends[name] = kind
        return self.joint(x, y, name)

    def add(self, signal: Signal) -> None:
        self.signals[signal.name] = signal

    def pair(self, one: str, other: str) -> None:
        self.points[one] = replace(self.points[one], paired=other)
        self.points[other] = replace(self.points[other], paired=one)

    @property
    def controllers(self) -> int:
        station = self.station("", 1)
        return len(
            [*self.signals, *self.points, *station.sections, *station.line_ends, *self.crossings]
        )

    def station(self, name: str, code: int) -> Station:
        return Station(
            name,
            code,
            tuple(self.tracks),
            self.points,
            tuple(self.diamonds),
            self.signals,
            self.ends,
            diagram=self.diagram,
            labels=tuple(self.labels),
            platforms=tuple(self.platforms),
            crossings=self.crossings,
            areas=self.areas,
            single_lines=tuple(self.single_lines),
        )


@dataclass
class Railhead:
    """The open end of a line. It advances to the right if `way` is 1, and to the left if -1.

    A `side` is 1 for down the diagram and -1 for up.
    """

    works: Works
    joint: str
    way: int
    section: str = ""  # the one last laid
    slope: int = 0  # the side that it is heading for, on a diagonal

    def ahead(self, along: float, across: float = 0) -> XY:
        x, y = self.works.diagram[self.joint]
        return x + self.way * along, y + across

    def run(self, section: str, to: str, length_m: float, speed_kmh: float | None = None) -> Track:
        """Plain track to a joint. From a diagonal, it bends where it reaches that joint's level."""
        rise = self.works.diagram[to][1] - self.ahead(0)[1]
        bends = (self.ahead(abs(rise), rise),) if rise else ()
        track = Track(section, (self.joint, to), length_m, speed_kmh, bends)
        self.works.tracks.append(track)
        self.joint, self.section, self.slope = to, section, 0
        return track

    def turnout(self, name: str, section: str, side: int, reach: float = 2 * STEP) -> Railhead:
        """Facing points. This goes on level from the normal leg, and the result from the other."""
        works, (x, y) = self.works, self.ahead(STEP, self.slope * STEP)
        normal = works.joint(x + self.way * reach, y)
        reverse = works.joint(x + self.way * STEP, y + side * STEP)
        works.points[name] = Points(name, section, self.joint, normal, reverse)
        works.diagram[name] = (x, y)
        self.joint, self.section, self.slope = normal, section, 0
        return Railhead(works, reverse, self.way, section, side)

    def merge(self, name: str, section: str, diagonal: Railhead) -> None:
        """Trailing points, at which a diagonal joins this line."""
        works, (x, y) = self.works, diagonal.ahead(STEP, diagonal.slope * STEP)
        toe = works.joint(x + self.way * STEP, y)
        works.points[name] = Points(name, section, toe, self.joint, diagonal.joint)
        works.diagram[name] = (x, y)
        self.joint, self.section = toe, section
