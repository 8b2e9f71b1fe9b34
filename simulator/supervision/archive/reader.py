"""Reads plans and blocks out of an open archive."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple

from simulator.supervision.archive.database import format_of
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.archive.records import Block, Event, Plan

_BLOCKS = """
SELECT blocks.id, run, number, from_ms, to_ms, data, plan, virtual, ended, version
FROM blocks LEFT JOIN runs ON runs.id = run
"""


class BlockRow(NamedTuple):
    id: int
    run: int
    number: int
    from_ms: int
    to_ms: int
    data: bytes
    plan: int
    virtual: bool
    ended: bool  # its run did, in good order
    version: str

    def block(self) -> Block:
        if not all(isinstance(value, int) for value in (*self[:5], self.plan)):
            raise Damaged("its numbers or its run cannot be read")
        return Block.unpack(self.data)


def blocks(database: sqlite3.Connection) -> Iterator[BlockRow]:
    """In the order in which they were recorded, whatever the clock did."""
    return map(BlockRow._make, database.execute(f"{_BLOCKS} ORDER BY run, number"))


def block_at(database: sqlite3.Connection, at_ms: int) -> BlockRow | None:
    """The last one that began by then."""
    statement = f"{_BLOCKS} WHERE from_ms <= ? ORDER BY from_ms DESC LIMIT 1"
    return next(map(BlockRow._make, database.execute(statement, (at_ms,))), None)


def block_after(database: sqlite3.Connection, at_ms: int) -> BlockRow | None:
    statement = f"{_BLOCKS} WHERE from_ms > ? AND from_ms < 1e15 ORDER BY from_ms LIMIT 1"
    return next(map(BlockRow._make, database.execute(statement, (at_ms,))), None)


def plan_of(database: sqlite3.Connection, number: int) -> Plan:
    equations = "CAST(equations AS BLOB)" if format_of(database) > 1 else "NULL"
    statement = f"SELECT seal, station, routes, {equations} FROM plans WHERE id = ?"
    row = database.execute(statement, (number,)).fetchone()
    if row is None or (plan := Plan(*row[1:])).seal != row[0]:
        what = f"its station and table, or their equations (plan {number}),"
        raise Damaged(f"{what} are not as they were recorded")
    return plan


def events_of(database: sqlite3.Connection, block: int) -> list[tuple[int, int, Event]]:
    """Each one's id, seal and content."""
    statement = f"SELECT id, seal, {', '.join(Event._fields)} FROM events WHERE block=? ORDER BY id"
    return [(row[0], row[1], Event(*row[2:])) for row in database.execute(statement, (block,))]
