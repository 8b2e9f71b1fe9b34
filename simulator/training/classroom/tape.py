"""An attempt's archive, which can be wound back and recorded on as if nothing had happened."""

from __future__ import annotations

import sqlite3
from concurrent.futures import Future
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from simulator.supervision.archive.database import FAILURES, open_to_write
from simulator.supervision.archive.records import Page, Plan
from simulator.supervision.archive.store import Store, Writer

_RUN = "training"


def wind_back(path: Path, plan: Plan, blocks: int, source: Path | None = None) -> int:
    """Keeps at most so many whole blocks, copied from `source` if given, and says how many.

    The steps are what counts, so a damaged archive is given up, and recorded again from them. So
    is one of another plan, since one run cannot hold cycles of two sets of equations.
    """
    try:
        if source and source.exists():
            with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(path)) as new:
                old.backup(new)
        with closing(open_to_write(path)) as database, database:
            if database.execute("SELECT 1 FROM plans WHERE seal != ?", (plan.seal,)).fetchone():
                for table in ("events", "blocks", "runs", "plans"):
                    database.execute(f"DELETE FROM {table}")
            # The last block may be unfinished, and a failing disk may have left a hole.
            numbers = [row[0] for row in database.execute("SELECT number FROM blocks ORDER BY 1")]
            kept = min(blocks, sum(at == number for at, number in enumerate(numbers[:-1])))
            later = "SELECT id FROM blocks WHERE number >= ?"
            database.execute(f"DELETE FROM events WHERE block IN ({later})", (kept,))
            database.execute("DELETE FROM blocks WHERE number >= ?", (kept,))
            database.execute("UPDATE runs SET ended = 0")
        return kept
    except FAILURES:
        for suffix in ("", "-wal", "-shm"):
            path.with_name(path.name + suffix).unlink(missing_ok=True)
        return 0


class Tape:
    """A recorder's sink that goes on after `kept` blocks.

    A new recorder knows nothing of commands in hand or of hazards already noted. So it begins one
    block early, and that block is thrown away.
    """

    def __init__(self, path: Path, plan: Plan, kept: int, *, virtual: bool = True) -> None:
        self._kept = kept
        self._writer = Writer(Store(path, plan, virtual=virtual, key=_RUN))

    @staticmethod
    def first_block(kept: int) -> int:
        """Where the recorder has to begin."""
        return max(kept - 1, 0)

    @property
    def trouble(self) -> str | None:
        return self._writer.trouble

    def put(self, page: Page) -> Future[bool]:
        number = page.number + self.first_block(self._kept)
        if number >= self._kept:
            return self._writer.put(replace(page, number=number))
        done = Future[bool]()
        done.set_result(True)
        return done

    def close(self) -> None:
        self._writer.close()
