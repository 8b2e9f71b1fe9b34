"""The files of the first release open whole. Archives, campaigns and saves have their own tests."""

import gzip
import json
import re
import sqlite3
import zlib
from contextlib import closing, nullcontext
from pathlib import Path

import pytest

from simulator.training.loader import load_exercise
from tests.release import planted
from tests.release.common import HERE, STORED, broken, recorded
from tests.release.uses import commands, files
from tests.support import ROOT


@pytest.mark.parametrize("name", files.station_files())
def test_a_station_keeps_its_digest_and_its_routes(name):
    now = files.station(files.station_files()[name])
    assert now == recorded("files")["stations"][name]


@pytest.mark.parametrize("name", ["edited.csv", "edited.json"])
def test_an_edited_table_keeps_every_cell(name):
    now = files.table(name)
    assert broken(recorded("files")["tables"][name], now) == []
    assert now["Н-Н1"]["sections"] == ["НП", "1СП"]


@pytest.mark.parametrize("name", files.TIMETABLES)
def test_a_timetable_keeps_its_trains(name):
    assert broken(recorded("files")["timetables"][name], files.timetable(name)) == []


def test_an_exercise_is_read_whole():
    exercise = load_exercise(str(STORED / "cancelling.yaml"))
    assert [len(part) for part in (exercise.events, exercise.objectives, exercise.hints)] == [
        1,
        4,
        4,
    ]
    assert list(exercise.timetable.services) == ["3401"]


def test_a_wiring_is_still_that_of_its_station(folder):
    now = json.loads(commands.run("wiring halt.yaml --json", folder)[1])
    assert broken(json.loads((STORED / "wiring.json").read_bytes()), now) == []


@pytest.mark.parametrize("change", [nullcontext, planted.other_variables])
def test_a_state_folder_keeps_its_latch_its_blocks_and_its_work_order(folder, change):
    with change():
        now = files.restarted(folder / "state")
    assert broken(recorded("files")["state"], now) == []
    assert (now["latched"]["state"], now["work_orders"][0]["person"]) == ("protective", "Ann")
    assert now["blocked"]["signals"]["W"] and now["blocked"]["sections"]["2P"]
    assert not list(folder.glob("state/*.unreadable*"))


def _contents(path):
    yield (data := path.read_bytes())
    if path.suffix == ".gz":
        yield gzip.decompress(data)
    elif path.suffix == ".sqlite":
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            for (table,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'"):
                cells = (cell for row in database.execute(f"SELECT * FROM {table}") for cell in row)
                yield from (zlib.decompress(cell) for cell in cells if isinstance(cell, bytes))


def test_no_fixture_holds_a_path_of_a_machine():
    places = "|".join(re.escape(place.as_posix()) for place in (ROOT, Path.home()))
    path = re.compile(rf"(?<![\w+/])({places}|/tmp|/home|/work|/Users)/[\w.-]+[/.\"]".encode())
    fixtures = [one for one in HERE.glob("*/**/*") if one.is_file() and ".py" not in one.name]
    assert len(fixtures) > 50
    assert [one.name for one in fixtures if any(map(path.search, _contents(one)))] == []
    assert path.search(b'"folder": "/tmp/release/exercises"')
