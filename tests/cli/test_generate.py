import json
from pathlib import Path

import pytest

from interlocking.station.generator import generate
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.station.plans import LOOP


def test_it_writes_what_it_reports(cli):
    status, out, err = cli("generate --controllers 40 --seed 3 -o big.yaml --json")
    assert (status, err) == (0, "")
    assert Path("big.yaml").read_text() == generate(40, 3)
    made, checked = json.loads(out), json.loads(cli("check big.yaml --json")[1])
    assert all(made[key] == checked[key] for key in ("name", "code", "controllers", "routes"))
    assert (made["controllers"], made["notes"]) == (40, [])


def test_too_few_controllers_give_the_smallest_station_and_a_note(cli):
    status, out, err = cli("generate --controllers 2 -o tiny.yaml")
    assert status == 0 and "controllers 5" in out and "2 is too few" in err
    made = json.loads(cli("generate --controllers 2 -o tiny.yaml --json")[1])
    assert (made["asked"], made["controllers"], len(made["notes"])) == (2, 5, 1)


def test_a_different_file_is_replaced_only_by_force(cli):
    status, _, err = cli("generate --controllers 20 -o halt.yaml")
    assert status == 2 and "--force" in err and Path("halt.yaml").read_text() == LOOP
    assert cli("generate --controllers 20 -o halt.yaml --force")[0] == 0
    assert Path("halt.yaml").read_text() == generate(20)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--controllers 4097 -o x.yaml", "5 to 4096"),
        ("--controllers 20 -o nowhere/x.yaml", "cannot write"),
        ("--controllers 20 -o .", "cannot write"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(cli, options, words):
    status, out, err = cli(f"generate {options}")
    assert (status, out) == (2, "") and words in err
    assert [path.name for path in Path().iterdir()] == ["halt.yaml"]
