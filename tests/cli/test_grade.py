import json
from pathlib import Path

import pytest

from tests.cli.in_process import cli_fixture  # noqa: F401

EXERCISE = """
format: 1
title: Short
briefing: Set the route.
station: loop
time_limit: 10
objectives: [{text: Clear Н., met: signal Н proceed}]
"""


@pytest.fixture
def graded(cli):
    Path("short.yaml").write_text(EXERCISE, "utf-8")

    def run(steps, options=""):
        Path("steps").write_text(steps, "utf-8")
        return cli(f"grade short.yaml steps {options}")

    return run


def test_a_refusal_or_a_false_condition_does_not_end_the_run(graded, cli):
    steps = "set Ч Ч1\nset Н Н1\nexpect state protective within 1\nset Н Н2\n"
    status, out, _ = graded(steps, "--json --seed 3 --archive run.sqlite")
    result = json.loads(out)
    assert (status, result["score"], result["passed"]) == (0, 97, True)
    (finding,) = result["findings"]
    assert (finding["time"], finding["rule"], finding["points"]) == ("06:00:00", "S3", 3)
    assert json.loads(graded(steps, "--json --seed 3")[1]) == result
    assert cli("replay run.sqlite --verify")[0] == 0


@pytest.mark.parametrize("steps", ["", "# nothing\nwait 100000\nset Н Н1"])
def test_doing_nothing_fails(graded, steps):
    status, out, _ = graded(steps, "--timeline")
    assert status == 1
    assert "06:00:10  S7   -40  An objective was not met.\n                    Clear Н." in out
    assert "The time is up." in out
    assert out.endswith("Short: failed by rule S7, with 60 of 100 (pass mark 70)\n")


def test_another_roles_step_is_bad_input(graded, cli):
    status, out, err = graded("repair points 1\nreset now\nexpect refused occupy 1П\nsett Н")
    assert (status, out) == (2, "")
    assert [line.split(": ")[0] for line in err.splitlines()] == [
        f"steps:{n}" for n in (1, 2, 3, 4)
    ]
    assert "Did you mean 'first-route'?" in cli("grade first-rout steps")[2]
    assert cli("grade short.yaml absent")[0] == 2


def test_a_save_is_not_a_file_of_steps(graded):
    status, _, err = graded('{"kind": "interlocking training save", "format": 1}\n{"cycle": 0}\n')
    assert (status, "train --restore" in err) == (2, True)
