"""Finds events in an archive, and exports them."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from interlocking.errors import twin_hint
from interlocking.markup import guarded
from simulator.supervision.archive.database import reading
from simulator.supervision.archive.journal import KINDS, Kind
from simulator.supervision.archive.records import Event

MAX_SOUGHT_CHARS = 200
# 1 January 3000; every platform can tell the date until then.
LAST_MS = 32_503_680_000_000
COLUMNS = ("id", "time", *Event._fields)

_AT_ONCE = 2000
_TEXTS = ", ".join(f"CAST({column} AS TEXT)" for column in Event._fields[2:])

Row = dict[str, Any]


@dataclass(frozen=True)
class Query:
    text: str = ""  # every word must occur, in any case
    kinds: tuple[Kind, ...] = KINDS
    role: str = ""
    element: str = ""
    from_ms: int = 0
    to_ms: int = LAST_MS


def search(
    path: Path, query: Query, limit: int, *, newest_first: bool, past: tuple[int, int] | None = None
) -> list[Row]:
    """`past` is the `at_ms` and `id` of the last row of the search that this one continues."""
    conditions = ["at_ms BETWEEN ? AND ?", f"kind IN ({', '.join('?' * len(query.kinds))})"]
    span = [query.from_ms, query.to_ms]
    values: list[object] = [*query.kinds]
    for column, value in (("role", query.role), ("element", query.element)):
        if value:
            conditions.append(f"{column} = ?")
            values.append(value)
    for word in query.text.split():
        conditions.append("text || ' ' || reason || ' ' || outcome GLOB ?")
        values.append(_anywhere(word))
    if past:
        span[newest_first] = (min if newest_first else max)(span[newest_first], past[0])
        conditions.append(f"(at_ms, id) {'<' if newest_first else '>'} (?, ?)")
        values += past
    order = "DESC" if newest_first else "ASC"
    statement = (
        f"SELECT id, CAST(at_ms AS INTEGER), CAST(cycle AS INTEGER), {_TEXTS} FROM events"
        f" WHERE {' AND '.join(conditions)} ORDER BY at_ms {order}, id {order} LIMIT ?"
    )
    with reading(path) as database:
        rows = database.execute(statement, (*span, *values, limit)).fetchall()
    return [dict(zip(COLUMNS, (row[0], moment(row[1]), *row[1:]), strict=True)) for row in rows]


def every(path: Path, query: Query) -> Iterator[Row]:
    """Oldest first. It holds neither all the rows nor the file, however slowly it is read."""
    past = None
    while rows := search(path, query, _AT_ONCE, newest_first=False, past=past):
        yield from rows
        past = (rows[-1]["at_ms"], rows[-1]["id"])


def nothing_found(path: Path, query: Query) -> str:
    """Says so, and names an element that looks like the one that was sought."""
    marks = ", ".join("?" * len(query.kinds))
    statement = f"SELECT DISTINCT CAST(element AS TEXT) FROM events WHERE kind IN ({marks})"
    with reading(path) as database:
        rows = database.execute(statement, query.kinds).fetchall() if query.element else []
    known = [name for (name,) in rows if name]
    hint = "" if query.element in known else twin_hint(query.element, known)
    return f"No event was found{hint}" + ("" if hint.endswith("?") else ".")


def moment(at_ms: int) -> str:
    """ISO 8601, in this machine's time zone."""
    seconds, ms = divmod(min(max(at_ms, 0), LAST_MS), 1000)
    time = datetime.fromtimestamp(seconds).astimezone().replace(microsecond=ms * 1000)
    return time.isoformat(timespec="milliseconds")


def as_csv(rows: Iterable[Row]) -> Iterator[str]:
    """With the mark by which a spreadsheet knows UTF-8."""
    line = io.StringIO()
    writer = csv.writer(line, quoting=csv.QUOTE_NONNUMERIC)
    yield f"\ufeff{','.join(COLUMNS)}\r\n"
    for row in rows:
        writer.writerow(map(_defused, row.values()))
        yield line.getvalue()
        line.seek(0)
        line.truncate()


def as_json(rows: Iterable[Row]) -> Iterator[str]:
    yield '{"format": 1, "events": ['
    for number, row in enumerate(rows):
        yield f"{',' if number else ''}\n{json.dumps(row)}"
    yield "\n]}\n"


def _defused(cell: object) -> object:
    """A spreadsheet skips the spaces before a formula."""
    return guarded(cell.lstrip()) if isinstance(cell, str) else cell


def _anywhere(word: str) -> str:
    """A pattern for GLOB, since LIKE knows the cases of ASCII letters only."""

    def either_case(char: str) -> str:
        cases = "".join(sorted({c for c in (char, char.lower(), char.upper()) if len(c) == 1}))
        return f"[{cases}]" if len(cases) > 1 or char in "*?[" else char

    return f"*{''.join(map(either_case, word))}*"
