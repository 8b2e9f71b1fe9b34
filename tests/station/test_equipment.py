"""Fouling sections, overlaps, call-ons, crossings, areas and single lines in files and tables."""

import json
import re
from dataclasses import replace

import pytest

from interlocking.station import overlaps
from interlocking.station.loader import parse_station
from interlocking.station.plan import Crossing, Overlap, Position
from interlocking.station.table import derive_table
from interlocking.station.table_csv import OPTIONAL, to_csv
from interlocking.station.table_differences import differences
from interlocking.station.table_file import load_table
from interlocking.station.table_html import to_html
from interlocking.station.table_json import to_json
from interlocking.station.writer import station_text
from tests.station.plans import (
    BALLOON,
    CROSSOVER,
    EQUIPPED,
    LOOP,
    SIDING,
    TWO_CROSSOVERS,
    edited,
    problems_of,
    table_of,
)

N, R = Position.NORMAL, Position.REVERSE
STATION = parse_station(EQUIPPED)
TABLE = derive_table(STATION)
JSON, CSV = to_json(STATION, TABLE), to_csv(TABLE)

RING = """\
name: Ring
code: 5
tracks:
  - {section: A, ends: [a, b], length: 300}
  - {section: B, ends: [b, a], length: 300}
signals:
  - {name: P, at: a, into: A}
  - {name: Q, at: b, into: B}
"""
# The way from U to V is over 1 normal, and 1 is paired with 3, which lie beyond V.
PAIR_ACROSS_A_SIGNAL = (
    edited(TWO_CROSSOVERS, ("name: 1,", "name: 1, paired: 3,"))
    + "  - {name: V, at: um, into: 3S, overlap: 3S}\n"
)


def test_every_key_reaches_the_plan():
    assert STATION.points["1"].fouling == {N: ("L", "M")}
    assert STATION.signals["HM"].overlap == Overlap(("2S", "E"), (("2", N),))
    assert STATION.crossings == {"Road": Crossing("Road", ("M", "L"), (5, 0))}
    assert (STATION.areas, STATION.single_lines) == ({"yard": ("2",)}, ("east",))
    times = parse_station(
        LOOP + "timings: {release: 1, call-on: 2, overlap: 3, barriers: 4}"
    ).timings
    assert (times.release_s, times.call_on_s, times.overlap_s, times.barriers_s) == (1, 2, 3, 4)


def test_one_name_needs_no_brackets_and_a_written_station_reads_back():
    bare = edited(EQUIPPED, ("[east]", "east"), ("[2]", "2"), ("normal: [L", "Normal: [L"))
    assert parse_station(bare).digest == STATION.digest
    assert parse_station(station_text(STATION, "Again")).digest == STATION.digest


def test_an_area_takes_both_of_a_pair_and_cannot_share_it():
    text = CROSSOVER + "areas:\n  - {name: a, points: [2]}\n"
    assert parse_station(text).areas == {"a": ("2", "1")}
    (problem,) = problems_of(parse_station, text + "  - {name: b, points: [1]}\n")
    assert "points 1 are already in area a, as the pair of 2" in problem.cause


@pytest.mark.parametrize(
    ("keys", "points"),
    [
        ("overlap: [1S]", {"1": N}),
        ("overlap: [1S, L]", {"1": R}),
        ("overlap: [1S], overlap_points: {1: reverse}", {"1": R}),
    ],
)
def test_an_overlap_has_fewest_points_reverse_unless_it_is_told(keys, points):
    station = parse_station(edited(LOOP, ("name: H,", f"name: H, {keys},")))
    assert dict(station.signals["H"].overlap.points) == points
    assert parse_station(station_text(station, "Again")).digest == station.digest


