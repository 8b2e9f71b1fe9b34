"""A route, as the plan gives it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.proof.survey.distances import approach_of
from interlocking.proof.survey.flanks import Flank
from interlocking.proof.survey.paths import Leg
from interlocking.station.plan import Diamond, Points, Position, RouteKey, Station


class Need(NamedTuple):
    """Points that a route needs, and the sections for whose sake it does."""

    points: str
    position: Position
    role: str  # "path", "flank" or "overlap"
    sections: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Course:
    name: str
    is_train: bool
    entry: str
    exit: str
    legs: tuple[Leg, ...]
    berth: str | None
    approach: tuple[str, ...]
    outer_approach: tuple[str, ...]  # only with a crossing that has `strike_in`
    sections: tuple[str, ...]
    spared: str | None  # a shunt movement may draw up to vehicles there
    needs: tuple[Need, ...]
    overlap: tuple[str, ...]
    fouling: Mapping[str, tuple[str, ...]]  # each section, and those of the route that it fouls
    # Points and diamonds elsewhere that declare one of its sections, and for which position.
    beside: tuple[tuple[Points | Diamond, Position | None], ...]
    space: tuple[str, ...]
    crossings: tuple[str, ...]
    overlap_crossings: tuple[str, ...]
    diverts: bool  # it needs points to lie otherwise than the overlap of its entry has them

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


def course_of(station: Station, key: RouteKey, legs: Sequence[Leg], flank: Flank | None) -> Course:
    is_train, entry = key.kind == "train", station.signals[key.entry]
    sections = tuple(dict.fromkeys(leg.piece.section for leg in legs))
    passed = [(p, lie) for p, _, _, lie in legs if isinstance(p, Points) and lie is not None]
    needs = [Need(points.name, lie, "path", (points.section,)) for points, lie in passed]
    exit = station.signals.get(key.exit)
    overlap = exit.overlap if exit and is_train else None
    if overlap:
        needs += [Need(name, lie, "overlap") for name, lie in overlap.points]
    if flank:
        needs += [Need(*guard, "flank", protected) for guard, protected in flank.points.items()]
    beyond, drive_of = overlap.sections if overlap else (), station.drive_of
    in_rear = entry.overlap.points if entry.overlap and is_train else ()
    against = {(drive_of[name], lie.other) for name, lie in in_rear}
    roads = (station.crossings[name] for name in _crossings(station, (*sections, *beyond)))
    warning_s = max((station.warning_s(road) for road in roads if road.strike_in), default=0.0)
    # A train may be running out over the section that a signal at a line end leads into.
    only_end_section = len(sections) == 1 and entry.at in station.line_ends
    may_be_occupied = not is_train and station.is_plain(sections[-1]) and not only_end_section
    return Course(
        key.name,
        is_train,
        key.entry,
        key.exit,
        legs=tuple(legs),
        berth=station.approach(entry),
        approach=approach_of(station, entry, is_train),
        outer_approach=approach_of(station, entry, is_train, warning_s) if warning_s else (),
        sections=sections,
        spared=sections[-1] if may_be_occupied else None,
        needs=tuple(needs),
        overlap=beyond,
        fouling={name: by for name, by in _fouling(legs).items() if name not in sections},
        beside=tuple(_beside(station, sections, station.approach(entry))),
        space=flank.space if flank else (),
        crossings=_crossings(station, sections),
        overlap_crossings=_crossings(station, beyond),
        diverts=any((drive_of[need.points], need.position) in against for need in needs),
    )


def _crossings(station: Station, sections: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(c for name in sections for c in station.crossings_on.get(name, ())))


def _beside(
    station: Station, sections: Sequence[str], berth: str | None
) -> Iterator[tuple[Points | Diamond, Position | None]]:
    declared: list[tuple[Points | Diamond, Position | None, tuple[str, ...]]] = [
        *((each, *entry) for each in station.points.values() for entry in each.fouling.items()),
        *((each, None, each.fouling[0] + each.fouling[1]) for each in station.diamonds),
    ]
    for piece, position, names in declared:
        if piece.section not in (*sections, berth) and not set(names).isdisjoint(sections):
            yield piece, position


def _fouling(legs: Sequence[Leg]) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for piece, enter, _, position in legs:
        beside: tuple[str, ...] = ()
        if isinstance(piece, Diamond):
            beside = piece.fouled_by(enter)
        elif isinstance(piece, Points) and position:
            beside = piece.fouling.get(position, ())
        for name in beside:
            found[name] += (piece.section,)
    return found
