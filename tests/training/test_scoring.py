import pytest

from interlocking.errors import InputError
from simulator.engine.recording import archived
from simulator.engine.snapshot import Snapshot
from simulator.field.hazards import Kind
from simulator.scenario.steps import parse_step
from simulator.supervision.archive.journal import INSTRUCTORS_KINDS, KINDS
from simulator.supervision.archive.search import Query, every
from simulator.training import rules
from simulator.training.archived import result_from_archive
from simulator.training.loader import load_exercise
from simulator.training.logbook import Fact
from simulator.training.scoring import Scorer
from tests.training.lessons import Trainee, lesson

AT_HOME = "train 1 behind Н length 20 speed 60"
OCCUPIED = "fault section 1СП false-occupied"


def scored(*facts, body=""):
    scorer = Scorer(lesson(body))
    for at_s, what, data in facts:
        scorer.take(Fact(at_s * 10, what, data))
    return [(finding.rule.number, finding.points) for finding in scorer.findings]


def step(**more):
    return "step", {"line": "x", "effect": "x", "refusal": None} | more


def planted(line):
    return "planted", {"words": line.split(), "refusal": None}


HAZARD = "hazard", {"kind": "points-moved-under-vehicle", "text": "x", "elements": ["1", "7"]}
FORCED = step(overrides=["1"])


@pytest.mark.parametrize(
    ("before", "blamed"),
    [
        ([], True),
        ([(1, *planted("fault points 1 jammed"))], True),
        ([(1, *planted("fault section 1СП false-clear"))], False),
        ([(1, *planted("fault section 1СП false-clear")), (690, *FORCED)], True),
        ([(1, *planted("fault section 1СП false-clear")), (50, *FORCED)], False),
        ([(690, *FORCED), (699, *planted("fault points 1 trailed"))], False),
        ([(695, *planted("vehicle 7 1СП 10")), (699, *FORCED)], True),
        ([(1, *planted("vehicle 7 1СП 10")), (690, *step(overrides=["*"]))], True),
    ],
)
def test_whose_hazard_it_is(before, blamed):
    assert scored(*before, (700, *HAZARD)) == [("S1", 100)] * blamed


def test_a_hazard_of_the_exercises_own_fault_neither_costs_nor_shows():
    hidden = ["fault section 1П false-clear", "vehicle w in 1П length 20"]
    trainee = Trainee(lesson(events=hidden)).does("set Н Н1; wait 5")
    assert trainee.run.stage.hazard_count() == 1
    assert (trainee.director.over, trainee.director.view()["findings"]) == (False, [])


def test_the_trainees_hazard_ends_and_fails_the_exercise():
    trainee = Trainee(lesson(events=["vehicle w in 1СП length 14"]))
    view = trainee.does("wait 1; force 1 reverse; confirm; wait 3").director.view()
    assert (view["ending"], view["score"], view["passed"]) == ("hazard", 0, False)
    assert view["findings"][-1]["what"]["uk"].endswith("під рухомим складом w.")
    assert rules.HAZARDS_UK.keys() == set(Kind) - {Kind.EMERGENCY_PASS}


def test_an_inspection_holds_for_ten_minutes_or_until_it_lapses():
    clear = {"need": "clear", "name": "A"}
    command = step(needs=[["clear", "A"]])
    assert scored((1, "assured", clear), (600, *command)) == []
    assert scored((1, "assured", clear), (602, *command)) == [("S2", 35)]
    assert scored((1, "assured", clear), (2, "lapsed", clear), (3, *command)) == [("S2", 35)]
    assert scored((1, "assured", clear | {"name": "B"}), (3, *command)) == [("S2", 35)]


def test_a_check_counts_only_once_it_is_answered_and_until_a_train_has_been_there():
    trainee = Trainee(lesson(events=[OCCUPIED, AT_HOME]))
    trainee.does("wait 1; acknowledge all; inspect points 1; force 1 reverse")
    assert trainee.deductions == []
    assert trainee.does("confirm").deductions == [("S2", 35)]
    trainee.asks("wait 0")
    assert trainee.does("call-on Н; confirm").deductions == [("S2", 35)]
    trainee.does("expect train 1 on 2П within 60; wait 8; acknowledge all; release 1СП; confirm")
    assert "section 1СП inspected" in trainee.findings[-1].should.en


