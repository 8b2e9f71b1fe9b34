import json
from pathlib import Path

import pytest

from tests.cli.in_process import cli_fixture  # noqa: F401


def test_a_bundled_station_is_proved(cli):
    """`make bench` proves the larger ones."""
    status, out, err = cli("prove loop --json")
    answer = json.loads(out)
    assert (status, answer["proved"]) == (0, True)
    assert {each["status"] for each in answer["properties"]} == {"proved"}
    assert any("timer" in text for text in answer["assumptions"])
    assert not err


def test_the_report_lists_properties_and_assumptions(cli):
    status, out, _ = cli("prove halt.yaml")
    assert status == 0
    assert "proved   agreement" in out and "At most one command" in out
    assert "keep the stated rules: all 21 properties proved" in out.splitlines()[-1]


def test_a_wrong_table_is_refuted_by_scenarios_that_simulate_plays(cli):
    table = json.loads(cli("table halt.yaml --json")[1])
    row = next(row for row in table["routes"] if len(row["sections"]) > 1)
    missing = row["sections"].pop()
    Path("wrong.json").write_text(json.dumps(table))
    status, out, _ = cli("prove halt.yaml --table wrong.json -o found/here")
    assert status == 1
    assert "REFUTED  main-proceed" in out and "NOT proved" in out.splitlines()[-1]
    assert f"section {missing} is not locked" in " ".join(out.split())
    scenarios = " ".join(map(str, Path("found/here").glob("*.scenario")))
    assert "agreement.scenario" in scenarios
    assert cli(f"simulate halt.yaml {scenarios} --table wrong.json")[0] == 0
    assert cli(f"simulate halt.yaml {scenarios}")[0] == 1


def test_a_time_out_is_unknown_and_not_proved(cli):
    status, out, _ = cli("prove halt.yaml --timeout 0 --json")
    answer = json.loads(out)
    assert (status, answer["proved"]) == (1, False)
    assert {each["status"] for each in answer["properties"]} == {"unknown"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("prove nowhere.yaml", "nowhere.yaml"),
        ("prove halt.yaml --table halt.yaml", "halt.yaml"),
        ("prove halt.yaml --timeout nan", "--timeout cannot be nan"),
        ("prove halt.yaml --timeout -1", "--timeout cannot be -1"),
        ("prove halt.yaml -o halt.yaml", "cannot make the folder"),
    ],
)
def test_bad_input_is_refused(cli, line, words):
    status, _, err = cli(line)
    assert status == 2 and words in err
