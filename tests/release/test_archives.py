"""An archive outlives the variables and the equations that it was recorded under."""

import json
import sqlite3
import time
from contextlib import contextmanager, nullcontext
from dataclasses import replace

import numpy as np
import pytest

from interlocking.core.commands import Outcome
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from simulator.supervision.archive import database, reader
from simulator.supervision.archive.equations import Equations, numbers
from simulator.supervision.archive.first_release.variables import layout_of
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.replay.verify import verify
from tests.release import planted
from tests.release.common import GIVEN, HERE, broken, recorded
from tests.release.uses import commands, files
from tests.supervision.archives import change_block, record, sql
from tests.supervision.test_replay import executed, flip

OLD = ("shift.sqlite", "own.sqlite", "state/archive.sqlite")
SHIFT = "set A stop; expect signal A proceed within 5; cancel A; wait 1; occupy E; wait 5"


@contextmanager
def other_logic():
    with planted.other_variables(), planted.never("light", "A", "yellow"):
        yield


def shift(path, steps=SHIFT):
    station = load_station(GIVEN / "fork.yaml")
    return record(path, steps, VirtualStation(station, derive_table(station)))


def plan_of(path, number=1):
    with database.reading(path) as opened:
        return reader.plan_of(opened, number)


@pytest.mark.parametrize("name", OLD)
def test_an_old_archive_is_searched_exported_and_played_whole(folder, name, monkeypatch):
    then, before = recorded("archives")[name], (folder / name).read_bytes()
    with planted.other_variables():
        assert files.events(folder / name) == then["events"]
        assert broken(then["moments"], files.moments(folder / name)) == []
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "UTC")
            time.tzset()
            exported = commands.run(f"archive {name} --csv", folder)[1]
    time.tzset()
    assert exported == then["csv"]
    assert (folder / name).read_bytes() == before


def test_an_old_archive_of_the_bundled_stations_is_recomputed_with_their_equations(folder):
    with planted.other_variables():
        verdict = verify(folder / "shift.sqlite")
    assert (verdict.verified, verdict.gaps) == (True, [])
    assert verdict.cycles == recorded("archives")["shift.sqlite"]["cycles"]
    assert [("recomputed with those" in run.text) for run in verdict.other_equations] == [True] * 3


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_kept_list_of_variables_is_that_of_the_kept_equations(folder, number):
    station, table = (plan := plan_of(folder / "shift.sqlite", number)).loaded
    kept, own = layout_of(station, table.keys), plan.known_equations.layout
    assert kept == own and list(kept.timers) == list(own.timers)


@pytest.mark.parametrize("name", OLD[1:])
def test_an_old_archive_of_another_station_shows_no_false_difference(folder, name):
    status, out, _ = commands.run(f"replay {name} --verify --json", folder)
    verdict = json.loads(out)
    assert (status, verdict["verified"], verdict["differences"]) == (0, False, [])
    assert (verdict["cycles"], verdict["unrecomputed"]) == (0, recorded("archives")[name]["cycles"])
    status, out, _ = commands.run(f"replay {name} --verify", folder)
    assert status == 0 and "Recorded under other equations, and not recomputed" in out
    assert "DIFFERENCE" not in out and "Verified" not in out


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (flip("orders", 0, 4), "the picture gives other orders: signal H"),
        (flip("picture", 4 * 8), "inputs and orders|but the cycles give"),
        (executed(outcome=Outcome(False, "R2", "no")), "but the picture gives accepted"),
        ("UPDATE events SET role = 'technician' WHERE text = 'cancel H'", "changed: 'cancel H'"),
        ("UPDATE plans SET station = replace(station, '300', '301')", "station and table"),
    ],
)
def test_a_tampered_old_archive_is_caught(folder, change, named):
    path = folder / "own.sqlite"
    sql(path, change) if isinstance(change, str) else change_block(path, 0, change)
    status, out, _ = commands.run("replay own.sqlite --verify", folder)
    assert status == 1 and "NOT VERIFIED" in out
    assert any(text in out for text in named.split("|"))


