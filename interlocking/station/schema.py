"""The entries of a station file.

Every field has a default, even one that the file must give. A value that is missing or wrong is
reported and left at its default, so that the rest of the entry can still be checked.
"""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, InstanceOf

from interlocking.station import plan
from interlocking.station.plan import MAX_CODE

FORMAT = 1
MAX_NAME = 64
MAX_TEXT = 200
UNKNOWN = ""  # stands in for a name that could not be read; no real name is empty

_UNSEEN = ("Cc", "Cf", "Cs", "Zl", "Zp")
_JOINERS = "\u200c\u200d"  # part of the spelling in some scripts


class Flaw(ValueError):
    """A validator's own cause and mend."""


def _text(limit: int) -> AfterValidator:
    def check(text: str) -> str:
        if not text.strip():
            raise Flaw("is empty", "Give it a value, in quotes if it starts with '#' or '&'.")
        if len(text) > limit:
            raise Flaw(f"is over the limit of {limit} characters", "Shorten it.")
        for letter in "" if text.isprintable() else text:
            if unicodedata.category(letter) in _UNSEEN and letter not in _JOINERS:
                cause = f"holds a control or invisible character (U+{ord(letter):04X})"
                raise Flaw(cause, "Type the value again.")
        return text

    return AfterValidator(check)


def _fold(word: Any) -> Any:
    return word.strip().casefold() if isinstance(word, str) else word


def _listed(names: Any) -> Any:
    """One name needs no brackets, and nothing after the key is no names."""
    return names if not isinstance(names, str) else [names] if names else []


AnyCase = BeforeValidator(_fold)
Name = Annotated[str, _text(MAX_NAME), Field(description="a name")]
Text = Annotated[str, _text(MAX_TEXT), Field(description="one line of text")]
Names = Annotated[tuple[Name, ...], BeforeValidator(_listed)]
Lie = Annotated[plan.Position, AnyCase]
Flag = Annotated[bool, Field(description="true or false")]
Length = Annotated[
    float, Field(gt=0, le=1e6, description="metres, above 0 and up to 1000000, such as 850 or 42.5")
]
Speed = Annotated[float, Field(ge=1, le=600, description="km/h, from 1 to 600")]
Short = Annotated[float, Field(ge=0.1, le=120, description="seconds, from 0.1 to 120")]
Long = Annotated[float, Field(ge=0.1, le=3600, description="seconds, from 0.1 to 3600")]
Coordinate = Annotated[float, Field(ge=-1e6, le=1e6)]
XY = Annotated[tuple[Coordinate, Coordinate], Field(description="two numbers, such as [12, 3]")]
_NO_JOINTS = (UNKNOWN, UNKNOWN)
_ORIGIN = (0.0, 0.0)
_POSITIONS = "positions, such as {1: normal, 3: reverse}"
_SECTIONS = "a list of sections, such as [2SP, 4SP]"


@dataclass
class Place:
    """Where an entry and its keys stand, and which of them could not be read."""

    line: int = 1
    keys: dict[str, int] = field(default_factory=dict)
    flawed: set[str] = field(default_factory=set)

    def of(self, key: str) -> int:
        return self.keys.get(key, self.line)


class Entry(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)
    noun: ClassVar[str]
    needs: ClassVar[tuple[str, ...]] = ()

    place: InstanceOf[Place] = Field(default_factory=Place)


class Heading(Entry):
    noun, needs = "the station", ("name", "code")

    format: int = Field(FORMAT, ge=FORMAT, le=FORMAT, description=str(FORMAT))
    name: Text = UNKNOWN
    code: int = Field(1, ge=1, le=MAX_CODE, description=f"a whole number from 1 to {MAX_CODE}")
    speed: Speed = plan.Station.speed_kmh
    single_lines: Names = Field((), description="a list of line ends, such as [west, east]")
    sighting: float = Field(
        plan.Station.sighting_m, ge=10, le=5000, description="metres, from 10 to 5000"
    )
    flank_clear: Flag = False


class Track(Entry):
    noun, needs = "track", ("section", "ends", "length")

    section: Name = UNKNOWN
    ends: tuple[Name, Name] = Field(_NO_JOINTS, description="two joints, such as [a, b]")
    length: Length = 1.0
    speed: Speed = 0.0  # 0: the station's
    bends: tuple[XY, ...] = Field((), description="corners, such as [[4, 0], [5, 1]]")
    single_line: bool | None = Field(None, description="true or false")

    @property
    def joints(self) -> tuple[str, ...]:
        return self.ends


