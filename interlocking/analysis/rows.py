"""Reads the rows of a CSV table as entries, and writes rows that a spreadsheet takes as data."""

from __future__ import annotations

import csv
import io
import re
from collections import abc
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import islice
from pathlib import Path
from typing import get_args

from interlocking.analysis.reader import E, Entry, check_format, validated
from interlocking.analysis.values import TWO_WAYS, two_ways
from interlocking.csvfile import Sheet, find_sheet
from interlocking.errors import Report, closest, quoted
from interlocking.markup import guarded
from interlocking.station.yaml_tree import Mapping, Node, Scalar
from interlocking.textfile import read_text

MAX_BYTES = 5_000_000
MAX_ROWS = 10_000

_NOTHING = ("", "-", "–", "—")
_TOTALS = ("total", "totals", "sum", "subtotal", "grand total", "разом", "всього", "усього")
_FIGURE = re.compile(r"[-+]?[\d.,][\d\s.,%eE+-]*")
_DECIMAL = re.compile(r"[-+]?\d*([.,])\d+(?![\d.,])")
_UNIT = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|,(.*)|(%))")


def read_rows(
    path: Path,
    model: type[E],
    headings: abc.Mapping[str, str],
    *,
    units: abc.Mapping[str, abc.Mapping[str, str]] | None = None,
    merged: tuple[str, ...] = (),
) -> list[E]:
    """One entry a row, from the columns that are named as the model's fields.

    `headings` gives other names, each with its field. `units` gives, for a field, the units that
    its heading may name, and what each appends to the cells; '%' serves any column. An empty
    cell in a `merged` column takes the value above it, until the first of those columns changes.
    """
    report = Report(str(path))
    columns = _Columns(model, headings, units or {})
    sheet = find_sheet(read_text(path, max_bytes=MAX_BYTES), columns.is_header)
    if sheet is None:
        mend = f"The file is CSV, with columns from: {', '.join(model.model_fields)}."
        raise report.fatal(None, "there is no header row", mend)
    entries, above = [], dict[str, str]()
    rows = list(islice(_filled(sheet, columns, report), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise report.fatal(rows[-1][0], f"there are over {MAX_ROWS:,} rows", "Split the table.")
    numeric = {key for key, field in model.model_fields.items() if _is_number(field.annotation)}
    _settle_marks(rows, numeric, sheet.delimiter, report)
    for line, row in rows:
        if merged and (not row or row.get(merged[0]) not in (None, above.get(merged[0]))):
            above = {}
        if not row:
            continue
        check_format(row.pop("format", ""), line, report)
        row = above | row
        above = {key: row[key] for key in merged if key in row}
        pairs: list[tuple[Scalar, Node]] = [
            (Scalar(line, key), Scalar(line, text)) for key, text in row.items()
        ]
        if entry := validated(Mapping(line, pairs), model, report):
            entries.append(entry)
    report.raise_if_any()
    if not entries:
        raise report.fatal(sheet.line, "there are no rows under the header", "Add some.")
    return entries


def to_csv(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """With the mark by which a spreadsheet knows UTF-8."""
    out = io.StringIO()
    for row in (header, *rows):
        csv.writer(out).writerow(guarded(cell) if isinstance(cell, str) else cell for cell in row)
    return f"\ufeff{out.getvalue()}"


def _is_number(annotation: object) -> bool:
    return annotation in (int, float) or any(map(_is_number, get_args(annotation)))


def _settle_marks(
    rows: list[tuple[int, dict[str, str]]], numeric: set[str], delimiter: str, report: Report
) -> None:
    """Tells what 8,760 and 8.760 mean from the decimal mark that the other numbers have."""
    cells = [(line, row, key) for line, row in rows for key in row if key in numeric]
    plain = (row[key] for _, row, key in cells if not TWO_WAYS.match(row[key]))
    marks = {found[1] for text in plain if (found := _DECIMAL.match(text))}
    for line, row, key in cells:
        if not (found := TWO_WAYS.match(row[key])):
            continue
        if len(marks) == 1:
            mark = "." if found[2] in marks else ""
            row[key] = f"{found[1]}{mark}{found[3]}{row[key][found.end() :]}"
        elif found[2] == "." and (marks or delimiter == ";"):  # `number` refuses the comma
            flaw = two_ways(found)
            report.add(line, f"under '{key}', {flaw.cause}", flaw.mend)


def _bare(heading: str) -> str:
    return re.sub(r"[\s_*:.-]", "", heading.casefold())


class _Columns:
    def __init__(
        self,
        model: type[Entry],
        headings: abc.Mapping[str, str],
        units: abc.Mapping[str, abc.Mapping[str, str]],
    ) -> None:
        self._spelt = {key: key for key in (*model.model_fields, "format")} | dict(headings)
        self._keys = {_bare(heading): key for heading, key in self._spelt.items()}
        self._units = units
        self._needed = [key for key, field in model.model_fields.items() if field.is_required()]

    def is_header(self, cells: list[str]) -> bool:
        return len({self._split(cell)[0] for cell in cells} - {""}) >= 2

    def read(self, sheet: Sheet, report: Report) -> list[tuple[str, str]]:
        """Each column's field, or '' for the user's own notes, and what its unit appends."""
        found = [self._split(cell) for cell in sheet.header]
        keys, columns = [key for key, _ in found], []
        for cell, (key, unit) in zip(sheet.header, found, strict=True):
            known = {"": "", "%": " %", **self._units.get(key, {})}
            endings = {re.sub(r"\s", "", name).casefold(): end for name, end in known.items()}
            columns.append((key, endings.get(unit, "")))
            if key in self._units and unit not in endings:
                mend = f"Use one of: {', '.join(self._units[key])}."
                report.add(sheet.line, f"the unit of the column {quoted(cell)} is unknown", mend)
            elif key and keys.count(key) > 1:
                report.add(sheet.line, f"two columns stand for '{key}'", "Keep one of them.")
            elif not key and (meant := self._slip(cell)) and self._spelt[meant] not in keys:
                # A misspelt column would lose its content.
                report.add(sheet.line, f"unknown column {quoted(cell)}", f"Did you mean '{meant}'?")
                keys.append(self._spelt[meant])
        for key in self._needed:
            if key not in keys:
                report.add(sheet.line, f"there is no column '{key}'", "Add it.")
        report.raise_if_any()
        return columns

    def _split(self, cell: str) -> tuple[str, str]:
        cell = " ".join(cell[:100].split())
        if (key := self._keys.get(_bare(cell))) or not (parts := _UNIT.fullmatch(cell)):
            return key or "", ""
        key, unit = self._keys.get(_bare(parts[1]), ""), parts[2] or parts[3] or parts[4] or ""
        # In 'Failure rate (λ)' the brackets hold another name, not a unit.
        return key, "" if self._keys.get(_bare(unit)) == key else unit.replace(" ", "").casefold()

    def _slip(self, cell: str) -> str | None:
        meant = closest(cell, self._spelt) or ""
        close = SequenceMatcher(None, _bare(cell[:100]), _bare(meant)).ratio() >= 0.75
        return meant if len(meant) > 3 and close else None


def _filled(
    sheet: Sheet, columns: _Columns, report: Report
) -> Iterator[tuple[int, dict[str, str]]]:
    """Blank rows, comments, totals and a repeated header are left out. A lone note is empty."""
    header = columns.read(sheet, report)
    for line, cells in sheet.rows(report):
        filled = [cell.strip() for cell in cells if cell.strip() not in _NOTHING]
        if not filled or cells == sheet.header or re.match(r"#(\s|$)", filled[0]):
            continue
        words = [cell for cell in filled if not _FIGURE.fullmatch(cell)]
        if len(words) == 1 and words[0].casefold().rstrip(":") in _TOTALS:
            continue
        if words == filled == [cells[0].strip()]:
            yield line, {}
        elif sheet.fits(line, cells, report):
            row = {}
            for (key, ending), cell in zip(header, cells, strict=False):
                if key and (text := cell.strip()) not in _NOTHING:
                    text = text.removeprefix("'")
                    row[key] = text + ending if text[-1:].isdigit() else text
            yield line, row
