"""Saving, restoring, rewinding and resuming all go on exactly as the uninterrupted run does."""

import json
import shutil

import pytest

from interlocking.errors import InputError
from simulator.supervision.archive.search import Query, every
from simulator.supervision.replay.verify import verify
from simulator.training.archived import result_from_archive
from simulator.training.classroom import attempt as attempts
from simulator.training.classroom.save import read_save
from tests.training.classroom.lessons import classroom, drill, run, take

# At these seconds. The second straddles two blocks of the archive, and the third costs points.
STEPS = {0: "set Н Н1", 9: "route Ч Ч2", 14: "set Ч Ч1", 20: "inspect points 2", 33: "cancel Н"}
SAVED_S, END_S = 23, 36


def play(room, from_s, to_s):
    room.seats[0].waiting = False
    for second in range(from_s, to_s):
        room.pace(0.95)
        if second in STEPS:
            take(room, STEPS[second])
        room.pace(0.05 + 1e-9)


def ending(room):
    """The digest, the score and the archive's events, once the duty is handed over."""
    attempt = room.seats[0].attempt
    take(room, "hand-over")
    run(room, 1)
    result = attempt.director.result()
    assert result_from_archive(drill(), attempt.archive) == result
    events = [row | {"id": 0} for row in every(attempt.archive, Query())]
    return attempt.run.digest(), result, events


@pytest.fixture(scope="module")
def straight(tmp_path_factory):
    """An uninterrupted run, with a save and what a kill would have left at that moment."""
    folder, killed = tmp_path_factory.mktemp("straight"), tmp_path_factory.mktemp("killed")
    with classroom(folder, seed=5) as room:
        play(room, 0, SAVED_S)
        room.pace(0)
        room.seats[0].attempt.mark()
        assert room.seats[0].attempt.desk.journal.flush().result()
        shutil.copytree(folder, killed, dirs_exist_ok=True)
        save = room.save(room.seats[0])
        play(room, SAVED_S, END_S)
        end = ending(room)
    assert "S3" in [finding.rule.number for finding in end[1].findings]
    return end, save, killed, room.lesson.token("dispatcher 1")


def test_a_restored_save_goes_on_as_the_uninterrupted_run(straight, tmp_path):
    end, save, *_ = straight
    with classroom(tmp_path, exercise=None, seed=99) as room:
        room.restore(seat := room.seats[0], read_save(save))
        assert take(room, "cancel Н").outcome.reason == "the exercise is still loading"
        run(room, 2)
        assert (seat.phase, seat.attempt.cycle, seat.trouble) == ("waiting", SAVED_S * 10, None)
        play(room, SAVED_S, END_S)
        assert ending(room) == end


def test_a_killed_lesson_resumes_with_the_same_links(straight, tmp_path):
    end, _, killed, token = straight
    shutil.copytree(killed, tmp_path, dirs_exist_ok=True)
    [steps] = tmp_path.glob("attempts/*/steps.save")
    steps.write_text(steps.read_text() + '{"cycle": 231, "ro')
    with classroom(tmp_path, seed=5) as room:
        assert room.told == ["Seat 1 resumes drill."]
        assert room.lesson.token("dispatcher 1") == token
        play(room, SAVED_S, END_S)
        assert ending(room) == end
    with classroom(tmp_path, seed=5) as room:
        assert [result.score for result in room.records.results()] == [end[1].score]
        assert room.seats[0].phase == "briefing"


def test_a_rewind_takes_steps_archive_and_score_back(straight, tmp_path, monkeypatch):
    monkeypatch.setattr(attempts, "_SNAPSHOT_CYCLES", 50)
    monkeypatch.setattr(attempts, "_SNAPSHOTS_KEPT", 5)
    with classroom(tmp_path, seed=5) as room:
        seat = room.seats[0]
        room.begin(seat, read_save(straight[1]).before(0))
        room.pace(0)
        play(room, 0, SAVED_S)
        for line in ("fault section 1П false-occupied", "set Ч Ч1"):
            take(room, line)
        run(room, 9)
        take(room, "hand-over")
        run(room, 1)
        room.rewind(seat, SAVED_S * 10)
        assert 1 < seat.attempt.cycle < SAVED_S * 10, "it begins at a snapshot"
        room.pace(0)
        play(room, SAVED_S, END_S)
        assert ending(room) == straight[0]
        verdict = verify(seat.attempt.archive)
        assert (verdict.verified, verdict.gaps) == (True, [])
        first, second = room.records.results()
    assert (first.rewinds, second.rewinds) == (0, 1)
    assert first.score != second.score == straight[0][1].score
    assert room.attempt_folder(first.attempt).is_dir(), "its debrief leads to its archive"


def test_a_replay_that_goes_another_way_is_told(straight, tmp_path):
    with classroom(tmp_path) as room:
        room.restore(room.seats[0], read_save(straight[1]).headed(seed=6))
        room.pace(0)
        assert room.seats[0].trouble == attempts.DIVERGED


@pytest.mark.parametrize("options", [{"seed": 6}, {"seed": 5, "new": True}])
def test_another_lesson_keeps_unfinished_work_as_a_save(straight, tmp_path, options):
    shutil.copytree(straight[2], tmp_path, dirs_exist_ok=True)
    with classroom(tmp_path, **options) as room:
        [file] = room.saves.iterdir()
        assert read_save(file).entries == read_save(straight[1]).entries
        assert room.seats[0].phase == "briefing"
        assert (room.lesson.token("dispatcher 1") == straight[3]) == ("new" not in options)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('"format": 2', '"format": 3', ":1: the save has format 3"),
        ('"kind": "i', '"kind": "x', ":1: this is not a save"),
        ('"seed": 5', '"seed": "5"', ":1: the save's heading is damaged at 'seed'"),
        ('"role": "dispatcher"', '"role": "exercise"', ":2: this line is not a step"),
        ('"cycle": 9,', '"cycle": 999,', ":3: cycle 99 comes after cycle 999"),
        ('"cycle": 230', '"cycle": 9000000', "is after the end of the exercise"),
        ("inspect points 2", "inspect points 7", "'inspect points 7' cannot be taken"),
        ("inspect points 2", "wait 5", "it belongs in a scenario"),
    ],
)
def test_a_bad_save_is_refused(straight, tmp_path, old, new, told):
    (file := tmp_path / "bad.save").write_text(straight[1].read_text().replace(old, new, 1))
    with classroom(tmp_path, None) as room, pytest.raises(InputError, match=told):
        room.library.prepare(read_save(file), file)


def test_a_newer_or_damaged_lesson_is_refused_and_left(tmp_path):
    for text, told in ((json.dumps({"format": 2}), "format 2"), ("[1", "damaged")):
        (tmp_path / "lesson.json").write_text(text)
        with pytest.raises(InputError, match=told), classroom(tmp_path, None):
            pass
        assert (tmp_path / "lesson.json").read_text() == text
