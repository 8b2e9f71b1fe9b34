"""The archive's file: its tables, its version, and how it is opened."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from interlocking.errors import InputError, Problem

FORMAT = 2
FILE_NAME = "archive.sqlite"
_APPLICATION = 0x4D504341  # "MPCA"
_BUSY_S = 2.0
# SQLite quotes a damaged schema in its complaint, which Python then fails to decode.
FAILURES = (sqlite3.Error, OSError, UnicodeDecodeError)

_TABLES = f"""
PRAGMA auto_vacuum = INCREMENTAL;
BEGIN IMMEDIATE;
CREATE TABLE plans (
    id INTEGER PRIMARY KEY, seal INTEGER NOT NULL, station TEXT NOT NULL, routes TEXT NOT NULL,
    equations BLOB
);
CREATE TABLE runs (
    id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, plan INTEGER NOT NULL,
    virtual INTEGER NOT NULL, version TEXT NOT NULL, ended INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE blocks (
    id INTEGER PRIMARY KEY, run INTEGER NOT NULL, number INTEGER NOT NULL,
    from_ms INTEGER NOT NULL, to_ms INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (run, number)
);
CREATE INDEX blocks_by_time ON blocks (from_ms);
CREATE TABLE events (
    id INTEGER PRIMARY KEY, block INTEGER NOT NULL, seal INTEGER NOT NULL,
    at_ms INTEGER NOT NULL, cycle INTEGER NOT NULL, kind TEXT NOT NULL, element TEXT NOT NULL,
    text TEXT NOT NULL, role TEXT NOT NULL, reason TEXT NOT NULL, outcome TEXT NOT NULL
);
CREATE INDEX events_by_time ON events (at_ms);
CREATE INDEX events_by_block ON events (block);
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_MEND = f"Give the {FILE_NAME} of a state folder, or a file that 'simulate --archive' wrote."


def located(path: Path) -> Path:
    """An archive may be named by the state folder that holds it."""
    try:
        file = path / FILE_NAME if path.is_dir() else path
        if file.is_file():
            return file
    except OSError as error:
        raise InputError(Problem(f"cannot read it: {error.strerror}", _MEND, str(path))) from error
    raise InputError(Problem("there is no such archive", _MEND, str(file)))


def open_to_write(path: Path) -> sqlite3.Connection:
    """Creates the archive if there is none, and migrates an old one. Any other file is left."""
    database = sqlite3.connect(path, _BUSY_S, check_same_thread=False)
    try:
        if database.execute("SELECT count(*) FROM sqlite_master").fetchone() == (0,):
            database.executescript(_TABLES)
        _check(database, path)
        _migrate(database)
        # Readers then hold up no writer, and a commit survives a power cut.
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA wal_autocheckpoint = 100")
    except BaseException:
        database.close()
        raise
    return database


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """One consistent view, even of an archive that is being written."""
    try:
        database = sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", _BUSY_S, uri=True)
        try:
            database.execute("BEGIN")
            _check(database, path)
            yield database
        finally:
            database.close()
    except FAILURES as error:
        raise InputError(Problem(f"cannot read the archive: {error}", _MEND, str(path))) from error


def format_of(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _migrate(database: sqlite3.Connection) -> None:
    """All or nothing. The plans of format 1 stay as they are, with no equations."""
    if format_of(database) == 1:
        with database:
            database.execute("BEGIN IMMEDIATE")
            if format_of(database) == 1:  # another writer may have been quicker
                database.execute("ALTER TABLE plans ADD COLUMN equations BLOB")
                database.execute("PRAGMA user_version = 2")


def _check(database: sqlite3.Connection, path: Path) -> None:
    [application] = database.execute("PRAGMA application_id").fetchone()
    version = format_of(database)
    if application != _APPLICATION:
        raise InputError(Problem("this is not an interlocking archive", _MEND, str(path)))
    if version > FORMAT:
        cause = f"the archive has format {version}, and this program reads format {FORMAT}"
        raise InputError(Problem(cause, "Install a newer version of interlocking.", str(path)))
    # A view could make a plain query run for ever.
    foreign = "SELECT 1 FROM sqlite_master WHERE type = 'view' AND lower(name) IN (?, ?, ?, ?)"
    if database.execute(foreign, ("plans", "runs", "blocks", "events")).fetchone():
        raise InputError(Problem("the archive's tables have been replaced", _MEND, str(path)))
