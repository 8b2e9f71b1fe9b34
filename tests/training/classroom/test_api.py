"""What a trainee and the instructor can and cannot do over HTTP."""

import csv
import io
import json

from tests.training.classroom.lessons import run, school

TRUTH = {"faults", "trains", "hazards", "hazard_count", "test_shunts"}


async def test_a_trainee_works_their_own_station_and_no_other(tmp_path):
    async with school(tmp_path) as class_:
        assert (await class_.command(2, "set Н Н1")).status_code == 200
        refused = await class_.command(2, "set Ч Ч1")
        assert (refused.status_code, refused.json()["rule"]) == (409, "R2")
        run(class_.room, 1)
        first, second = [await class_.get(seat, "state") for seat in (1, 2)]
        assert (first["routes"], first["paused"], first["valid"]) == ({}, True, True)
        assert (second["signals"]["Н"]["aspect"], second["paused"]) == ("yellow", False)
        assert (await class_.get(1, "archive?kind=command"))["events"] == []

        for path in ("class", "class/records.csv", "class/saves", "class/seats/1/station"):
            assert (await class_.call(2, path)).status_code == 403
        for path in ("step", "clock", "rewind", "save", "restore", "exercise"):
            assert (await class_.call(2, f"class/{path}", {"seats": [1]})).status_code == 403
        assert (await class_.call(2, "training/clock", {"seats": [1]})).status_code == 400
        for change in ({"paused": True}, {"speed": 2}):
            assert (await class_.call(2, "training/clock", change)).status_code == 403
        assert (await class_.call(2, "training/exercise", {"exercise": "drill"})).status_code == 409
        for token in ("wrong", "0123456789abcdef.wrong"):
            assert (await class_.call(token, "state")).status_code == 401
            assert (await class_.call(token, "class")).status_code == 401

        await class_.get(1, "training/name", {"name": " Оля  К. "})
        for name, status in (("оля к.", 409), ("", 400), ("x" * 61, 400), ("a\x1bb", 400)):
            assert (await class_.call(2, "training/name", {"name": name})).status_code == status


async def test_a_trainee_sees_no_hidden_fault_and_takes_no_other_roles_step(tmp_path):
    async with school(tmp_path) as class_:
        for line in ("fault points 1 jammed", "repair points 2", "traffic auto", "reset now"):
            assert (await class_.command(1, line)).status_code == 403
        await class_.get(1, "training/clock", {"start": True})
        run(class_.room, 4)
        await class_.command(1, "acknowledge all")
        assert (await class_.call(1, "archive?kind=exercise")).status_code == 403
        state = await class_.get(1, "state")
        assert not TRUTH & state.keys()
        assert "blades" not in state["points"]["2"]

        async def telling(token, *paths):
            answers = {path: await class_.get(token, path) for path in paths}
            return [path for path in paths if "points 2 jammed" in json.dumps(answers[path])]

        assert "jammed" not in json.dumps(state)
        assert (await class_.get(0, "state"))["faults"][0]["fault"] == "jammed"
        await class_.command(1, "hand-over")
        run(class_.room, 1)
        result = f"training/results/{state['seat']['attempt']}"
        paths = ("station", "archive", "maintenance", "training/menu", result)
        assert await telling(1, *paths) == []
        assert await telling(0, *paths) == ["archive", result]

        assert (await class_.call(2, result)).status_code == 404
        debrief = await class_.get(1, result)
        replay, at_ms = debrief["replay"], debrief["epoch_ms"] + 3500
        await class_.get(replay, "replay", {"at_ms": at_ms})
        state = await class_.get(replay, "state")
        assert (state["time"], state["valid"], TRUTH & state.keys()) == (at_ms / 1000, True, set())
        assert await telling(replay, "archive") == []


async def test_the_instructor_works_chosen_seats(tmp_path):
    async def each(path, **body):
        return [one["accepted"] for one in (await class_.get(0, f"class/{path}", body))["seats"]]

    async def cards(key):
        return [card[key] for card in (await class_.get(0, "class"))["seats"]]

    async with school(tmp_path) as class_:
        await each("clock", start=True, speed=2, seats=[1])
        run(class_.room, 2)
        await each("clock", paused=True)
        assert await each("step", line="repair points 2", seats=[1]) == [True]
        assert await each("step", line="fault signal Ч lamp-out red", seats=[2]) == [True]
        assert await each("step", line="fault signal X lamp-out red") == [False, False]
        assert [len(faults) for faults in await cards("faults")] == [0, 1]
        assert (await cards("phase"), await cards("score")) == (["paused"] * 2, [100] * 2)

        assert await each("save", seats=[1]) == [True]
        [save] = (await class_.get(0, "class/saves"))["saves"]
        assert await each("restore", save=save["save"], seats=[2]) == [True]
        assert await each("rewind", back_s=3, seats=[1]) == [True]
        class_.room.pace(0)
        assert (await cards("elapsed_s"), await cards("faults")) == ([1, 4], [[], []])
        assert (await class_.get(2, "state"))["seat"]["elapsed_s"] == 4
        for path, body, status in (
            ("restore", {"save": "../lesson.json"}, 404),
            ("clock", {"speed": 21}, 400),
            ("clock", {"seats": [3]}, 404),
        ):
            assert (await class_.call(0, f"class/{path}", body)).status_code == status

        await class_.get(1, "training/name", {"name": "=1+1"})
        assert await each("step", line="hand-over") == [True, True]
        class_.room.pace(0)
        text = (await class_.call(0, "class/records.csv")).content.decode("utf-8-sig")
        rows = csv.DictReader(io.StringIO(text))
        assert {(row["trainee"], row["passed"], row["seed"]) for row in rows} == {
            ("'=1+1", "no", "0"),
            ("Seat 2", "no", "0"),
        }
