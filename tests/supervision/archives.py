"""Archives for tests, and ways to meddle with them."""

import sqlite3
from contextlib import closing

from simulator.engine.recording import archived
from simulator.supervision.archive.records import Block
from simulator.supervision.archive.search import Query, every
from tests.stations import plays, virtual

# A route with a throw, a refusal, a test shunt and a timed cancel: three blocks.
SHIFT = """set A A2; expect refused throw 1 normal; wait 8; occupy E; wait 4
cancel A; wait 7; vacate E; wait 2"""


def record(path, steps=SHIFT, stage=None):
    stage = stage or virtual()
    with archived(stage, path):
        plays(stage, steps)
    return path


def events(path, *words, **query):
    return list(every(path, Query(" ".join(words), **query)))


def sql(path, statement, *values):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement, values).fetchall()


def change_block(path, number, change):
    [(data,)] = sql(path, "SELECT data FROM blocks WHERE number = ?", number)
    block = Block.unpack(data)
    change(block)
    sql(path, "UPDATE blocks SET data = ? WHERE number = ?", block.pack(), number)
