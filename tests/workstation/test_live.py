import asyncio
import json
import signal

import pytest
from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed, InvalidStatus

from simulator.workstation import live
from tests.workstation.harness import TOKENS, terminus, workstation


@pytest.fixture
async def station():
    async with workstation(terminus()) as running:
        yield running


def feed(station, role=None, **options):
    headers = {"Authorization": f"Bearer {TOKENS[role]}"} if role else {}
    address = f"ws://127.0.0.1:{station.port}/api/live"
    return connect(address, additional_headers=headers, proxy=None, **options)


async def test_the_changes_add_up_to_the_state(station):
    async with feed(station, origin=station.address) as socket:
        await socket.send(json.dumps({"token": TOKENS["dispatcher"]}))
        state = json.loads(await socket.recv())["state"]
        station.virtual.take("set H main")
        station.run(20)
        async with asyncio.timeout(10):
            while state["signals"]["H"]["aspect"] == "stop":
                state |= json.loads(await socket.recv())["state"]
    assert state == json.loads(json.dumps(station.desk.view(False)))


async def test_each_role_gets_its_own_view(station):
    async with feed(station, "instructor") as one, feed(station, "technician") as other:
        assert "trains" in json.loads(await one.recv())["state"]
        assert "trains" not in json.loads(await other.recv())["state"]


async def test_without_a_valid_token_nothing_is_sent(station, monkeypatch):
    monkeypatch.setattr(live, "GREETING_LIMIT_S", 0.2)
    for greeting in ['{"token": "wrong"}', '{"token": 1}', "{", "[" * 5000, b"bytes", None]:
        async with feed(station) as socket:
            with pytest.raises(ConnectionClosed) as closed:
                if greeting:
                    await socket.send(greeting)  # on a busy machine the time may be up already
                await socket.recv()
        assert closed.value.rcvd.code == live.CLOSE_NO_TOKEN


async def test_a_page_from_another_origin_is_refused_even_with_a_token(station):
    with pytest.raises(InvalidStatus, match="403"):
        await feed(station, "instructor", origin="http://127.0.0.1:1")


async def test_the_server_stops_quietly_with_pages_open_and_takes_no_signals(station, caplog):
    handler = signal.getsignal(signal.SIGTERM)
    async with feed(station, "dispatcher") as page, feed(station) as silent:
        await page.recv()
        assert signal.getsignal(signal.SIGTERM) is handler
        _, stalled = await asyncio.open_connection("127.0.0.1", station.port)
        stalled.write(
            b"POST /api/commands HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 9\r\n"
            b"Authorization: Bearer d-token\r\n\r\n{"
        )
        await page.recv()
        await station.stop()
        stalled.close()
        await page.wait_closed()
        await silent.wait_closed()
    assert caplog.records == []
