"""A Latin letter typed for its Cyrillic twin gets a suggestion, wherever a name is looked up."""

import pytest

from interlocking.errors import closest, twin_hint
from simulator.supervision.archive.search import Query, nothing_found
from tests.supervision.archives import record
from tests.training.lessons import Trainee, lesson
from tests.workstation.harness import client_of, halt, workstation

TOLD = "Did you mean 'С1'? Its С is Cyrillic; this C is Latin"
EXERCISE = """\
telephone: Ясенів
timetable:
  trains: [{number: С1, entry: Вербівка, track: 1П, arrival: 6:02, exit: Ясенів}]
"""


def test_of_two_twins_the_one_in_the_same_case_is_meant():
    assert (closest("H1", ["Н1", "н1"]), closest("c1", ["с1", "С1"])) == ("Н1", "с1")


def test_only_a_twin_gets_a_hint():
    assert twin_hint("C1", ["С1"]) == f". {TOLD}"
    assert twin_hint("C1", ["C1", "C11"]) == ""


@pytest.fixture(scope="module")
def trainee():
    return Trainee(lesson(EXERCISE)).does("expect timetable С1 running within 200; wait 20")


@pytest.mark.parametrize(
    "line", ["ask driver C1", "offer C1 to Ясенів", "undescribe C1", "timetable hold C1"]
)
def test_a_train_in_a_step(trainee, line):
    assert TOLD in trainee.tries(line).reason


async def test_a_name_over_http():
    async with (
        workstation(halt(), served=False) as station,
        client_of(station.app(), "dispatcher") as client,
    ):
        for answer in (
            await client.post("/api/commands", json={"line": "close Н"}),
            await client.get("/api/route-risk", params={"entry": "Н"}),
        ):
            assert answer.status_code == 400
            assert "Did you mean 'H'? Its H is Latin" in answer.text


def test_an_element_in_the_archive(tmp_path):
    path = record(tmp_path / "archive.sqlite", "set A A1; wait 1")
    assert "Did you mean 'A'? Its A is Latin" in nothing_found(path, Query(element="А"))
    assert nothing_found(path, Query("nonsense", element="A")) == "No event was found."
    assert nothing_found(path, Query(element="А", kinds=("fault",))) == "No event was found."
