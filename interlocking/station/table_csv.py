"""The CSV form of a control table: one row a route, with lists of words in the cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from interlocking.csvfile import find_sheet
from interlocking.errors import Report, closest, quoted
from interlocking.markup import guarded
from interlocking.station.schema import FORMAT
from interlocking.station.table import ControlTable
from interlocking.station.yaml_tree import fold_key

NEEDED = ("name", "kind", "entry", "exit", "sections", "points", "flank")
# A table that lacks one of these altogether takes it from the plan.
OPTIONAL = ("fouling", "overlap", "overlap_points", "crossings", "approach", "flank_space")
# New columns go after `conflicts`, so that the older ones keep their places in a spreadsheet.
COLUMNS = (*NEEDED, "protects", *OPTIONAL[:4], "conflicts", *OPTIONAL[4:], "format")

_BARE = r'[^\s,;="]+'
_QUOTED = r'"(?:[^"]|"")*"'
_WORD = f"{_QUOTED}|{_BARE}"
_ITEM = re.compile(rf"({_WORD})(?:\s*=\s*({_WORD}))?(?:[\s,;]+|$)")


def to_csv(table: ControlTable) -> str:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(COLUMNS)
    for route in table.routes.values():
        protects = ((name, section) for name, some in route.protects.items() for section in some)
        cells = (
            *map(_single, (route.name, route.kind, route.entry, route.exit)),
            _words(route.sections),
            *map(_pairs, (route.points.items(), route.flank.items(), protects)),
            *map(_words, (route.fouling, route.overlap)),
            _pairs(route.overlap_points.items()),
            *map(_words, (route.crossings, route.conflicts, route.approach, route.flank_space)),
        )
        writer.writerow([*map(guarded, cells), FORMAT])
    return out.getvalue()


def _quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _unquote(word: str) -> str:
    return word[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, word) else word


def _word(name: str) -> str:
    return name if re.fullmatch(_BARE, name) else _quote(name)


def _words(names: Iterable[str]) -> str:
    return " ".join(map(_word, names))


def _single(name: str) -> str:
    return _quote(name) if name != name.strip() or name.startswith('"') else name


def _pairs(pairs: Iterable[tuple[str, str]]) -> str:
    return " ".join(f"{_word(name)}={_word(value)}" for name, value in pairs)


def csv_rows(text: str, report: Report) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each route's line and cells, in the shape that the JSON form has."""
    sheet = find_sheet(text, _is_header)
    if sheet is None:
        mend = f"A control table is JSON, or CSV with the columns {', '.join(NEEDED)}."
        raise report.fatal(None, "there is no header row", mend)
    header = [fold_key(cell) for cell in sheet.header]
    _check_header(header, sheet.line, report)
    for line, raw in sheet.rows(report):
        cells = [cell.strip() for cell in raw]
        filled = [key for key, cell in zip(header, cells, strict=False) if cell]
        # Blank rows, notes, totals and a repeated header are no routes.
        if sum(key in NEEDED for key in filled) < 2 or _is_header(cells):
            continue
        if sheet.fits(line, cells, report):
            cells += [""] * (len(header) - len(cells))
            named = zip(header, cells, strict=False)
            yield line, {k: _read_cell(k, cell, line, report) for k, cell in named if k in COLUMNS}


def _is_header(cells: list[str]) -> bool:
    return sum(fold_key(cell) in COLUMNS for cell in cells if len(cell) < 20) >= len(NEEDED) - 2


def _check_header(header: list[str], line: int, report: Report) -> None:
    strays = [cell for cell in header if cell not in COLUMNS]
    for column in COLUMNS:
        if header.count(column) > 1:
            report.add(line, f"the column '{column}' is repeated", "Keep one of them.")
        elif column in NEEDED and column not in header:
            stray = closest(column, strays)
            mend = f"Is {quoted(stray)} misspelt?" if stray else "Add it, even if it is empty."
            report.add(line, f"there is no column '{column}'", mend)
    for stray in strays:
        # Other columns are the user's own notes, but a misspelt one would lose its content.
        if (meant := closest(stray, COLUMNS)) in OPTIONAL and meant not in header:
            report.add(line, f"unknown column {quoted(stray)}", f"Did you mean '{meant}'?")
    report.raise_if_any()


def _read_cell(column: str, cell: str, line: int, report: Report) -> Any:
    cell = cell.removeprefix("'")
    if column in ("name", "kind", "entry", "exit", "format"):
        return _unquote(cell)
    paired = column in ("points", "flank", "protects", "overlap_points")
    items, at = [], 0
    while at < len(cell):
        item = _ITEM.match(cell, at)
        if item is None or (item[2] is not None) != paired:
            example = {"protects": "5=1SP 7=3SP"}.get(column, "1=normal 3=reverse")
            mend = f"Write it as in '{example if paired else '1SP 3P'}', quoting names with spaces."
            report.add(line, f"cannot read {quoted(cell[at:])} under '{column}'", mend)
            break
        items.append((_unquote(item[1]), _unquote(item[2] or "")))
        at = item.end()
    if not paired:
        return [name for name, _ in items]
    grouped: dict[str, list[str]] = {}
    for name, value in items:
        grouped.setdefault(name, []).append(value)
    if column == "protects":
        return grouped
    for name, values in grouped.items():
        if len(set(values)) > 1:
            cause = f"points {quoted(name)} have two positions under '{column}'"
            report.add(line, cause, "Keep one of them.")
    return {name: values[0] for name, values in grouped.items()}
