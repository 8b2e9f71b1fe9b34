"""Real processes on real brokers. These check what happens; `make bench` checks how fast."""

import asyncio
import json
import os
import subprocess
import sys
from random import Random

import aiomqtt
import pytest

from interlocking.link.broker import Broker
from simulator.cli.main import main
from simulator.engine.live import settings
from simulator.engine.live.access import topic_rights
from tests.live import COMMAND, PATIENCE_S, Run, is_running, mosquitto, until
from tests.stations import HALT, compiled
from tests.support import ROOT, outside

pytestmark = pytest.mark.live


@pytest.fixture
def halt(tmp_path):
    (tmp_path / "halt.yaml").write_text(HALT)
    return tmp_path / "halt.yaml"


def refusal(*arguments):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=PATIENCE_S
    )
    assert done.returncode == 2, done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr


def latches(folder):
    return [json.loads((folder / f"core-{r}.json").read_text())["latch"] for r in "ab"]


def test_an_orderly_stop_leaves_no_latch_and_a_killed_core_one_that_lasts(halt, tmp_path):
    """A start is the slow part, so three runs follow each other in one state folder."""
    state = tmp_path / "state"
    with Run(halt, state, "--traffic", "off") as run:
        run.take("set A A1")
        until(lambda: run.aspect("A") == "yellow")
        assert len(run.children) == 5
        listening = {c.laddr.ip for child in run.children for c in child.net_connections()}
        assert listening == {"127.0.0.1"}
        assert "already in use" in refusal("run", halt, "--state-dir", state, "--port", 0)
        other = tmp_path / "other"
        assert f"port {run.port}" in refusal("run", halt, "--state-dir", other, "--port", run.port)
        assert run.interrupt() == 0
        assert not any(map(is_running, run.children))
    assert latches(state) == [None, None]
    assert json.loads((state / "core-a.log").read_text().splitlines()[0])["event"] == "state"

    with Run(halt, state, "--traffic", "off") as run:
        run.take("set A A1")
        until(lambda: run.aspect("A") == "yellow")
        run.kill("core-a")
        until(lambda: run.aspect("A") == "stop" and run.api.state()["state"] == "protective")
        until(lambda: run.api.state()["cores"]["a"]["state"] == "starting")

    with Run(halt, state, "--traffic", "off") as run:
        assert run.api.state()["cause"] == "core A was silent for 1 s"
        until(lambda: run.api.command("reset restarted").accepted)
        until(lambda: run.api.state()["state"] == "working")
        assert run.api.command("set A A1").rule == "R10"
        run.process.kill()  # no child may outlive its supervisor
        until(lambda: not any(map(is_running, run.children)))


def test_a_scenario_passes_live():
    scenario = ROOT / "station_configs/scenarios/central/core-fault.scenario"
    done = subprocess.run(
        [*COMMAND, "simulate", "central", scenario, "--live", "--json"], stdout=subprocess.PIPE
    )
    assert (done.returncode, json.loads(done.stdout)["failure"]) == (0, None)


def test_on_mosquitto_rubbish_and_replays_on_every_topic_are_dropped(halt, tmp_path):
    async def overhear(broker, count):
        async with broker.client() as client:
            await client.subscribe("mpc/7/#")
            await asyncio.to_thread(run.take, "set A A1", "occupy E")
            messages = aiter(client.messages)
            heard = [await anext(messages) for _ in range(count)]
            return [(message.topic.value, message.payload) for message in heard]

    async def send(broker, messages):
        async with broker.client() as client:
            for message in messages:
                await client.publish(*message)
                await asyncio.sleep(0.002)

    with mosquitto(tmp_path) as port:
        url = f"mqtt://127.0.0.1:{port}"
        with Run(halt, tmp_path / "state", "--traffic", "off", "--broker", url) as run:
            broker, random = Broker.parse(url), Random(1)
            heard = asyncio.run(overhear(broker, 150))
            until(lambda: run.aspect("A") == "yellow")
            run.take("close A", "vacate E")
            rights = topic_rights(compiled()[0]).values()
            rubbish = [
                (topic, wrong)
                for topic in sorted({topic for each in rights for topic in each["publish"]})
                for wrong in (b"", random.randbytes(108), heard[0][1][:-1], bytes(100_000))
            ]
            asyncio.run(send(broker, rubbish + heard))
            until(lambda: all(run.api.state()["dropped"].values()))
            view = run.api.state()
            assert (view["state"], view["test_shunts"]) == ("working", [])
            assert {signal["aspect"] for signal in view["signals"].values()} == {"stop"}
            assert all(map(is_running, run.children))
            again = ("run", halt, "--state-dir", tmp_path / "b", "--port", 0, "--broker", url)
            assert "already running" in refusal(*again)


