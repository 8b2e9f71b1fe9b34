"""Makes the fixtures with the released code, and records what that code gives. See README.md."""

import asyncio
import gzip
import json
import os
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import chdir, closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import interlocking.core
import simulator.supervision.archive
from interlocking.errors import InputError
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.live.api_client import ApiClient
from simulator.engine.programs import compile_station
from simulator.scenario.grammar import GRAMMAR, TALK
from simulator.supervision.archive.records import Plan
from simulator.training.loader import load_exercise
from tests.release.common import GIVEN, HERE, RECORDED, STORED, copied
from tests.release.uses import commands, files, frames, http, python, steps
from tests.station.ts2_builder import terminus
from tests.training.classroom.lessons import classroom, run, take

COMMIT = "2b45274"
RELEASE = Path(simulator.__file__).parent.parent
BUNDLED = ("loop", "junction", "central")
COPIES = {
    **{f"stations/{name}.yaml": f"{name}.yaml" for name in BUNDLED},
    **{f"timetables/{name}": f"timetables/{name}" for name in files.TIMETABLES.values()},
    "stations/template.yaml": "templates/station.yaml",
    "cancelling.yaml": "exercises/04-cancelling.yaml",
    "models/wear.yaml": "models/ageing/lamp.yaml",
    **{
        f"models/{Path(name).name}": f"models/{name}"
        for name in (
            *("fta/lamp.yaml", "eta/overrun.yaml", "markov/duplicated.yaml", "sample/counts.csv"),
            *("structure/one-set.yaml", "fmeca/station.csv", "matrix/en50126.yaml"),
        )
    },
}
SHIFTS = {
    "junction": """set N N3; expect refused set N N1; expect signal N proceed within 25
        train 101 at west-1 length 60 speed 100; set CHM1 CH1; wait 2; cancel CHM1
        expect train 101 on NP within 60; wait 6""",
    "loop": "set Н Н1; wait 1; cancel Н; wait 1",
    "central": "set N N1; wait 1",
    "halt.yaml": """set H X; expect signal H proceed within 9; cancel H; wait 8
        neighbour line offer; wait 1; set H X; expect signal H proceed within 9
        train 7 at line length 40 speed 60; expect train 7 on XP within 70; neighbour line withdraw
        block signal W; wait 3; release XP; wait 1; confirm; wait 5
        close-crossing Mill; call-on H; wait 1; confirm; wait 2""",
}
LIVE = (
    *("block signal W", "block section 2P"),
    *("work request points 1 by Ann for 600 oil the slides", "work consent points 1"),
    *("report signal X unplanned a cracked lens", "force 2 reverse", "confirm a trial"),
    *("close-crossing Mill", "fault core a flip"),
)
# A step, and the seconds that pass after it.
LESSONS = {
    "head-on": (("inspect points 2", 8), ("set Н Н1", 52), ("shunt М2 Ч1", 1)),
    "own": (("set A stop", 1), ("throw 1 normal", 1)),
}
WORDS = {
    "ENTRY": "H",
    "EXIT": "X",
    "SIGNAL": "H",
    "POINTS": "1",
    "SECTION": "1P",
    "AREA": "yard",
    "CROSSING": "Mill",
    "NAME": "T",
    "REASON": "a reason",
    "N": "1",
    "M": "20",
    "KMH": "40",
    "S": "0.2",
    "MINUTES": "5",
    "DAYS": "2",
    "PERCENT": "5",
    "PERSON": "Ann",
    "LINE": "0",
    "END": "line",
    "LINE-END": "line",
    "BROKER": "0",
    "ROUTE": "H-X",
    "ENTRY-NAME": "1P",
    "VARIABLE": "restart-hold",
    "OUTPUT": "green",
    "INPUT": "green",
    "COMMAND": "cancel H",
}
ELEMENTS = {"signal": "H", "points": "1", "section": "1P", "end": "line", "crossing": "Mill"}


def cli(line, expected=0):
    status, out, err = commands.run(line, STORED)
    assert status == expected, (line, out, err)
    return out