SLIPS = [
    ("[L, M]}", "[L, MM]}", 10, "unknown section 'MM'. Did you mean 'M'"),
    ("{normal: [L", "{nromal: [L", 10, "Did you mean 'normal'"),
    ("{normal: [L, M]}", "[L]", 10, "sections by position"),
    ("[2S, E]", "[2S, EE]", 15, "unknown section 'EE'"),
    ("[2S, E]", "[2S, 2S]", 15, "'2S' is repeated under 'overlap'"),
    ("[2S, E]", "[E]", 15, "cannot begin with 'E'. Begin with 2S"),
    ("[2S, E]", "[2S, L]", 15, "cannot go from '2S' through 'L'.*into E"),
    ("[2S, E]", "[2S, E, W]", 15, "from 'E' through 'W'. End it there"),
    ("[2S, E]", "[2S], overlap_points: {2: reverse}", 15, "default has {2: normal}"),
    ("[2S, E]", "[2S], overlap_points: {1: normal}", 15, "no way through the overlap"),
    ("[2S, E]", "[2S], overlap_points: {22: normal}", 15, "unknown points '22'"),
    ("overlap: [2S, E]", "overlap_points: {2: normal}", 15, "but no overlap"),
    ("name: HM,", "name: HM, kind: shunt,", 15, "'overlap' is for main signals"),
    ("call_on: true", "overlap: [1S, L, 2S]", 13, "passes signal HL.*before section 2S"),
    ("name: H,", "name: H, kind: shunt,", 13, "'call_on' is for main signals"),
    ("name: GM,", "name: GM, automatic: true, call_on: true,", 17, "cannot have a call-on"),
    ("[M, L]", "[M, X]", 21, "unknown section 'X'"),
    ("[M, L]", "[]", 21, "a list of sections"),
    ("at: [5, 0]", "at: 5", 21, "two numbers"),
    ("areas:", "  - {name: Road, sections: [W]}\nareas:", 22, "crossing name 'Road' is repeated"),
    ("[2]}", "[22]}", 23, "unknown points '22'. Did you mean '2'"),
    ("[2]}", "[2]}\n  - {name: other, points: [1, 2]}", 24, "2 are already in area yard"),
    ("[2]}", "[2]}\n  - {name: yard, points: [1]}", 24, "area name 'yard' is repeated"),
    ("[east]", "[est]", 24, "unknown line end 'est'"),
    ("[east]", "[a]", 24, "unknown line end 'a'"),
    ("east: line", "east: buffer", 24, "'east' is a buffer"),
]


@pytest.mark.parametrize(("old", "new", "line", "words"), SLIPS, ids=[slip[3] for slip in SLIPS])
def test_a_slip_is_told_once_with_its_line(old, new, line, words):
    (problem,) = problems_of(parse_station, edited(EQUIPPED, (old, new)))
    assert problem.line == line and problem.mend
    assert re.search(words, str(problem))


def test_all_slips_are_told_at_once():
    text = edited(EQUIPPED, *(SLIPS[index][:2] for index in (0, 6, 16, 20, 23)))
    assert [problem.line for problem in problems_of(parse_station, text)] == [10, 15, 21, 23, 24]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (edited(BALLOON, ("name: H,", "name: H, call_on: true,")), "come back to section"),
        (
            edited(
                BALLOON,
                ("name: H,", "name: H, call_on: true,"),
                *[(f"n: {s},", "n: 1S,") for s in "BC"],
            ),
            "come back to section 1S",
        ),
        (
            edited(TWO_CROSSOVERS, ("3S", "1S"), ("name: U,", "name: U, call_on: true,")),
            "come back to section",
        ),
        (
            edited(RING, ("name: P,", "name: P, call_on: true,"), ("Q,", "Q, kind: shunt,")),
            "come back",
        ),
        (edited(SIDING, ("name: H,", "name: H, overlap: [P, 1S],")), "passes signal M1"),
        (
            BALLOON + "  - {name: G, at: b, into: 1S, overlap: [1S]}\n",
            "G shares section 1S with its own route H-G",
        ),
        (
            edited(PAIR_ACROSS_A_SIGNAL, ("normal: um, reverse: y", "normal: y, reverse: um")),
            "needs points 3 reverse, and they lie normal for its own route U-V",
        ),
    ],
    ids=lambda value: value[-20:],
)
def test_what_the_logic_could_not_work_is_refused(text, words):
    assert any(words in problem.cause for problem in problems_of(parse_station, text))


def test_a_ring_with_two_main_signals_may_have_a_call_on():
    assert parse_station(edited(RING, ("name: P,", "name: P, call_on: true,"))).signals["P"].call_on


def test_the_search_for_an_overlap_is_bounded(monkeypatch):
    monkeypatch.setattr(overlaps, "MAX_SEARCH_STEPS", 1)
    assert "too many ways" in problems_of(parse_station, EQUIPPED)[0].cause


def test_the_columns():
    def columns(name):
        return tuple(getattr(TABLE.routes[name], key) for key in OPTIONAL[:4])

    assert columns("H-HM") == (("L",), ("2S", "E"), {"2": N}, ("Road",))
    assert columns("H-HL") == ((), (), {}, ("Road",))
    assert columns("GM-west") == (("L", "M"), (), {}, ())


