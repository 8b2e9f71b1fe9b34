"""Alarms, the archive and the technician's diagnostics on a station with two sets."""

import pytest

from simulator.engine.architecture import Architecture
from simulator.supervision.replay.player import Player
from simulator.supervision.replay.verify import verify
from simulator.supervision.standby import StandbyWatch
from tests.diagnosing import diagnosed
from tests.stations import plays, virtual
from tests.supervision.archives import change_block, events, record
from tests.supervision.shifts import seen

STANDBY = Architecture(standby=True)


def on_duty(steps):
    return plays(virtual(architecture=STANDBY, duty=True), f"set A A1; wait 1; {steps}")


def texts(stage):
    return [alarm["text"] for alarm in seen(stage, "alarms")]


@pytest.mark.parametrize(
    ("fault", "alarm"),
    [
        ("core a halt", "set 1 cannot take over: core A was silent for 1 s"),
        ("core a comparator-stuck", "set 1 cannot take over: the comparator of core A failed"),
        ("core both2 halt", "set 2 cannot take over: no report from core A2 or B2"),
        ("set 2 cut-from field", "set 2 cannot take over: the field is not heard"),
        ("set 1 cut-from peer", "set 2 cannot take over: looking for the other set"),
        ("link bulletins-a2 deletion", "set 2 cannot take over: the leading set does not hear it"),
        ("broker 0 lost", "broker 0 is lost"),
        ("broker 1 corrupting", "broker 1 corrupts messages"),
    ],
)
def test_the_loss_of_a_set_or_a_broker_is_one_alarm_and_nothing_more(fault, alarm):
    stage = on_duty(f"fault {fault}; expect state working for 21; expect signal A proceed")
    [text] = texts(stage)
    assert text.startswith(alarm)


def test_a_changeover_raises_nothing_and_an_alarm_lasts_until_the_set_is_ready():
    stage = on_duty("changeover; wait 11; expect set 2 leading")
    assert texts(stage) == []
    plays(stage, "fault core b flip for 0.1; wait 1; acknowledge all; reset mended")
    plays(stage, "expect set 1 joining within 2; wait 1; expect alarm standby-lost acknowledged")
    plays(stage, "expect set 1 standby within 2; expect alarm any absent within 1")


def test_a_set_has_a_minute_to_start_and_no_alarm_while_nobody_leads():
    def causes(watch, seconds, first):
        sets = [
            {"number": 1, "duty": first, "cause": None, "in_charge": True},
            {"number": 2, "duty": "out", "cause": None, "in_charge": False},
        ]
        unheard = [{"number": 0, "state": "lost", "found_by": {}}]
        watch.observe({"sets": sets, "brokers": unheard}, 1000 * seconds)
        return len(watch.causes)

    watch = StandbyWatch()
    assert [causes(watch, seconds, "leading") for seconds in (0, 59, 60)] == [0, 0, 1]
    assert causes(watch, 61, "seeking") == 0
    assert [causes(watch, seconds, "leading") for seconds in (62, 71)] == [0, 1]


def test_an_archive_verifies_across_takeovers_and_rejoins_and_a_forgery_does_not(tmp_path):
    steps = """set A A2; wait 1; fault core a halt; expect set 2 leading within 2; wait 2
    repair core a; wait 1; reset mended; expect set 1 standby within 4; changeover
    expect refused throw 1 normal; wait 4; fault core b flip; wait 2; cancel A; wait 1
    fault core b2 flip; wait 1; repair core b; repair core b2; reset both; wait 5"""
    stage = virtual(architecture=STANDBY)
    path = record(tmp_path / "archive", steps, stage)
    verdict = verify(path)
    assert (verdict.differences, verdict.gaps, verdict.cycles > 150) == ([], [], True)
    said = [event["text"] for event in events(path, "set leading", kinds=("state",))]
    assert said[:4] == [f"set {number} is leading" for number in (1, 2, 1, 2)]

    player = Player(path)
    player.seek(player.from_ms + 3000)
    moment = player.moment(instructor=False)
    assert [one["duty"] for one in moment.view["sets"]] == ["protective", "leading"]
    assert "A-A2" in moment.picture.routes

    def forge(block):
        block.cycles[-1].digest ^= 1

    change_block(path, 0, forge)
    assert "another digest" in verify(path).differences[0].text


def test_the_technician_sees_into_a_set_that_is_not_in_charge():
    stage = virtual(architecture=STANDBY)
    with diagnosed(stage) as diagnostics:
        monitor = diagnostics.monitor(0)
        plays(stage, "changeover; wait 1")
        assert [one["lines"] for one in stage.view()["sets"]] == [[], [0]]
        assert (monitor.rows("all", "", ["order"])[0]["set"], monitor.dropped) == (2, {})
        plays(stage, "wait 3; fault core b flip; wait 1")
        latches = {name: core["latch"] for name, core in diagnostics.cores().items()}
        assert (latches["a2"], latches["b2"]) == (None, None)
        assert latches["a"]["differing"] == [{"name": "open(A-A1)", "a": 0, "b": 1}]
        frozen, leading = diagnostics.values(0)["b"], diagnostics.values()["b"]
        assert (frozen["live"], frozen["cycle"]) == (False, latches["b"]["cycle"])
        assert (leading["live"], leading["core"]) == (True, "b2")
        assert list(diagnostics.counters()["lines"][0]["dropped"]) == [
            "core-a2",
            "core-b2",
            "field",
        ]
        plays(stage, "fault line 0 cut; wait 1")
        assert [one["lines"] for one in stage.view()["sets"]] == [[], []]
