import csv
import json
from pathlib import Path

import pytest

from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.stations import HALT
from tests.supervision.archives import record, sql


def test_a_simulation_is_archived_and_verified_until_a_row_is_changed(cli):
    Path("own.yaml").write_text(HALT)
    Path("one.scenario").write_text("set A A1\nwait 1\n")
    status, out, _ = cli("simulate own.yaml one.scenario one.scenario --archive a.sqlite --json")
    Path("own.yaml").unlink()
    cycles = json.loads(out)["cycles"]
    status, out, _ = cli("replay a.sqlite --verify --json")
    assert (status, json.loads(out)["verified"], json.loads(out)["cycles"]) == (0, True, cycles)
    sql("a.sqlite", "UPDATE events SET text = 'signal A: green' WHERE text = 'signal A: yellow'")
    status, out, _ = cli("replay a.sqlite --verify")
    assert status == 1
    assert "says 'signal A: green'" in out


def test_a_state_folder_is_searched_and_exported(cli, tmp_path):
    record(tmp_path / "archive.sqlite", "set A A1; wait 1; cancel A")
    assert cli("archive . CANCEL --kind command,order")[1].endswith("cancel A -> accepted\n")
    assert cli("archive . --role dispatcher --from 2001-01-01 -o out.csv")[0] == 0
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["text"] for row in csv.DictReader(file)] == ["set A A1", "cancel A"]
    found = json.loads(cli("archive . --kind command --last 1 --json")[1])["events"]
    assert [event["text"] for event in found] == ["cancel A"]
    assert "No event" in cli("archive . --to 2001-01-01")[2]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("replay nothing --verify", "no such archive"),
        ("replay halt.yaml", "not a database"),
        ("archive halt.yaml --json", "not a database"),
        ("archive . --kind comand", "Did you mean 'command'"),
        ("archive . --from noon", "not a time"),
        ("archive . --from 9:00 --to 8:00", "later than"),
        ("archive . -o out.txt", "--csv"),
        ("archive . --csv -o archive.sqlite", "the archive itself"),
        ("run --retention nan", "days"),
    ],
)
def test_bad_input_is_explained(cli, tmp_path, line, told):
    record(tmp_path / "archive.sqlite", "wait 0.1")
    status, _, err = cli(line)
    assert status == 2
    assert told in err
