"""The control table: each route with its sections, points, flank protection and conflicts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from interlocking.station.approaches import approach_of
from interlocking.station.flank import Flank, flanks_of
from interlocking.station.lines import lines_by_section, runs_on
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
    crossings: tuple[str, ...] = ()  # on its sections and its overlap
    approach: tuple[str, ...] = ()  # sections behind the entry, nearest first
    flank_space: tuple[str, ...] = ()  # sections that must be clear in place of flank points


@dataclass(frozen=True)
class ControlTable:
    """`routes` may be hand-edited. The rest always comes from the plan."""

    routes: Mapping[str, Route]
    keys: tuple[RouteKey, ...]
    paths: Mapping[str, Path]
    open_flanks: Mapping[str, tuple[tuple[str, str], ...]]
    # The conflicts that come only from a fouling section or the direction of a line.
    indirect: Mapping[str, frozenset[str]] = field(default_factory=dict)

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
    flanks = flanks_of(station, paths)
    starts = {(path.entry, path.kind) for path in paths.values()}
    behind = {(g, kind): approach_of(station, station.signals[g], kind) for g, kind in starts}
    rows = [
        row_of(station, name, path, flanks.get(name, Flank()), behind[path.entry, path.kind])
        for name, path in paths.items()
    ]
    direct = direct_conflicts(station, rows)
    indirect = _indirect_conflicts(station, rows, paths)
    order = {name: index for index, name in enumerate(paths)}

    def conflicts(name: str) -> tuple[str, ...]:
        return tuple(sorted(direct[name] | indirect[name], key=order.__getitem__))

    return ControlTable(
        routes={row.name: replace(row, conflicts=conflicts(row.name)) for row in rows},
        keys=tuple(
            RouteKey(name, path.kind, path.entry, path.exit, choices(station, path), path.at_limit)
            for name, path in paths.items()
        ),
        paths=paths,
        open_flanks={name: tuple(flank.open) for name, flank in flanks.items() if flank.open},
        indirect={name: frozenset(indirect[name] - direct[name]) for name in paths},
    )


def freed_with(protected: Iterable[str], sections: tuple[str, ...]) -> tuple[str, ...]:
    """Flank points that protect none of a row's sections stay until its last is released."""
    return tuple(name for name in protected if name in sections) or sections[-1:]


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


def row_of(
    station: Station, name: str, path: Path, flank: Flank, approach: tuple[str, ...] = ()
) -> Route:
    """A row without its conflicts."""
    sections, overlap = path.sections, overlap_of(station, path)
    crossed = (*sections, *overlap.sections)
    crossings = (c for section in crossed for c in station.crossings_on.get(section, ()))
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
        fouling=tuple(path.fouling),
        overlap=overlap.sections,
        overlap_points=dict(overlap.points),
        crossings=tuple(dict.fromkeys(crossings)),
        approach=approach,
        flank_space=tuple(flank.space),
    )


def direct_conflicts(
    station: Station, rows: list[Route], *, onward_serves: bool = True
) -> dict[str, set[str]]:
    """By sections, points and overlaps. `onward_serves`: an onward route replaces an overlap."""

    def needs(*columns: Mapping[str, Position]) -> set[tuple[str, Position]]:
        return {(station.drive_of[p], lie) for column in columns for p, lie in column.items()}

    def agree_but_for_overlap(rear: Route, onward: Route) -> bool:
        if rear.exit != onward.entry or onward.kind != "train" or not onward_serves:
            return False
        wanted = needs(onward.points, onward.flank, onward.overlap_points)
        return not any((d, lie.other) in wanted for d, lie in needs(rear.points, rear.flank))

    # Routes from one signal share its first section, so the signal needs no index of its own.
    by_name = {row.name: row for row in rows}
    over: dict[str, set[str]] = defaultdict(set)
    beyond: dict[str, set[str]] = defaultdict(set)
    needing: dict[tuple[str, Position], set[str]] = defaultdict(set)
    consecutive: dict[str, set[str]] = defaultdict(set)
    starting: dict[str, list[Route]] = defaultdict(list)
    for row in rows:
        starting[row.entry].append(row)
        for section in row.sections:
            over[section].add(row.name)
        for section in row.overlap:
            beyond[section].add(row.name)
        for need in needs(row.points, row.flank, row.overlap_points):
            needing[need].add(row.name)
    for rear in rows:
        for onward in starting[rear.exit] if rear.overlap_points else ():
            if agree_but_for_overlap(rear, onward):
                consecutive[rear.name].add(onward.name)
                consecutive[onward.name].add(rear.name)
    found = {}
    for row in rows:
        own = needs(row.points, row.flank, row.overlap_points)
        rivals: set[str] = set().union(*(needing[drive, lie.other] for drive, lie in own))
        rivals -= consecutive[row.name]
        for section in row.sections:
            rivals |= over[section]
            rivals.update(name for name in beyond[section] if by_name[name].exit != row.entry)
        for section in row.overlap:
            rivals.update(name for name in over[section] if by_name[name].entry != row.exit)
            rivals.update(name for name in beyond[section] if by_name[name].exit != row.exit)
        found[row.name] = rivals - {row.name}
    return found


def _indirect_conflicts(
    station: Station, rows: list[Route], paths: Mapping[str, Path]
) -> dict[str, set[str]]:
    """R17, R21: one leads into a section that fouls the other, or they meet on a single line."""
    lines = lines_by_section(station)
    runs = {name: runs_on(lines, path.entered) for name, path in paths.items()}
    over: dict[str, list[str]] = defaultdict(list)
    towards: dict[tuple[str, str], list[str]] = defaultdict(list)
    for row in rows:
        for section in row.sections:
            over[section].append(row.name)
        for run in runs[row.name]:
            for section in run.sections:
                towards[section, run.end].append(row.name)
    found: dict[str, set[str]] = {row.name: set() for row in rows}
    for row in rows:
        rivals = [name for section in row.fouling for name in over[section]]
        for line, end, sections in runs[row.name]:
            for section in line.beyond(end, sections, row.sections):
                rivals += towards[section, line.other(end)]
        for rival in rivals:
            found[row.name].add(rival)
            found[rival].add(row.name)
    return found
