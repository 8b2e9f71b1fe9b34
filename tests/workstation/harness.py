"""A virtual station behind a real server on the loopback interface."""

import asyncio
import json
import socket
from contextlib import ExitStack, asynccontextmanager
from functools import cache

import httpx

from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.recording import FLUSH_MS, archived
from simulator.engine.virtual import VirtualStation
from simulator.workstation.app import create_app
from simulator.workstation.server import serve
from tests.diagnosing import diagnosed

TOKENS = {"dispatcher": "d-token", "technician": "t-token", "instructor": "i-token"}


def token(role):
    return {"Authorization": f"Bearer {TOKENS[role]}"}


def client_of(app, role=None):
    """Calls an application without a socket."""
    transport, headers = httpx.ASGITransport(app), token(role) if role else {}
    return httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1", headers=headers)


def terminus(title="Terminus", home="H", bay="bay", throat="1SP", points="1"):
    """A line, one set of points, a platform road and a bay."""
    title, home, bay, throat, points = map(json.dumps, (title, home, bay, throat, points))
    return parse_station(f"""
format: 1
name: {title}
code: 7
tracks:
  - {{section: AP, ends: [line, h], length: 900}}
  - {{section: 1P, ends: [s1, main], length: 400}}
  - {{section: 2P, ends: [s2, {bay}], length: 300}}
points:
  - {{name: {points}, section: {throat}, toe: h, normal: s1, reverse: s2}}
signals:
  - {{name: {home}, at: h, into: {throat}, shunt: true}}
  - {{name: S1, at: s1, into: {throat}}}
  - {{name: S2, at: s2, into: {throat}}}
ends: {{line: line, main: buffer, {bay}: buffer}}
""")


@cache
def halt():
    """A single line over a level crossing, two paths to signal X, and an overlap beyond it."""
    return parse_station("""
format: 1
name: Halt
code: 8
timings: {release: 3, barriers: 2}
tracks:
  - {section: AP, ends: [line, h], length: 300}
  - {section: HP, ends: [h, a], length: 100}
  - {section: 1P, ends: [b1, c1], length: 200}
  - {section: 2 P, ends: [b2, c2], length: 200}
  - {section: XP, ends: [d, x], length: 200}
  - {section: OP, ends: [x, stop], length: 100}
points:
  - {name: 1, section: 1SP, toe: a, normal: b1, reverse: b2}
  - {name: 2, section: 2SP, toe: d, normal: c1, reverse: c2}
signals:
  - {name: H, at: h, into: HP, call_on: true}
  - {name: X, at: x, into: OP, overlap: [OP]}
ends: {line: line, stop: buffer}
crossings: [{name: Mill Lane, sections: [HP]}]
areas: [{name: yard, points: [2]}]
single_lines: [line]
""")


class Workstation:
    """Time passes only while a command waits for its answer, and when a test calls `run`."""

    def __init__(self, station, **options):
        self.virtual = VirtualStation(station, derive_table(station), duty=True, **options)
        self.desk, self.run = self.virtual.desk, self.virtual.run
        self.port = 0
        self.diagnostics = self.archive = None
        self._tickets = asyncio.Queue()
        take = self.desk.take

        def take_and_note(*arguments):
            ticket = take(*arguments)
            self._tickets.put_nowait(ticket)
            return ticket

        self.desk.take = take_and_note

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}"

    def app(self, tokens=TOKENS):
        return create_app(self.desk, tokens, self.diagnostics, self.archive)

    async def answer_commands(self):
        while True:
            ticket = await self._tickets.get()
            while ticket.outcome is None:
                self.run(1)
                await asyncio.sleep(0)

    async def start(self, tokens=TOKENS):
        """After a stop, it starts again on the same port."""
        sock = socket.create_server(("127.0.0.1", self.port))
        self.port = sock.getsockname()[1]
        self._stop = asyncio.Event()
        self._server = asyncio.create_task(serve(self.app(tokens), sock, self._stop))

    async def stop(self):
        self._stop.set()
        await asyncio.wait_for(self._server, 10)


@asynccontextmanager
async def workstation(station, served=True, archive=None, **options):
    """`archive` is the file to record in, and `options` are the virtual station's."""
    running = Workstation(station, **options)
    with ExitStack() as stack:
        running.diagnostics = stack.enter_context(diagnosed(running.virtual))
        if archive:
            running.archive = archive
            stack.enter_context(archived(running.virtual, archive, FLUSH_MS))
        driver = asyncio.create_task(running.answer_commands())
        if served:
            await running.start()
        try:
            yield running
        finally:
            driver.cancel()
            if served:
                await running.stop()
