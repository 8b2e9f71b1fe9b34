import errno
import json

import pytest

from interlocking.errors import InputError
from simulator.engine.duty import RECORDS_FILE, check_folder
from simulator.scenario.steps import parse_step
from simulator.supervision.maintenance.records import FileShelf
from simulator.supervision.maintenance.states import TRANSITIONS, Event, State
from tests.stations import plays
from tests.supervision.shifts import (
    advice,
    alarms,
    answer,
    blocked,
    on_duty,
    refusal,
    restart_workstation,
    seen,
)
from tests.support import ROOT

BOTH_WAYS = "work throw 1 reverse; wait 4.5; work throw 1 normal; wait 4.5"


def begun(element):
    return f"work request {element} by Ann for 30 look it over; work consent {element}"


def record(stage, kind, name):
    elements = stage.desk.duty.outlook.maintenance_view()["elements"]
    return next(one for one in elements if (one["kind"], one["name"]) == (kind, name))


def test_the_only_way_to_normal_is_a_checked_outage_and_the_manual_has_the_table():
    moves = [(s, e, to) for s, events in TRANSITIONS.items() for e, to in events.items()]
    assert [(s, e) for s, e, to in moves if to is State.NORMAL] == [(State.PLANNED, Event.CHECKED)]
    manual = (ROOT / "docs/maintenance.md").read_text("utf-8")
    for state, events in TRANSITIONS.items():
        cells = (f"`{events[event]}`" if event in events else "" for event in Event)
        assert " ".join(f"| `{state}` | {' | '.join(cells)} |".split()) in manual


@pytest.mark.parametrize(
    ("element", "blocks", "first", "second"),
    [
        (
            "points 1",
            {"1", "WP"},
            "work throw 1 reverse; wait 4.5",
            "work throw 1 normal; wait 4.5",
        ),
        ("section WP", {"WP"}, "work shunt WP on", "work shunt WP off"),
        ("signal A", {"A"}, "work lamps A out", "work lamps A in"),
    ],
)
def test_an_order_blocks_its_element_and_closes_only_after_its_test(element, blocks, first, second):
    stage = on_duty(f"{begun(element)}; expect maintenance {element} planned")
    assert blocked(stage) == blocks
    told = answer(stage, "set A A1")
    assert (told["rule"], told["advice"][0]["text"]) == ("R16", "work order 1: look it over")
    assert refusal(stage, f"unblock {element}") == "hold.kept"
    assert refusal(stage, first.split(";")[0]) == "work.not-testing"
    assert refusal(stage, f"work close {element}") == "work.not-testing"
    plays(stage, f"work test {element}; {first}")
    assert refusal(stage, f"work close {element}") == "work.not-seen"
    assert blocked(stage) == blocks
    plays(stage, f"{second}; work close {element}; expect maintenance {element} normal")
    assert blocked(stage) == set() and alarms(stage) == seen(stage, "work_orders") == []
    plays(stage, "wait 5; set A A1; expect signal A yellow within 1")


def test_a_crossing_is_tested_by_the_dispatcher():
    steps = f"""{begun("crossing LC1")}; expect refused set N N1; work test crossing LC1
        close-crossing LC1; wait 16; expect refused work close crossing LC1
        open-crossing LC1; confirm; wait 9; work close crossing LC1; set N N1"""
    on_duty(steps, "junction")


@pytest.mark.parametrize(
    ("fault", "element", "test"),
    [
        ("section WP false-clear", "section WP", "work shunt WP on; work shunt WP off"),
        ("section WP false-occupied", "section WP", "work shunt WP on; work shunt WP off"),
        ("points 1 jammed", "points 1", BOTH_WAYS.replace("4.5", "12.5", 1)),
    ],
)
def test_an_element_that_was_not_mended_fails_its_test(fault, element, test):
    stage = on_duty(f"fault {fault}; {begun(element)}; work test {element}; {test}")
    assert refusal(stage, f"work close {element}") == "work.not-seen"
    plays(stage, f"work mend {element}; work test {element}; {test}; work close {element}")


def test_a_failure_after_the_test_undoes_it():
    stage = on_duty(f"{begun('points 1')}; work test points 1; {BOTH_WAYS}")
    plays(stage, "fault points 1 no-detection; wait 1.5; repair points 1")
    assert refusal(stage, "work close points 1") == "work.not-seen"


def test_work_on_an_element_in_use_is_warned_of_and_then_refused():
    stage = on_duty("set A A1; wait 1")
    assert "use.locked" in advice(stage, "work request points 1 by Ann for 5 oil the slides")
    assert advice(stage, "work request signal A by Bo for 5 clean it") == ["use.signal"]
    assert refusal(stage, "work consent points 1") == "use.locked"
    assert refusal(stage, "work consent signal A") == "use.signal"
    assert refusal(stage, "work request points 1 by Bo for 5 again") == "work.exists"
    plays(stage, "cancel A; wait 7; vehicle wagon in WP length 10")
    assert refusal(stage, "work consent points 1") == "use.train"
    plays(stage, "work decline points 1 a wagon is on them; work consent signal A")
    assert [one["name"] for one in seen(stage, "work_orders")] == ["A"]


def test_work_out_of_order_is_warned_of_and_then_blocked():
    stage = on_duty("fault points 1 jammed")
    assert refusal(stage, "work mend points 1") == "work.warned"
    assert blocked(stage) == set()
    assert refusal(stage, "work throw 1 reverse") == "work.blocked"
    plays(stage, "expect block points 1 on within 0.5; expect alarm work-unauthorised raised")
    assert stage.view()["faults"]
    plays(stage, "unblock points 1; expect block section WP off within 0.5")


