"""The MQTT client, against a broker on loopback that does only what the test tells it to."""

import asyncio
import socket
from contextlib import asynccontextmanager

import aiomqtt
import pytest
from structlog.testing import capture_logs

from interlocking.link import client, connection
from interlocking.link.broker import Broker
from interlocking.link.copies import WAIT_MS
from interlocking.link.frame import Framer, Stamp
from interlocking.link.loop import run_loop
from tests.hosts.links import Ear, linked, until

TOPIC = "mpc/7/core/a/exchange"
_CONNECT, _PUBLISH, _SUBSCRIBE = 1, 3, 8
_NOT_AUTHORISED = 5


def message(cycle, size=1):
    return Framer(7).seal(TOPIC, Stamp(1, cycle), 2, bytes(size))


class Puppet:
    """Serves one client at a time. What it sends must be shorter than 128 bytes."""

    def __init__(self):
        self.answer = 0  # to a login; None keeps the client waiting
        self.logins, self.subscribed, self.published = 0, False, []
        self.writer = None

    def send(self, topic, payload, retained=False):
        body = len(topic).to_bytes(2) + topic.encode() + payload
        self.writer.write(bytes((_PUBLISH << 4 | retained, len(body))) + body)

    async def serve(self, reader, writer):
        self.writer = writer
        try:
            while True:
                self._take(*await _packet(reader))
        except (asyncio.IncompleteReadError, ConnectionError):
            self.subscribed = False
        finally:
            writer.close()

    def _take(self, kind, body):
        if kind == _CONNECT:
            self.logins += 1
            if self.answer is not None:
                self.writer.write(bytes((0x20, 2, 0, self.answer)))
        elif kind == _SUBSCRIBE:
            self.writer.write(bytes((0x90, 3, *body[:2], 0)))
            self.subscribed = True
        elif kind == _PUBLISH:
            end = 2 + int.from_bytes(body[:2])
            self.published.append((body[2:end].decode(), body[end:]))


async def _packet(reader):
    kind, size = (await reader.readexactly(1))[0] >> 4, 0
    for shift in range(0, 28, 7):
        (octet,) = await reader.readexactly(1)
        size |= (octet & 0x7F) << shift
        if octet < 0x80:
            break
    return kind, await reader.readexactly(size)


@asynccontextmanager
async def serving():
    puppet = Puppet()
    async with await asyncio.start_server(puppet.serve, "127.0.0.1", 0) as server:
        puppet.broker = Broker(*server.sockets[0].getsockname())
        yield puppet


@pytest.fixture
async def puppet(monkeypatch):
    monkeypatch.setattr(client, "_RETRY_S", 0.01)
    async with serving() as one:
        yield one


@pytest.fixture
def logs():
    with capture_logs() as entries:
        yield entries


def events(logs):
    return [entry["event"] for entry in logs]


async def test_only_fresh_messages_on_a_nodes_topics_reach_it(puppet):
    ear = Ear(TOPIC)
    async with linked([puppet.broker], ear) as link:
        assert not link.is_connected
        await until(lambda: puppet.subscribed)
        puppet.send(*message(1), retained=True)
        puppet.send("mpc/7/other", b"x")
        puppet.send(*message(2))
        await until(lambda: ear.heard)
        assert (link.is_connected, link.states()) == (True, ())
    assert (ear.heard, ear.dropped) == ([message(2)], {"retained": 1, "topic": 1})


async def test_a_lost_broker_is_logged_once_and_nothing_is_kept_for_its_return(puppet, logs):
    ear = Ear(TOPIC)
    async with linked([puppet.broker], ear) as link:
        await until(lambda: puppet.subscribed)
        puppet.send(*message(1))
        await until(lambda: ear.heard)
        puppet.answer = _NOT_AUTHORISED
        puppet.writer.close()
        await until(lambda: puppet.logins > 3)
        ear.outbox.append(message(2))
        link.flush()
        puppet.answer = 0
        await until(lambda: "broker back" in events(logs))
        ear.outbox.append(message(3))
        ear.log("done")
        await link.drain()
        await until(lambda: puppet.published)
    assert events(logs) == ["broker lost", "broker lost", "broker back", "done"]
    assert "refused us with no login" in logs[1]["cause"]
    assert puppet.published == [message(3)]


