"""Which trains count as stuck, with the limits cut to a tenth."""

import pytest

from simulator.scenario.traffic.regulator import Regulator
from tests.scenario.test_timetable_working import STOPPING, start
from tests.scenario.traffic import with_one_train
from tests.stations import DEADLOCK, plays, virtual


@pytest.fixture(autouse=True)
def short_limits(monkeypatch):
    for name, seconds in {"DEADLOCK_S": 12, "HINDERED_S": 30, "WAIT_S": 180}.items():
        monkeypatch.setattr(f"simulator.scenario.traffic.stuck.{name}", seconds)


def causes(stage):
    return {train["train"]: train["cause"] for train in stage.view()["stuck"]}


def test_a_deadlock_is_named_until_one_of_its_trains_is_taken_away():
    stage = plays(virtual(), f"{DEADLOCK}; wait 25")
    assert causes(stage) == dict.fromkeys("123", "deadlock")
    last = stage.view()["stuck"][-1]
    assert (last["place"], last["waits_for"]) == ("on E at signal B", "trains 1, 2 to move")
    assert causes(plays(stage, "remove train 2; wait 10")) == {}


def test_a_train_that_was_told_to_stop_is_in_no_deadlock():
    assert causes(plays(virtual(), f"{DEADLOCK}; stop train 3; wait 25")) == {}


def test_a_train_may_stand_for_ever_at_a_signal_that_a_person_works():
    assert causes(start(STOPPING, steps="ars on; ars off A; wait 260")) == {}


def test_neither_a_long_stop_nor_the_wait_behind_it_counts():
    stage = start(
        "number: 1, entry: west, track: E, arrival: 6:01, departure: 6:09, exit: east",
        "number: 2, entry: west, enters: 6:00:30, exit: east",
        steps="ars on; wait 150; expect train 2 stopped for 60",
    )
    assert causes(stage) == {}


def test_a_hindered_train_is_named_with_its_hindrance_and_so_is_the_one_behind():
    stage = start(
        "number: 1, entry: west, enters: 6:00, track: MAIN, exit: east",
        "number: 2, entry: west, enters: 6:00:30, track: MAIN, exit: east",
        steps="fault section E false-occupied; block section SIDE; ars on; wait 150",
    )
    assert causes(stage) == {"1": "hindered", "2": "behind"}
    assert stage.view()["stuck"][0]["waits_for"] == "route A1-east, which needs section E to clear"
    assert causes(plays(stage, "repair section E; wait 20")) == {}


def test_a_regulator_that_never_gives_a_train_its_turn_is_found_out(monkeypatch):
    monkeypatch.setattr(Regulator, "route_trains", lambda *_: None)
    monkeypatch.setattr(Regulator, "awaits_turn", lambda *_: True)
    follower = "number: 2, entry: west, enters: 6:00:30, exit: east"
    assert causes(start(STOPPING, follower, steps="ars on; wait 260")) == {
        "1": "waiting",
        "2": "outside",
    }


def test_a_train_that_stands_for_want_of_the_cores_is_stuck():
    steps = "expect timetable 1 running within 60; fault core b flip; ars on; wait 90"
    stage = start(STOPPING, steps=steps)
    (train,) = stage.view()["stuck"]
    assert train["waits_for"] == "route A-A2, which needs the cores to work"


def test_an_abandoned_train_stays_in_the_list(monkeypatch):
    monkeypatch.setattr("simulator.scenario.traffic.manager._HINDERED_LIMIT_S", 20)
    stage = plays(with_one_train("fault section P1 false-occupied"), "wait 90")
    assert (causes(stage), stage.world.trains) == ({"T": "abandoned"}, {})
    assert "section P1 to clear" in stage.view()["stuck"][0]["waits_for"]