class Points(Entry):
    noun, needs = "points", ("name", "section", "toe", "normal", "reverse")

    name: Name = UNKNOWN
    section: Name = UNKNOWN
    toe: Name = UNKNOWN
    normal: Name = UNKNOWN
    reverse: Name = UNKNOWN
    length: Length = plan.Points.length_m
    paired: Name = UNKNOWN
    speed: Speed = 0.0
    reverse_speed: Speed = plan.Points.reverse_speed_kmh
    ref: Text = ""
    fouling: dict[Lie, Names] = Field({}, description="sections by position, as in {normal: [3SP]}")
    trap: bool | None = Field(None, description="true or false")
    returns: Flag = False

    @property
    def joints(self) -> tuple[str, ...]:
        return (self.toe, self.normal, self.reverse)


class Diamond(Entry):
    noun, needs = "diamond", ("section", "ends")

    section: Name = UNKNOWN
    ends: tuple[tuple[Name, Name], tuple[Name, Name]] = Field(
        (_NO_JOINTS, _NO_JOINTS), description="two pairs of joints, such as [[a, b], [c, d]]"
    )
    length: Length = plan.Diamond.length_m
    speed: Speed = 0.0
    fouling: Names = Field((), description=_SECTIONS)

    @property
    def joints(self) -> tuple[str, ...]:
        return (*self.ends[0], *self.ends[1])


Piece = Track | Points | Diamond


class Signal(Entry):
    noun, needs = "signal", ("name", "at", "into")

    name: Name = UNKNOWN
    at: Name = UNKNOWN
    into: Name = UNKNOWN
    kind: Annotated[Literal["main", "shunt"], AnyCase] = Field("main", description="main or shunt")
    shunt: Flag = False
    call_on: Flag = False
    automatic: Flag = False
    ref: Text = ""
    overlap: Names = Field((), description=_SECTIONS)
    overlap_points: dict[Name, Lie] = Field({}, description=_POSITIONS)
    approach: Names | None = Field(None, description=_SECTIONS)


class Crossing(Entry):
    noun, needs = "crossing", ("name", "sections")

    name: Name = UNKNOWN
    sections: Names = Field((), min_length=1, description=_SECTIONS)
    at: XY | None = Field(None, description="two numbers, such as [12, 3]")
    warning: float | None = Field(None, ge=1, le=600, description="seconds, from 1 to 600")
    strike_in: Flag = False


class Area(Entry):
    noun, needs = "area", ("name", "points")

    name: Name = UNKNOWN
    points: Names = Field((), min_length=1, description="a list of points, such as [16, 20]")


class End(Entry):
    noun, needs = "end", ("name", "kind")

    name: Name = UNKNOWN
    kind: Annotated[Literal["line", "buffer"], AnyCase] = Field(
        "line", description="line or buffer"
    )


class Route(Entry):
    noun, needs = "route", ("entry", "exit")

    entry: Name = UNKNOWN
    exit: Name = UNKNOWN
    kind: Annotated[plan.RouteKind | None, AnyCase] = Field(None, description="train or shunt")
    points: dict[Name, Lie] = Field({}, description=_POSITIONS)


class Flank(Entry):
    noun, needs = "flank", ("entry",)

    entry: Name = UNKNOWN
    exit: Name = UNKNOWN
    without: Names = Field((), description="a list of points, such as [16, 20]")
    hold: dict[Name, Lie] = Field({}, description=_POSITIONS)
    clear: Names = Field((), description=_SECTIONS)


class Spot(Entry):
    noun, needs = "diagram entry", ("name", "position")

    name: Name = UNKNOWN
    position: XY = _ORIGIN


class Timings(Entry):
    noun = "timings"

    settle: Short = plan.Timings.settle_s
    throw_limit: Short = plan.Timings.throw_limit_s
    cancel_short: Short = plan.Timings.cancel_short_s
    cancel_train: Long = plan.Timings.cancel_train_s
    cancel_shunt: Long = plan.Timings.cancel_shunt_s
    restart_hold: Long = plan.Timings.restart_hold_s
    confirm: Short = plan.Timings.confirm_s
    release: Long = plan.Timings.release_s
    call_on: Long = plan.Timings.call_on_s
    overlap: Long = plan.Timings.overlap_s
    ride_through: Short = plan.Timings.ride_through_s
    throw: Short = plan.Timings.throw_s
    barriers: Short = plan.Timings.barriers_s
    trap_return: Long = plan.Timings.trap_return_s


class Label(Entry):
    noun, needs = "label", ("text", "at")

    text: Text = ""
    at: XY = _ORIGIN


class Platform(Entry):
    noun, needs = "platform", ("corners",)

    corners: tuple[XY, XY] = Field(
        (_ORIGIN, _ORIGIN), description="two opposite corners, such as [[4, 1], [9, 1.5]]"
    )