async def test_a_cancellation_ends_the_link_even_if_a_brokers_error_takes_its_place(monkeypatch):
    entered = asyncio.Event()

    @asynccontextmanager
    async def failing(self):
        entered.set()
        try:
            await asyncio.Event().wait()
        except asyncio.CancelledError:
            raise aiomqtt.MqttError("the connection ended") from None
        yield

    monkeypatch.setattr(Broker, "client", failing)
    task = asyncio.create_task(client.Link([Broker("127.0.0.1", 1)], [Ear(TOPIC)]).run())
    await entered.wait()
    task.cancel()
    await until(task.done)
    assert task.cancelled()


async def test_a_broker_that_answers_too_late_is_not_left_with_a_connection(puppet, monkeypatch):
    monkeypatch.setattr(connection, "_TIMEOUT_S", 0.2)
    puppet.answer = None
    with pytest.raises(aiomqtt.MqttError, match="timed out") as error:
        await puppet.broker.client().__aenter__()
    await until(lambda: puppet.writer and puppet.writer.is_closing())
    assert puppet.broker.refusal(error.value) is None


async def test_two_brokers_give_one_stream_and_a_lone_copy_goes_on_in_time(puppet, monkeypatch):
    ear, now = Ear(TOPIC), [0]
    monkeypatch.setattr(client, "clock_ms", lambda: now[0])
    async with serving() as other, linked([puppet.broker, other.broker], ear) as link:
        await until(lambda: puppet.subscribed and other.subscribed)
        for one in (puppet, other):
            one.send(*message(1))
        await until(lambda: ear.heard)
        puppet.send(*message(2))
        puppet.send(*message(3))
        other.send(TOPIC, message(2)[1][:-1])
        await asyncio.sleep(0.1)
        assert ear.heard == [message(1)]
        now[0] += WAIT_MS
        await until(lambda: len(ear.heard) == 3)
        assert link.states() == ("up", "corrupt")
    assert (ear.heard, ear.dropped) == ([message(n) for n in (1, 2, 3)], {"damaged": 1})


async def test_what_a_broker_does_not_read_is_queued_to_a_limit_and_then_lost(puppet, monkeypatch):
    monkeypatch.setattr(connection, "MAX_QUEUED", 3)
    ear, sent = Ear(TOPIC), [message(0, 1 << 21), message(1), message(2), message(3), message(4)]
    async with linked([puppet.broker], ear) as link:
        await until(lambda: puppet.subscribed)
        own = link._connections[0]._client.socket()
        own.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 16)
        for batch in (sent[:2], sent[2:3], sent[3:4], sent[4:]):  # no turn for the broker
            ear.outbox += batch
            link.send()
        await link.drain()
        ear.outbox.append(message(5))
        link.send()
        await until(lambda: message(5) in puppet.published)
    assert puppet.published == [*sent[:4], message(5)]


async def test_what_nobody_takes_is_kept_to_a_limit(puppet, monkeypatch):
    monkeypatch.setattr(connection, "MAX_QUEUED", 3)
    arrivals = []
    async with puppet.broker.client() as own:
        own.go_direct(lambda: arrivals.append(None))
        for cycle in range(5):
            puppet.send(*message(cycle))
        await until(lambda: len(arrivals) == 5)
        assert [one[:2] for one in own.take()] == [message(cycle) for cycle in range(3)]


def test_the_loop_can_watch_a_socket_on_any_system():
    async def kind():
        return asyncio.get_running_loop()

    assert isinstance(run_loop(kind()), asyncio.SelectorEventLoop)