def test_an_old_archive_is_migrated_when_a_run_is_added(folder):
    path, then = folder / "own.sqlite", recorded("archives")["own.sqlite"]
    verdict = verify(shift(path))
    assert sql(path, "PRAGMA user_version") == [(2,)]
    assert (verdict.verified, verdict.unrecomputed) == (True, then["cycles"])
    assert (len(verdict.other_equations), verdict.gaps[0].cycles) == (1, then["cycles"])
    assert files.events(path)[: len(then["events"])] == then["events"]
    some = then["moments"][::10]
    assert broken(some, files.moments(path, every_ms=7000)[: len(some)]) == []


def test_a_migration_that_fails_leaves_the_archive_as_it_was(folder):
    def no_new_format(action, name, value, *_):
        return sqlite3.SQLITE_DENY if (name, value) == ("user_version", "2") else sqlite3.SQLITE_OK

    opened = sqlite3.connect(path := folder / "own.sqlite")
    opened.set_authorizer(no_new_format)
    with pytest.raises(sqlite3.DatabaseError):
        database._migrate(opened)
    opened.close()
    assert verify(path).sound and verify(shift(path)).verified


@pytest.mark.parametrize(
    ("recording", "reading"), [(nullcontext, other_logic), (planted.other_variables, nullcontext)]
)
def test_a_new_archive_is_verified_and_played_under_any_logic(tmp_path, recording, reading):
    with recording():
        path = shift(tmp_path / "a")
        then, moments = verify(path), files.moments(path)
    assert (then.verified, then.other_equations) == (True, [])
    with reading():
        now = verify(path)
        assert files.moments(path) == moments
        assert (now.verified, now.cycles, now.gaps) == (True, then.cycles, [])
        assert "under other equations" in commands.run("replay a --verify", tmp_path)[1]
        change_block(path, 0, flip("orders", 0, 4))
        assert "channel A gives other orders" in verify(path).differences[0].text


def test_changed_equations_are_told_although_the_variables_are_the_same(tmp_path):
    path = shift(tmp_path / "a")
    with planted.never("light", "A", "yellow"):
        verdict = verify(shift(path, "set A stop; wait 5"))
    assert (verdict.verified, verdict.gaps, len(verdict.other_equations)) == (True, [], 1)
    assert sql(path, "SELECT count(*) FROM plans") == [(2,)]


def test_the_first_archive_of_format_2_is_verified_for_good():
    verdict = verify(HERE / "format-2" / "archive.sqlite")
    assert (verdict.verified, verdict.cycles, verdict.gaps) == (True, 98, [])


def _with(equations, **arrays):
    def octets(values):
        return np.asarray(values, "<i4").view(np.uint8).reshape(-1, 4).T.tobytes()

    a, b = equations.channels
    changes = {name: octets(change(numbers(getattr(b, name)))) for name, change in arrays.items()}
    return equations.model_copy(update={"channels": (a, b.model_copy(update=changes))})


def test_tampered_equations_are_caught(tmp_path):
    plan = plan_of(path := shift(tmp_path / "a"))
    other = _with(plan.known_equations, operators=lambda kinds: 1 - kinds).pack()
    resealed = replace(plan, equations=other).seal
    for equations, seal, named in (
        (other, plan.seal, "not as they were recorded"),
        (None, plan.seal, "not as they were recorded"),
        ("text", plan.seal, "not as they were recorded"),
        (other, resealed, "channel B gives"),
    ):
        sql(path, "UPDATE plans SET equations = ?, seal = ?", equations, seal)
        assert named in verify(path).differences[0].text

    sound = plan.known_equations
    for wrong in (
        _with(sound, operands=lambda literals: literals + 10**6),
        _with(sound, operands=lambda literals: -literals),
        _with(sound, bounds=lambda bounds: bounds + 1),
        _with(sound, next_stored=lambda literals: literals[1:]),
        sound.model_copy(update={"elements": sound.elements[:1]}),
        sound.model_copy(update={"reported": (10**6,)}),
    ):
        with pytest.raises(Damaged, match="equations cannot be read"):
            Equations.unpack(wrong.pack())
