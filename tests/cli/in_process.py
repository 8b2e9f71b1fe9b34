"""Runs the command line in the test's own process, in a folder that holds halt.yaml."""

import pytest

from simulator.cli.main import main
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
