import re
from itertools import product

import pytest

from interlocking.core.commands import Ticket
from interlocking.station.layout import draw
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.workstation import access, api
from simulator.workstation.bodies import StateView, StationView
from simulator.workstation.description import describe
from tests.workstation.harness import TOKENS, client_of, halt, terminus, token, workstation


@pytest.fixture
async def station(request):
    async with workstation(getattr(request, "param", terminus)(), served=False) as running:
        yield running


@pytest.fixture
async def client(station):
    async with client_of(station.app()) as client:
        yield client


at_the_halt = pytest.mark.parametrize("station", [halt], indirect=True)


async def command(client, line, role="dispatcher"):
    return await client.post("/api/commands", json={"line": line}, headers=token(role))


async def get(client, path, role="dispatcher"):
    return (await client.get(f"/api/{path}", headers=token(role))).json()


async def test_a_route_is_set_and_shows_in_the_state(client, station):
    answer = await command(client, "set H bay")
    assert answer.status_code == 200
    assert answer.json() == {"accepted": True, "confirm": False, "risks": [], "advice": []}
    station.run(60)
    state = StateView.model_validate(await get(client, "state"))
    assert state.signals["H"].aspect == "yellow-yellow"
    assert (state.points["1"].position, state.points["1"].locked) == ("reverse", True)
    assert state.sections["2P"].locked


async def test_a_refusal_names_its_rule_reason_and_element(client):
    await command(client, "set H main")
    answer = await command(client, "throw 1 reverse")
    refusal = answer.json()
    assert (answer.status_code, refusal["rule"], refusal["element"]) == (409, "R3", "1")
    assert "points 1" in refusal["reason"]


async def test_only_the_instructor_sees_the_world(client):
    assert "trains" in await get(client, "state", "instructor")
    of_one_set = StateView.model_fields.keys() - {"sets", "brokers"}
    for role in ("dispatcher", "technician"):
        assert (await get(client, "state", role)).keys() == of_one_set


async def test_no_token_comes_before_every_other_complaint(client):
    for headers in ({}, {"Authorization": "Bearer wrong"}):
        answers = [
            await client.get("/api/state", headers=headers),
            await client.get("/api/station", headers=headers),
            await client.get(f"/api/state?token={TOKENS['instructor']}", headers=headers),
            await client.post("/api/commands", content=b"{" * 100_000, headers=headers),
        ]
        assert [answer.status_code for answer in answers] == [401] * 4


@at_the_halt
async def test_each_role_takes_only_its_own_steps(client):
    steps = {
        "dispatcher": """close H; call-on H; release 1P; force 1 reverse; confirm; authorise T
            block signal H; block points 1; block section 1P; unblock signal H; unblock points 1
            unblock section 1P; close-crossing "Mill Lane"; open-crossing "Mill Lane"
            local yard on""",
        "technician": "reset why",
        "instructor": """occupy 1P; hand 2 reverse; neighbour line offer; neighbour line withdraw
            fault crossing "Mill Lane" stuck; repair crossing "Mill Lane"; stop train T
            start train T; attach T; detach T length 20 as U""",
    }
    for owner, lines in steps.items():
        for line, role in product(re.split("[;\n]", lines), TOKENS):
            status = (await command(client, line, role)).status_code
            assert status in ((200, 409) if role in (owner, "instructor") else (403,)), (line, role)


@at_the_halt
async def test_a_critical_step_answers_with_its_risks_and_waits(client, station):
    for line in ('occupy "2 P"', "fault points 1 no-detection"):
        await command(client, line, "instructor")
    station.run(5)
    answer = (await command(client, "call-on H")).json()
    assert answer["confirm"] is True
    assert {(risk["kind"], risk["name"]) for risk in answer["risks"]} == {
        ("crossing", "Mill Lane"),
        ("points", "1"),
        ("section", "2 P"),
        ("points", "2"),
    }
    station.run(2)
    state = await get(client, "state")
    assert StateView.model_validate(state).model_dump(exclude_unset=True) == state
    assert state["asked"] == {"step": "call-on H", "risks": answer["risks"]}
    assert state["signals"]["H"]["aspect"] == "stop"

    assert (await command(client, "confirm")).json()["confirm"] is False
    station.run(5)
    state = await get(client, "state")
    assert (state["asked"], state["signals"]["H"]["aspect"]) == (None, "call-on")


