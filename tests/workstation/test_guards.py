"""Roles, origins and limits, on every call that the station and the replay serve."""

import asyncio
import re
from concurrent.futures import Future

import pytest
from websockets.exceptions import ConnectionClosed

from simulator.scenario.steps import GRAMMAR
from simulator.supervision.replay.player import Player
from simulator.workstation import access, api, live
from simulator.workstation.app import STATIC
from simulator.workstation.replay import create_replay_app
from tests.supervision.archives import events
from tests.workstation.harness import TOKENS, client_of, terminus, token, workstation
from tests.workstation.test_live import feed


@pytest.fixture
async def station(tmp_path):
    async with workstation(terminus(), served=False, archive=tmp_path / "a") as running:
        running.run(11)
        yield running


def calls(app):
    return [(method, path) for path, one in app.openapi()["paths"].items() for method in one]


async def test_every_call_needs_a_token_and_the_own_origin(station):
    for app in (station.app(), create_replay_app(Player(station.archive), TOKENS)):
        client = client_of(app)
        foreign = token("instructor") | {"Origin": "http://127.0.0.1:1"}
        assert len(calls(app)) >= 6
        for method, path in calls(app):
            answers = [await client.request(method, path, headers=one) for one in ({}, foreign)]
            assert [answer.status_code for answer in answers] == [401, 403], path
            asked = foreign | {"Access-Control-Request-Method": method.upper()}
            preflight = await client.options(path, headers=asked)
            assert "access-control-allow-origin" not in preflight.headers


async def test_the_diagnostics_are_not_the_dispatchers(station):
    app = station.app()
    paths = [path for _, path in calls(app) if path.startswith("/api/technician/")]
    for role, status in (("dispatcher", 403), ("technician", 200), ("instructor", 200)):
        assert [(await client_of(app, role).get(path)).status_code for path in paths] == [
            status
        ] * 5


def test_every_step_has_exactly_one_role_besides_the_instructor():
    for form in GRAMMAR:
        allowed = {role for role in TOKENS if access.may_take(role, form.role)}
        assert allowed == (set() if form.role == "script" else {form.role, "instructor"})


async def test_only_the_instructor_finds_the_faults_that_were_planted(station):
    station.virtual.take("fault section 1P false-clear")
    station.desk.journal.flush()
    for role in TOKENS:
        client = client_of(station.app(), role)
        for path in ("", "/export", "/export?format=json"):
            text = (await client.get(f"/api/archive{path}")).text
            assert ("false-clear" in text) == (role == "instructor")
        status = (await client.get("/api/archive?kind=instructor")).status_code
        assert status == (200 if role == "instructor" else 403)


async def test_a_command_is_on_disk_with_its_role_and_reason_before_it_is_answered(station):
    body = {"line": "close H", "reason": "a cow\non the line"}
    for role in ("technician", "instructor"):
        answer = await client_of(station.app(), role).post("/api/commands", json=body)
    assert "archived" not in answer.json()
    found = [(e["role"], e["reason"], e["outcome"]) for e in events(station.archive, "cow")]
    assert found[0][2].startswith("refused (role)")
    assert found[1][:2] == ("instructor", "a cow on the line")


async def test_a_disk_that_hangs_does_not_stop_commands_and_the_answer_says_so(
    station, monkeypatch
):
    monkeypatch.setattr(api, "_DISK_LIMIT_S", 0.01)
    with monkeypatch.context() as patch:
        patch.setattr(station.desk.journal, "flush", Future)
        client = client_of(station.app(), "dispatcher")
        answer = await client.post("/api/commands", json={"line": "set H main"})
    assert (answer.status_code, answer.json()["archived"]) == (200, False)


async def test_searches_page_through_the_archive_and_refuse_what_is_malformed(station):
    client, found, past = client_of(station.app(), "instructor"), [], {}
    while past is not None:
        body = (await client.get("/api/archive", params={"limit": 4, **past})).json()
        found, past = found + body["events"], body["more"] and {"past": body["more"]}
    assert found == events(station.archive)[::-1]
    for query in ("limit=1001", "kind=x", "past=1", "text=%00", f"text={'x' * 201}", "to_ms=1e99"):
        assert (await client.get(f"/api/archive?{query}")).status_code == 400, query


async def test_too_many_requests_are_refused_for_that_role_only(station, monkeypatch):
    monkeypatch.setitem(access.RATES, "searches", (1, 0))
    monkeypatch.setitem(access.RATES, "requests", (3, 0))
    app = station.app()
    paths = ("archive", "archive/export", "state", "state")
    for role in ("dispatcher", "technician"):
        answers = [await client_of(app, role).get(f"/api/{path}") for path in paths]
        assert [answer.status_code for answer in answers] == [200, 429, 200, 429]


async def test_a_replay_takes_no_command_and_no_wild_move(station):
    client = client_of(create_replay_app(Player(station.archive), TOKENS), "instructor")
    assert (await client.post("/api/commands", json={"line": "close H"})).status_code == 409
    assert (await client.get("/api/station")).json()["steps"] == []
    for wrong in ({"speed": 0}, {"at_ms": "soon"}, {"at_ms": 10**30}, {"rewind": True}):
        assert (await client.post("/api/replay", json=wrong)).status_code == 400
    assert (await client.post("/api/replay", json={"x": "x" * 20_000})).status_code == 413


async def test_sockets_that_are_too_many_too_talkative_or_too_long_are_closed(monkeypatch):
    async def closing_code(socket, *messages):
        with pytest.raises(ConnectionClosed) as closed:
            for message in messages:
                await socket.send(message)
            while True:
                await socket.recv()
        return closed.value.rcvd.code

    monkeypatch.setattr(live, "MAX_PAGES", 1)
    async with workstation(terminus()) as station:
        async with feed(station, "dispatcher") as first:
            await first.recv()
            async with feed(station, "dispatcher") as second:
                assert await closing_code(second) == live.CLOSE_TOO_MANY
            assert await closing_code(first, *["x"] * 100) == live.CLOSE_TOO_MANY
        async with feed(station, "technician") as other:
            assert await closing_code(other, "x" * 20_000) == 1009
        reader, writer = await asyncio.open_connection("127.0.0.1", station.port)
        writer.write(b"GET /" + b"x" * 70_000)
        assert b" 400 " in await reader.readline()
        writer.close()


def test_no_page_names_another_host():
    files = [file for file in STATIC.rglob("*") if file.suffix in (".html", ".js", ".css", ".svg")]
    found = {url for f in files for url in re.findall(r"\w+://[\w./]+", f.read_text("utf-8"))}
    assert found == {"http://www.w3.org/2000/svg"}  # a name, which is never fetched
