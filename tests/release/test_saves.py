"""A save restores under any rules, and says where other rules change its course."""

from contextlib import contextmanager, nullcontext

import pytest

from interlocking.errors import InputError
from simulator.scenario.steps import parse_step
from simulator.supervision.archive.search import Query, every
from simulator.supervision.replay.verify import verify
from simulator.training.classroom.room import Classroom
from simulator.training.classroom.save import read_save
from simulator.training.loader import load_exercise
from tests.release import planted
from tests.release.common import GIVEN, HERE, broken, recorded
from tests.release.uses import files
from tests.training.classroom.lessons import School, run, take


@contextmanager
def lesson(folder, exercise=None):
    """It compiles its stations itself, so that a planted rule is in them."""
    folder.mkdir(exist_ok=True)
    room = Classroom(folder, exercise and load_exercise(str(exercise)))
    room.said = []
    room.tell = room.said.append
    room.said += room.open()
    room.pace(0)
    try:
        yield room
    finally:
        room.close()


def restore(room, path):
    room.library.prepare(save := read_save(path), path)
    room.restore(seat := room.seats[0], save)
    room.pace(0)
    assert (seat.attempt.cycle, seat.trouble) == (save.cycle, None)
    return seat


def changes(seat):
    return [(one.kind, one.step, one.at_step) for one in seat.course.changes]


def test_an_old_lesson_resumes_with_its_links_its_records_and_a_sound_archive(folder):
    then = recorded("lesson")
    with planted.other_variables(), lesson(folder / "lesson", folder / "head-on.yaml") as room:
        seat = room.seats[0]
        assert room.said[0] == "Seat 1 resumes head-on."
        assert room.said[1].startswith("Seat 1: the save was made under other rules")
        assert (room.lesson.token("dispatcher 1"), seat.place.trainee) == (then["token"], "Олена")
        assert (seat.attempt.cycle, seat.trouble) == (610, None)
        assert broken(then["debriefs"], files.debriefs(room.folder)) == []
        room.close()
        verdict = verify(seat.attempt.archive)
    assert (verdict.verified, verdict.cycles, verdict.other_equations) == (True, 610, [])


def test_an_old_save_names_the_first_step_that_the_present_rules_answer_otherwise(folder):
    """Its last step sends an engine towards a train that still runs in, and was accepted."""
    with lesson(folder / "new") as room:
        seat = restore(room, folder / "lesson/saves/head-on.save")
        room.close()
    rows = every(seat.attempt.archive, Query(kinds=("command",), role="dispatcher"))
    answers = zip(recorded("lesson")["answers"]["head-on"], rows, strict=True)
    other = [
        n for n, (then, row) in enumerate(answers, 1) if then != (row["outcome"] == "accepted")
    ]
    assert [step for kind, step, _ in changes(seat) if kind == "answer"] == other[:1]
    assert seat.course.view()["compared"]


async def test_the_instructor_is_told_where_a_planted_rule_changes_an_old_save(folder):
    with planted.always("signal-blocked", "Н"), lesson(folder / "lesson") as room:
        class_ = School(room)
        await class_.get(0, "class/restore", {"save": "head-on.save"})
        room.pace(0)
        found = (await class_.get(0, "class"))["seats"][0]["other_rules"]
        assert (await class_.get(1, "state"))["seat"]["other_rules"] == found
    text = "its course changes at step 2 (set Н Н1), at 0:08: 'set Н-Н1' was accepted, and is now"
    assert found["texts"][-1].startswith(text) and room.said[-1].startswith(f"Seat 1: {text}")
    change = {"kind": "answer", "step": 2, "line": "set Н Н1", "cycle": 81, "at_step": True}
    assert broken(change, found["changes"][-1]) == []


def test_an_old_save_of_another_station_names_the_steps_that_are_refused(folder):
    with lesson(folder / "new") as room:
        seat = restore(room, folder / "lesson/saves/own.save")
    assert (changes(seat), seat.course.view()["compared"]) == ([("refusal", 2, True)], False)
    assert "may change at step 2 (throw 1 normal)" in room.said[-1]


def _saved(folder, recording=nullcontext):
    with recording(), lesson(folder, GIVEN / "own.yaml") as room:
        for line in ("throw 1 normal", "cancel X", "block signal X", "set A X", "close A"):
            take(room, line)
            run(room, 1)
        return room.save(room.seats[0])


@pytest.mark.parametrize(
    ("recording", "restoring", "found"),
    [
        (nullcontext, planted.other_variables, []),
        (planted.other_variables, nullcontext, []),
        (nullcontext, lambda: planted.never("light", "A", "yellow"), [("orders", 4, False)]),
        (nullcontext, lambda: planted.always("signal-blocked", "A"), [("answer", 4, True)]),
        (lambda: planted.always("signal-blocked", "A"), nullcontext, [("answer", 4, True)]),
    ],
)
def test_a_new_save_carries_its_rules(tmp_path, recording, restoring, found):
    save = _saved(tmp_path / "then", recording)
    with restoring(), lesson(tmp_path / "now") as room:
        seat = restore(room, save)
        assert changes(seat) == found
        # From here on the work is under the present rules, and has nothing more to tell.
        assert restore(room, room.save(seat)).course is None


def test_a_restart_of_the_cores_is_no_change_of_course(tmp_path):
    steps = ("block signal X", "fault core a flip", "repair core a", "reset done", "resume")
    with lesson(tmp_path / "then", GIVEN / "own.yaml") as room:
        room.seats[0].waiting = False
        tickets = []
        for line in (*steps, "confirm", "set X east"):
            step = parse_step(line, room.seats[0].attempt.exercise.station)
            tickets.append(room.seats[0].take(step, "instructor"))
            run(room, 2)
        assert [ticket.outcome.rule for ticket in tickets] == [""] * 6 + ["R16"]
        save = room.save(room.seats[0])
    with planted.other_variables(), lesson(tmp_path / "now") as room:
        assert changes(restore(room, save)) == []


def test_the_first_save_of_format_2_restores_for_good(tmp_path):
    with planted.always("signal-blocked", "A"), lesson(tmp_path) as room:
        assert changes(restore(room, HERE / "format-2" / "own.save"))[-1] == ("answer", 1, True)


@pytest.mark.parametrize("equations", ["not base64 ї", "AAAA"])
def test_a_save_with_damaged_equations_is_refused(tmp_path, equations):
    save = read_save(HERE / "format-2" / "own.save").headed(equations=equations)
    with lesson(tmp_path) as room, pytest.raises(InputError, match="the save is damaged"):
        room.library.prepare(save, HERE / "format-2" / "own.save")
