import csv
import io
import json
import pickle
import threading
from contextlib import closing
from dataclasses import replace

import pytest

from interlocking.core.commands import ACCEPTED, Ticket
from interlocking.errors import InputError
from interlocking.station.digest import full_digest_of
from interlocking.station.loader import bundled_stations, load_station
from interlocking.station.table import derive_table
from simulator.engine.recording import archived, recording
from simulator.scenario.steps import parse_step
from simulator.supervision.archive import search, store
from simulator.supervision.archive.database import FORMAT
from simulator.supervision.archive.records import Block, Event, Page, Plan
from simulator.supervision.archive.store import DAY_MS, Store, Writer
from tests.scenario.test_runner import COLLISION
from tests.stations import compiled, plays, virtual
from tests.supervision.archives import events, record, sql


def plan():
    return Plan.of(*compiled()[:2])


def page(number, at_ms=0, text="x"):
    events = [Event(at_ms, 0, "alarm", "", text)]
    return Page(number, at_ms, at_ms + 1, Block(), events).copy()


def test_inputs_orders_and_commands_are_recorded_in_order(tmp_path):
    path = record(tmp_path / "a")
    assert [(e["kind"], e["text"]) for e in events(path, "points 1:")] == [
        ("input", "points 1: normal"),
        ("order", "points 1: drive reverse"),
        ("input", "points 1: normal, motor running"),
        ("input", "points 1: not detected, motor running"),
        ("input", "points 1: reverse"),
        ("order", "points 1: rest"),
    ]
    commands = [(e["role"], e["text"], e["outcome"][:12]) for e in events(path, kinds=("command",))]
    assert commands == [
        ("dispatcher", "set A A2", "accepted"),
        ("dispatcher", "throw 1 normal", "refused (R3)"),
        ("dispatcher", "cancel A", "accepted"),
    ]
    assert [e["text"] for e in events(path, role="instructor")] == ["occupy E", "vacate E"]


def test_alarms_acknowledgements_and_resets_are_recorded(tmp_path):
    steps = """fault core b flip; expect state protective within 1; wait 1; acknowledge all
        repair core b; reset "board changed"; expect state working within 3"""
    path = record(tmp_path / "a", steps, virtual(duty=True))
    assert events(path, "protective", kinds=("alarm",))
    assert {e["role"] for e in events(path, kinds=("acknowledgement",))} == {"dispatcher"}
    [reset] = events(path, role="technician")
    assert (reset["reason"], reset["outcome"]) == ("board changed", "accepted")
    states = [e["text"].split(":")[0] for e in events(path, kinds=("state",))]
    assert (states[:2], states[-1]) == (["working", "protective"], "working")


def test_a_hazard_is_recorded_once(tmp_path):
    path = record(tmp_path / "a", f"{COLLISION}; expect hazard within 5; wait 2")
    assert len(events(path, kinds=("hazard",))) == 1


def test_a_command_that_never_got_its_answer_is_recorded_so(tmp_path):
    stage = virtual()
    with archived(stage, tmp_path / "a"):
        stage.desk.take(parse_step("close A", stage.station))
    assert "before the answer" in events(tmp_path / "a", "close")[-1]["outcome"]


def test_recording_changes_nothing_and_a_copy_is_not_recorded(tmp_path):
    stage = virtual()
    with archived(stage, tmp_path / "a") as recorder:
        plays(stage, "set A A1; wait 1")
        assert pickle.loads(pickle.dumps(recorder)) is None
        assert stage.console.__getstate__()["witnesses"] == []
    assert stage.digest() == plays(virtual(), "set A A1; wait 1").digest()


@pytest.mark.parametrize("name", bundled_stations())
def test_a_plan_gives_back_its_station_and_its_table(name):
    station = load_station(name)
    station = replace(station, timings=replace(station.timings, release_s=7.5))
    table = derive_table(station)
    edited = replace(table, routes={n: replace(r, flank={}) for n, r in table.routes.items()})
    again, routes = Plan.of(station, edited, compiled(name)[2]).loaded
    assert (again.digest, again.diagram) == (station.digest, station.diagram)
    assert full_digest_of(again) == full_digest_of(station)
    assert routes.routes == edited.routes


def test_search_takes_any_case_and_no_pattern_and_pages_without_loss(tmp_path, monkeypatch):
    texts = ["Стрілка 100%", "a*b", "[x]?", "'; DROP TABLE events; --", "other"]
    with closing(Store(path := tmp_path / "a", plan())) as archive:
        for number, text in enumerate(texts):
            archive.write(page(number, 5, text))
    for sought, found in {"СТРІЛКА": 0, "%": 0, "*": 1, "[x]?": 2, "'; drop": 3}.items():
        assert [e["text"] for e in events(path, sought)] == [texts[found]]
    monkeypatch.setattr(search, "_AT_ONCE", 2)
    assert [e["text"] for e in events(path)] == texts
    assert events(path, from_ms=6) == events(path, to_ms=4) == []


