import re
from html.parser import HTMLParser

import pytest

from interlocking.proof import Proof, Status, Verdict
from interlocking.station.loader import parse_station
from simulator.engine.architecture import Architecture, Channels
from simulator.safety_case.export import as_json, as_text
from simulator.safety_case.report import to_html
from simulator.safety_case.verdict import verdict_of
from tests.campaign.halt import FORK
from tests.campaign.made_up import fault
from tests.safety_case.made_up import case_of, in_both, sound

HOSTILE = "<script>{0}$&"
# Digits that are part of a name, and no quantity.
NAMES = re.compile(r"IEC 61508(-6)?|EN 50126|CRC-(8|32)|[12]oo[12]D?")
VOID = ("meta", "br")


class Reader(HTMLParser):
    """Sorts the page's text by what encloses it."""

    def __init__(self, page):
        super().__init__()
        self.open, self.tags, self.links = [], set(), []
        self.unmarked, self.marked, self.names = [], [], []
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for key, value in attrs if key.endswith(("href", "src"))]
        if tag not in VOID:
            self.open.append((tag, dict(attrs)))

    def handle_endtag(self, tag):
        assert self.open.pop()[0] == tag

    def handle_data(self, data):
        tags = {tag for tag, _ in self.open}
        marks = [attrs["data-mark"] for _, attrs in self.open if "data-mark" in attrs]
        if marks:
            self.marked.append((data, marks[-1]))
        elif "bdi" in tags or any("data-names" in attrs for _, attrs in self.open):
            self.names.append(data)
        elif not tags & {"style", "title", "var"}:
            self.unmarked += re.findall(r"\S*\d\S*", NAMES.sub("", data))


def page_of(case):
    return to_html(case, verdict_of(case))


@pytest.fixture(scope="module", name="troubled")
def troubled_fixture():
    """All that can go wrong, with hostile text wherever a user has a say."""
    text = FORK.replace("Fork", f"'{HOSTILE}'").replace("name: A,", f"name: '{HOSTILE}',")
    refuted = Verdict("agreement", "R4 holds.", Status.REFUTED, 3, 2, HOSTILE, story=("1 cycle",))
    words = {"description": HOSTILE, "detail": HOSTILE}
    return case_of(
        *sound(40),
        fault("dangerous", 20, **words),
        fault("dangerous", 2, "wrong-side", family="field", element=("section", "P"), **words),
        fault("tolerated", 5, family="standby", detected_s=0.1),
        fault("latent", 3),
        in_both("dangerous", "core", **words),
        station=parse_station(text),
        architecture=Architecture(standby=True),
        proof=Proof((refuted,), 7),
        source=HOSTILE,
        other_targets={HOSTILE: 1e-12},
    )


@pytest.fixture(scope="module", name="pages")
def pages_fixture(troubled):
    empty = case_of(architecture=Architecture(Channels.SINGLE, self_test=False))
    return [page_of(case) for case in (troubled, empty)]


def test_no_number_on_the_page_is_unmarked(pages):
    for page in pages:
        reader = Reader(page)
        assert reader.unmarked == []
        assert {mark for _, mark in reader.marked} == {"proved", "measured", "assumed"}


def test_the_reader_finds_an_unmarked_number(pages):
    assert Reader(pages[0].replace("</h1>", "</h1><p>About 17 %</p>")).unmarked == ["17"]


def test_no_number_in_json_is_unmarked(troubled):
    def bare(value):
        if isinstance(value, dict) and set(value) == {"value", "mark"}:
            return []
        if isinstance(value, dict | list):
            parts = value.values() if isinstance(value, dict) else value
            return [number for part in parts for number in bare(part)]
        return [value] if type(value) in (int, float) else []

    answer = as_json(troubled, verdict_of(troubled))
    assert bare(answer) == [answer["format"]]
    marks = (answer["rate"], answer["coverage"]["logic"], answer["crc"]["distance"])
    assert [each["mark"] for each in marks] == ["assumed", "measured", "proved"]


def test_users_text_stays_text_and_the_page_stands_alone(pages):
    reader = Reader(pages[0])
    assert "script" not in reader.tags and reader.names.count(HOSTILE) > 5
    assert all(link.startswith("#") for link in reader.links)
    assert not re.search(r"url\((?!#)|@import", pages[0])


def test_it_shows_what_failed_and_certifies_nothing(troubled, pages):
    text = " ".join(re.sub("<abbr.*?</abbr>|<[^>]*>", "", pages[0]).split())
    for wanted in (
        "This assesses a model and certifies nothing.",
        "The safety case does not hold.",
        "agreement: refuted.",
        "Single faults: 20 dangerous of 228",
        "Wrong-side failures and misuse: 2 dangerous of 2",
        "No level is claimed",
    ):
        assert wanted in text
    assert pages[0].count('<div class="route missed">') == len(troubled.table.routes) == 3
    said = as_text(troubled, verdict_of(troubled))
    assert said.count("FAILS") == 4 and "certifies nothing" in said
