import csv
import json
import re
import shlex
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest

from interlocking.errors import InputError
from interlocking.station.loader import parse_station
from simulator.campaign.report import FILES, findings, write_reports
from simulator.campaign.trial import LiveCheck
from tests.campaign.made_up import campaign, fault
from tests.stations import HALT

STATION = parse_station(HALT)
STEPS = "# Dangerous.\nset A A1\nfault section MAIN false-clear\nexpect hazard within 9\n"
MIXED = (
    fault("protective", 3, element=("signal", "A"), detected_s=0.1, defences=("self-test",)),
    fault("latent", element=("route", "A-A1"), description="a dormant gate", scenario="wait 1\n"),
    fault(
        "dangerous", 2, mode="bit flip", element=("points", "1"), detail="derailed", scenario=STEPS
    ),
    fault("dangerous", 1, "wrong-side", family="field", mode="false-clear", scenario=STEPS),
    fault("safe", family="field", mode="lamp-out", element=("signal", "B"), detected_s=20.0),
)


@pytest.fixture
def write(tmp_path):
    def write(*faults, station=STATION, **options):
        write_reports(tmp_path / "out", station, *campaign(*faults, **options))
        return (tmp_path / "out/report.html").read_text(encoding="utf-8")

    return write


def chapter(page, title):
    return re.search(rf"<h2>\d {title}.*?</section>", page, re.DOTALL)[0]


def rows(markup):
    """The text of each row's cells, under its first."""
    markup = re.sub(r"<svg.*?</svg>", "", markup)
    lines = (re.findall(r"<t[dh]\b[^>]*>(.*?)</t[dh]>", row) for row in markup.split("<tr")[1:])
    texts = ([unescape(re.sub("<.*?>", "", cell)) for cell in line] for line in lines)
    return {name: cells for name, *cells in texts}