def test_a_confirmation_in_the_same_cycle_is_checked_too():
    trainee = Trainee(lesson(events=[OCCUPIED])).does("wait 1")
    trainee.run.desk.take(parse_step("force 1 reverse", trainee.run.exercise.station))
    assert trainee.tries("confirm").accepted
    assert trainee.deductions == [("S2", 35)]


@pytest.mark.parametrize(
    ("before", "advice"),
    [
        ("wait 1", ["Lock points 1 by a route, or block them."]),
        ("block points 1", []),
        ("set Н Н1; close Н; wait 1", []),
    ],
)
def test_an_order_needs_its_points_held(before, advice):
    trainee = Trainee(lesson(events=[AT_HOME])).does(f"{before}; authorise 1")
    assert [finding.should.en for finding in trainee.findings] == advice


def test_only_an_unsafe_refusal_costs():
    trainee = Trainee(lesson()).does("set Н Н1; wait 1")
    for needless in ("set Н Н1", "cancel Ч", "confirm", "set Н Ч", "accept 5", "ars on", "resume"):
        assert not trainee.tries(needless).accepted, needless
    assert trainee.deductions == []
    trainee.does("throw 1 reverse; set Ч Ч1; work consent points 1")
    assert trainee.deductions == [("S3", 3), ("S3", 3)]
    assert not trainee.tries("throw 1 reverse", "instructor").accepted
    assert trainee.director.view()["score"] == 94


def test_an_alarm_that_is_left_costs_by_its_priority():
    exercise = lesson(events=["fault signal Н lamp-out red"])
    assert Trainee(exercise).does("wait 29; acknowledge all; wait 4").deductions == []
    (finding,) = Trainee(exercise).does("wait 33").findings
    assert (finding.rule.number, finding.points, finding.at_s) == ("S4", 5, 31)


def test_delay_a_wrong_track_and_a_train_sent_unasked():
    trainee = Trainee(
        lesson("""
allowance: 10
telephone: Ясенів
timetable:
  start: 6:00
  trains:
    - {number: 1, length: 20, entry: Н, departure: 6:00:50, track: 1П, exit: Ясенів}
""")
    )
    trainee.does("set Н Н2; set Н2 Ясенів; expect timetable 1 finished within 200; wait 1")
    assert [rule for rule, _ in trainee.deductions] == ["S6", "S8", "S5"]
    assert "sent to 2П" in trainee.findings[0].what.en
    (train,) = trainee.director.result().trains
    assert [(call["place"], call["used"]) for call in train["calls"][1:]] == [
        ("1П", "2П"),
        ("Ясенів", "Ясенів"),
    ]


@pytest.mark.parametrize(("lost_s", "points"), [(60, 0), (61, 1), (121, 3), (9000, 15)])
def test_delay_costs_beyond_its_allowance(lost_s, points):
    journey = {"number": "1", "exit": "E", "left_by": "E", "lost_s": lost_s}
    assert scored((1, "journey", journey)) == ([("S5", points)] if points else [])


def test_the_archive_gives_the_live_result_and_keeps_the_faults_from_the_trainee(tmp_path):
    exercise, path = load_exercise("call-on"), tmp_path / "run.sqlite"
    trainee = Trainee(exercise)
    with archived(trainee.run.stage, path):
        trainee.does("wait 8; set Н Н1; inspect section НП; call-on Н; confirm; hand-over")
    assert [rule for rule, _ in trainee.deductions] == ["S3", "S2", "S7", "S7"]
    assert result_from_archive(exercise, path) == trainee.director.result()
    open_kinds = tuple(kind for kind in KINDS if kind not in INSTRUCTORS_KINDS)
    told = str(list(every(path, Query(kinds=open_kinds))))
    assert "Inspect section НП" in told
    assert "false-occupied" not in told
    with pytest.raises(InputError, match="no run of exercise 'crossing'"):
        result_from_archive(load_exercise("crossing"), path)


def test_a_run_follows_from_its_seed_and_steps_however_often_it_is_looked_at():
    def digest(seed, restless):
        trainee = Trainee(load_exercise("call-on"), seed).does("wait 8; inspect section НП")
        if restless:
            trainee.run = Snapshot(trainee.run).restore()
        for _ in range(360):
            trainee.run.advance()
            if restless:
                trainee.run.director.view(), trainee.run.director.menu()
        return trainee.run.digest()

    assert digest(1, restless=False) == digest(1, restless=True) != digest(2, restless=False)
