import csv
import io
import json
import re
from dataclasses import replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from interlocking.station.loader import parse_station
from interlocking.station.plan import Position
from interlocking.station.table import derive_table
from interlocking.station.table_csv import to_csv
from interlocking.station.table_differences import differences
from interlocking.station.table_file import load_table
from interlocking.station.table_html import to_html
from interlocking.station.table_json import to_json
from tests.station.plans import CROSSOVER, SCISSORS, edited, problems_of

STATION = parse_station(SCISSORS)
DERIVED = derive_table(STATION)
JSON, CSV = to_json(STATION, DERIVED), to_csv(DERIVED)
STRAIGHT = DERIVED.routes["U-ue"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table"

    def read(text, station=STATION):
        path.write_bytes(text.encode())
        return load_table(path, station, derive_table(station))

    return read


def named(name):
    """A crossover whose signal, points and section all bear the name."""
    word = json.dumps(name, ensure_ascii=False)
    text = CROSSOVER.replace("1S", word)
    return parse_station(edited(text, ("name: U", f"name: {word}"), ("name: 1", f"name: {word}")))


@settings(max_examples=40)
@given(st.text(" ,;=+-@'\"|\\]}01.:eП", min_size=1, max_size=6).filter(str.strip))
@example("=1+1")
@example("01")
@example(' "a, b" ')
@example("a,]")
def test_any_name_round_trips_and_no_cell_is_a_formula(read, name):
    station = named(name)
    table = derive_table(station)
    assert read(to_json(station, table), station) == table
    assert read(to_csv(table), station) == table
    for row in csv.reader(io.StringIO(to_csv(table))):
        assert not any(re.match(r"\s*[=+@-]|0\d+$", cell) for cell in row)


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + CSV.replace(",", ";"),
        CSV.replace(",", "\t"),
        "sep=,\nScissors, as checked,,\n\n" + CSV + ",,,\nTotal,,,,,,,,,4\n",
        CSV.replace("name,kind", " Name , KIND").replace("=normal", " = Normal"),
        CSV.replace("1S 3S UE", '"1S, 3S, UE"'),
        "\n".join(f"note,{line.rsplit(',', 3)[0]}" for line in CSV.splitlines()),
        json.dumps(json.loads(JSON)["routes"]),
        re.sub(r'\n *"(format|protects|conflicts)": .*', "", JSON),
        JSON.replace('"kind"', '"remark": "checked", "Kind"'),
    ],
    ids=range(9),
)
def test_a_table_may_be_saved_in_other_ways(read, text):
    assert read(text) == DERIVED


@pytest.mark.parametrize(
    "form", [to_csv, lambda table: to_json(STATION, table)], ids=["csv", "json"]
)
@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"sections": ("1S", "3S")}, ["section UE is missing"]),
        ({"sections": ("1S", "3S", "UE", "X")}, ["section X is extra"]),
        (
            {"sections": ("3S", "1S", "UE")},
            ["the sections run 3S, 1S, UE, and the plan has 1S, 3S, UE"],
        ),
        ({"points": {"1": Position.NORMAL}}, ["points 3 (normal) are missing"]),
        (
            {"points": {**STRAIGHT.points, "3": Position.REVERSE, "4": Position.NORMAL}},
            ["points 3 are reverse, and the plan needs normal", "points 4 (normal) are extra"],
        ),
        (
            {"flank": {"4": Position.NORMAL}, "protects": {"4": ("UE",)}},
            [
                "flank points 2 (normal) are missing",
                "flank points 4 protect UE, and the plan has 1S",
            ],
        ),
        (
            {"conflicts": ("U-de", "D-de")},
            ["the conflict with D-ue is missing", "the conflict with D-de is extra"],
        ),
        ({"exit": "de"}, ["the exit is de, and the plan has ue"]),
    ],
)
def test_an_edit_is_kept_as_it_is_and_told(read, form, change, told):
    wrong = replace(DERIVED, routes={**DERIVED.routes, "U-ue": replace(STRAIGHT, **change)})
    assert read(form(wrong)) == wrong
    assert differences(wrong, DERIVED) == [f"route U-ue: {words}" for words in told]


def test_a_missing_and_an_extra_row_are_each_told_once(read):
    table = read(edited(CSV, ("\nU-ue,", "\nmine,")))
    assert table.keys == DERIVED.keys
    assert table.routes["U-de"].conflicts == ("D-de", "D-ue")
    assert differences(table, DERIVED) == [
        "route U-ue: the row is missing",
        "route mine: the plan has no such route",
    ]


def test_what_an_edit_leaves_behind_is_tolerated(read):
    table = read(edited(CSV, ("1S 3S UE", "3S UE"), ("4=normal 2=normal", "4=normal 1=normal")))
    assert table.routes["U-ue"].protects == {"4": ("UE",), "1": ("UE",)}
    assert len(differences(table, DERIVED)) == 3
    assert read(edited(CSV, ("1S 3S UE", ""))).routes["U-ue"].sections == ()


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (edited(CSV, ("1S 3S UE", "1S 3SS UE")), 3, "unknown section '3SS'. Did you mean '3S'"),
        (edited(CSV, ("1=normal", "9=normal")), 3, "unknown points '9'"),
        (edited(CSV, ("1=normal", "1=left")), 3, "cannot hold 'left'.*normal or reverse"),
        (edited(CSV, ("1=normal", "1")), 3, "cannot read '1 3=normal'"),
        (edited(CSV, ("1=normal", "1=normal 1=reverse")), 3, "two positions"),
        (edited(CSV, ("1S 3S UE", "1S,3S,UE")), 3, "more cells"),
        (edited(CSV, ("\nU-ue,", "\nU-de,")), 3, "two rows"),
        (edited(CSV, ("flank", "flnak")), 1, "no column 'flank'.*'flnak'"),
        (edited(CSV, (",1\r", ",2\r")), 2, "format 2"),
        (SCISSORS, None, "no header row"),
        (edited(JSON, ('"entry": "U"', '"entry": "V"')), 9, "unknown entry signal 'V'"),
        (edited(JSON, ('"flank"', '"flnak"')), 9, "Did you mean 'flank'"),
        (edited(JSON, ('"train",', '"train"')), 9, "not valid JSON"),
        (edited(JSON, ('"kind"', '"exit": "ue", "kind"')), None, "'exit' is repeated"),
        (edited(JSON, ('"format": 1', '"format": 2')), None, "format 2"),
        ('{"routes": [3]}', None, "a route cannot be '3'"),
        ('{"rows": []}', None, "no list of 'routes'"),
        ("[" * 100_000, None, "nested too deeply"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_what_cannot_be_read_is_refused(read, text, line, words):
    [problem] = problems_of(read, text)
    assert problem.line == line
    assert re.search(words, str(problem))


def test_the_page_is_escaped_and_self_contained():
    station = replace(named("<b>&"), name="</title><script>")
    page = to_html(station, derive_table(station))
    assert page.count('<th scope="row">') == 4
    assert "&lt;b&gt;&amp;-ue" in page
    assert not re.search("<b>|<script|src=|href=|url[(]", page)
