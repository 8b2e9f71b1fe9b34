"""A campaign's results in SQLite. They are committed as they come, so a kill loses little."""

from __future__ import annotations

import hashlib
import json
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.station.digest import full_digest_of
from interlocking.station.plan import Station
from simulator.campaign.trial import (
    Action,
    Engine,
    Group,
    LiveCheck,
    Outcome,
    Result,
    Trial,
    Verdict,
)

FILE = "results.sqlite"
FORMAT = 2
_COMMIT_EVERY_S = 2.0  # each commit waits for the disk

_SCHEMA = f"""
BEGIN;
CREATE TABLE campaign (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE results (
    number INTEGER PRIMARY KEY, family TEXT, mode TEXT, persistence TEXT,
    element_kind TEXT, element TEXT, description TEXT, episode TEXT, actions TEXT,
    until_cycle INTEGER, fault_group TEXT, withheld_cycle INTEGER,
    outcome TEXT, engine TEXT, activated INTEGER, detected_s REAL,
    defences TEXT, detail TEXT, scenario TEXT
);
CREATE TABLE live (number INTEGER PRIMARY KEY, expected TEXT, found TEXT, detail TEXT);
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Heading(NamedTuple):
    """What a campaign was."""

    station: str  # its title
    source: str  # the file or the bundled name, as the command line gave it
    station_digest: str
    architecture: str  # 2oo2d, 2oo2-identical or 1oo1
    self_test: bool
    seed: int
    families: list[str]
    plan_digest: str  # of all that decides the results
    version: str
    began: str  # ISO 8601
    sample: int | None = None  # at most this many faults of each single family
    episodes: int = 0
    workload_s: float = 0.0  # all the episodes, end to end
    routes_used: int = 0  # those whose signal cleared in the workload
    routes: int = 0
    wall_s: float = 0.0  # of all its runs, if it was resumed
    finished: bool = False
    standby: bool = False
    # The first release, which wrote format 1, has neither of these.
    full_digest: str = ""  # of the station with its lengths and speeds
    equations: str = ""  # of both channels

    def is_of(self, station: Station) -> bool:
        """As far as the heading can tell."""
        same_measures = self.full_digest in ("", full_digest_of(station))
        return self.station_digest == station.digest and same_measures


class Store:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection
        self._committed = -_COMMIT_EVERY_S

    @property
    def heading(self) -> Heading | None:
        rows = self._db.execute("SELECT key, value FROM campaign").fetchall()
        return Heading(**{key: json.loads(value) for key, value in rows}) if rows else None

    @heading.setter
    def heading(self, heading: Heading) -> None:
        # What is not known is left out, so that results of format 1 stay in that format.
        unknown = [key for key in ("full_digest", "equations") if not getattr(heading, key)]
        rows = [
            (k, json.dumps(value)) for k, value in heading._asdict().items() if k not in unknown
        ]
        with self._db:
            self._db.executemany("REPLACE INTO campaign VALUES (?, ?)", rows)

    def add(self, results: Iterable[Result]) -> None:
        self._db.executemany(f"INSERT INTO results VALUES (?{', ?' * 18})", map(_row, results))
        if time.monotonic() - self._committed >= _COMMIT_EVERY_S:
            self.commit()

    def commit(self) -> None:
        self._db.commit()
        self._committed = time.monotonic()

    def results(self) -> list[Result]:
        return list(map(_result, self._db.execute("SELECT * FROM results ORDER BY number")))

    def result(self, number: int) -> Result | None:
        rows = self._db.execute("SELECT * FROM results WHERE number = ?", (min(number, 1 << 62),))
        return next(map(_result, rows), None)

    def count(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM results").fetchone()[0])

    def add_live(self, check: LiveCheck) -> None:
        with self._db:
            self._db.execute("REPLACE INTO live VALUES (?, ?, ?, ?)", check)

    def live(self) -> list[LiveCheck]:
        return list(map(LiveCheck._make, self._db.execute("SELECT * FROM live ORDER BY number")))

    def digest(self) -> str:
        """Stands for every result, in whatever order they came."""
        digest = hashlib.blake2b(digest_size=16)
        for row in self._db.execute("SELECT * FROM results ORDER BY number"):
            digest.update(ascii(row).encode())
        return digest.hexdigest()


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """Makes the file if there is none."""
    path = folder / FILE
    try:
        with closing(sqlite3.connect(path)) as connection:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                cause = f"these results have format {version}, and this version reads {FORMAT}"
                raise InputError(Problem(cause, "Upgrade interlocking.", str(path)))
            if not version:
                connection.executescript(_SCHEMA)
            yield Store(connection)
    except sqlite3.DatabaseError as error:
        mend = "Check the disk, or name another folder."
        raise InputError(Problem(f"cannot use the results: {error}", mend, str(path))) from error


def holds_campaign(folder: Path) -> bool:
    return os.path.isfile(folder / FILE)  # noqa: PTH113 (it never raises)


@contextmanager
def open_finished(folder: Path) -> Iterator[tuple[Store, Heading]]:
    """For whoever builds on a campaign's results."""
    if not holds_campaign(folder):  # opening would make an empty store
        mend = "Name the folder that 'interlocking campaign STATION -o DIR' wrote."
        raise InputError(Problem("there are no results of a campaign here", mend, str(folder)))
    with open_store(folder) as store:
        if (heading := store.heading) is None or not heading.finished:
            mend = "Run its command again to finish it."
            raise InputError(Problem("this campaign is not finished", mend, str(folder)))
        yield store, heading


def _row(result: Result) -> tuple[Any, ...]:
    number, trial, verdict = result
    return (
        *(number, trial.family, trial.mode, trial.persistence, *trial.element, trial.description),
        *(trial.episode, json.dumps(trial.actions), trial.until, trial.group.value, trial.withheld),
        *(verdict.outcome.value, verdict.engine.value, verdict.activated, verdict.detected_s),
        *(", ".join(verdict.defences), verdict.detail, verdict.scenario),
    )


def _result(row: tuple[Any, ...]) -> Result:
    number, family, mode, persistence, kind, name, description, episode, actions = row[:9]
    until, group, withheld, outcome, engine, activated, seconds, defences, detail, steps = row[9:]
    injected = tuple(map(Action._make, json.loads(actions)))
    return Result(
        number,
        Trial(
            *(family, mode, persistence, (kind, name), description),
            *(episode, injected, until, Group(group), withheld),
        ),
        Verdict(
            *(Outcome(outcome), Engine(engine), bool(activated), seconds),
            *(tuple(filter(None, defences.split(", "))), detail, steps),
        ),
    )
