"""The example line of controllers, which knows only the documented protocol, against real cores."""

import ast
import json
import runpy
import sys
from functools import partial
from unittest import mock

import pytest

from interlocking.link.frame import HEADER_SIZE
from interlocking.link.node import Node
from simulator.engine import virtual as engine
from simulator.engine.architecture import Architecture
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.hosts.links import Ear, linked, until
from tests.hosts.network import alone, brokers_of, served
from tests.stations import HALT, compiled, plays, virtual
from tests.support import ROOT

EXAMPLE = ROOT / "docs/examples/outside_line.py"


class Outsider(Node):
    def __init__(self, wiring):
        super().__init__()
        self.line = runpy.run_path(EXAMPLE)["Line"](wiring)
        self.handlers = dict.fromkeys([*self.line.orders, *self.line.notices], self._hear)

    def _hear(self, topic, payload, now_ms):
        self.line.tick(now_ms / 1000)
        if frame := self.line.receive(topic, payload, now_ms / 1000):
            self.outbox.append((self.line.statuses, frame))

    def lit(self):
        controllers = self.line.controllers.values()
        return sum(one.kind == "signal" and one.order != 0 for one in controllers)


@pytest.fixture
def wiring(cli, tmp_path):
    (tmp_path / "halt.yaml").write_text(HALT)
    return json.loads(cli("wiring halt.yaml --line 0 --json")[1])


def working(wiring, standby=False):
    """A route over reversed points is set, and its signal is clear."""
    outsider, network = Outsider(wiring), engine.Network(0)
    network.connect(outsider)
    site = partial(engine.Site, outside=[0])
    with mock.patch.multiple(engine, Site=site, Network=lambda _: network):
        stage = virtual(architecture=Architecture(standby=standby))
    plays(stage, "set A A2; wait 5")
    assert (shown(stage), outsider.lit()) == ("yellow-yellow", 1)
    assert stage.world.points["1"].position == "normal"  # the simulated ones have had no order
    return stage, outsider


def shown(stage):
    return stage.view()["signals"]["A"]["aspect"]


def test_the_example_imports_nothing_of_ours():
    nodes = list(ast.walk(ast.parse(EXAMPLE.read_text())))
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"paho"}


def test_it_works_a_station_and_falls_safe_on_a_cores_notice(wiring):
    stage, outsider = working(wiring)
    assert not any(node.dropped for node in stage.cores.values())
    plays(stage, "fault core b flip")
    assert (stage.state, outsider.lit()) == ("protective", 0)


def test_it_falls_safe_without_valid_pairs_and_does_not_clear_by_itself(wiring):
    def spoil(topic, payload):
        if topic.endswith("/order/b"):
            payload = payload[: HEADER_SIZE + 3] + b"\0" + payload[HEADER_SIZE + 4 :]
        return [(topic, payload)]

    stage, outsider = working(wiring)
    stage.network.tap = spoil
    stage.run(11)
    assert outsider.lit() == 0
    stage.network.tap = None
    stage.run(30)
    assert (stage.state, shown(stage), outsider.lit()) == ("working", "stop", 0)


def test_its_lease_passes_from_set_to_set_with_the_signal_clear(wiring):
    stage, outsider = working(wiring, standby=True)
    holders = [outsider.line.holder]
    for steps in ("changeover; wait 5", "fault core a2 halt; wait 3"):
        plays(stage, steps)
        holders.append(outsider.line.holder)
        assert (shown(stage), outsider.lit()) == ("yellow-yellow", 1)
    assert holders == [0, 1, 0]


@pytest.mark.live
async def test_it_answers_over_tls_with_its_own_login(wiring, tmp_path):
    def relay(topic, payload):
        if "/order/" in topic:
            ears[topic[-1]].outbox.append((topic, payload))
        return [(topic, payload)]

    def cycle():
        stage.advance()
        of_a.flush()
        of_b.flush()

    station, stage, folder = compiled()[0], virtual(), tmp_path / "broker"
    stage.network.tap = relay
    ears = {role: Ear("mpc/7/line/0/status") for role in "ab"}
    (tmp_path / "line.json").write_text(json.dumps(wiring))
    files = (tmp_path / "line.json", folder / "logins/7-line-0.login")
    with (
        served(folder, [station], outside=[0]),
        alone(*files, command=[sys.executable, "-I", EXAMPLE]),
    ):
        async with (
            linked(brokers_of(folder, station, "core-a"), ears["a"]) as of_a,
            linked(brokers_of(folder, station, "core-b"), ears["b"]) as of_b,
        ):
            await until(lambda: ears["a"].heard, cycle)
    answer, held = ears["a"].heard[0][1], stage.cores["a"].core.cycle.statuses.held
    telegrams = [answer[at : at + 6] for at in range(HEADER_SIZE, len(answer), 12)]
    # Each answers as the simulated one does, in every bit that the wiring names.
    for one, telegram in zip(wiring["lines"][0]["controllers"], telegrams, strict=True):
        named = sum(1 << bit for bit in (one["status"] | wiring["every_status"]).values())
        assert int.from_bytes(telegram[3:5]) == held[int.from_bytes(telegram[:2])] & named
