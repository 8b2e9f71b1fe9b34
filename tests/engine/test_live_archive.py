from contextlib import suppress

import pytest

from simulator.supervision.replay.verify import verify
from tests.live import Run, until
from tests.stations import HALT
from tests.supervision.archives import events

pytestmark = pytest.mark.live


def test_a_killed_workstation_loses_no_answered_command_and_the_cores_go_on(tmp_path):
    def state():
        with suppress(OSError):  # it is not back yet
            return run.api.state()

    (tmp_path / "halt.yaml").write_text(HALT)
    archive, lines = tmp_path / "archive.sqlite", ["set A A1", "block signal B"]
    with Run(tmp_path / "halt.yaml", tmp_path, "--traffic", "off") as run:
        until(lambda: run.aspect("A") == "stop")
        before = run.api.state()
        run.take(*lines)
        run.kill("workstation")
        assert [event["text"] for event in events(archive, kinds=("command",))] == lines

        after = until(lambda: (view := state()) and view["valid"] and view)
        assert after["processes"]["workstation"] != before["processes"]["workstation"]
        assert after["cores"]["a"]["epoch"] == before["cores"]["a"]["epoch"]
        assert (after["state"], after["signals"]["A"]["aspect"]) == ("working", "yellow")
        until(lambda: run.api.state()["cycle"] > after["cycle"] + 5)
        run.take("close A")
        verdict = verify(archive)
    assert verdict.verified
    assert "restarted" in verdict.gaps[-1].text
    assert verdict.gaps[-1].cycles >= 20
