"""The link and the access rules, on real Mosquittos."""

import asyncio
import signal
from contextlib import AsyncExitStack
from dataclasses import replace

import pytest

from interlocking.errors import InputError
from interlocking.link.client import Link
from interlocking.link.frame import Framer, Stamp
from simulator.engine.live import certificates, settings
from simulator.engine.live.access import rights_on
from simulator.engine.live.probe import require_brokers
from tests.hosts.links import Ear, linked, until
from tests.hosts.network import brokers_of, served
from tests.stations import compiled

pytestmark = pytest.mark.live
EXCHANGE = "mpc/7/core/a/exchange"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """Two stations on one broker with TLS."""
    folder = tmp_path_factory.mktemp("broker")
    stations = [compiled()[0], replace(compiled()[0], code=70, name="Other")]
    with served(folder, stations, standby=True, outside=[0]):
        yield folder, stations


async def test_no_message_is_lost_or_doubled_as_brokers_die_hang_and_return(tmp_path):
    station, mouth, ear, sent = compiled()[0], Ear("mpc/7/sim/faults"), Ear(EXCHANGE), []

    def say(size=10):
        sent.append(Framer(7).seal(EXCHANGE, Stamp(1, len(sent)), 2, bytes(size)))
        mouth.outbox.append(sent[-1])
        speaker.flush()

    async def talk_until(*states):
        await until(lambda: listener.states() == states, say)
        say(3_000_000)  # more than a socket takes at once
        await until(lambda: ear.heard[-1:] == sent[-1:])

    with served(tmp_path, [station], 2) as (first, second):
        async with (
            linked(brokers_of(tmp_path, station, "core-a"), mouth) as speaker,
            linked(brokers_of(tmp_path, station, "core-b"), ear) as listener,
        ):
            await until(lambda: ear.heard and speaker.states() == ("up", "up"), say)
            await talk_until("up", "up")
            first.kill()
            await talk_until("lost", "up")
            await asyncio.to_thread(first.start)
            await until(lambda: speaker.states() == ("up", "up"), say)
            await talk_until("up", "up")
            second.process.send_signal(signal.SIGSTOP)
            await talk_until("up", "lost")
            second.kill()
    assert ear.heard == sent[sent.index(ear.heard[0]) :]


async def test_an_error_in_a_node_ends_the_link_and_is_not_taken_for_a_lost_broker(shared):
    folder, (station, _) = shared
    ear = Ear()
    ear.handlers[EXCHANGE] = lambda *_: 1 / 0
    task = asyncio.create_task(Link(brokers_of(folder, station, "core-b"), [ear]).run())
    async with brokers_of(folder, station, "core-a")[0].client() as client:
        client.go_direct(lambda: None)
        await until(task.done, lambda: client.send([(EXCHANGE, b"x")]))
    assert task.exception().subgroup(ZeroDivisionError)


async def test_each_account_writes_and_reads_its_own_topics_and_no_others(shared):
    folder, stations = shared
    rights = {
        (station.code, name): own
        for station in stations
        for name, own in rights_on(station.code, range(2), True, [0]).items()
    }
    topics = sorted({topic for own in rights.values() for topic in own["publish"]})
    async with AsyncExitStack() as stack:
        clients = {}
        for code, name in rights:
            (broker,) = brokers_of(folder, replace(stations[0], code=code), name)
            clients[code, name] = client = await stack.enter_async_context(broker.client())
            await client.subscribe("#")
            client.go_direct(lambda: None)
        for (code, name), client in clients.items():
            client.send([(topic, f"{code} {name}".encode()) for topic in topics])
        # A broker answers in order: first it has read all, and then it has delivered all.
        for client in 2 * list(clients.values()):
            await client.subscribe("end")
        heard = {who: {one[:2] for one in client.take()} for who, client in clients.items()}
    for who, own in rights.items():
        assert heard[who] == {
            (topic, f"{code} {name}".encode())
            for (code, name), theirs in rights.items()
            for topic in set(theirs["publish"]) & set(own["subscribe"])
        }
        assert {(topic.split("/")[1], by.split()[0].decode()) for topic, by in heard[who]} == {
            (str(who[0]), str(who[0]))
        }
    orderers = {by for topic, by in heard[7, "field"] if "/order/" in topic}
    assert orderers == {b"7 core-a", b"7 core-b", b"7 core-a2", b"7 core-b2"}


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"password": "not-this-one"}, "refused the user '7-field' with that password"),
        ({"user": None, "password": None}, "refused us with no login"),
        ({"authority": None}, "not signed by an authority that we trust. Give --ca"),
        ({"authority": "another"}, "not signed by an authority that we trust"),
        ({"host": "localhost"}, "is not for the host name localhost"),
        ({"tls": False}, "If the broker has TLS there, write mqtts://"),
    ],
)
def test_a_wrong_login_is_explained(shared, change, told):
    (broker,) = brokers_of(shared[0], shared[1][0], "field")
    if change.get("authority"):
        change = {"authority": certificates.issue(["127.0.0.1"], {})["ca.crt"]}
    with pytest.raises(InputError, match=told) as error:
        require_brokers([replace(broker, **change)])
    assert broker.password not in str(error.value) and "not-this-one" not in str(error.value)


def test_tls_to_a_broker_without_it_is_explained(tmp_path):
    with served(tmp_path, [compiled()[0]], scheme="mqtt"):
        (broker,) = brokers_of(tmp_path, compiled()[0], "field")
        require_brokers([broker])
        with pytest.raises(InputError, match="does not speak TLS"):
            require_brokers([replace(broker, tls=True)])


def test_a_process_starts_while_one_of_two_brokers_is_away(shared, capsys):
    (broker,) = brokers_of(shared[0], shared[1][0], "field")
    away = replace(broker, port=settings.available_port("127.0.0.1"))
    require_brokers([away, broker])
    assert f"warning: no MQTT broker answers at {away}" in capsys.readouterr().err
