import sys
from pathlib import Path

import numba
import pytest

from interlocking import jit
from simulator.cli.progress import progress_bar
from tests.cli.in_process import cli_fixture  # noqa: F401


@pytest.fixture
def terminal(monkeypatch):
    def plug_in():
        monkeypatch.setenv("TERM", "xterm")
        monkeypatch.setattr(sys.stderr, "isatty", lambda: True)

    return plug_in


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("simulate halt.yaml steps.txt", "5 of 7"),
        ("generate --controllers 9 -o made.yaml", "Laying out"),
        ("check halt.yaml", "Checking"),
    ],
)
def test_work_shows_on_a_terminal_and_not_in_a_pipe(cli, terminal, line, shown):
    Path("steps.txt").write_text("wait 5\nexpect state working within 2")
    status, _, err = cli(line)
    assert (status, err) == (0, "")
    terminal()
    status, out, err = cli(line)
    assert status == 0 and shown in err
    assert out and "\x1b" not in out


def test_a_log_gets_plain_lines_only_if_asked(capsys):
    for log in (False, True):
        with progress_bar("", log=log) as progress:
            progress.stage("Faults", 2000)
            progress.advance(1999)
            progress.advance(1)
        assert capsys.readouterr().err == "Faults: 2,000 of 2,000\n" * log


def test_a_title_stays_text_and_results_stay_on_standard_output(terminal, capsys):
    terminal()
    with progress_bar("[red]\x1b]0;x"):
        print("result")
    out, err = capsys.readouterr()
    assert out == "result\n" and "[red]?]0;x" in err


def test_a_kernel_that_cannot_be_cached_runs_and_the_pause_is_told(terminal, capsys, monkeypatch):
    monkeypatch.setattr(jit._herald, "text", "")
    # A function without a file has no place for a cache, like one in a read-only home.
    function = eval("lambda: 1")
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(function)
    terminal()
    with progress_bar(""):
        assert jit.kernel(function)() == 1
    assert capsys.readouterr().err.count("NUMBA_CACHE_DIR") == 1
