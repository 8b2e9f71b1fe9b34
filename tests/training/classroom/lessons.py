"""Classrooms in virtual time: their clock moves only when a test moves it."""

import asyncio
import socket
from contextlib import asynccontextmanager, contextmanager
from functools import cache

import httpx

from simulator.scenario.steps import parse_step
from simulator.training.classroom.room import Classroom
from simulator.training.loader import parse_exercise
from simulator.workstation.classroom.app import ClassroomApp
from simulator.workstation.server import serve

# A seeded delay, a hidden fault at a seeded time, and an alarm that costs points if it is left.
TEXT = """
format: 1
title: {en: Drill, uk: Тренування}
station: loop
briefing: Pass the train.
time_limit: 10 min
timetable:
  start: 6:00
  trains:
    - {number: 6001, entry: Вербівка, track: 1П, departure: 6:02, exit: Ясенів, delay: 0..9}
events:
  - {at: 1..3, do: fault points 2 jammed}
objectives:
  - {text: Pass the train., met: timetable 6001 finished}
"""
# Each station is compiled once for all the tests.
_STATIONS, _PREPARED = {}, {}


@cache
def drill():
    return parse_exercise(TEXT, "drill.yaml")


@contextmanager
def classroom(folder, exercise=drill, seats=1, **options):
    room = Classroom(folder, exercise and exercise(), seats, **options)
    room.library._stations, room.library._prepared = _STATIONS, _PREPARED
    room.told = room.open()
    room.pace(0)
    try:
        yield room
    finally:
        room.close()


def run(room, seconds):
    for _ in range(seconds):
        room.pace(1)


def take(room, line, seat=1):
    """The step's ticket. No time passes."""
    seat = room.seats[seat - 1]
    step = parse_step(line, seat.attempt.exercise.station)
    return seat.take(step, step.role)


class School:
    """A classroom behind its web application."""

    def __init__(self, room):
        self.room, self.app, self.address = room, ClassroomApp(room), "http://127.0.0.1"

    def run(self, cycles):
        self.room.pace(cycles / 10)

    def token(self, seat, role="dispatcher"):
        return self.app.guards[seat - 1].tokens[role]

    async def call(self, token, path, body=None):
        """`token` may be a seat's number, for its trainee's, or 0 for the instructor's."""
        if isinstance(token, int):
            token = self.token(token) if token else self.app.instructor_token
        transport, headers = httpx.ASGITransport(self.app), {"Authorization": f"Bearer {token}"}
        async with httpx.AsyncClient(transport=transport, base_url=self.address) as client:
            method = "GET" if body is None else "POST"
            return await client.request(method, f"/api/{path}", json=body, headers=headers)

    async def get(self, token, path, body=None):
        response = await self.call(token, path, body)
        assert response.status_code == 200, response.text
        return response.json()

    async def command(self, token, line):
        return await self.call(token, "commands", {"line": line})

    async def answer_commands(self):
        while True:
            owing = any(seat.attempt and seat.attempt.owes_answers for seat in self.room.seats)
            self.room.pace(0.1 if owing else 0)
            await asyncio.sleep(0.005)


@asynccontextmanager
async def school(folder, exercise=drill, seats=2, served=False):
    with classroom(folder, exercise, seats) as room:
        running, stop = School(room), asyncio.Event()
        driver = asyncio.create_task(running.answer_commands())
        if served:
            sock = socket.create_server(("127.0.0.1", 0))
            running.address += f":{sock.getsockname()[1]}"
            server = asyncio.create_task(serve(running.app, sock, stop))
        try:
            yield running
        finally:
            driver.cancel()
            stop.set()
            if served:
                await server