@pytest.mark.parametrize("command", [["run", "--port", 0], ["core", "--role", "a"]])
def test_a_missing_broker_is_named(halt, tmp_path, command):
    url = f"mqtt://127.0.0.1:{settings.available_port('127.0.0.1')}"
    message = refusal(*command, halt, "--broker", url, "--state-dir", tmp_path)
    assert f"no MQTT broker answers at {url}" in message


def test_a_state_folder_that_cannot_be_written_is_refused(halt):
    assert "cannot write the state folder" in refusal("run", halt, "--state-dir", halt / "x")


async def test_the_embedded_broker_keeps_each_account_to_its_own_topics():
    port = settings.available_port("127.0.0.1")
    accounts = {
        "a": {"password": "pa", "publish": ["of-a"], "subscribe": []},
        "b": {"password": "pb", "publish": ["of-b"], "subscribe": ["of-a", "of-b"]},
    }
    configuration = json.dumps({"port": port, "accounts": accounts})
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "simulator.engine.live.broker"),
        stdin=subprocess.PIPE,
        env=os.environ | {settings.BROKER_SETTINGS: configuration},
    )

    async def admitted(user, password, **options):
        try:
            async with aiomqtt.Client(
                "127.0.0.1", port, username=user, password=password, timeout=1, **options
            ):
                return True
        except aiomqtt.MqttError:
            return False

    try:
        async with asyncio.timeout(PATIENCE_S):
            while not await admitted("a", "pa"):  # noqa: ASYNC110
                await asyncio.sleep(0.05)
            assert not await admitted(None, None)
            assert not await admitted("a", "pb")
            assert not await admitted("a", "pa", will=aiomqtt.Will("of-b", b"last"))
            async with (
                Broker("127.0.0.1", port, "a", "pa").client() as a,
                Broker("127.0.0.1", port, "b", "pb").client() as b,
            ):
                assert [code.is_failure for code in await a.subscribe("#")] == [True]
                await b.subscribe([("of-a", 0), ("of-b", 0)])
                await a.publish("of-b", b"forged")
                await a.publish("of-a", b"own")
                assert (await anext(aiter(b.messages))).payload == b"own"
    finally:
        process.stdin.close()
        await process.wait()


def test_no_two_processes_may_publish_on_one_topic():
    topics = [t for rights in topic_rights(compiled()[0]).values() for t in rights["publish"]]
    assert len(topics) == len(set(topics))


def test_trains_move_live_on_gretz(tmp_path):
    source, station = outside("data/ts2/gretz-armainvilliers.json"), tmp_path / "gretz.yaml"
    with pytest.raises(SystemExit, match=r"^0$"):
        main(["import", str(source), "-o", str(station)])
    with Run(station, tmp_path / "state", "--traffic", "auto") as run:
        run.api.command("train T at west1 length 100 speed 60")  # traffic may be there first
        until(lambda: any(train["speed_kmh"] for train in run.api.state()["trains"].values()))
        until(lambda: run.api.state()["traffic"]["commands"])
        view = run.api.state()
        assert (view["state"], view["hazards"]) == ("working", [])
