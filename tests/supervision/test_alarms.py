import pytest

from interlocking.link.wiring import Element
from simulator.supervision.alarms import MAX_ALIKE, PRIORITIES, Alarms, Cause
from simulator.supervision.notes import TEXTS, note
from tests.stations import plays, virtual
from tests.supervision.shifts import Notebook, alarms, on_duty, refusal, seen
from tests.support import ROOT


def cause(code, name="1"):
    return Cause(note(code, name=name, lamps="green"), Element("points", name))


def states(listed):
    return [(one["active"], one["acknowledged"], one["escalated"]) for one in listed.view()]


def test_an_alarm_leaves_only_when_it_is_both_over_and_acknowledged():
    listed, fault = Alarms(), cause("points-timeout")
    listed.update([fault], 0)
    listed.update([], 1)
    assert states(listed) == [(False, False, False)]
    assert listed.update([fault], 2) == []  # it is the same alarm
    listed.acknowledge(1)
    listed.update([fault], 10**9)
    assert states(listed) == [(True, True, False)]
    assert [change.what for change in listed.update([], 10**9)] == ["cleared"]
    listed.update([fault], 10**9)
    assert [(one["number"], one["acknowledged"]) for one in listed.view()] == [(2, False)]


def test_an_ignored_alarm_is_escalated_once_and_the_most_urgent_comes_first():
    listed, causes = Alarms(), [cause("lamp-out"), cause("points-timeout")]
    listed.update(causes, 0)
    assert listed.due_ms == 120_000
    assert listed.update(causes, 119_999) == []
    assert [change.what for change in listed.update(causes, 120_000)] == ["escalated"]
    assert [one["priority"] for one in listed.view()] == ["high", "low"]
    listed.acknowledge(2)
    assert [one["code"] for one in listed.view()] == ["lamp-out", "points-timeout"]
    listed.update(causes, 10**9)
    assert [one["priority"] for one in listed.view()] == ["medium", "high"]


def test_a_flood_is_summed_up():
    listed = Alarms()
    listed.update([cause("points-timeout", str(number)) for number in range(500)], 0)
    assert len(listed.view()) == MAX_ALIKE + 1
    assert listed.view()[0]["text"].startswith("492 more alarms like this one: points 8 ")
    for number in range(500):
        listed.update([cause("points-timeout", f"new {number}")], 1)
    assert len(listed.view()) == MAX_ALIKE + 1


@pytest.mark.parametrize(
    ("steps", "code", "name"),
    [
        ("fault core b flip", "protective", ""),
        ("fault line 0 cut; wait 3", "line-silent", ""),
        ("fault controller points 1 a dead; wait 3", "controller-silent", "1"),
        ("fault signal A lamp-out green", "lamp-out", "A"),
        ("fault signal A lamp-out red", "signal-dark", "A"),
        ("fault points 1 jammed; throw 1 reverse; wait 13", "points-timeout", "1"),
        ("fault points 1 no-detection; wait 1.2", "points-undetected", "1"),
        ("fault section MAIN false-occupied", "out-of-sequence", "MAIN"),
        ("occupy W; occupy WP", "passed-at-stop", "A"),
        ("fault link statuses-a corruption for 0.2 every 0.4; wait 20", "link-errors", ""),
        ("age points 1 by 31; age signal A by 200", "inspection-overdue", ""),
    ],
)
def test_each_fault_is_one_alarm(steps, code, name):
    assert alarms(on_duty(f"{steps}; wait 0.2")) == [(code, name)]


def test_a_faulty_controller_and_its_power_cut():
    stage = on_duty("fault controller signal A a switch green shorted; wait 22")
    assert sorted(alarms(stage)) == [("controller-faulty", "A"), ("power-cut", "")]
    assert [one["name"] for one in seen(stage, "conditions")] == ["A"]


def test_a_cut_line_fails_no_element_and_its_alarm_ends_with_it():
    stage = on_duty("train 1 at west length 50 speed 1; wait 1; fault line 0 cut; wait 3")
    plays(stage, "acknowledge all; repair line 0; expect alarm any absent within 3")
    assert seen(stage, "conditions") == []


