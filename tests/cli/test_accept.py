import json
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.commissioning.works import WORKS, cases_of

ONE_ROUTE = "accept works.yaml -o out --route B-A --jobs 1"


@pytest.fixture(autouse=True)
def station_file(cli):
    Path("works.yaml").write_text(WORKS)


def test_a_run_writes_the_protocol_junit_and_steps_that_replay(cli):
    status, out, err = cli(f"{ONE_ROUTE} --json")
    summary, count = json.loads(out), len(cases_of("B-A"))
    assert (status, summary["passed"], summary["failures"]) == (0, True, [])
    assert summary["totals"] == {"tests": count, "passed": count, "failed": 0, "void": 0}
    assert not err
    page = Path("out/protocol.html").read_text()
    assert page.count('<tr class="passed">') == count
    for text in (summary["digest"], "1 of 7", "test of a model", "W is occupied"):
        assert text in page
    (suite,) = ElementTree.parse("out/junit.xml").getroot()
    assert (suite.get("tests"), suite.get("failures")) == (str(count), "0")
    with ZipFile("out/steps.zip") as archive:
        assert len(archive.namelist()) == count
        archive.extract("1.4.scenario")
    assert cli("simulate works.yaml 1.4.scenario")[0] == 0


@pytest.mark.live
def test_a_wrong_table_fails_in_worker_processes_too(cli):
    table = json.loads(cli("table works.yaml --json")[1])
    next(row for row in table["routes"] if row["name"] == "A-A2")["sections"].remove("SIDE")
    Path("wrong.json").write_text(json.dumps(table))
    status, out, _ = cli("accept works.yaml -o out --route A-A2 --table wrong.json --jobs 2")
    assert status == 1
    assert "tripped to the protective state" in out
    page = Path("out/protocol.html").read_text()
    assert page.index("Failures") < page.index("set A A2") < page.index("<h2>Routes")
    assert "wrong.json" in page
    junit = ElementTree.parse("out/junit.xml")
    assert "set A A2" in junit.find(".//failure").text
    assert junit.find(".//skipped") is not None
    again = "simulate works.yaml out/failed-3.1.scenario --table wrong.json"
    assert f"Repeat it: interlocking {again}\n" in out
    assert cli(again)[0] == 1


def test_results_are_replaced_only_by_force_and_other_files_stay(cli):
    Path("out").mkdir()
    for name in ("protocol.html", "failed-9.1.scenario", "notes.txt"):
        Path("out", name).write_text("old")
    status, _, err = cli(ONE_ROUTE)
    assert (status, "--force" in err, Path("out/protocol.html").read_text()) == (2, True, "old")
    assert cli(f"{ONE_ROUTE} --force")[0] == 0
    names = {path.name for path in Path("out").iterdir()}
    assert names == {"protocol.html", "junit.xml", "steps.zip", "notes.txt"}
    assert "Passed" in Path("out/protocol.html").read_text()


def test_names_stay_text(cli):
    text = WORKS.replace("name: Works", "name: '<script>&'").replace("section: W,", "section: <i>,")
    Path("works.yaml").write_text(text.replace("into: W,", "into: <i>,"))
    assert cli(ONE_ROUTE)[0] == 0
    page = Path("out/protocol.html").read_text()
    assert "&lt;script&gt;&amp;" in page and "Occupy &lt;i&gt;" in page
    assert "<script" not in page and "<i>" not in page
    assert ElementTree.parse("out/junit.xml").getroot()[0].get("name") == "<script>&: B-A"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("-o out --route A-A3", "Did you mean"),
        ("-o out --table none.json", "no such file"),
        ("-o out --jobs 0", "--jobs"),
        ("-o works.yaml --force", "this is a file"),
        ("-o works.yaml/out", "cannot write"),
    ],
)
def test_wrong_input_is_refused_before_anything_is_written(cli, arguments, said):
    status, _, err = cli(f"accept works.yaml {arguments}")
    assert (status, said in err) == (2, True)
    assert not Path("out").exists()
    assert Path("works.yaml").read_text() == WORKS
