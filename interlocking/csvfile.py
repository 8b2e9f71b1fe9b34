"""Finds the table in a CSV file, whatever its delimiter and whatever stands above its header."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from interlocking.errors import Report

_HEADER_WITHIN_LINES = 50
_MAX_CELL = 4_000_000


@dataclass
class Sheet:
    header: list[str]
    line: int  # of the header
    delimiter: str
    _reader: Any

    def rows(self, report: Report) -> Iterator[tuple[int, list[str]]]:
        """The cells of each row under the header, with the line on which it begins."""
        line = self.line + self._reader.line_num
        try:
            for cells in self._reader:
                yield line, cells
                line = self.line + self._reader.line_num
        except csv.Error as error:
            cause = f"this is not CSV: {error}"
            raise report.fatal(line, cause, "Look for a stray quote.") from error

    def fits(self, line: int, cells: list[str], report: Report) -> bool:
        if beyond := any(cell.strip() for cell in cells[len(self.header) :]):
            mend = f"Put quotes round a cell that holds {self.delimiter!r}."
            report.add(line, "the row has more cells than the header", mend)
        return not beyond


def find_sheet(text: str, is_header: Callable[[list[str]], bool]) -> Sheet | None:
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL))
    lines = text.split("\n")
    for at in range(min(len(lines), _HEADER_WITHIN_LINES)):
        for delimiter in ",;\t|":
            rest = (f"{lines[each]}\n" for each in range(at, len(lines)))
            reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True)
            with suppress(csv.Error):
                if is_header(cells := next(reader, [])):
                    return Sheet(cells, at + 1, delimiter, reader)
    return None
