"""What the track plan asks of each route and call-on, found by the prover's own walks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import NamedTuple

from interlocking.station.plan import Piece, Points, Position, RouteKey, Signal, Station, Track

Entry = tuple[Piece, str]  # a piece, and the joint that a movement enters it by


class Leg(NamedTuple):
    piece: Piece
    enter: str
    leave: str
    position: Position | None


class Need(NamedTuple):
    """Points that a route needs, and the sections for whose sake it does."""

    points: str
    position: Position
    role: str  # "path", "flank" or "overlap"
    sections: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Course:
    """A route, as the plan gives it."""

    name: str
    is_train: bool
    entry: str
    exit: str
    approach: str | None
    sections: tuple[str, ...]
    spared: str | None  # a shunt movement may draw up to vehicles there
    needs: tuple[Need, ...]
    overlap: tuple[str, ...]
    fouling: tuple[str, ...]
    crossings: tuple[str, ...]

    @property
    def path(self) -> list[Need]:
        return [need for need in self.needs if need.role == "path"]

    @property
    def diverging(self) -> bool:
        return any(need.position is Position.REVERSE for need in self.path)

    @property
    def unspared(self) -> list[str]:
        return [name for name in self.sections if name != self.spared]

    @property
    def watched(self) -> list[str]:
        beside = dict.fromkeys((*self.fouling, *self.overlap))
        return [name for name in beside if name not in self.sections]


@dataclass(frozen=True, eq=False)
class Reach:
    """Every way from a call-on signal, as far as the next main signal."""

    first: str
    legs: tuple[Leg, ...]  # each after all that lead to it
    behind: Mapping[str, Sequence[str]]  # for each section, those that it follows
    terminal: frozenset[str]


class Survey:
    def __init__(self, station: Station, keys: Sequence[RouteKey]) -> None:
        self.station = station
        self.courses = {key.name: _course(station, key) for key in keys}
        self.starting: dict[str, list[Course]] = {name: [] for name in station.signals}
        self.over: dict[str, list[Course]] = {name: [] for name in station.sections}
        self.overlapping: dict[str, list[Course]] = {name: [] for name in station.sections}
        self.needing: dict[tuple[str, Position], list[tuple[Course, Need]]] = defaultdict(list)
        for course in self.courses.values():
            self.starting[course.entry].append(course)
            for name in course.sections:
                self.over[name].append(course)
            for name in course.overlap:
                self.overlapping[name].append(course)
            for need in course.needs:
                self.needing[station.drive_of[need.points], need.position].append((course, need))
        self.reaches = {g.name: _reach(station, g) for g in station.signals.values() if g.call_on}


def _course(station: Station, key: RouteKey) -> Course:
    is_train = key.kind == "train"
    legs = _path(station, key)
    sections = tuple(dict.fromkeys(leg.piece.section for leg in legs))
    passed = [(p, lie) for p, _, _, lie in legs if isinstance(p, Points) and lie is not None]
    needs = [Need(points.name, lie, "path", (points.section,)) for points, lie in passed]
    exit = station.signals.get(key.exit)
    overlap = exit.overlap if exit and is_train else None
    if overlap:
        needs += [Need(name, lie, "overlap") for name, lie in overlap.points]
    if is_train:
        needs += _flank(station, legs, needs)
    return Course(
        key.name,
        is_train,
        key.entry,
        key.exit,
        approach=station.approach(station.signals[key.entry]),
        sections=sections,
        spared=sections[-1] if not is_train and station.is_plain(sections[-1]) else None,
        needs=tuple(needs),
        overlap=overlap.sections if overlap else (),
        fouling=tuple(name for points, lie in passed for name in points.fouling.get(lie, ())),
        crossings=tuple(
            name for name, road in station.crossings.items() if set(road.sections) & set(sections)
        ),
    )


def _path(station: Station, key: RouteKey) -> list[Leg]:
    """With the key's choices made, one way alone leads to the exit."""
    chosen = dict(key.choices)
    entry = station.signals[key.entry]
    start = (station.first_piece(entry), entry.at)
    came_by: dict[Entry, Leg | None] = {start: None}
    stack = [start]
    while stack:
        piece, joint = stack.pop()
        for leave, position in piece.ways(joint):
            if isinstance(piece, Points) and chosen.get(piece.name, position) != position:
                continue
            leg: Leg | None = Leg(piece, joint, leave, position)
            onward = station.beyond(leave, piece)
            signal = station.signal_into(leave, onward) if onward else None
            stops = signal is not None and (signal.is_main or key.kind == "shunt")
            if key.at_limit:
                opposing = station.signal_into(leave, piece)
                met = opposing.name if opposing else None
            else:
                met = signal.name if signal and stops else None if onward else leave
            if met == key.exit:
                legs = []
                while leg:
                    legs.append(leg)
                    leg = came_by[leg.piece, leg.enter]
                return legs[::-1]
            if onward and not stops and (onward, leave) not in came_by:
                came_by[onward, leave] = leg
                stack.append((onward, leave))
    raise ValueError(f"the plan has no path for route {key.name}")


