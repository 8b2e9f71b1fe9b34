"""Each command and option, as a script would use it in a folder that holds the fixtures."""

import io
import json
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout

import typer

from simulator.cli.main import app, main
from tests.release.common import shape

CAMPAIGN = "campaign fork.yaml --faults core,field --sample 14 --seed 2 --jobs 1"
SAFETY_CASE = (
    "safety-case fork.yaml -o case --campaign campaign --assumptions assumptions.yaml --json"
)
# No rule can change what these print, so their values are kept.
EXACT = (
    "wiring halt.yaml --json",
    "wiring stations/central.yaml --line 0 --json",
    "archive state --json",
    "archive shift.sqlite refused --kind command --role dispatcher --element N --last 5 --json",
    "train --state-dir lesson --records --json",
    "analyse fta models/lamp.yaml --given X1 --mission-time 100 --list 3 --cut-sets --json",
    "analyse eta models/overrun.yaml --frequency 1e-4 --json",
    "analyse markov models/duplicated.yaml --set period_s=60 --time 8760 --json",
    "analyse crc --poly 0x85 --degree 8 --bits 24 --ber 0.1 --trials 1000 --seed 1 --json",
    "analyse sample models/counts.csv --t 2 --variance textbook --cycles 4 --level 99% --json",
    "analyse structure models/one-set.yaml --json",
)
# Of these, the exit status, the files, and the keys and types of the JSON are kept.
SHAPED = (
    "--version",
    "check halt.yaml --svg halt.svg --json",
    "check stations/loop.yaml --table edited.csv --timetable timetables/loop.yaml --json",
    "check own.steps --json",
    "table halt.yaml --json",
    "table halt.yaml --csv --output table.csv",
    "table halt.yaml --html -o table.html",
    "wiring halt.yaml",
    "broker halt.yaml -o broker --broker mqtt://127.0.0.1:1883 --standby --outside-line 0 --json",
    *(f"new {kind} new.yaml --force" for kind in ("station", "exercise", "timetable", "plan")),
    "new scenario new.scenario",
    *(f"schema {kind}" for kind in ("station", "exercise", "timetable", "plan")),
    "schema station -o station.json",
    "generate --controllers 30 --seed 1 -o made.yaml --force --json",
    "import ts2.json -o town.yaml --code 77 --no-timetable --force --json",
    "simulate fork.yaml throw.scenario --seed 1 --junit junit.xml --archive new.sqlite --json",
    "simulate fork.yaml false.scenario --standby --json",
    "simulate fork.yaml throw.scenario --architecture 1oo1 --no-self-test",
    "simulate stations/loop.yaml throw.scenario --table edited.json"
    " --timetable timetables/loop.yaml --start 5:00 --ars",
    "simulate fork.yaml absent.scenario",
    "prove fork.yaml --timeout 60 -o proof --json",
    "accept fork.yaml -o protocol --route A-stop --jobs 1 --force --json",
    "campaign fork.yaml -o results --plan plan.yaml --faults core --jobs 1 --force --json",
    f"{CAMPAIGN} -o campaign --resume --json",
    f"{CAMPAIGN} -o campaign",
    "safety-case --write-assumptions mine.yaml",
    SAFETY_CASE,
    "replay state --verify --json",
    "archive state --from 2000-01-01T00:00 --to 2900-01-01T00:00 --csv -o events.csv",
    "train --list --json",
    "train --state-dir lesson --export results.csv",
    "grade own.yaml own.steps --seed 1 --archive graded.sqlite --timeline --json",
    "analyse examples structure reference -o .",
    "analyse fta lamp --set X1=0.1 --no-cut-sets --yaml tree.yaml --figure tree.svg",
    "analyse markov duplicated --sweep period_s=1..60 --json",
    "analyse sil one-element --architecture 2oo2 --target 1 --json",
    "analyse sil --catalogue --json",
    "analyse fmeca station --matrix en50126 --top 3 --csv ranked.csv --tree danger.yaml --json",
    "analyse ageing lamp --years 3 --renew-in 2 --json",
    "analyse stpa interlocking --csv actions.csv --json",
)
# The counts in these depend on the rules, and so do the names under which they are listed.
_DEPTHS = {"campaign": 2, "safety-case": 2, "schema": 2}


def run(line, folder):
    """The exit status, and what was printed on each stream."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", newline="") for _ in range(2))
    with chdir(folder), redirect_stdout(out), redirect_stderr(err):
        try:
            main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
    out.seek(0), err.seek(0)
    return status, out.read(), err.read()


def use(line, folder):
    def files():
        paths = (*folder.glob("*"), *folder.glob("*/*"))
        return {
            path.relative_to(folder).as_posix()
            for path in paths
            if path.is_file() and path.name[0] != "."
        }

    before = files()
    status, out, _ = run(line, folder)
    found = {"status": status, "prints": bool(out), "files": dict.fromkeys(files() - before, True)}
    if out.startswith("{"):
        answer = json.loads(out)
        for event in answer["events"] if line.startswith("archive") else ():
            event["time"] = shape(event["time"])  # it is in the time zone of the machine
        if line.startswith("campaign"):
            answer["first_defences"].clear()  # which ones act depends on the faults that are drawn
        found["json"] = answer if line in EXACT else shape(answer, _DEPTHS.get(line.split()[0], 9))
    return found


def commands():
    """Every command, with each option and argument, and what it takes."""
    return dict(_walk(typer.main.get_command(app), "interlocking"))


def _walk(command, name):
    public = [one for one in command.params if not getattr(one, "hidden", False)]
    options = {
        spelling: {
            "flag": one.is_flag,
            "repeatable": one.multiple,
            "required": one.required,
            "default": str(one.default),
        }
        for one in public
        if one.param_type_name == "option"
        for spelling in (*one.opts, *one.secondary_opts)
    }
    arguments = [one for one in public if one.param_type_name == "argument"]
    places = {str(at): [one.required, one.nargs] for at, one in enumerate(arguments)}
    needed = sorted(one.name for one in public if one.required)
    yield name, {"options": options, "arguments": places, "needed": len(needed)}
    if hasattr(command, "resolve_command"):
        context = command.context_class(command)
        for word in command.list_commands(context):
            yield from _walk(command.resolve_command(context, [word])[1], f"{name} {word}")