def record(name, value):
    text = json.dumps(value, ensure_ascii=False, indent=1)
    (RECORDED / f"{name}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def make_texts():
    for name, source in COPIES.items():
        (STORED / name).parent.mkdir(exist_ok=True)
        shutil.copy(RELEASE / "station_configs" / source, STORED / name)
    cli("generate --controllers 60 --seed 1 -o stations/generated.yaml")
    (STORED / "ts2.json").write_text(json.dumps(terminus(1, points=4, diamonds=1, tracks=4)))
    cli("import ts2.json -o stations/imported.yaml --no-timetable")
    cli("safety-case --write-assumptions assumptions.yaml")
    (STORED / "wiring.json").write_text(cli("wiring halt.yaml --json"))
    # In each, one route has lost a section.
    for kind, old, new in (("csv", " 1П,", ","), ("json", ', "1П"]', "]")):
        text = cli(f"table stations/loop.yaml --{kind}")
        assert old in text, text[:600]
        (STORED / f"edited.{kind}").write_text(text.replace(old, new, 1), "utf-8", newline="")


def make_archives():
    for station, lines in SHIFTS.items():
        (scenario := STORED / "shift.scenario").write_text(lines.replace(";", "\n"), "utf-8")
        archive = "shift.sqlite" if station in BUNDLED else "own.sqlite"
        cli(f"simulate {station} shift.scenario --archive {archive}")
        scenario.unlink()


def make_state_folder():
    with socket.create_server(("127.0.0.1", 0)) as free:
        client = ApiClient("127.0.0.1", free.getsockname()[1], "secret")
    words = f"-m simulator.cli run halt.yaml --state-dir state --traffic off --port {client.port}"
    environment = os.environ | {"INTERLOCKING_TOKEN": "secret", "PYTHONPATH": str(RELEASE)}
    with subprocess.Popen([sys.executable, *words.split()], cwd=STORED, env=environment) as process:
        try:
            wait_until(lambda: client.state()["valid"])
            for line in LIVE:
                time.sleep(0.5)
                assert (outcome := client.command(line)).accepted, (line, outcome)
            wait_until(lambda: client.state()["cores"]["a"]["differing"])
        finally:
            process.terminate()
    for path in (*STORED.glob("state/*.log"), *STORED.glob("state/*.lock")):
        path.unlink()


def wait_until(condition):
    for _ in range(600):
        with suppress(OSError):
            if condition():
                return
        time.sleep(0.2)
    raise TimeoutError


def make_campaigns():
    cli(f"{commands.CAMPAIGN} -o campaign", expected=1)
    (STORED / "campaign" / ".lock").unlink(missing_ok=True)
    # A kill leaves the results so far, and a heading that is not finished.
    (STORED / "unfinished").mkdir()
    copy = shutil.copy(STORED / "campaign" / "results.sqlite", STORED / "unfinished")
    with closing(sqlite3.connect(copy)) as database, database:
        database.execute("DELETE FROM results WHERE number >= 5")
        database.execute("UPDATE campaign SET value = 'false' WHERE key = 'finished'")
    with TemporaryDirectory() as folder:
        resumed = commands.run(f"{commands.CAMPAIGN} -o unfinished", copied(Path(folder)))
        assert resumed[0] == 1 and "Resuming: 5" in resumed[2], resumed


def make_lesson():
    """Leaves a save and a result of each exercise, and the last one unfinished at its seat."""
    lesson, answers = STORED / "lesson", {}
    lesson.mkdir()
    for name, finish in (("own", True), ("head-on", True), ("head-on", False)):
        with classroom(lesson, lambda name=name: load_exercise(f"{name}.yaml")) as room:
            seat, tickets = room.seats[0], []
            seat.place.trainee = "Олена"
            room.keep()
            for line, seconds in LESSONS[name]:
                tickets.append(take(room, line))
                run(room, seconds)
            answers[name] = [ticket.outcome.accepted for ticket in tickets]
            if finish:
                room.save(seat).rename(room.saves / f"{name}.save")
                take(room, "hand-over")
                run(room, 1)
            token = room.lesson.token("dispatcher 1")
    assert all(answers["head-on"]) and answers["own"] == [True, False], answers
    # As if the lesson had come from another machine, with the station beside its save.
    for save in lesson.rglob("*.save"):
        save.write_text(save.read_text().replace(str(STORED.resolve()), "/lessons/of/a/teacher"))
    shutil.copy(GIVEN / "fork.yaml", lesson / "saves")
    record("lesson", {"answers": answers, "token": token, "debriefs": files.debriefs(lesson)})


def make_equations():
    """The modules that pack them are newer than the release, so they come from this checkout."""
    for package in (interlocking.core, simulator.supervision.archive):
        package.__path__.append(str(HERE.parent.parent.joinpath(*package.__name__.split("."))))
    from simulator.supervision.archive.equations import Equations

    for name in BUNDLED:
        station = load_station(name)
        table = derive_table(station)
        target = Path(simulator.supervision.archive.__path__[-1], "first_release", f"{name}.zlib")
        target.write_bytes(Equations.of(compile_station(station, table)).pack())
        print((name, station.code, station.digest, Plan.of(station, table).seal))


def lines_of(form):
    """A line for each choice that the form offers, with and without its optional part."""
    tokens = [token.strip("[].") for token in form.tokens]
    choices = [token.split("|") for token in tokens]
    short = next((at for at, token in enumerate(form.tokens) if token[0] == "["), len(tokens))
    for number in range(max(map(len, choices))):
        words = [some[number % len(some)] for some in choices]
        for at, word in enumerate(words):
            words[at] = ELEMENTS[words[at - 1]] if word == "ELEMENT" else WORDS.get(word, word)
        yield from dict.fromkeys((" ".join(words[:short]), " ".join(words)))


def record_steps():
    found = {}
    timed = ("wait 0.2", "occupy 1P", "expect points 1 normal within 1", "expect hazard for 1")
    timed += ("fault core a halt for 1", "fault core a halt for 1 every 2", 'CLOSE "H" # a note')
    for lines in (*map(lines_of, (*GRAMMAR, *TALK)), *([line] for line in timed)):
        tried = False
        for line in lines:
            with suppress(InputError):  # a choice may not fit the sample element
                found[line] = {"read": steps.read(line)}
                if not tried:
                    tried = True
                    found[line]["passes"] = steps.passes(line)
        assert tried, line
    record("steps", found)


def record_python(folder):
    page = (RELEASE / "docs" / "python-api.md").read_text("utf-8")
    names = [
        f"interlocking.analysis.{package}:{name}"
        for package, listed in re.findall(r"^\| \[`(\w+)`\]\S+ \| (.+) \|$", page, re.MULTILINE)
        for name in re.findall(r"`(\w+)`", listed)
    ]
    methods = ("", ".from_text", ".run", ".run_file", ".state")
    names += [f"simulator:Simulation{method}" for method in methods]
    names += ["simulator:StepFailed", "simulator:InputError", "interlocking.errors:InputError"]
    examples = {
        path.stem: "".join(re.findall(r"```python\n(.+?)```", path.read_text("utf-8"), re.DOTALL))
        for path in sorted(RELEASE.glob("docs/analysis/*.md"))
    }
    found = {
        "signatures": {name: python.signature(name) for name in names},
        "examples": {name: [text, python.printed(text)] for name, text in examples.items()},
        "simulation": python.simulation(),
        "archive": python.archive(folder),
        "analysis": python.analysis(folder),
    }
    record("python", found)


def record_uses(fresh):
    lines = (*commands.EXACT, *commands.SHAPED)
    record("commands", uses := {line: commands.use(line, fresh()) for line in lines})
    print(
        "Not with status 0:", {line: use["status"] for line, use in uses.items() if use["status"]}
    )
    record("options", commands.commands())
    record_python(fresh())
    record_steps()
    record("frames", {"single": frames.messages(False), "standby": frames.messages(True)})
    calls = {
        "station": http.station(fresh()),
        "replay": http.replay(fresh() / "own.sqlite"),
        "classroom": http.classroom(fresh() / "models"),
    }
    record("http", {name: asyncio.run(call) for name, call in calls.items()})
    folder = fresh()
    found = {
        "stations": {name: files.station(path) for name, path in files.station_files().items()},
        "tables": {name: files.table(name) for name in ("edited.csv", "edited.json")},
        "timetables": {name: files.timetable(name) for name in BUNDLED},
        "state": files.restarted(folder / "state"),
    }
    record("files", found)
    archives = {}
    for name in ("shift.sqlite", "own.sqlite", "state/archive.sqlite"):
        verdict = json.loads(commands.run(f"replay {name} --verify --json", folder)[1])
        assert verdict["verified"], verdict
        archives[name] = {
            "events": files.events(folder / name),
            "csv": commands.run(f"archive {name} --csv", folder)[1],
            "moments": files.moments(folder / name),
            "cycles": verdict["cycles"] + sum(gap["cycles"] or 0 for gap in verdict["gaps"]),
        }
    record("archives", archives)


def main():
    head = subprocess.run(["git", "rev-parse", "HEAD"], cwd=RELEASE, capture_output=True, text=True)
    if not head.stdout.startswith(COMMIT) or HERE.parent.parent == RELEASE:
        sys.exit(f"Put a checkout of {COMMIT} first on PYTHONPATH, as README.md says.")
    os.environ["TZ"] = "UTC"
    time.tzset()
    if "--record-only" not in sys.argv:
        shutil.rmtree(STORED, ignore_errors=True)
        RECORDED.mkdir(exist_ok=True)
        shutil.copytree(GIVEN, STORED, ignore=shutil.ignore_patterns("stations", "models"))
        given = list(STORED.iterdir())
        with chdir(STORED):
            for make in (make_texts, make_archives, make_campaigns, make_lesson, make_state_folder):
                make()
        for path in given:
            path.unlink()
        make_equations()
    with TemporaryDirectory() as top:
        record_uses(lambda: copied(Path(top, str(len(list(Path(top).iterdir()))))))


if __name__ == "__main__":
    main()
