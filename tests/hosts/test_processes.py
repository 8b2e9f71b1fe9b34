"""Whole stations of real processes."""

import json
from contextlib import ExitStack, suppress

import psutil
import pytest

from simulator.engine.live.api_client import ApiClient
from simulator.engine.live.settings import available_port
from tests.hosts.network import alone, served
from tests.hosts.rounds import Rounds
from tests.live import Run, until
from tests.stations import HALT, compiled

pytestmark = pytest.mark.live


@pytest.fixture
def halt(tmp_path):
    (tmp_path / "halt.yaml").write_text(HALT)
    return tmp_path / "halt.yaml"


def test_a_standby_station_outlives_a_broker_and_each_set_in_turn(halt, tmp_path):
    with Run(halt, tmp_path, "--traffic", "off", "--standby", "--no-archive") as run:
        rounds = Rounds(run, "A", "A1", "east", "WP")
        first = rounds.core_of("leading", "a")
        rounds.play(first)
        rounds.play("broker-0")
        assert rounds.core_of("standby", "a") == first
        run.kill(rounds.core_of("leading", "b"))
        until(lambda: "protective" in [one["duty"] for one in rounds.look()["sets"]])
        assert rounds.core_of("leading", "a") == first
        assert run.api.command("block signal B").accepted
        assert (rounds.look()["hazards"], rounds.dropped, rounds.unlocked) == ([], set(), set())
        run.take("close A1")  # the watch does notice a change
        until(lambda: rounds.look() and rounds.dropped == {"A1"})


def test_lone_processes_work_over_tls_and_come_back_with_their_broker(halt, tmp_path):
    def state():
        with suppress(OSError):  # it is not listening yet
            return api.state()
        return {"state": "starting"}

    folder, api = tmp_path / "broker", ApiClient("127.0.0.1", available_port("127.0.0.1"), "secret")
    commands = {
        "core-a": ["core", "--role=a", "--empty-field"],
        "core-b": ["core", "--role=b", "--empty-field"],
        "field": ["field", "--traffic=off"],
        "workstation": ["workstation", f"--port={api.port}", "--no-archive"],
    }
    with ExitStack() as stack:
        (broker,) = stack.enter_context(served(folder, [compiled()[0]]))
        errors = stack.enter_context((tmp_path / "errors.log").open("w"))
        processes = [
            stack.enter_context(
                alone(
                    *command,
                    halt,
                    f"--login={folder}/logins/7-{name}.login",
                    f"--state-dir={tmp_path / name}",
                    stdout=errors,
                    stderr=errors,
                )
            )
            for name, command in commands.items()
        ]
        until(lambda: state()["state"] == "working")
        assert api.command("set A A1").accepted
        until(lambda: state()["signals"]["A"]["aspect"] == "yellow")

        broker.kill()
        until(lambda: "all signals are at stop" in (tmp_path / "field/field.log").read_text())
        until(lambda: json.loads((tmp_path / "core-a/core-a.json").read_text())["latch"])
        broker.start()
        until(lambda: (view := state())["state"] == "protective" and not view["field_silent"])
        assert {one["aspect"] for one in state()["signals"].values()} == {"stop"}
        until(lambda: api.command("reset the broker is back").accepted)
        until(lambda: state()["state"] == "working")
        assert api.command("set A A1").rule == "R10"
        assert {one["aspect"] for one in state()["signals"].values()} == {"stop"}
        seen = str([psutil.Process(process.pid).cmdline() for process in processes])
    assert [process.returncode for process in processes] == [0] * 4
    seen += "".join(path.read_text() for path in tmp_path.rglob("*.log"))
    assert "broker back" in seen
    for login in folder.glob("logins/*"):
        assert json.loads(login.read_text())["password"] not in seen
