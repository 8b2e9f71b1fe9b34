"""Checks the routes of a sound plan: the listed ones, their flanks, and automatic ones."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from interlocking.errors import InputError, Report, some
from interlocking.station.crossing_ways import near_ways
from interlocking.station.flank import overrides_of
from interlocking.station.plan import FlankOverride, Station
from interlocking.station.routes import listed_path, paths_from
from interlocking.station.schema import Draft, Flank, Route, Signal, listed_route, title
from interlocking.station.signal_checks import check_overlap_routes
from interlocking.station.table import ControlTable, derive_table


def has_path(station: Station, route: Route, report: Report) -> bool:
    try:
        mend = _path_mend(station, route)
    except InputError as error:
        mend = "Give more of its facing points under 'points'."
        report.add(route.place.line, error.problems[0].cause, mend)
        return False
    if mend:
        what = f"{route.kind} route" if route.kind else "route"
        report.add(route.place.line, f"no {what} leads from {route.entry} to {route.exit}", mend)
    return not mend


def _path_mend(station: Station, route: Route) -> str | None:
    """None if the route has its path."""
    listed, entry = listed_route(route), station.signals[route.entry]
    for name, position in route.points.items():
        if route.points.get(other := station.points[name].paired or name, position) != position:
            return f"Points {name} and {other} are a pair and cannot lie differently."
    if listed_path(station, listed):
        return None
    if path := listed_path(station, replace(listed, points={})):
        lies = ", ".join(f"{name}: {position}" for name, position in path.points.items())
        return f"There is none with these points; the default has {{{lies}}}."
    if path := listed_path(station, replace(listed, points={}, kind=None)):
        return f"There is a {path.kind} route: change its 'kind'."
    if route.kind == "train" and not entry.is_main:
        return f"{entry.name} is a shunt signal and starts no train route."
    if route.kind == "shunt" and not entry.starts_shunts:
        return f"Give {entry.name} a white lamp with 'shunt: true'."
    kind = route.kind or ("train" if entry.is_main else "shunt")
    exits = sorted({path.exit for path in paths_from(station, entry, kind)})
    return f"From {entry.name} it can end at: {some(exits, 12)}." if exits else "Remove it."


def check_table(draft: Draft, station: Station, report: Report) -> None:
    automatic = [signal for signal in draft.signals if signal.automatic and signal.kind == "main"]
    overlaps = any(signal.overlap for signal in station.signals.values())
    try:
        for crossing in station.crossings.values():
            if station.sections.keys() >= set(crossing.sections):
                near_ways(station, crossing)
        if not (automatic or overlaps or station.flanks):
            return
        table = derive_table(station)
    except InputError as error:
        raise report.fatal(None, error.problems[0].cause, error.problems[0].mend) from error
    _check_automatic(automatic, table, report)
    check_overlap_routes(draft, station, table, report)
    for entry, override in zip(draft.flanks, station.flanks, strict=True):
        _check_flank(entry, override, station, table, report)


def _check_flank(
    entry: Flank, override: FlankOverride, station: Station, table: ControlTable, report: Report
) -> None:
    rows = [
        table.routes[name]
        for name, path in table.paths.items()
        if path.kind == "train" and override in overrides_of(station, path)
    ]
    if not rows:
        to = f" to {override.exit}" if override.exit else ""
        cause = f"{title(entry)}: no train route leads from {override.entry}{to}"
        report.add(entry.place.line, cause, "Only train routes have a flank; check the names.")
    drive_of = station.drive_of
    for name, lie in override.hold.items():
        for row in rows:
            holds = (one.hold for one in overrides_of(station, table.paths[row.name]))
            needs = (
                need
                for column in (row.points, row.overlap_points, *holds)
                for need in column.items()
            )
            if any(drive_of[other] == drive_of[name] and own is not lie for other, own in needs):
                cause = f"{title(entry)}: route {row.name} needs points {name} {lie.other}"
                mend = "Remove them from 'hold', or name the route's 'exit'."
                report.add(entry.place.of("hold"), cause, mend)
                break


def _check_automatic(signals: list[Signal], table: ControlTable, report: Report) -> None:
    starts = defaultdict(list)
    for key in table.keys:
        if key.kind == "train":
            starts[key.entry].append(key.name)
    automatic: set[str] = set()
    for signal in signals:
        routes, line = starts[signal.name], signal.place.of("automatic")
        if len(routes) != 1:
            has = f"{len(routes)} train routes: {some(routes)}" if routes else "no train route"
            mend = "It needs exactly one: remove 'automatic', or list that one under 'routes'."
            report.add(line, f"automatic signal {signal.name} has {has}", mend)
            continue
        # An indirect conflict keeps both signals at stop, and `check` warns of it.
        conflicts = set(table.routes[routes[0]].conflicts) - table.indirect[routes[0]]
        if rivals := sorted(conflicts & automatic):
            cause = f"automatic route {routes[0]} conflicts with automatic route {some(rivals)}"
            report.add(line, cause, "Remove 'automatic' from one of their signals.")
        automatic.add(routes[0])
