import json
from pathlib import Path

from interlocking.station import routes
from simulator.cli.options import load
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.station.plans import DIAMOND, LOOP, edited


def test_counts(cli):
    status, out, err = cli("check halt.yaml --json")
    counts = {"sections": 6, "points": 2, "signals": 6, "routes": 8, "controllers": 16}
    assert (status, err) == (0, "")
    assert json.loads(out).items() >= {**counts, "warnings": [], "differences": []}.items()


def test_warnings_are_no_finding(cli):
    Path("x.yaml").write_text(DIAMOND)
    status, out, _ = cli("check x.yaml")
    assert status == 0
    assert "warning: unprotected flank" in out


def test_errors_go_to_stderr_and_into_the_json(cli):
    Path("x.yaml").write_text(edited(LOOP, ("code: 7", "code: 0"), ("at: d", "at: dd")))
    status, out, err = cli("check x.yaml --json")
    assert status == 2
    assert [line.split()[0] for line in err.splitlines()] == ["x.yaml:3:", "x.yaml:15:"]
    assert [error["line"] for error in json.loads(out)["errors"]] == [3, 15]
    assert cli("check x.yaml") == (2, "", err)


def test_a_refusal_of_the_whole_plan_names_the_file(cli, monkeypatch):
    monkeypatch.setattr(routes, "MAX_ROUTES", 3)
    assert cli("check halt.yaml")[2].startswith("halt.yaml: the plan has over 3 routes")


def test_an_edited_table_is_a_finding_and_is_loaded_as_it_is(cli):
    cli("table halt.yaml -o t.csv")
    assert cli("check halt.yaml --table t.csv")[0] == 0
    Path("t.csv").write_text(edited(Path("t.csv").read_text(), ("1S M", "1S")))
    status, out, _ = cli("check halt.yaml --table t.csv --json")
    assert (status, json.loads(out)["differences"]) == (1, ["route H-HM: section M is missing"])
    assert "section M is missing" in cli("check halt.yaml --table t.csv")[1]
    assert load("halt.yaml", Path("t.csv"))[1].routes["H-HM"].sections == ("1S",)


def test_design_checks_are_shown_with_their_figures_and_a_failed_one_is_a_warning(cli):
    Path("x.yaml").write_text(edited(LOOP, ("[west, a], length: 900", "[west, a], length: 300")))
    status, out, _ = cli("check x.yaml")
    assert status == 0
    assert "warning: approach length of signal H: 300 m found, 663 m needed." in out
    assert (
        out.count("signal spacing") == 1 < cli("check x.yaml --design")[1].count("signal spacing")
    )
    [failed] = [
        one for one in json.loads(cli("check x.yaml --json")[1])["design"] if not one["passed"]
    ]
    assert failed == {
        "check": "approach length",
        "subject": "signal H",
        "found": 300,
        "needed": 663,
        "unit": "m",
        "passed": False,
        "elements": ["H", "west"],
    }
