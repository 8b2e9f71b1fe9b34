"""Every finished exercise, across lessons: who, what, the score, and its debrief."""

from __future__ import annotations

import csv
import io
import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.markup import guarded

FORMAT = 1
FILE_NAME = "records.sqlite"
_APPLICATION = 0x4D504354  # "MPCT"
_BUSY_S = 2.0
_EXACT_DIGITS = 15  # in a spreadsheet

_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE results (
    attempt TEXT PRIMARY KEY, finished_s INTEGER NOT NULL, trainee TEXT NOT NULL,
    exercise TEXT NOT NULL, score INTEGER NOT NULL, passed INTEGER NOT NULL,
    duration_s INTEGER NOT NULL, rules TEXT NOT NULL, rewinds INTEGER NOT NULL,
    seed TEXT NOT NULL, lesson TEXT NOT NULL, seat INTEGER NOT NULL, debrief TEXT NOT NULL
);
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Result(NamedTuple):
    attempt: str  # its folder's name
    finished_s: int  # since 1970, UTC
    trainee: str
    exercise: str
    score: int
    passed: bool
    duration_s: int  # of the station's time
    rules: str  # those that cost points, with spaces between
    rewinds: int  # and restores
    seed: str
    lesson: str
    seat: int


_COLUMNS = Result._fields[2:]  # of the CSV, after the time


class Progress(NamedTuple):
    """One trainee at one exercise."""

    trainee: str
    exercise: str
    scores: list[int]  # oldest first
    passed: bool  # at least once


class Records:
    def __init__(self, path: Path) -> None:
        """Creates the file if there is none. Any other file is left as it is."""
        self.path = path
        with self._opened() as database:
            if database.execute("SELECT count(*) FROM sqlite_master").fetchone() == (0,):
                database.executescript(_TABLES)
            [application] = database.execute("PRAGMA application_id").fetchone()
            [version] = database.execute("PRAGMA user_version").fetchone()
        if application != _APPLICATION:
            raise self._unusable("it holds something else")
        if version > FORMAT:
            cause = f"the records have format {version}, and this program reads format {FORMAT}"
            raise InputError(Problem(cause, "Install a newer version of interlocking.", str(path)))

    def add(self, result: Result, debrief: dict[str, Any]) -> None:
        """On disk when it returns. An attempt is recorded once."""
        statement = f"INSERT OR IGNORE INTO results VALUES ({'?, ' * len(result)}?)"
        with self._opened() as database, database:
            database.execute(statement, (*result, json.dumps(debrief)))

    def results(self) -> list[Result]:
        """Oldest first."""
        return self._select("ORDER BY rowid")

    def result(self, attempt: str) -> Result | None:
        return next(iter(self._select("WHERE attempt = ?", attempt)), None)

    def debrief(self, attempt: str) -> dict[str, Any]:
        with self._opened() as database:
            statement = "SELECT debrief FROM results WHERE attempt = ?"
            [text] = database.execute(statement, (attempt,)).fetchone()
            return dict(json.loads(text))

    def _select(self, clause: str, *values: str) -> list[Result]:
        statement = f"SELECT {', '.join(Result._fields)} FROM results {clause}"
        with self._opened() as database:
            rows = map(Result._make, database.execute(statement, values))
            return [row._replace(passed=bool(row.passed)) for row in rows]

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, _BUSY_S)) as database:
                yield database
        except (sqlite3.Error, OSError, ValueError) as error:
            raise self._unusable(str(error)) from error

    def _unusable(self, why: str) -> InputError:
        mend = "Make room on the disk, or move the file away to begin new records."
        return InputError(Problem(f"cannot use the training records: {why}", mend, str(self.path)))


def same_name(one: str, other: str) -> bool:
    return one.casefold() == other.casefold()


def progress(results: Iterable[Result]) -> list[Progress]:
    """By trainee, and then in the order in which the exercises were first taken."""
    names: dict[str, str] = {}
    attempts: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        name = names.setdefault(result.trainee.casefold(), result.trainee)
        attempts.setdefault((name, result.exercise), []).append(result)
    rows = [
        Progress(*key, [one.score for one in own], any(one.passed for one in own))
        for key, own in attempts.items()
    ]
    return sorted(rows, key=lambda row: row.trainee.casefold())


def as_csv(results: Iterable[Result]) -> str:
    """With the mark by which a spreadsheet knows UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for one in results:
        finished = datetime.fromtimestamp(one.finished_s).astimezone().isoformat()
        # As text a seed would show the guard's apostrophe, and as a long number be rounded.
        seed = int(one.seed) if len(one.seed) <= _EXACT_DIGITS else one.seed
        cells = one._asdict() | {"passed": "yes" if one.passed else "no", "seed": seed}
        row = (finished, *(cells[column] for column in _COLUMNS))
        writer.writerow(guarded(cell.lstrip()) if isinstance(cell, str) else cell for cell in row)
    return f"\ufeff{','.join(('finished', *_COLUMNS))}\r\n{text.getvalue()}"
