import pytest

from simulator.scenario.steps import parse_step
from tests.stations import virtual
from tests.training.lessons import Trainee, lesson

AT_HOME = "train 1 behind Н length 100 speed 60"
CROSSING = """
telephone: [Вербівка, Ясенів]
timetable:
  start: 6:00
  trains:
    - {number: 2, entry: Ясенів, enters: 6:00:05, track: 2П, arrival: 6:03, exit: Вербівка}
    - {number: 1, length: 50, entry: Н1, departure: 6:00, exit: Ясенів}
"""


def test_a_driver_tells_the_truth_after_a_while_and_does_as_told():
    trainee = Trainee(lesson(events=[AT_HOME])).does("set Н Н1; wait 5; ask driver 1; wait 3")
    assert (trainee.heard, trainee.director.view()["waiting"]) == ([], 1)
    assert "on НП, moving at" in trainee.asks("wait 0")
    assert trainee.asks("tell driver 1 reverse") == "I cannot: we are moving."
    assert "standing on 1П, before signal Н1" in trainee.asks("tell driver 1 stop")
    assert "nothing just ahead" in trainee.asks("tell driver 1 couple")
    assert "May I go on?" in trainee.does("set Н1 Ясенів; wait 2").heard[-1]
    trainee.asks("tell driver 1 go")
    assert not trainee.run.stage.view()["trains"]["1"]["stopped"]


def test_a_driver_who_is_kept_waiting_calls_in():
    trainee = Trainee(lesson(events=[AT_HOME, "fault signal Н lamp-out red"])).does("wait 93")
    assert trainee.heard == ["We are standing on 1НД, before signal Н. It shows no light at all."]


def test_a_neighbour_sends_only_what_is_accepted_and_takes_nothing_against_it():
    trainee = Trainee(lesson(CROSSING))
    assert trainee.heard == ["Can I send you train 2?"]
    trainee.does("decline 2; wait 30")
    assert "accept 2" not in trainee.can_say
    assert not trainee.tries("accept 2").accepted
    trainee.does("expect offer 2 within 40")
    assert "2" not in trainee.run.stage.view()["trains"]
    assert "the line is taken by train 2" in trainee.asks("accept 2; wait 5; offer 1 to Ясенів")
    assert "2" in trainee.run.stage.view()["trains"]
    assert trainee.asks("offer 2 to Вербівка") == "I accept train 2."
    assert not trainee.tries("offer 77 to Ясенів").accepted


def test_the_attendant_sees_the_track_and_not_the_panel():
    faults = ["fault section 1П false-clear", "fault section 1СП false-occupied"]
    trainee = Trainee(lesson(events=[*faults, "vehicle w in 1П length 20"]))
    trainee.does("inspect section 1П; inspect points 1; inspect signal Н; wait 20")
    assert trainee.heard == []
    assert not trainee.tries("inspect points 1").accepted
    trainee.asks("wait 0")
    assert set(trainee.heard) == {
        "Section 1П is NOT clear: vehicles stand on it.",
        "Points 1 lie normal, with the blade closed. Section 1СП is clear of vehicles.",
        "I am at signal Н: it is at stop.",
    }


def test_the_technician_needs_an_entry_and_consent_and_then_mends_and_tests():
    trainee = Trainee(lesson(events=["fault signal Н lamp-out green"]))
    assert "Enter it first" in trainee.asks("ask repair signal Н")
    report = next(step for step in trainee.can_say if step.startswith("report"))
    assert "ask repair signal Н" in trainee.does(report).can_say
    assert "May I take it out of use" in trainee.asks("ask repair signal Н")
    assert trainee.run.stage.view()["faults"]
    trainee.does("work consent signal Н; expect work signal Н none within 70; wait 2")
    assert "It is yours again" in trainee.heard[-1]
    assert trainee.run.stage.view()["faults"] == trainee.run.stage.view()["conditions"] == []


def test_planned_work_that_is_declined_is_asked_for_again():
    trainee = Trainee(lesson(events=["work request points 1 by fitter for 4 oil"]))
    trainee.does("wait 2; work decline points 1 busy; ask reset; wait 65")
    assert ["4 min" in said for said in trainee.heard] == [True, False, False, True]
    assert "nothing to reset" in trainee.heard[2]


def test_nothing_that_can_be_seen_or_asked_gives_a_hidden_fault_away():
    hidden = ["fault points 1 jammed", "fault section 2П false-clear", "vehicle w in 2П length 9"]
    seen = []
    for events in ([AT_HOME], [AT_HOME, *hidden]):
        trainee = Trainee(lesson(events=events))
        trainee.asks("inspect points 1; ask repair points 1; ask driver 1")
        answers = [
            trainee.tries(line) for line in ("ask driver w", "authorise w", "offer w to Ясенів")
        ]
        panel = trainee.run.desk.view(instructor=False)
        seen.append((trainee.director.view(), trainee.director.menu(), answers, panel))
    assert len(trainee.run.stage.view()["faults"]) == 2
    assert seen[0] == seen[1]


def test_every_choice_of_the_menu_is_a_dispatchers_step_in_both_languages():
    trainee = Trainee(lesson(CROSSING, events=["fault section НП false-occupied"])).does("wait 2")
    menu = trainee.director.menu()
    assert {party["kind"] for party in menu} == {"driver", "neighbour", "technician", "attendant"}
    for one in (one for party in menu for one in party["say"]):
        assert parse_step(one["step"], trainee.run.exercise.station).role == "dispatcher"
        assert one["label"]["en"] != one["label"]["uk"]
    assert trainee.does("hand-over").director.menu() == []


@pytest.mark.parametrize("line", ["inspect section W", "hand-over"])
def test_nobody_answers_outside_an_exercise(line):
    assert "only an exercise" in virtual().take(line).reason


def test_a_neighbour_offers_no_train_that_ran_before_the_start():
    trainee = Trainee(lesson(CROSSING + "start: 6:10")).does("wait 2")
    assert (trainee.heard, trainee.director.over) == ([], False)
