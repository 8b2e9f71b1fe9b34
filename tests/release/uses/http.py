"""Each HTTP route, as a client would call it."""

import json

from websockets.asyncio.client import connect

from interlocking.station.loader import load_station
from simulator.supervision.replay.player import Player
from simulator.training.loader import load_exercise
from simulator.workstation.replay import create_replay_app
from tests.release.common import GIVEN, shape
from tests.training.classroom.lessons import school
from tests.workstation.harness import TOKENS, client_of, token, workstation

_DESIGN = {"architecture": "2oo2", "target": 1, "components": [{"part": "processor"}]}
_LINES = (
    *("throw 1 reverse", "vehicle V in 2SP length 14", "throw 2 reverse", "throw 7 normal"),
    *("fault signal X lamp-out red", "work request signal X by Ann for 30 a new lamp"),
    "force 2 reverse",
)
_STATION = (
    (None, "state", None),
    ("dispatcher", "technician/cores", None),
    ("dispatcher", "commands", {"line": "occupy AP"}),
    *(("instructor", "commands", {"line": line, "reason": "a trial"}) for line in _LINES),
    *((role, path, None) for role in ("dispatcher", "instructor") for path in ("state", "station")),
    *(("dispatcher", path, None) for path in ("maintenance", "route-risk")),
    ("dispatcher", "archive?text=throw&kind=command&role=instructor&element=1&limit=5", None),
    ("dispatcher", "archive/export?format=json&from_ms=0&to_ms=9000000000000", None),
    ("dispatcher", "archive/export?format=csv", None),
    *(("technician", f"technician/{p}", None) for p in ("cores", "counters", "equations")),
    ("technician", "technician/telegrams?line=0&show=all&direction=order&element=H", None),
    ("technician", "technician/values?set=1", None),
    ("technician", "sil/catalogue", None),
    *(("technician", f"sil/{path}", _DESIGN) for path in ("assess", "cheapest", "file")),
    ("technician", "sil/assess", {"architecture": "9oo9"}),
    ("technician", "sil/read", {"text": json.dumps(_DESIGN)}),
)
_REPLAY = (
    ("instructor", "state", None),
    ("instructor", "station", None),
    ("dispatcher", "replay", {"at_ms": 0, "playing": False, "speed": 2.0}),
    ("dispatcher", "commands", {"line": "cancel H"}),
)


def _seen(response):
    kind = response.headers["content-type"].partition(";")[0]
    found = {"status": response.status_code, "type": kind}
    if kind == "application/json":
        found["json"] = shape(response.json())
    elif kind == "text/csv":
        titles = response.text.splitlines()[0].split(",")
        found["columns"] = {title: at for at, title in enumerate(titles)}
    return found


def _name(who, path, body):
    return f"{who} GET {path}" if body is None else f"{who} POST {path} {json.dumps(body)}"


async def _call(app, role, path, body):
    async with client_of(app, role) as client:
        method = "GET" if body is None else "POST"
        return _seen(await client.request(method, f"/api/{path}", json=body))


async def station(folder):
    found, plan = {}, load_station(GIVEN / "halt.yaml")
    async with workstation(plan, archive=folder / "new.sqlite") as running:
        app = running.app()
        for call in _STATION:
            found[_name(*call)] = await _call(app, *call)
            running.run(3 if call[1] == "commands" else 0)
        address = f"ws://127.0.0.1:{running.port}/api/live"
        async with connect(address, additional_headers=token("dispatcher"), proxy=None) as socket:
            messages = [json.loads(await socket.recv()) for _ in range(2)]
        found["live"] = [{"type": one["type"], "state": shape(one["state"], 1)} for one in messages]
        found["routes"] = {p: dict.fromkeys(m, True) for p, m in app.openapi()["paths"].items()}
    return found


async def replay(archive):
    app = create_replay_app(Player(archive), TOKENS)
    return {_name(*call): await _call(app, *call) for call in _REPLAY}


async def classroom(folder):
    """The caller 0 is the instructor, and 1 the trainee."""
    found = {}
    async with school(folder, lambda: load_exercise(str(GIVEN / "own.yaml")), seats=1) as class_:

        async def call(who, path, body=None, **values):
            sent = body and {key: values.get(key, value) for key, value in body.items()}
            response = await class_.call(who, path.format(**values), sent if body else body)
            found[_name(who, path, body)] = _seen(response)
            class_.run(12)
            return response

        await call(1, "training/name", {"name": "Ann"})
        await call(1, "training/exercise", {"exercise": "own"})
        await call(0, "class/exercise", {"exercise": "own", "seats": [1]})
        await call(1, "training/clock", {"start": True, "paused": False, "speed": 1})
        await call(0, "class/clock", {"start": True})
        await call(0, "class/step", {"line": "occupy E"})
        for path in ("state", "station", "training/menu"):
            await call(1, path)
        for path in ("class", "class/exercises", "class/seats/1/station"):
            await call(0, path)
        await call(0, "class/save", {})
        [save] = (await call(0, "class/saves")).json()["saves"]
        await call(0, "class/rewind", {"back_s": 1})
        await call(0, "class/restore", {"save": "NAME"}, save=save["save"])
        await call(1, "commands", {"line": "hand-over"})
        await call(1, "training")
        await call(1, "training/results/{key}", key=class_.room.seats[0].attempt.key)
        await call(1, "training/records.csv")
        await call(0, "class/records")
        await call(0, "class/records.csv")
    return found
