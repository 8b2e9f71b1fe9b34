"""Reads a control table that may have been edited by hand.

A table is never corrected or refused for differing from the plan: channel B has to catch that as
the station runs. It is refused only if it cannot be read or names what the station does not have.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, Field, ValidationError

from interlocking.errors import Report, closest, quoted, shape, suggest
from interlocking.station.plan import RouteKind, Station
from interlocking.station.routes import MAX_ROUTES
from interlocking.station.schema import MAX_TEXT, AnyCase, Lie, Name, Text, newer_format
from interlocking.station.table import ControlTable, Route, freed_with
from interlocking.station.table_csv import COLUMNS, OPTIONAL, csv_rows
from interlocking.station.table_json import json_rows
from interlocking.station.table_upgrade import upgraded
from interlocking.station.yaml_tree import fold_key
from interlocking.textfile import read_text

MAX_BYTES = 64_000_000
MAX_ROWS = 2 * MAX_ROUTES

_POSITIONS = "each of the points with normal or reverse"


class _Row(BaseModel):
    name: Text = Field(description="the route's name, on one line")
    kind: Annotated[RouteKind, AnyCase] = Field(description="train or shunt")
    entry: Name = Field(description="a signal's name")
    exit: Name = Field(description="the name of a signal or an end")
    sections: tuple[str, ...] = Field((), description="a list of section names")
    points: dict[str, Lie] = Field({}, description=_POSITIONS)
    flank: dict[str, Lie] = Field({}, description=_POSITIONS)
    protects: dict[str, tuple[str, ...]] = Field({}, description="flank points with section lists")
    conflicts: tuple[str, ...] = Field((), description="a list of route names")
    fouling: tuple[str, ...] = Field((), description="a list of section names")
    overlap: tuple[str, ...] = Field((), description="a list of section names")
    overlap_points: dict[str, Lie] = Field({}, description=_POSITIONS)
    crossings: tuple[str, ...] = Field((), description="a list of level crossings")
    approach: tuple[str, ...] = Field((), description="a list of section names")
    flank_space: tuple[str, ...] = Field((), description="a list of section names")


def load_table(path: Path, station: Station, derived: ControlTable) -> ControlTable:
    """The derived table with its rows replaced by those of a JSON or CSV file."""
    report = Report(str(path))
    text = read_text(path, max_bytes=MAX_BYTES)
    is_json = re.search(r'^\s*(\{|\[\s*[{\[\]])|"(?i:routes)"\s*:', text[:2000])
    rows: dict[str, _Row] = {}
    lines: dict[str, int | None] = {}
    for count, (line, raw) in enumerate((json_rows if is_json else csv_rows)(text, report), 1):
        if count > MAX_ROWS:
            cause = f"the table is over the limit of {MAX_ROWS} rows"
            raise report.fatal(line, cause, "Check that it is the right file.")
        if row := _read_row(raw, line, report):
            _check_names(row, station, line, report)
            lines.setdefault(row.name, line)
            if rows.setdefault(row.name, row) is not row:
                report.add(line, f"route {quoted(row.name)} has two rows", "Remove or rename one.")
    _check_conflicts(rows, lines, report)
    report.raise_if_any()
    lacking = set(OPTIONAL).difference(*(row.model_fields_set for row in rows.values()))
    routes = {
        name: _route(row, derived.routes.get(name), rows, lacking) for name, row in rows.items()
    }
    if "approach" in lacking:
        routes = upgraded(routes, station, derived)
    return replace(derived, routes=routes)


def _read_row(raw: Any, line: int | None, report: Report) -> _Row | None:
    if not isinstance(raw, dict):
        cause = f"a route cannot be {quoted(str(raw))}"
        report.add(line, cause, "Write an object with name, kind, entry, exit and sections.")
        return None
    values = {fold_key(key): value for key, value in raw.items() if value is not None}
    if newer := newer_format(values.get("format")):
        raise report.fatal(line, *newer)
    route = f"route {quoted(str(values['name']))}" if values.get("name") else "a route"
    for key, count in Counter(map(fold_key, raw)).items():
        if count > 1 and key in COLUMNS:
            report.add(line, f"{route}: the key '{key}' is repeated", "Keep one of them.")
    absent = [key for key in COLUMNS if key not in values]
    for key in list(values):
        # Other keys are the user's own notes, but a misspelt one would lose its content.
        if key not in COLUMNS and (meant := closest(key, absent)):
            report.add(line, f"{route}: unknown key {quoted(key)}", suggest(key, [meant]))
            values[meant] = values[key]
    try:
        return _Row.model_validate(values)
    except ValidationError as invalid:
        for key, error in {str(error["loc"][0]): error for error in invalid.errors()}.items():
            missing = error["type"] == "missing"
            cause = "is missing" if missing else f"cannot hold {quoted(str(error['input']))}"
            mend = f"Write {_Row.model_fields[key].description}."
            report.add(line, f"{route}: '{key}' {cause}", mend)
    return None


def _check_names(row: _Row, station: Station, line: int | None, report: Report) -> None:
    def check(what: str, names: Iterable[str], *known: Collection[str]) -> None:
        for name in names:
            if not any(name in some for some in known):
                mend = suggest(name, (other for some in known for other in some))
                report.add(line, f"route {quoted(row.name)}: unknown {what} {quoted(name)}", mend)

    check("entry signal", [row.entry], station.signals)
    check("exit", [row.exit], station.signals, station.ends)
    check("section", row.sections, station.sections)
    check("points", row.points, station.points)
    check("flank points", row.flank, station.points)
    check("fouling section", row.fouling, station.sections)
    check("overlap section", row.overlap, station.sections)
    check("overlap points", row.overlap_points, station.points)
    check("crossing", row.crossings, station.crossings)
    check("approach section", row.approach, station.sections)
    check("flank space section", row.flank_space, station.sections)


def _check_conflicts(rows: dict[str, _Row], lines: dict[str, int | None], report: Report) -> None:
    """A conflict with a deleted row is dropped, but a mistyped one must not be."""
    twins = {shape(name): name for name in rows}
    for row in rows.values():
        for name in sorted(set(row.conflicts).difference(rows)):
            if twin := len(name) <= MAX_TEXT and twins.get(shape(name)):
                cause = f"route {quoted(row.name)}: unknown conflicting route {quoted(name)}"
                report.add(lines[row.name], cause, suggest(name, [twin]))


def _route(row: _Row, derived: Route | None, names: Collection[str], lacking: set[str]) -> Route:
    protects = {**(derived.protects if derived else {}), **row.protects}
    conflicts = row.conflicts
    if derived and "conflicts" not in row.model_fields_set:
        conflicts = derived.conflicts
    return Route(
        row.name,
        row.kind,
        row.entry,
        row.exit,
        row.sections,
        row.points,
        row.flank,
        protects={p: freed_with(protects.get(p, ()), row.sections) for p in row.flank},
        conflicts=tuple(name for name in conflicts if name in names),
        **{key: getattr(derived if derived and key in lacking else row, key) for key in OPTIONAL},
    )