def _flank(station: Station, legs: list[Leg], taken: list[Need]) -> list[Need]:
    """The points that can turn other movements away from the route's side."""
    drive_of = station.drive_of
    barred = {(drive_of[need.points], need.position.other) for need in taken}
    while True:
        guards: dict[tuple[str, Position], dict[str, None]] = defaultdict(dict)
        for name, away, section in _guards(station, legs, barred):
            guards[name, away][section] = None
        asked = {(drive_of[name], away) for name, away in guards}
        torn = {(drive, away) for drive, away in asked if (drive, away.other) in asked}
        if not torn:
            return [Need(*guard, "flank", tuple(sections)) for guard, sections in guards.items()]
        barred |= torn


def _guards(
    station: Station, legs: list[Leg], barred: set[tuple[str, Position]]
) -> Iterator[tuple[str, Position, str]]:
    own = {leg.piece for leg in legs}
    for leg in legs:
        if isinstance(leg.piece, Track):
            continue
        unused = (joint for joint in leg.piece.joints if joint not in (leg.enter, leg.leave))
        edge: list[tuple[Piece, str]] = [(leg.piece, joint) for joint in unused]
        seen = set(edge)
        for piece, joint in edge:  # grows as the search moves outwards
            outer = station.beyond(joint, piece)
            if outer is None or outer in own or station.signal_into(joint, piece):
                continue
            if isinstance(outer, Points) and joint != outer.toe:
                away = Position.NORMAL if joint == outer.reverse else Position.REVERSE
                if (station.drive_of[outer.name], away) not in barred:
                    yield outer.name, away, leg.piece.section
                    continue
            further = [(outer, way.joint) for way in outer.ways(joint)]
            edge += [step for step in further if step not in seen]
            seen.update(further)


def _reach(station: Station, signal: Signal) -> Reach:
    start = (station.first_piece(signal), signal.at)
    before: dict[Entry, list[Entry]] = {start: []}
    behind: dict[str, dict[str, None]] = {signal.into: {}}
    terminal = set()
    stack = [start]
    while stack:
        piece, joint = here = stack.pop()
        for leave, _ in piece.ways(joint):
            onward = station.beyond(leave, piece)
            met = station.signal_into(leave, onward) if onward else None
            if onward is None or (met and met.is_main):
                terminal.add(piece.section)
                continue
            if onward.section != piece.section:
                behind.setdefault(onward.section, {})[piece.section] = None
            if (onward, leave) not in before:
                stack.append((onward, leave))
            before.setdefault((onward, leave), []).append(here)
    order = TopologicalSorter(before).static_order()
    return Reach(
        signal.into,
        legs=tuple(Leg(piece, joint, *way) for piece, joint in order for way in piece.ways(joint)),
        behind={name: tuple(sections) for name, sections in behind.items()},
        terminal=frozenset(terminal),
    )