@dataclass
class Draft:
    """A station file as far as it could be read."""

    heading: Heading
    tracks: list[Track]
    points: list[Points]
    diamonds: list[Diamond]
    signals: list[Signal]
    ends: list[End]
    routes: list[Route] | None
    diagram: list[Spot]
    timings: Timings
    labels: list[Label]
    platforms: list[Platform]
    crossings: list[Crossing]
    areas: list[Area]
    flanks: list[Flank]
    unread: set[str]  # top-level keys whose content is lost, wholly or in part

    @property
    def pieces(self) -> list[Piece]:
        return [*self.tracks, *self.points, *self.diamonds]

    def pairs(self) -> dict[str, str]:
        named = {points.name: points.paired for points in self.points if points.paired}
        return named | {second: first for first, second in named.items()}

    def station(self) -> plan.Station:
        """Without its overlaps, which can be followed only on a sound plan."""
        return plan.Station(
            name=self.heading.name,
            code=self.heading.code,
            tracks=tuple(
                plan.Track(t.section, t.ends, t.length, t.speed or None, t.bends, t.single_line)
                for t in self.tracks
            ),
            points=self._points(),
            diamonds=tuple(
                plan.Diamond(d.section, d.ends, d.length, d.speed or None, self._arm_fouling(d))
                for d in self.diamonds
            ),
            signals={
                s.name: plan.Signal(
                    *(s.name, s.at, s.into, s.kind, s.shunt, s.call_on, s.automatic),
                    ref=s.ref or None,
                    approach=s.approach,
                )
                for s in self.signals
            },
            ends={end.name: end.kind for end in self.ends},
            listed_routes=None if self.routes is None else tuple(map(listed_route, self.routes)),
            timings=plan.Timings(**{f"{k}_s": value for k, value in self.timings if k != "place"}),
            speed_kmh=self.heading.speed,
            diagram={spot.name: spot.position for spot in self.diagram},
            labels=tuple(plan.Label(label.text, label.at) for label in self.labels),
            platforms=tuple(plan.Platform(platform.corners) for platform in self.platforms),
            crossings={
                c.name: plan.Crossing(c.name, c.sections, c.at, c.warning, c.strike_in)
                for c in self.crossings
            },
            areas=self._areas(),
            single_lines=self.heading.single_lines,
            sighting_m=self.heading.sighting,
            flanks=tuple(
                plan.FlankOverride(f.entry, f.exit or None, f.without, f.hold, f.clear)
                for f in self.flanks
            ),
            flank_clear=self.heading.flank_clear,
        )

    def _arm_fouling(self, diamond: Diamond) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """A section that an arm leads into lies on that arm's way, and not beside it."""

        def beside(arm: tuple[str, str]) -> tuple[str, ...]:
            on_way = {piece.section for piece in self.pieces if set(arm) & set(piece.joints)}
            return tuple(name for name in diamond.fouling if name not in on_way)

        return (beside(diamond.ends[0]), beside(diamond.ends[1])) if diamond.fouling else ((), ())

    def _areas(self) -> dict[str, tuple[str, ...]]:
        """Naming one of a pair takes both."""
        pairs = self.pairs()
        return {
            area.name: tuple(dict.fromkeys(n for p in area.points for n in (p, pairs.get(p, p))))
            for area in self.areas
        }

    def _points(self) -> dict[str, plan.Points]:
        pairs = self.pairs()
        return {
            p.name: plan.Points(
                p.name,
                p.section,
                p.toe,
                p.normal,
                p.reverse,
                length_m=p.length,
                paired=pairs.get(p.name),
                speed_kmh=p.speed or None,
                reverse_speed_kmh=p.reverse_speed,
                ref=p.ref or None,
                fouling={lie: p.fouling[lie] for lie in plan.Position if p.fouling.get(lie)},
                trap=p.trap,
                returns=p.returns,
            )
            for p in self.points
        }


def listed_route(route: Route) -> plan.ListedRoute:
    return plan.ListedRoute(route.entry, route.exit, route.kind, route.points)


def title(entry: Entry) -> str:
    """How a message names an entry."""
    if isinstance(entry, Track | Diamond) and entry.section:
        return f"the {entry.noun} of section {entry.section}"
    if isinstance(entry, Route) and entry.entry and entry.exit:
        return f"route {entry.entry}-{entry.exit}"
    if isinstance(entry, Flank) and entry.entry:
        return f"the flank from signal {entry.entry}"
    if isinstance(entry, Heading | Timings):
        return entry.noun
    name = getattr(entry, "name", UNKNOWN)
    return f"{entry.noun} {name}" if name else f"the {entry.noun}"


def newer_format(version: object) -> tuple[str, str] | None:
    """The cause and mend if a file's `format` is later than this program's."""
    try:
        newer = FORMAT < float(str(version)) < 1000
    except ValueError:
        return None
    cause = f"the file is in format {str(version)[:20]}, and this version reads format {FORMAT}"
    return (cause, "Upgrade interlocking.") if newer else None
