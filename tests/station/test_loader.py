import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.errors import MAX_PROBLEMS, InputError
from interlocking.link import wiring
from interlocking.station import validation
from interlocking.station.loader import (
    MAX_BYTES,
    bundled_stations,
    load_station,
    parse_station,
)
from interlocking.station.plan import Label, ListedRoute, Platform, Position, Timings
from interlocking.station.table import derive_table
from station_configs import DEFAULT_STATION
from tests.station.plans import LOOP, edited, problems_of

FULL = edited(
    LOOP,
    ("length: 610", "length: 610.5, speed: 40, bends: [[1, 2], [3.5, -4]]"),
    ("reverse: c", "reverse: c, length: 70, speed: 90, reverse_speed: 50, paired: 2, ref: 007"),
    ("into: 1S", "into: 1S, shunt: yes, call_on: true, ref: s1"),
) + (
    "speed: 120\ntimings: {settle: 6, throw: 2.5}\ndiagram: {a: [0, 1], 2: [5, 1]}\n"
    "labels: [{text: To the port, at: [9, 0]}]\nplatforms: [{corners: [[1, 1], [4, 2]]}]\n"
    "routes: [{entry: H, exit: HL, kind: train, points: {1: reverse}}]\n"
)


def test_every_key_reaches_the_plan():
    station = parse_station(FULL)
    assert (station.name, station.code, station.speed_kmh) == ("Halt", 7, 120)
    loop, first = station.tracks[2], station.points["1"]
    assert (loop.length_m, loop.speed_kmh, loop.bends) == (610.5, 40, ((1, 2), (3.5, -4)))
    assert station.tracks[0].speed_kmh is None
    assert (first.length_m, first.speed_kmh, first.reverse_speed_kmh) == (70, 90, 50)
    assert (first.ref, first.paired, station.points["2"].paired) == ("007", "2", "1")
    home = station.signals["H"]
    assert (home.shunt, home.call_on, home.automatic, home.ref) == (True, True, False, "s1")
    assert station.timings == Timings(settle_s=6, throw_s=2.5)
    assert station.diagram == {"a": (0, 1), "2": (5, 1)}
    assert station.labels == (Label("To the port", (9, 0)),)
    assert station.platforms == (Platform(((1, 1), (4, 2))),)
    assert station.listed_routes == (ListedRoute("H", "HL", "train", {"1": Position.REVERSE}),)


@pytest.mark.parametrize(
    "name", ["01", "N", "NO", "true", "1e3", "1-3", "6:05", "2П", "null", "~", "0x1F", "2024-01-02"]
)
def test_names_stay_as_typed(name):
    text = edited(LOOP, ("name: 1,", f"name: {name},"), ("name: H,", f"name: {name},"))
    station = parse_station(f"{text}diagram: {{{name}: [0, 0]}}\n")
    assert next(iter(station.points)) == next(iter(station.signals)) == name
    assert list(station.diagram) == [name]


@pytest.mark.parametrize(
    "changes",
    [
        [("tracks:", "Tracks:"), ("section: W", "SECTION: W"), ("west: line", "west: LINE")],
        [("call_on: true", "Call-On: TRUE"), ("train", "Train"), ("1: reverse", "1: Reverse")],
        [("format: 1\n", "\ufeff---\n"), ("code: 7", "code:\t7\t# its code\n\t")],
        [("  - {section: M, ends", "\xa0\xa0-\xa0{section:\xa0M,\tends")],
        [
            (
                "{section: W, ends: [west, a], length: 900}",
                "section: W\n    ends: [west, a]\n    length: 9",
            )
        ],
        [("- {name: G,", "- &g {name: G,"), ("HM, at: d, into: 2S", "HM, at: d, <<: *g")],
        [("signals:", "diamonds:\nsignals:")],
    ],
)
def test_other_spellings_give_the_same_station(changes):
    assert parse_station(edited(FULL, *changes)).digest == parse_station(FULL).digest


def test_a_file_comes_before_a_bundled_station(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert DEFAULT_STATION in bundled_stations()
    (tmp_path / "loop").mkdir()
    assert load_station("loop").name != "Halt"
    (tmp_path / "central").write_text(LOOP)
    assert load_station("central").name == "Halt"
    assert "Did you mean 'junction'" in problems_of(load_station, "juncton")[0].mend


BOMB = "a0: &a0 [x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(30)
)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("# nothing\n", 1, "empty"),
        ("- a\n- b\n", 1, "not a station file"),
        ('{"trackItems": {}}', None, "interlocking import"),
        ("title: A\nbriefing: B\n", 2, "an exercise.*grade"),
        ("format: 1\ntrains: []\n", 2, "a timetable.*--timetable"),
        ("name: A\ncode: 1\n", 1, "no track"),
        ("format: 2\ncrossings: []\n", 1, "format 2.*Upgrade"),
        (LOOP.replace("  - ", "\t- "), 5, "tab, as are 11 more.*spaces"),
        (edited(LOOP, ("length: 600}", "length: 600")), 6, "missing comma, bracket"),
        (edited(LOOP, ("Halt", "Halt: north")), 2, "quote"),
        (edited(LOOP, ("name: H,", "name: *H,")), 13, "alias.*quotes"),
        (edited(LOOP, ("name: H,", "name: !H ,")), 13, "tag.*quotes"),
        (edited(LOOP, ("Halt", "Ha\x07lt")), 2, "control character"),
        (edited(LOOP, ("Halt", '"\\UFFFFFFFF"')), 2, "backslashes"),
        (f"{LOOP}---\n{LOOP}", 21, "second document"),
        ("a: &a [*a]", 1, "no anchor"),
        ("a: " + "[" * 50_000, 1, "limit of 12 levels"),
        (BOMB, 9, "limit of 300,000 values"),
        ("#" * (MAX_BYTES + 1), None, "limit of 2,000,000 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_unreadable_files(text, line, words):
    [problem] = problems_of(parse_station, text, "halt.yaml")
    assert (problem.file, problem.line) == ("halt.yaml", line)
    assert re.search(words, str(problem))


def test_the_controller_limit_is_what_the_lines_can_carry(monkeypatch):
    assert validation.MAX_CONTROLLERS == wiring.MAX_CONTROLLERS
    monkeypatch.setattr(validation, "MAX_CONTROLLERS", 16)
    assert len(wiring.Wiring(parse_station(LOOP)).elements) == 16
    monkeypatch.setattr(validation, "MAX_CONTROLLERS", 15)
    assert "16 controllers" in problems_of(parse_station, LOOP)[0].cause


def test_a_flood_of_errors_is_cut_short():
    problems = problems_of(parse_station, LOOP + "".join(f"key{n}: 1\n" for n in range(150)))
    assert len(problems) == MAX_PROBLEMS + 1
    assert "stopped after" in problems[-1].cause


WORDS = re.split(r"(\w+)", FULL)
SLIPS = ["", "a", "b", "1", "H", "1S", "west", "[]", "{}", "[a]", "{a: b}", "-1", "nan", "name"]


@settings(max_examples=100)
@given(st.dictionaries(st.integers(0, len(WORDS) // 2 - 1), st.sampled_from(SLIPS), max_size=3))
def test_a_mistyped_file_gives_a_sound_station_or_errors_with_mends(slips):
    words = list(WORDS)
    for index, slip in slips.items():
        words[2 * index + 1] = slip
    try:
        station = parse_station("".join(words))
    except InputError as error:
        assert all(problem.mend and problem.line for problem in error.problems)
    else:
        derive_table(station)
        for joint, pieces in station.joints.items():
            assert len(pieces) + (joint in station.ends) == 2
