"""The control table: each route with its sections, points, flank protection and conflicts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from interlocking.station.flank import Flank, flank_of
from interlocking.station.overlaps import overlap_of
from interlocking.station.plan import Position, RouteKey, RouteKind, Station
from interlocking.station.routes import Path, all_paths, choices


@dataclass(frozen=True)
class Route:
    """One row. Channel A is built from these and nothing checks them but channel B."""

    name: str
    kind: RouteKind
    entry: str
    exit: str
    sections: tuple[str, ...]
    points: Mapping[str, Position]
    flank: Mapping[str, Position]
    protects: Mapping[str, tuple[str, ...]]  # flank points -> the sections they are freed with
    conflicts: tuple[str, ...]
    fouling: tuple[str, ...] = ()  # sections beside the route that must be clear
    overlap: tuple[str, ...] = ()  # sections beyond the exit
    overlap_points: Mapping[str, Position] = field(default_factory=dict)
    crossings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ControlTable:
    """`keys`, `paths` and `open_flanks` always come from the plan; `routes` may be hand-edited."""

    routes: Mapping[str, Route]
    keys: tuple[RouteKey, ...]
    paths: Mapping[str, Path]
    open_flanks: Mapping[str, tuple[tuple[str, str], ...]]

    @cached_property
    def _variants(self) -> Mapping[tuple[RouteKind, str, str], list[str]]:
        found = defaultdict(list)
        for key in self.keys:
            found[key.kind, key.entry, key.exit].append(key.name)
        return dict(found)

    def find(self, kind: RouteKind, entry: str, exit: str, via: Iterable[str] = ()) -> str | None:
        """The route over all the `via` points: with most of them reverse, then the default."""
        wanted = set(via)
        variants = self._variants.get((kind, entry, exit), [])
        return max(
            (name for name in variants if wanted <= self.paths[name].points.keys()),
            key=lambda name: sum(self.paths[name].points[p] is Position.REVERSE for p in wanted),
            default=None,
        )


def derive_table(station: Station) -> ControlTable:
    paths = _named(all_paths(station))
    flanks = {
        name: flank_of(station, path) if path.kind == "train" else Flank()
        for name, path in paths.items()
    }
    rows = [_row(station, name, path, flanks[name]) for name, path in paths.items()]
    conflicts = _conflicts(station, rows)
    return ControlTable(
        routes={row.name: replace(row, conflicts=conflicts[row.name]) for row in rows},
        keys=tuple(
            RouteKey(name, path.kind, path.entry, path.exit, choices(station, path), path.at_limit)
            for name, path in paths.items()
        ),
        paths=paths,
        open_flanks={name: tuple(flank.open) for name, flank in flanks.items() if flank.open},
    )


def _named(paths: list[Path]) -> dict[str, Path]:
    named: dict[str, Path] = {}
    variants: dict[str, int] = defaultdict(lambda: 1)
    for path in paths:
        name = stem = f"{path.entry}-{path.exit}{'/shunt' if path.kind == 'shunt' else ''}"
        while name in named:
            variants[stem] += 1
            name = f"{stem}/{variants[stem]}"
        named[name] = path
    return named


def _row(station: Station, name: str, path: Path, flank: Flank) -> Route:
    sections, overlap = path.sections, overlap_of(station, path)
    beside = (s for p, lie in path.points.items() for s in station.points[p].fouling.get(lie, ()))
    crossings = (c for section in sections for c in station.crossings_on.get(section, ()))
    return Route(
        name,
        path.kind,
        path.entry,
        path.exit,
        sections,
        path.points,
        flank=dict(flank.held.keys()),
        protects={points: tuple(guarded) for (points, _), guarded in flank.held.items()},
        conflicts=(),
        fouling=tuple(section for section in dict.fromkeys(beside) if section not in sections),
        overlap=overlap.sections,
        overlap_points=dict(overlap.points),
        crossings=tuple(dict.fromkeys(crossings)),
    )


def _conflicts(station: Station, rows: list[Route]) -> dict[str, tuple[str, ...]]:
    def needs(row: Route) -> list[tuple[str, Position]]:
        columns = (row.points, row.flank, row.overlap_points)
        return [(station.drive_of[p], lie) for column in columns for p, lie in column.items()]

    # Routes from one signal share its first section, so the signal needs no index of its own.
    over: dict[str, set[int]] = defaultdict(set)
    beyond: dict[str, set[int]] = defaultdict(set)
    needing: dict[tuple[str, Position], set[int]] = defaultdict(set)
    for index, row in enumerate(rows):
        for section in row.sections:
            over[section].add(index)
        for section in row.overlap:
            beyond[section].add(index)
        for need in needs(row):
            needing[need].add(index)
    found = {}
    for index, row in enumerate(rows):
        rivals: set[int] = set().union(
            *(over[section] for section in row.sections),
            *(needing[drive, lie.other] for drive, lie in needs(row)),
        )
        for section in row.sections:
            rivals.update(i for i in beyond[section] if rows[i].exit != row.entry)
        for section in row.overlap:
            rivals.update(i for i in over[section] if rows[i].entry != row.exit)
            rivals.update(i for i in beyond[section] if rows[i].exit != row.exit)
        found[row.name] = tuple(rows[rival].name for rival in sorted(rivals - {index}))
    return found
