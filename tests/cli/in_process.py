"""Runs the command line in the test's own process, in a folder that holds halt.yaml."""

import shlex

import pytest
import typer

from simulator.cli.main import app, main
from tests.station.plans import LOOP


@pytest.fixture(name="cli")
def cli_fixture(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "halt.yaml").write_text(LOOP)

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code, *capsys.readouterr()

    return run


def parse(example):
    """As far as the real command line goes before it starts the work."""
    program, *words = shlex.split(example)
    command = typer.main.get_command(app)
    context = command.context_class(command, info_name=program)
    while hasattr(command, "resolve_command"):
        name, command, words = command.resolve_command(context, words)
        program += f" {name}"
    command.make_context(name, words, parent=context)
    return program