def test_via_names_each_route_and_no_other():
    station = load_station("junction")
    table = derive_table(station)
    routes = describe(station, table, draw(station))["routes"]
    assert any(route["via"] for route in routes)
    for route in routes:
        found = table.find(route["kind"], route["entry"], route["exit"], route["via"])
        assert found == route["name"]


async def test_a_forbidden_step_does_nothing(client, station):
    await command(client, "occupy 1P")
    station.run(10)
    assert not (await get(client, "state"))["sections"]["1P"]["occupied"]


async def test_lines_that_are_no_command_are_not_understood(client):
    lines = ["", "# note", "fly H", "set H nowhere", 'set "H', "wait 1", "close H\nclose S1"]
    for line in [*lines, "expect state working"]:
        answer = await command(client, line, "instructor")
        assert answer.status_code == 400, line
        assert answer.json()["reason"]


async def test_wrong_bodies_are_not_understood(client):
    wrong = [b"", b"{", b"[]", b"{}", b'{"line": 1}', b"\xff", b'{"line": "\\ud800"}', b"[" * 9000]
    for body in wrong:
        answer = await client.post("/api/commands", content=body, headers=token("dispatcher"))
        assert answer.status_code == 400, body


async def test_an_endless_body_is_cut_short(client):
    async def endless():
        while True:
            yield b" " * 1000

    answer = await client.post("/api/commands", content=endless(), headers=token("dispatcher"))
    assert answer.status_code == 413


async def test_one_role_cannot_use_up_anothers_commands(station, monkeypatch):
    monkeypatch.setitem(access.RATES, "commands", (2, 0))
    client = client_of(station.app())
    assert [(await command(client, "close H")).status_code for _ in range(3)] == [200, 200, 429]
    assert (await command(client, "close H", "instructor")).status_code == 200


async def test_a_command_without_an_answer_is_not_reported_as_done(client, station, monkeypatch):
    monkeypatch.setattr(api, "ANSWER_LIMIT_S", 0.02)
    monkeypatch.setattr(station.desk, "take", lambda *_: Ticket())
    assert (await command(client, "close H")).status_code == 504


async def test_the_station_comes_with_its_drawing_routes_and_the_roles_steps(client):
    plan = StationView.model_validate(await get(client, "station", "technician"))
    assert (plan.role, {step.role for step in plan.steps}) == ("technician", {"technician"})
    at = {joint["name"]: joint["at"] for joint in plan.joints}
    for track in plan.pieces[:3]:
        assert [track["line"][0], track["line"][-1]] == [at[name] for name in track["joints"]]
    route = next(route for route in plan.routes if route["name"] == "H-bay")
    assert route["passages"] == [[3, "h", "s2"], [2, "s2", "bay"]]


async def test_the_openapi_document_lists_the_answers_that_are_given(client):
    paths = (await client.get("/openapi.json")).json()["paths"]
    assert paths.keys() >= {"/api/state", "/api/station", "/api/commands", "/api/archive"}
    answers = paths["/api/commands"]["post"]["responses"]
    assert answers.keys() == {"200", "400", "401", "403", "409", "413", "429", "504"}
    assert (await client.get("/docs")).status_code == 404


async def test_every_answer_forbids_outside_content_and_other_origins(client):
    for path in ("/", "/static/main.js", "/api/state", "/nothing"):
        headers = (await client.get(path, headers={"Origin": "http://127.0.0.1:1"})).headers
        assert headers["content-security-policy"].startswith("default-src 'none'")
        assert "access-control-allow-origin" not in headers
