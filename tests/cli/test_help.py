"""Every command's --help: its examples are real, and it loads none of the work."""

import json
import subprocess
import sys

import pytest
import typer

from simulator.cli.analyse import METHODS
from simulator.cli.main import COMMANDS
from tests.cli.in_process import cli_fixture, parse  # noqa: F401
from tests.support import ROOT

EVERY_COMMAND = ["", *COMMANDS, *(f"analyse {name}" for name in (*METHODS, "examples"))]
# Prints the packages that each line of its arguments adds to those that typer needs for itself.
LOADED = """
import contextlib, io, json, sys, typer

def packages(run, line):
    before = set(sys.modules)
    with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(SystemExit):
        run(line.split())
    return {name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names

def typers_own(words):
    bare = typer.Typer(rich_markup_mode=None)
    bare.command()(lambda: None)
    bare(words)

def ours(words):
    from simulator.cli.main import main
    main(words)

typers = packages(typers_own, "--help")
print(json.dumps({line: sorted(packages(ours, line) - typers) for line in sys.argv[1:]}))
"""
LIGHT = {"interlocking", "simulator", "station_configs", "filelock", "platformdirs"}


@pytest.mark.parametrize("name", EVERY_COMMAND)
def test_the_examples_in_help_are_real_commands(cli, name):
    status, out, _ = cli(f"{name} --help")
    examples = out.partition("\nExamples:\n")[2].splitlines()
    assert status == 0 and examples and "Example:" not in out
    for example in examples:
        try:
            assert parse(example).startswith(f"interlocking {name}".strip())
        except typer.Exit as done:  # an option that does all its work at once
            assert done.exit_code == 0


@pytest.mark.parametrize(
    ("example", "complaint"),
    [("run --trafic auto", "--trafic"), ("run --traffic on", "'on'"), ("accept loop", "output")],
)
def test_a_wrong_example_is_caught(example, complaint):
    with pytest.raises(Exception, match=complaint):
        parse(f"interlocking {example}")


def test_help_loads_none_of_the_work():
    lines = [*(f"{name} --help" for name in EVERY_COMMAND), "--version", "check nowhere"]
    command = [sys.executable, "-c", LOADED, *lines]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    loaded = json.loads(done.stdout)
    assert set(loaded.pop("check nowhere")) - LIGHT, "real work must show in this test"
    heavy = {
        line: [name for name in names if name not in LIGHT and not name.startswith("_")]
        for line, names in loaded.items()
    }
    assert not {line: names for line, names in heavy.items() if names}
