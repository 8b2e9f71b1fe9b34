"""Writes pages to the archive's file, at once or from a thread of its own."""

from __future__ import annotations

import secrets
import sqlite3
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import structlog

from interlocking.errors import InputError, Problem
from simulator.supervision.archive.database import FAILURES, open_to_write
from simulator.supervision.archive.records import Page, Plan, Run

DAY_MS = 24 * 3600 * 1000
# An hour is kept in memory while the disk fails. Then the oldest is lost.
MAX_WAITING_PAGES = 360
# Bounds the time for which a command can wait behind the retention.
_TRIMMED_AT_ONCE = 20
_STUCK_S = 5.0

log = structlog.get_logger()


class Store:
    """One run's part of an archive."""

    trouble: str | None = None

    def __init__(
        self, path: Path, plan: Plan, *, virtual: bool = False, keep_days: float = 0, key: str = ""
    ) -> None:
        """With `keep_days` at 0, everything is kept. With a `key`, it goes on with that run."""
        self.path = path
        self._run = Run(
            key or secrets.token_hex(8), plan, virtual, metadata.version("interlocking")
        )
        self._keep_ms = round(keep_days * DAY_MS)
        self._database: sqlite3.Connection | None = None

    def last_ms(self) -> int:
        """When the archive ends so far."""
        try:
            return int(self._open().execute("SELECT max(to_ms) FROM blocks").fetchone()[0] or 0)
        except FAILURES as error:
            raise self._unwritable(error) from error

    def put(self, page: Page) -> Future[bool]:
        try:
            self.write(page)
        except FAILURES as error:
            raise self._unwritable(error) from error
        done = Future[bool]()
        done.set_result(True)
        return done

    def write(self, page: Page) -> None:
        """All or nothing. A page that is there already gains what is new in it."""
        database = self._open()
        try:
            # On its own, so that it can make room on a full disk.
            with database:
                self._trim(database, page.to_ms)
            with database:
                _write_page(database, self._run_id(database), page)
        except sqlite3.Error:
            self._let_go()
            raise

    def close(self, *, ended: bool = True) -> None:
        if database := self._database:
            # The record is complete without either, so a failure here costs nothing.
            with suppress(sqlite3.Error):
                with database:
                    database.execute("UPDATE runs SET ended=? WHERE key=?", (ended, self._run.key))
                # Leaves a single file, unless someone is reading it.
                database.execute("PRAGMA journal_mode = DELETE")
        self._let_go()

    def _unwritable(self, error: Exception) -> InputError:
        mend = "Name an archive or a new file, in a folder that you may write to and that has room."
        return InputError(Problem(f"cannot write the archive: {error}", mend, str(self.path)))

    def _open(self) -> sqlite3.Connection:
        if not self.path.exists():  # it was moved away or deleted: begin another
            self._let_go()
        self._database = self._database or open_to_write(self.path)
        return self._database

    def _let_go(self) -> None:
        if self._database:
            self._database.close()
        self._database = None

    def _run_id(self, database: sqlite3.Connection) -> int:
        key, plan, virtual, version = self._run
        if row := database.execute("SELECT id FROM runs WHERE key = ?", (key,)).fetchone():
            return int(row[0])
        texts = (plan.seal, plan.station, plan.routes, plan.equations)
        same = (
            "SELECT id FROM plans WHERE seal = ? AND station = ? AND routes = ? AND equations = ?"
        )
        [plan_id] = database.execute(same, texts).fetchone() or [
            database.execute("INSERT INTO plans VALUES (NULL, ?, ?, ?, ?)", texts).lastrowid
        ]
        values = (key, plan_id, virtual, version)
        return database.execute("INSERT INTO runs VALUES (NULL,?,?,?,?,0)", values).lastrowid or 0

    def _trim(self, database: sqlite3.Connection, now_ms: int) -> None:
        if not self._keep_ms:
            return
        old = "SELECT id FROM blocks WHERE from_ms < ?1 AND to_ms < ?1 ORDER BY from_ms LIMIT ?2"
        blocks = database.execute(old, (now_ms - self._keep_ms, _TRIMMED_AT_ONCE)).fetchall()
        if blocks:
            database.executemany("DELETE FROM events WHERE block = ?", blocks)
            database.executemany("DELETE FROM blocks WHERE id = ?", blocks)
            in_use = "SELECT 1 FROM blocks WHERE run = runs.id"
            database.execute(f"DELETE FROM runs WHERE NOT EXISTS ({in_use})")
            database.execute("DELETE FROM plans WHERE id NOT IN (SELECT plan FROM runs)")
            # Unlike `execute`, this runs the pragma to its end. It commits first.
            database.executescript("PRAGMA incremental_vacuum")


def _write_page(database: sqlite3.Connection, run: int, page: Page) -> None:
    database.execute(
        "INSERT INTO blocks VALUES (NULL, ?, ?, ?, ?, ?) ON CONFLICT (run, number)"
        " DO UPDATE SET to_ms = excluded.to_ms, data = excluded.data",
        (run, page.number, page.from_ms, page.to_ms, page.block.pack()),
    )
    block, written = database.execute(
        "SELECT id, (SELECT count(*) FROM events WHERE block = blocks.id) FROM blocks"
        " WHERE run = ? AND number = ?",
        (run, page.number),
    ).fetchone()
    database.executemany(
        "INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [(block, e.seal(n), *e) for n, e in enumerate(page.events[written:], written)],
    )


class Writer:
    """Keeps the disk off the event loop, and its failures away from the station."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._changed = threading.Condition()
        self._pages: dict[int, Page] = {}
        self._waiters: list[Future[bool]] = []
        self._closing = False
        self._failure: str | None = None
        self._busy_since: float | None = None
        self._thread = threading.Thread(target=self._work, name="archive", daemon=True)
        self._thread.start()

    @property
    def trouble(self) -> str | None:
        since, failure = self._busy_since, self._failure
        if since is not None and time.monotonic() - since > _STUCK_S:
            failure = "the disk does not answer"
        elif not self._thread.is_alive():
            failure = "its writer has stopped"
        return failure and f"the archive cannot be written: {failure}"

    def put(self, page: Page) -> Future[bool]:
        done = Future[bool]()
        done.set_running_or_notify_cancel()  # a waiter that gives up cannot cancel it
        with self._changed:
            self._pages[page.number] = page
            if len(self._pages) > MAX_WAITING_PAGES:
                del self._pages[next(iter(self._pages))]
            self._waiters.append(done)
            if len(self._waiters) > MAX_WAITING_PAGES:
                self._waiters.pop(0).set_result(False)
            self._changed.notify()
        return done

    def close(self) -> None:
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._thread.join(_STUCK_S)

    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiters or self._closing)
                pages, waiters, self._waiters = list(self._pages.values()), self._waiters, []
            if not waiters:
                self._store.close(ended=not pages)
                return
            # Oldest first and one at a time, so that a disk that is still full costs little.
            failure = next(filter(None, map(self._write, pages)), None)
            if failure and failure != self._failure:
                log.warning("the archive cannot be written", cause=failure)
            self._failure = failure
            for waiter in waiters:
                waiter.set_result(not failure)

    def _write(self, page: Page) -> str | None:
        """Says why it failed, if it did."""
        self._busy_since = time.monotonic()
        try:
            self._store.write(page)
        except InputError as error:
            return error.problems[0].cause
        except FAILURES as error:
            return str(error)
        finally:
            self._busy_since = None
        with self._changed:
            if self._pages.get(page.number) is page:
                del self._pages[page.number]
        return None
