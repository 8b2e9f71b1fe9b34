"""Errors in the control table, one entry at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.station.plan import Position, Station
from interlocking.station.table import ControlTable, Route, freed_with
from simulator.scenario.faults import Fault


def spoilt(station: Station, table: ControlTable, faults: Iterable[Fault]) -> ControlTable:
    """The table with these errors. One that cannot be made raises `InputError`."""
    routes = dict(table.routes)
    for fault in faults:
        (route,), (column, name, error) = fault.place, fault.what
        _require(route, routes, "a route")
        row = routes[route]
        entries = getattr(row, column.replace("-", "_"))
        if error == "extra":
            others = [n for n in names_for(column, station, table) if n not in entries]
            _require(name, others, f"a name that could be added to the {column} of {route}")
        else:
            _require(
                name,
                getattr(table.routes[route], column.replace("-", "_")),
                "in that column of the row",
            )
        routes[route] = _edited(row, column.replace("-", "_"), name, error)
    return replace(table, routes=routes)


def names_for(column: str, station: Station, table: ControlTable) -> Collection[str]:
    if column in ("points", "flank", "overlap-points"):
        return station.points
    return {"conflicts": table.routes, "crossings": station.crossings}.get(column, station.sections)


def _edited(row: Route, column: str, name: str, error: str) -> Route:
    entries = getattr(row, column)
    changed: Any
    if isinstance(entries, Mapping):
        changed = {other: lie for other, lie in entries.items() if other != name}
        if error != "missing":
            changed = {**entries, name: entries.get(name, Position.REVERSE).other}
    elif error == "reversed":
        raise InputError(Problem(f"{column} have no position", "Write 'missing' or 'extra'."))
    else:
        changed = (*(other for other in entries if other != name), *[name] * (error == "extra"))
    row = replace(row, **{column: changed})
    protects = {p: freed_with(row.protects.get(p, ()), row.sections) for p in row.flank}
    return replace(row, protects=protects)


def _require(name: str, known: Collection[str], what: str) -> None:
    if name not in known:
        raise InputError(Problem(f"{quoted(name)} is not {what}", suggest(name, known)))