@pytest.mark.parametrize("reason", ["=1+1", "+A1", "-2", "@SUM(A1)", " \t=cmd", "＝1"])
def test_a_formula_is_exported_as_text(tmp_path, reason):
    stage = virtual()
    with archived(stage, tmp_path / "a") as recorder:
        recorder.command(parse_step("close A", stage.station), None, reason, Ticket(ACCEPTED))
    rows = events(tmp_path / "a", kinds=("command",))
    [row] = csv.DictReader(io.StringIO("".join(search.as_csv(rows))))
    assert row["reason"] == f"'{reason.lstrip()}"
    assert json.loads("".join(search.as_json(rows)))["events"][0]["reason"] == reason


def test_retention_deletes_old_blocks_with_their_events_runs_and_plans(tmp_path):
    with closing(Store(path := tmp_path / "a", replace(plan(), routes="{}"))) as old:
        old.write(page(0, 0, "old"))
    with closing(Store(path, plan(), keep_days=2)) as new:
        new.write(page(0, DAY_MS, "kept"))
        assert len(events(path)) == 2
        new.write(page(1, 2 * DAY_MS + 5, "new"))
    assert [e["text"] for e in events(path)] == ["kept", "new"]
    assert sql(path, "SELECT (SELECT count(*) FROM runs), count(*) FROM plans") == [(1, 1)]


def test_a_newer_archive_or_another_file_is_refused_and_left_as_it_is(tmp_path):
    newer, other, text = record(tmp_path / "newer", "wait 0.1"), tmp_path / "db", tmp_path / "text"
    sql(newer, f"PRAGMA user_version = {FORMAT + 1}")
    sql(other, "CREATE TABLE mine (x)")
    text.write_text("format: 1\n" * 50)
    for path, cause in ((newer, "newer version"), (other, "not an"), (text, "not a database")):
        before = path.read_bytes()
        for use in (events, record):
            with pytest.raises(InputError, match=cause):
                use(path)
        assert path.read_bytes() == before


@pytest.fixture
def disk(monkeypatch):
    """SQLite itself finds the disk full while `disk` holds something."""
    full, write = [], store._write_page

    def write_within_limit(database, *arguments):
        database.execute(f"PRAGMA max_page_count = {1 if full else 1 << 20}")
        write(database, *arguments)

    monkeypatch.setattr(store, "_write_page", write_within_limit)
    return full


def test_a_full_disk_raises_an_alarm_and_recording_resumes(tmp_path, disk):
    stage, path = virtual(duty=True), tmp_path / "a"

    def alarms():
        stage.run(10)
        active = (one for one in stage.view()["alarms"] if one["active"])
        return [one["text"] for one in active if one["code"] == "archive-full"]

    with (
        closing(Writer(Store(path, plan()))) as writer,
        recording(stage.desk, stage.console, writer, stage.now_ms) as recorder,
    ):
        assert recorder.flush().result()
        assert alarms() == []
        disk.append(True)
        recorder.note("advice", "long " * 10_000)
        plays(stage, "set A A1; expect signal A yellow within 2")
        assert not recorder.flush().result()
        assert alarms() == ["the archive cannot be written: database or disk is full"]
        disk.clear()
        assert recorder.flush().result()
        assert alarms() == []
    assert events(path, "set A A1")
    assert events(path, "disk is full", kinds=("alarm",))


def test_only_the_newest_pages_wait_for_a_full_disk(tmp_path, disk, monkeypatch):
    monkeypatch.setattr(store, "MAX_WAITING_PAGES", 2)
    disk.append(True)
    with closing(Writer(Store(tmp_path / "a", plan()))) as writer:
        assert not any(writer.put(page(n, n, "x" * 50_000)).result() for n in range(4))
        disk.clear()
        assert writer.put(page(4, 4)).result()
    assert [e["at_ms"] for e in events(tmp_path / "a")] == [3, 4]


def test_a_disk_that_hangs_is_trouble_and_holds_nobody_up(tmp_path, monkeypatch):
    entered, freed = threading.Event(), threading.Event()
    monkeypatch.setattr(Store, "write", lambda *_: (entered.set(), freed.wait()))
    with closing(Writer(Store(tmp_path / "a", plan()))) as writer:
        done = writer.put(page(0))
        entered.wait()
        with monkeypatch.context() as patch:
            patch.setattr(store, "_STUCK_S", -1)
            assert "does not answer" in writer.trouble
        freed.set()
        assert done.result()


def test_a_damaged_archive_is_kept_and_a_new_one_begins_once_it_is_moved(tmp_path):
    (path := tmp_path / "a").write_text("rubbish " * 100)
    with closing(Writer(Store(path, plan()))) as writer:
        assert not writer.put(page(0)).result()
        assert "not a database" in writer.trouble
        path.rename(tmp_path / "aside")
        assert writer.put(page(1)).result()
        assert writer.trouble is None
    assert len(events(path)) == 2


def test_the_commands_of_virtual_traffic_are_recorded_as_its_own(tmp_path):
    stage = virtual()
    path = record(tmp_path / "a", "block points 2; unblock points 2; traffic auto; wait 30", stage)
    roles = [event["role"] for event in events(path, kinds=("command",))]
    sent = stage.traffic.summary()["commands"]
    assert sent and roles == ["dispatcher"] * 2 + ["traffic"] * sent
    assert {event["outcome"] for event in events(path, role="traffic")} == {"accepted"}
