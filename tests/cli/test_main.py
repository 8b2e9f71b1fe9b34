import os
import subprocess
import sys

import pytest

from simulator.cli import check
from simulator.cli.main import COMMANDS, main
from tests.support import ROOT


def python(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": ROOT, **options}
    return subprocess.run([sys.executable, *arguments], timeout=60, check=False, **options)


def test_help_lists_every_command(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    out = capsys.readouterr().out
    assert all(f"\n  {name} " in out for name in COMMANDS)


@pytest.mark.live
def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = python("-m", "simulator.cli", "table", "loop", "--csv", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.live
def test_a_console_that_cannot_spell_a_name_is_no_error():
    ascii_only = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = python("-m", "simulator.cli", "check", "loop", env=ascii_only)
    assert (done.returncode, done.stderr) == (0, b"")


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out.startswith("interlocking 0.")


def test_ctrl_c_is_quiet(monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(check, "load", interrupt)
    with pytest.raises(SystemExit, match="130"):
        main(["check", "loop"])
    assert not capsys.readouterr().err.strip()
