"""The Ukrainian catalogues cover what the panel and the workstation can say.

`sentences` are matched by the page's own code, in test_panel.py.
"""

import re
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

from interlocking.logic import channel_a, channel_b
from interlocking.logic.variables import Variables
from interlocking.station.loader import load_station
from interlocking.station.plan import Aspect, Lamp
from interlocking.station.table import derive_table
from simulator.scenario.grammar import GRAMMAR
from simulator.supervision.notes import TEXTS
from simulator.workstation.app import STATIC
from tests.commissioning.works import branch

SOURCES = ("commands/*.js", "diagram/*.js", "frame/*.js", "panes/*.js", "desk.js", "format.js")
CATALOGUES = ("frame", "commands", "help", "panes", "states", "timetable")

_SAMPLES = {
    "kind": "points",
    "cause": "core B tripped: the states of cores A and B differ",
    "why": "points 1 have lost detection",
    "first": "section 1P stays occupied behind a train",
    "lift": "it ends when a work order on section 1P is closed",
    "lamps": "red, second-yellow",
    "checks": "lamp-out, lamps-proved",
    "names": "section 1P, points 3 and 2 more",
}
_REASONS = {"archive-full": "the archive cannot be written: database or disk is full"} | (
    dict.fromkeys(("route.undone", "route.left"), "section 1P is occupied")
)


@cache
def bundled():
    return [load_station(name) for name in ("central", "junction", "loop")]


def sentences():
    """Every reason that either channel can give, and every note of supervision."""
    found, logics = set(), [program.logic for program in branch()[2].values()]
    for station in bundled():
        table = derive_table(station)
        variables = Variables(station, table.keys)
        logics.append(channel_a.compile_logic(station, table, variables))
        logics.append(channel_b.compile_logic(station, variables))
    for logic in logics:
        terms, seen = list(logic.verdicts.values()), set()
        while terms:
            if id(term := terms.pop()) not in seen:
                seen.add(id(term))
                terms += term.parts
                found |= {term.reason.text} if term.reason else set()
    assert len(found) > 500
    for code, text in TEXTS.items():
        slots = {slot: "7" for _, slot, *_ in Formatter().parse(text) if slot}
        found.add(text.format_map(slots | _SAMPLES | {"reason": _REASONS.get(code, "7")}))
    return sorted(found)


def with_english(texts):
    """Those that hold English, other than in names and in quoted steps."""
    names = " ".join(name for one in (*bundled(), branch()[0]) for name in (*one.ends, *one.areas))
    allowed = {"shunt", *re.findall("[a-z]+", names)}  # a shunt route's name ends so
    return [
        text for text in texts if set(re.findall("[a-z]{2,}", re.sub("«.*?»", "", text))) - allowed
    ]


def catalogue(*names):
    text = "".join((STATIC / "uk" / f"{name}.js").read_text("utf-8") for name in names)
    entries = re.findall(r'^  (?:"(.+?)"|(\w+)):\s+"(.+)",$', text, re.MULTILINE)
    return {quoted or bare: own for quoted, bare, own in entries}


def texts_in(source):
    patterns = (
        r'(?:\bt|\.note|\bmessage|\bshowGate)\(\s*"([^"]+)"',
        r" data-t(?: hidden)?>([^<]+)<",
        r'(?:aria-label|title|placeholder)="([^"]+)"',
    )
    return {text for pattern in patterns for text in re.findall(pattern, source)}


def slots_of(text):
    return set(re.findall(r"\{[*#&]?\w+\}", text))


def test_every_text_of_the_panel_has_its_ukrainian():
    files = [path for pattern in (*SOURCES, "index.html") for path in STATIC.glob(pattern)]
    source = "".join(path.read_text("utf-8") for path in files)
    helps = {form.help for form in GRAMMAR if form.role != "script"}
    planted = 'html("p", {}, t(\n  "Not yet translated"))'
    missing = (texts_in(source + planted) | helps) - catalogue(*CATALOGUES).keys()
    assert missing == {"Not yet translated"}


@pytest.mark.parametrize(
    ("folder", "pages"),
    [
        ("archive", ["archive"]),
        ("maintenance", ["maintenance"]),
        ("sil", ["sil"]),
        ("technician", ["technician"]),
        ("training", ["training", "class", "debrief"]),
    ],
)
def test_every_text_of_another_page_has_its_ukrainian(folder, pages):
    files = [*(STATIC / folder).glob("*.js"), *(STATIC / f"{page}.html" for page in pages)]
    texts = texts_in("".join(path.read_text("utf-8") for path in files))
    assert len(texts) > 20
    assert texts - catalogue("frame", f"../{folder}/uk").keys() == set()


def test_every_cause_of_a_dropped_message_has_its_ukrainian():
    manual = (Path(__file__).parents[2] / "docs" / "wire-protocol.md").read_text("utf-8")
    rows = re.findall(r"^\| (`.+?`) \|", manual.split("## What is dropped")[1].split("##")[0], re.M)
    causes = {f"dropped|{cause}" for cause in re.findall("`(.+?)`", " ".join(rows))}
    assert len(causes) > 15
    assert causes - catalogue("../technician/uk").keys() == set()


def test_every_choice_of_a_step_has_its_ukrainian():
    tokens = [token for form in GRAMMAR if form.role != "script" for token in form.tokens]
    choices = {word for token in tokens if "|" in token for word in token.split("|")}
    assert (choices | {*Aspect, *Lamp}) - catalogue("words").keys() == set()


def test_a_translation_keeps_every_slot():
    entries = catalogue(*CATALOGUES, "causes", "notes", "refusals")
    assert len(entries) > 600
    assert [key for key, own in entries.items() if slots_of(key) != slots_of(own)] == []