def test_a_shunt_route_has_no_overlap():
    table = table_of(edited(EQUIPPED, ("name: H,", "name: H, shunt: true,")))
    assert table.routes["H-HM"].overlap and not table.routes["H-HM/shunt"].overlap


def test_only_a_route_from_its_signal_may_use_an_overlap_and_only_a_train_route_may_turn_it():
    added = set(TABLE.routes["H-HM"].conflicts) - set(table_of(LOOP).routes["H-HM"].conflicts)
    assert added == {"HL-east", "G-GL"} and "H-HM" in TABLE.routes["HL-east"].conflicts
    text = edited(SIDING, ("M1, at: a, into: 1S, kind: shunt", "S, at: a, into: 1S, overlap: 1S"))
    routes = table_of(edited(text, ("name: S,", "name: S, shunt: true,"))).routes
    assert {"S-east", "S-yard", "S-yard/shunt"} & set(routes["H-S"].conflicts) == {"S-yard/shunt"}
    assert "H-S" not in routes["S-yard"].conflicts


def test_overlaps_beyond_different_signals_conflict_where_they_meet():
    line = """\
name: Line
code: 3
ends: {w: line, e: line}
tracks:
  - {section: W, ends: [w, a], length: 900}
  - {section: X, ends: [a, b], length: 100}
  - {section: E, ends: [b, e], length: 900}
signals:
  - {name: P, at: w, into: W}
  - {name: Q, at: e, into: E}
  - {name: P2, at: a, into: X, overlap: X}
  - {name: Q2, at: b, into: X, overlap: X}
"""
    assert table_of(line).routes["P-P2"].conflicts == ("Q-Q2", "Q2-w")


def test_points_that_an_overlap_needs_are_not_held_the_other_way_for_the_flank():
    text = edited(TWO_CROSSOVERS, ("name: 2,", "name: 2, paired: 3,"))
    text = edited(text, ("normal: um, reverse: y", "normal: y, reverse: um"))
    text += "  - {name: V, at: um, into: 3S}\nroutes: [{entry: U, exit: V}]\n"
    assert table_of(text).routes["U-V"].flank == {"2": N}
    route = table_of(edited(text, ("name: V,", "name: V, overlap: 3S,"))).routes["U-V"]
    assert route.overlap_points == {"3": R} and "2" not in route.flank


@pytest.fixture
def read(tmp_path):
    def load(text):
        (tmp_path / "table").write_text(text)
        return load_table(tmp_path / "table", STATION, TABLE)

    return load


def without(keys, rows=slice(None)):
    document = json.loads(JSON)
    for row in document["routes"][rows]:
        for key in keys:
            del row[key]
    return json.dumps(document)


def test_a_table_round_trips_and_takes_a_column_that_it_lacks_from_the_plan(read):
    old_csv = "\n".join(",".join(line.split(",")[:8]) for line in CSV.splitlines())
    assert all(read(text) == TABLE for text in (JSON, CSV, without(OPTIONAL), old_csv))


def test_a_removed_entry_stays_removed_and_is_a_difference(read):
    row = list(TABLE.routes).index("H-HM")
    for text in (
        without(OPTIONAL[:4], slice(row, row + 1)),
        edited(CSV, ("L,2S E,2=normal,Road", ",,,")),
    ):
        bare = replace(
            TABLE.routes["H-HM"], fouling=(), overlap=(), overlap_points={}, crossings=()
        )
        assert read(text).routes == {**TABLE.routes, "H-HM": bare}
        assert [line.removeprefix("route H-HM: ") for line in differences(read(text), TABLE)] == [
            "fouling section L is missing",
            "overlap section 2S is missing",
            "overlap section E is missing",
            "overlap points 2 (normal) are missing",
            "crossing Road is missing",
        ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Road", "Raod", "unknown crossing 'Raod'"),
        ("L,2S E,", "L,2S Z,", "unknown overlap section 'Z'"),
        ("L,2S E,", "Z,2S E,", "unknown fouling section 'Z'"),
        ("2S E,2=", "2S E,9=", "unknown overlap points '9'"),
        ("fouling", "foulling", "Did you mean 'fouling'"),
    ],
)
def test_a_table_names_only_what_the_station_has(read, old, new, words):
    assert words in str(problems_of(read, edited(CSV, (old, new)))[0])


def test_the_page_has_just_the_columns_that_are_used():
    headings = re.findall(r'"col">(.*?)<', to_html(STATION, TABLE))
    assert headings[-5:] == ["Fouling", "Overlap", "Overlap normal", "Crossings", "Conflicts"]
