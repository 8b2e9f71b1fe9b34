import json
from xml.etree import ElementTree

import pytest

from simulator.cli.main import main
from tests.stations import DEADLOCK, HALT
from tests.support import outside


def simulate(capsys, *arguments):
    with pytest.raises(SystemExit) as exited:
        main(["simulate", *map(str, arguments), "--json"])
    return exited.value.code, json.loads(capsys.readouterr().out)


@pytest.fixture
def files(tmp_path):
    def write(steps):
        (tmp_path / "halt.yaml").write_text(HALT)
        (tmp_path / "x.scenario").write_text(steps)
        return tmp_path / "halt.yaml", tmp_path / "x.scenario"

    return write


def test_the_reference_scenarios_pass_unchanged(capsys):
    folder = outside("examples")
    status, result = simulate(capsys, folder / "loop.yaml", *sorted(folder.glob("*.scenario")))
    assert (status, result["passed"], result["failure"], result["hazards"]) == (0, True, None, [])
    assert len(result["scenarios"]) >= 3


def test_the_seed_decides_the_digest(capsys, files):
    run = files("traffic auto\nwait 60")
    digests = [simulate(capsys, *run, "--seed", seed)[1]["digest"] for seed in (1, 1, 2)]
    assert digests[0] == digests[1] != digests[2]


def test_a_failure_is_status_1_and_goes_into_junit(capsys, files, tmp_path):
    run = files("wait 2\nexpect signal A green # <&>")
    status, result = simulate(capsys, *run, "--junit", tmp_path / "out.xml")
    assert (status, result["passed"], result["cycles"]) == (1, False, 20)
    assert "x.scenario:2: " in result["failure"]
    suite = ElementTree.parse(tmp_path / "out.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("1", "1")
    assert suite.find("testcase/failure").text == result["failure"]


def test_stuck_trains_are_named_and_fail_the_scenario_only_on_request(capsys, files, tmp_path):
    run = files(f"wait 10;{DEADLOCK};wait 130".replace(";", "\n"))
    status, result = simulate(capsys, *run, "--junit", tmp_path / "out.xml")
    assert (status, [train["train"] for train in result["stuck"]]) == (0, ["1", "2", "3"])
    text = (
        "train 1 has stood on MAIN at signal A1 since 11 s, in deadlock."
        " It waits for train 3 to move."
    )
    assert result["scenarios"][0]["stuck"][0]["text"] == text
    assert text in ElementTree.parse(tmp_path / "out.xml").find(".//testcase/system-out").text
    with pytest.raises(SystemExit) as exited:
        main(["simulate", *map(str, run), "--fail-stuck"])
    assert (exited.value.code, f"  stuck: {text}\n" in capsys.readouterr().out) == (1, True)


def test_junit_replaces_earlier_results_but_no_other_file(capsys, files, tmp_path):
    run, other = files("wait 0.1"), tmp_path / "other.scenario"
    other.write_text("wait 1")
    status, result = simulate(capsys, *run, "--junit", other)
    assert (status, result["errors"][0]["file"], other.read_text()) == (2, str(other), "wait 1")
    earlier = tmp_path / "results"
    earlier.write_text("<old/>")
    assert simulate(capsys, *run, "--junit", earlier)[0] == 0
    assert ElementTree.parse(earlier).find("testsuite").get("tests") == "1"


def test_bad_scenarios_are_status_2_before_anything_runs(capsys, files, tmp_path):
    status, result = simulate(capsys, *files("wait 1\nset A Z"), tmp_path / "missing.scenario")
    assert (status, [error["line"] for error in result["errors"]]) == (2, [2, None])


def test_a_table_with_a_section_removed_ends_in_the_protective_state(capsys, files, tmp_path):
    station, scenario = files("set A A1\nexpect state protective\nexpect signal A stop for 5")
    with pytest.raises(SystemExit):
        main(["table", str(station), "--json"])
    table = json.loads(capsys.readouterr().out)
    table["routes"][0]["sections"].remove("MAIN")
    (tmp_path / "table.json").write_text(json.dumps(table))
    assert simulate(capsys, station, scenario, "--table", tmp_path / "table.json")[0] == 0
    assert simulate(capsys, station, scenario)[0] == 1