def test_a_crossing_that_does_not_close():
    steps = """set N N3; fault crossing LC1 stuck; expect alarm any absent for 24
        expect alarm crossing-not-closed raised within 2
        expect maintenance crossing LC1 unplanned"""
    on_duty(steps, "junction")


def test_a_picture_that_stays_away():
    stage = on_duty()
    report = next(iter(stage.console.handlers))
    stage.console.handlers[report] = lambda *_: None
    stage.console.state = lambda: ("working", None)
    plays(stage, "expect alarm any absent for 2; expect alarm no-picture raised within 1")


def test_a_train_passes_a_signal_at_stop_unless_it_is_ordered_to():
    stage = on_duty(
        """train 1 behind A length 20 speed 40; authorise 1; expect section WP occupied within 20
        expect alarm any absent for 1"""
    )
    assert stage.hazard_count() == 0
    steps = """set A A1; train 2 at west length 20 speed 100; expect section W occupied within 30
        wait 5; close A; expect alarm passed-at-stop raised within 20
        expect alarm passed-at-stop escalated within 31; acknowledge alarm 1
        expect alarm any absent"""
    assert refusal(on_duty(steps), "acknowledge alarm 1") == "alarm.none"


def test_ordinary_traffic_raises_no_alarm():
    stage = on_duty("traffic auto")
    stage.desk.journal = journal = Notebook()
    stage.run(1000)
    assert journal.notes == []
    shown = {one["number"]: one["sections"] for one in seen(stage, "train_numbers")}
    assert shown
    assert all(set(shown[name]) & set(stage.world.trains[name].sections) for name in shown)


def test_the_archive_gets_alarms_and_can_raise_one():
    stage = on_duty()
    stage.desk.journal = journal = Notebook()
    journal.trouble = "the disk is full"
    plays(stage, "expect alarm archive-full raised within 0.2; acknowledge all")
    journal.trouble = None
    plays(stage, "expect alarm any absent within 0.2")
    assert [(kind, text, role) for kind, text, _, role in journal.notes] == [
        ("alarm", "alarm 1 raised (high): the disk is full", ""),
        ("acknowledgement", "alarm 1 acknowledged (high): the disk is full", "dispatcher"),
        ("alarm", "alarm 1 cleared (high): the disk is full", ""),
    ]


def test_a_quiet_station_costs_no_work_and_a_bare_one_has_no_duty(monkeypatch):
    stage, looks = on_duty(), []
    refresh = stage.desk.duty.watch.refresh
    monkeypatch.setattr(stage.desk.duty.watch, "refresh", lambda: looks.append(refresh()))
    stage.run(200)
    assert len(looks) == 2  # for the count of link errors
    bare = virtual()
    assert "alarms" not in bare.view()
    assert refusal(bare, "acknowledge all") == "no-duty"


def test_every_alarm_has_its_text_and_its_place_in_the_manual():
    manual = (ROOT / "docs/alarms.md").read_text("utf-8")
    assert [code for code in PRIORITIES if code not in TEXTS or f"`{code}`" not in manual] == []


def test_an_order_past_a_signal_is_not_taken_for_a_movement_from_the_other_side():
    # The false occupancy keeps the number of the train that has left, behind М2 at stop.
    steps = """train 1 behind Н1 length 20 speed 80; train 2 behind Н2 length 20 speed 40
        set Н1 Ясенів; expect section ЧП occupied within 60; fault section ЧП false-occupied
        expect section 1ЧД occupied within 60; remove train 1; expect section 2СП free within 20
        throw 2 reverse; expect points 2 reverse within 10; wait 1; acknowledge all; authorise 2
        expect section 2СП occupied within 30; wait 1"""
    stage = on_duty(steps, "loop")
    assert ("passed-at-stop", "М2") not in alarms(stage)
    plays(stage, "expect number 2 in 2СП")