def test_work_that_is_given_up_does_not_make_an_element_normal():
    stage = on_duty(f"{begun('section WP')}; work test section WP; work shunt WP on")
    assert refusal(stage, "work withdraw section WP") == "work.rigged"
    plays(stage, "work shunt WP off; work withdraw section WP")
    plays(stage, "expect maintenance section WP unplanned; report points 2 accident a derailment")
    plays(stage, f"{begun('points 2')}; work withdraw points 2")
    plays(stage, "expect maintenance points 2 accident; expect refused unblock points 2")
    assert blocked(stage) == {"2", "EP"}


def test_the_dispatchers_own_block_outlasts_the_work():
    stage = on_duty(f"block points 1; {begun('points 1')}; block section WP; work test points 1")
    assert refusal(stage, "work throw 1 reverse") == "work.their-block"
    assert advice(stage, "unblock points 1") == ["hold.stays"]
    plays(stage, f"expect block points 1 on for 0.5; {BOTH_WAYS}; work close points 1")
    assert blocked(stage) == {"WP"}


def test_an_order_that_runs_over_is_an_alarm_until_it_is_extended():
    on_duty(
        """work request signal A by Ann for 0.1 a quick look; wait 7; work consent signal A
        expect alarm any absent for 5; expect alarm work-overdue raised within 1.5; acknowledge all
        work extend signal A by 5; expect alarm any absent; expect block signal A on"""
    )


def test_wear_and_a_late_inspection_raise_the_failure_rate_until_work_is_done():
    stage = on_duty("throw 1 reverse; wait 5")
    sound = record(stage, "points", "1")
    assert (sound["rate"], sound["throws_s"]) == (5e-5, [4.0])
    plays(stage, "fault points 1 slow; throw 1 normal; wait 8; expect alarm any absent")
    plays(stage, "throw 1 reverse; wait 8; expect alarm points-worn raised; age points 1 by 45")
    worn = record(stage, "points", "1")
    assert worn["factors"] == pytest.approx({"overdue": 11, "wear": 2 ** (0.55 / 0.08)}, rel=1e-3)
    assert worn["rate"] == pytest.approx(5e-5 * 11 * 2 ** (0.55 / 0.08), rel=1e-3)
    test = "work throw 1 normal; wait 4.5; work throw 1 reverse; wait 4.5"
    plays(stage, f"{begun('points 1')}; work mend points 1; work test points 1; {test}")
    plays(stage, "work close points 1; acknowledge all; expect alarm any absent")
    assert record(stage, "points", "1")["rate"] == 5e-5


def test_all_that_was_answered_survives_a_kill(tmp_path):
    stage = on_duty(
        "force 2 reverse; confirm why not; fault signal B lamp-out green", folder=tmp_path
    )
    plays(stage, f"repair signal B; {begun('points 1')}; work test points 1")
    plays(stage, "work throw 1 reverse; wait 4.5")
    kept = ("work_orders", "conditions", "holds", "critical")
    before = [seen(stage, key) for key in kept]
    restart_workstation(stage, tmp_path)
    assert [seen(stage, key) for key in kept] == before
    # This time it dies in the moment when the points are unblocked for a throw.
    stage.desk.take(parse_step("work throw 1 normal", stage.station))
    del stage.console.outbox[2:]
    restart_workstation(stage, tmp_path)
    plays(stage, "expect block points 1 on within 0.5; wait 4.5; work close points 1")
    assert blocked(stage) == set()


def test_blocks_that_no_picture_explains_survive_a_kill(tmp_path):
    steps = """fault section WP false-clear; train 7 behind A length 10 speed 60; authorise 7
        expect alarm train-lost raised within 30; stop train 7
        expect refused work mend signal B; expect refused work mend signal B; wait 0.5"""
    stage = on_duty(steps, folder=tmp_path)
    restart_workstation(stage, tmp_path)
    stage.run(5)
    assert blocked(stage) == {"W", "WP", "1", "B"}


def test_records_of_a_newer_version_are_refused_and_damaged_ones_put_aside(tmp_path):
    stage, path = on_duty(begun("points 1"), folder=tmp_path), tmp_path / RECORDS_FILE
    records = json.loads(path.read_text("utf-8"))
    path.write_text(json.dumps(records | {"format": 2}))
    with pytest.raises(InputError, match="format 2, and this version reads 1"):
        check_folder(tmp_path, stage.station, stage.desk.table)
    records["histories"][0]["condition"]["cause"][0] = "unheard-of"
    for number, damaged in enumerate((json.dumps(records), "[" * 100_000, ""), start=1):
        path.write_text(damaged)
        restart_workstation(stage, tmp_path)
        assert alarms(stage) == [("records-damaged", "")]
        assert (tmp_path / f"maintenance.unreadable-{number}").read_text() == damaged
    assert blocked(stage) == {"1", "WP"}


def test_a_full_disk_is_an_alarm_and_the_records_follow_later(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    stage = on_duty(folder=tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(FileShelf, "save", full)
        plays(stage, f"{begun('signal A')}; expect alarm records-unsaved raised; acknowledge all")
    plays(stage, "expect alarm any absent within 6")
    restart_workstation(stage, tmp_path)
    plays(stage, "expect maintenance signal A planned")