def read_csv(folder):
    with (folder / "out/results.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_page_opens_with_its_verdict_and_needs_nothing_else(write, tmp_path):
    page = write(*MIXED)
    assert '</h1>\n<p class="verdict failed"><b>2 of 7 single faults were dangerous' in page
    assert not re.search(r"<script|<link|src=|@import|url\((?!#)", page)
    links = set(re.findall(r'href="([^#].*?)"', page))
    assert len(links) == 6 and all((tmp_path / "out" / link).is_file() for link in links)
    assert "Live checks" not in page


@pytest.mark.parametrize(
    ("more", "options", "style"),
    [
        (fault("dangerous", 1, "wrong-side", family="field"), {}, "passed"),
        (fault("dangerous", 1, "multiple", family="double"), {}, "qualified"),
        ([], {"finished": False}, "qualified"),
        ([], {"live": [LiveCheck(1, "protective", "working", "")]}, "failed"),
    ],
)
def test_the_verdict_is_green_only_when_it_may_be(write, more, options, style):
    assert f'class="verdict {style}"' in write(fault("protective"), more, **options)


def test_the_tables_and_the_histogram_give_the_numbers(write):
    page = write(*MIXED)
    outcomes = rows(chapter(page, "Outcomes by family"))
    assert outcomes["logic"][1:] == ["6", "0", "0", "3", "1", "2", "0"]
    assert outcomes["All"][1:] == ["8", "0", "1", "3", "1", "3", "0"]
    coverage = rows(chapter(page, "Diagnostic coverage"))
    assert coverage["logic"][:4] == ["3", "6", "50.00 %", "11.81 % to 88.19 %"]
    assert coverage["Within 20 s, by any defence"][:3] == ["3", "4", "75.00 %"]
    assert "logic faults make 85.71 % of them" in page
    assert 'aria-label="≤ 0.1 s: 3; 10–20 s: 1"' in chapter(page, "Detection time")


def test_the_diagram_shows_each_elements_worst_outcome_by_its_shape(write):
    drawn = re.search(r"<svg xmlns.*?</svg>", write(*MIXED), re.DOTALL)[0]
    groups = ElementTree.fromstring(drawn).findall(".//*[{*}title]")
    shapes = {title.text: shape.get("d") for title, shape, _ in groups}
    assert shapes.keys() == {
        *("signal A: 1 latent, 3 protective", "points 1: 2 dangerous", "signal B: 1 safe")
    }
    assert len(set(shapes.values())) == 3
    legend = re.search(r'd="([^"]*)"[^>]*></svg>Latent', write(*MIXED))[1]
    assert shapes["signal A: 1 latent, 3 protective"] == legend


def test_a_finding_has_its_steps_and_a_command_that_works_from_the_folder(write, tmp_path):
    (source := tmp_path / "my stations/halt.yaml").parent.mkdir()
    source.write_text(HALT)
    page = write(*MIXED, source=str(source), architecture="1oo1", self_test=False)
    single, wrong_side, multiple = chapter(page, "Dangerous").split("<h3>")[1:]
    assert [part.count("<article>") for part in (single, wrong_side, multiple)] == [2, 1, 0]
    assert "derailed" in single and "<pre>set A A1\nfault section MAIN false-clear\n" in single
    command = shlex.split(unescape(re.search("<code>(.*?)</code>", wrong_side)[1]))
    assert command == [
        *("interlocking", "simulate", "../my stations/halt.yaml", "findings/7-dangerous.scenario"),
        *("--architecture", "1oo1", "--no-self-test"),
    ]
    assert (tmp_path / "out" / command[3]).read_text() == STEPS
    assert rows(chapter(page, "Latent"))["#4"][:2] == ["a dormant gate", "gate stuck-0"]


def test_a_long_list_says_what_it_leaves_out(write, monkeypatch):
    monkeypatch.setattr(findings, "MAX_LISTED", 2)
    page = write(fault("dangerous", 6, scenario="wait 1\n" * 50), fault("latent", 6))
    dangerous, latent = chapter(page, "Dangerous"), chapter(page, "Latent")
    assert dangerous.count("<article>") == 3 and "Another 3 are in" in dangerous
    assert "10 more steps in the file" in dangerous
    assert "Modes: gate stuck-0 (6)." in latent
    assert len(rows(latent)) == 1 + 2 and "Another 4 are in" in latent


def test_the_threat_table_names_the_defence_that_caught_each(write):
    page = write(
        fault("safe", 2, family="link", mode="burst", defences=("safety code", "time-out")),
        fault("masked", family="link", mode="burst"),
        fault("masked", family="link", mode="burst", activated=False),
        fault("dangerous", family="link", mode="delay", defences=("self-test",)),
    )
    table = rows(chapter(page, "Threats"))
    heads = table.pop("Threat")

    def filled(name):
        return {
            head: cell for head, cell in zip(heads, table[name], strict=True) if cell.strip("0")
        }

    assert filled("burst of errors") == {
        "Faults": "4",
        "Never activated": "1",
        "Unnoticed": "1",
        "Time-out": "(2)",
        "Safety code": "2",
    }
    assert filled("Delay") == {"Faults": "1", "Dangerous": "1", "Self-test": "1"}
    assert len(table) == 7 + 1 and table["Masquerade"] == ["not injected"]


def test_csv_and_json_hold_every_result(write, tmp_path):
    write(*MIXED, fault("masked", 450))
    lines = read_csv(tmp_path)
    whole = json.loads((tmp_path / "out/results.json").read_text())
    assert (whole["format"], whole["injected"], whole["coverage"]) == (1, 458, 4 / 7)
    assert [row["number"] for row in whole["results"]] == list(range(1, 459))
    for line, row in zip(lines[:8], whole["results"], strict=False):
        lists = {key: "; ".join(row[key]) for key in ("steps", "defences")}
        texts = {key: "" if value is None else str(value) for key, value in row.items()}
        assert line == texts | lists | {"activated": "true", "format": "1"}
    assert (len(lines), lines[3]["scenario"]) == (458, "findings/4-latent.scenario")


def test_junit_fails_once_for_each_dangerous_finding_and_live_difference(write, tmp_path):
    page = write(*MIXED, live=[LiveCheck(1, "protective", "working", "no latch")])
    root = ElementTree.parse(tmp_path / "out/junit.xml").getroot()
    found = {suite.get("name"): {c.get("name"): len(c) for c in suite} for suite in root}
    assert found == {
        "Halt: logic": {
            "logic: bit flip": 1,
            "logic: bit flip, finding 6": 1,
            "logic: gate stuck-0": 0,
        },
        "Halt: field": {"field: lamp-out": 0},
        "Halt: wrong-side": {"field: false-clear": 1},
        "Halt: live": {"fault 1": 1},
    }
    assert root.find(".//failure").text.endswith("halt.yaml findings/5-dangerous.scenario")
    assert rows(chapter(page, "Live"))["#1"][1:] == ["protective", "working", "NO", "no latch"]


def test_names_stay_text(write, tmp_path):
    name = "=<i>&П"
    station = parse_station(HALT.replace("MAIN", f'"{name}"').replace("Halt", f'"{name}"'))
    texts = dict.fromkeys(("mode", "description", "episode", "detail"), name)
    odd = {**texts, "element": ("section", name), "defences": (name,), "detected_s": 1}
    page = write(
        fault("dangerous", family="link", scenario=name, **odd),
        fault("dangerous", **odd),
        fault("latent", **odd),
        station=station,
        source=name,
        live=[LiveCheck(1, "working", "working", name)],
    )
    assert "<i>" not in page and "=&lt;i&gt;&amp;П" in page
    assert {read_csv(tmp_path)[0][key] for key in (*texts, "element")} == {f"'{name}"}
    assert name in ElementTree.parse(tmp_path / "out/junit.xml").find(".//failure").get("message")


def test_new_reports_replace_the_old_and_other_files_stay(write, tmp_path):
    write(*MIXED)
    (tmp_path / "out/.interlocking-draft-killed").mkdir()
    for name in ("results.sqlite", "findings/notes.txt"):
        (tmp_path / "out" / name).write_text("mine")
    assert "No fault was tried." in write()
    left = {path.name for path in (tmp_path / "out").rglob("*")}
    assert left == {*FILES, "results.sqlite", "findings", "notes.txt"}
    assert json.loads((tmp_path / "out/results.json").read_text())["results"] == []


def test_a_full_disk_leaves_the_old_reports_whole(write, tmp_path, monkeypatch):
    def everything():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def write_bytes(path, data, real=Path.write_bytes):
        if data.startswith(b"<!doctype"):
            raise OSError(28, "No space left on device")
        return real(path, data)

    write(*MIXED)
    before = everything()
    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(InputError, match="No space left"):
        write(fault("latent", scenario="wait 2\n"))
    assert everything() == before


def test_a_file_in_the_way_is_named(write, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/findings").write_text("mine")
    with pytest.raises(InputError, match="findings: this is a file"):
        write(*MIXED)
