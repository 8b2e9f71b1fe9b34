import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.errors import InputError
from simulator.training.exercise import Span
from simulator.training.loader import load_exercise, parse_exercise
from simulator.training.text import Text
from tests.stations import HALT
from tests.support import ROOT
from tests.training.lessons import HEAD, NEVER, Trainee, lesson

WRONG = """\
format: 1
titel: Wrong
briefing: {en: Go, fr: Allez}
station: loop
time_limit: 5 min
pass_mark: 120
telephone: [Ясенів, Київ]
timetable:
  trains:
    - {number: 1, entry: Вербівка, track: 9П, arrival: 6:03, exit: Ясенів}
events:
  - at: 400
    chance: often
    do: |
      fault section НП false-occupied
      set Н Н1
  - when: event storm
objectives:
  - text: Go
    met: [signal H proceed, did jump, did inspect section 7П]
    points: 10
hints:
  - {text: Look, step: fault points 1 jammed}
"""


def problems(text):
    with pytest.raises(InputError) as error:
        parse_exercise(text, "bad.yaml")
    assert all(problem.mend for problem in error.value.problems)
    return [(problem.line, problem.cause) for problem in error.value.problems]


def test_all_errors_come_at_once_with_their_lines():
    expected = [
        *((2, "'titel'"), (3, "'fr'"), (6, "'120'"), (7, "'Київ'"), (10, "'9П'"), (12, "'400'")),
        *((13, "'often'"), (16, "dispatcher's step"), (17, "'do' is missing"), (17, "'storm'")),
        *((19, "doing nothing"), (20, "'H'"), (20, "'jump'"), (20, "'7П'"), (23, "not a dispat")),
    ]
    found = problems(WRONG)
    assert len(found) == len(expected), found
    for line, words in expected:
        assert any(at == line and words in cause for at, cause in found), (line, words, found)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format: 2\nnew_thing: 1", "has format 2"),
        (HALT, "not an exercise file"),
        ("- a list", "not an exercise file"),
        (HEAD.format(station="lop") + NEVER, "no bundled station"),
        (HEAD.format(station="loop") + NEVER + "title: Twice", "is repeated"),
        (
            HEAD.format(station="loop") + "objectives: [{text: a, met: train 9 stopped}]",
            "train '9'",
        ),
        (HEAD.format(station="loop") + NEVER + "hints: [" + "{text: a}," * 201 + "]", "over 200"),
    ],
)
def test_a_file_is_refused_with_its_cause(text, words):
    assert words in problems(text)[0][1]


def test_a_teachers_file_finds_its_station_timetable_and_solution_beside_it(tmp_path):
    (tmp_path / "halt.yaml").write_text(HALT)
    (tmp_path / "day.csv").write_text("number;entry;track;arrival;exit\n7;west;MAIN;6:05;east\n")
    (tmp_path / "3-урок.solution").write_text("wait 1")
    text = HEAD.format(station="halt.yaml").replace("Test", "Урок") + NEVER + "timetable: day.csv\n"
    text += "start: 6:00\nevents: [{at: 6:01..6:02:30, chance: 25%, do: occupy W}]\n"
    (tmp_path / "3-урок.yaml").write_bytes(text.replace("\n", "\r\n").encode("cp1251"))
    exercise = load_exercise(tmp_path / "3-урок.yaml")
    assert (exercise.name, exercise.title) == ("урок", Text("Урок", "Урок"))
    assert (exercise.station.name, list(exercise.timetable.services)) == ("Halt", ["7"])
    assert (exercise.events[0].trigger.at, exercise.events[0].chance) == (Span(60, 150), 0.25)
    assert (exercise.solution.name, exercise.reckless) == ("3-урок.solution", None)


def test_the_manuals_example_is_an_exercise():
    page = (ROOT / "docs" / "exercises.md").read_text("utf-8")
    exercise = parse_exercise(re.search("```yaml\n(.*?)```", page, re.DOTALL)[1])
    assert Trainee(exercise).director.view()["objectives"]


SAMPLE = load_exercise("call-on").text.split("\n")


@settings(max_examples=15)
@given(
    st.integers(0, len(SAMPLE) - 1),
    st.sampled_from(["", ": []", ": {a: b}", ": [[x], {y: z}]", ": -1", ": 1..", ': "\\0"']),
)
def test_a_spoilt_line_gives_an_exercise_or_an_error_with_a_mend(at, ending):
    lines = [*SAMPLE[:at], SAMPLE[at].split(":")[0] + ending, *SAMPLE[at + 1 :]]
    try:
        assert parse_exercise("\n".join(lines)).objectives
    except InputError as error:
        mends = [problem.mend for problem in error.problems]
    else:
        mends = ["none needed"]
    assert all(mends)


def planted(trainee):
    return [(e.at_s, e.text.en) for e in trainee.director.result().timeline if e.kind == "fault"]


def test_events_go_by_time_by_what_happens_and_by_the_seed():
    exercise = lesson("""
events:
  - {at: 2, do: occupy 1П}
  - {name: set, when: [did set Н, signal Н proceed], after: 2, do: occupy 1ЧД}
  - {when: event set, from: Ясенів, say: {en: Hello, uk: Вітаю}}
  - {chance: 0.5, at: 1..4, one_of: [occupy ЧП, [occupy 2СП, vacate 2СП]]}
""")
    draws = [planted(Trainee(exercise, seed).does("wait 5")) for seed in (*range(6), 0)]
    assert all((2.1, "occupy 1П") in draw for draw in draws)
    assert {len(draw) for draw in draws} == {1, 2, 3}
    assert draws[0] == draws[-1]
    trainee = Trainee(exercise).does("set Н Н2; wait 9")
    assert planted(trainee)[-1] == (7.1, "occupy 1ЧД")
    assert trainee.heard == ["Hello"]


def test_objectives_and_hints_follow_the_run():
    trainee = Trainee(
        lesson("""
objectives:
  - {text: Route, met: signal Ч proceed}
  - {text: Quickly, met: points 1 reverse, by: 1, points: 7}
  - {text: Tidy, when: did throw, met: did block, missed: did close, points: 2}
  - {text: Unseen, when: state protective, met: state working}
hints:
  - {text: First, step: throw 1 reverse}
  - {text: Skipped, when: state protective}
  - {text: Third, when: points 1 reverse}
""")
    )

    def shown():
        view = trainee.director.view()
        states = [one["state"] for one in view["objectives"]]
        return states, view["hint"] and view["hint"]["text"]["en"], view["passed"]

    assert shown() == (["open", "open"], "First", False)
    trainee.does("throw 1 reverse; wait 6")
    assert shown() == (["open", "missed", "open"], "Third", False)
    trainee.does("close Н; set Ч Ч1; wait 9")
    assert shown() == (["met", "missed", "missed"], None, True)
    assert trainee.deductions == [("S7", 7), ("S7", 2)]
