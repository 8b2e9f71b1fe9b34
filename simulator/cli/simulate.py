"""`interlocking simulate`"""

from __future__ import annotations

import hashlib
import json
import sys
import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.errors import InputError, Problem, some
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.textfile import write_text
from simulator.cli.options import (
    ArchitectureOption,
    JsonOption,
    NoSelfTestOption,
    SeedOption,
    StandbyOption,
    StationArgument,
    TableOption,
    chosen_architecture,
    load,
)
from simulator.cli.progress import Bar, progress_bar
from simulator.cli.timetable_options import ArsOption, StartOption, TimetableOption, load_shift
from simulator.engine.architecture import REAL, Architecture

if TYPE_CHECKING:
    from interlocking.station.table import ControlTable
    from simulator.scenario.runner import Failure, Stage
    from simulator.scenario.script import Scenario
    from simulator.scenario.timetable import Shift


@dataclass
class _Result:
    file: str
    failure: Failure | None
    cycles: int
    wall_s: float
    hazards: list[dict[str, Any]]
    traffic: dict[str, Any]
    stuck: list[dict[str, Any]]
    digest: str | None = None  # a live run cannot be repeated, so it has none
    timetable: dict[str, Any] | None = None

    @property
    def stuck_lines(self) -> list[str]:
        return [f"stuck: {train['text']}" for train in self.stuck]

    def as_json(self) -> dict[str, Any]:
        failure = self.failure and str(self.failure)
        return vars(self) | {"passed": not failure, "failure": failure}


def command(
    station: StationArgument,
    scenarios: Annotated[list[Path], typer.Argument(metavar="SCENARIO...", help="Files of steps.")],
    live: Annotated[bool, typer.Option("--live", help="Use real processes and real time.")] = False,
    seed: SeedOption = 0,
    table: TableOption = None,
    timetable: TimetableOption = None,
    start: StartOption = None,
    ars: ArsOption = False,
    fail_stuck: Annotated[
        bool, typer.Option("--fail-stuck", help="A scenario also fails if a train is stuck.")
    ] = False,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the results as JUnit XML.")
    ] = None,
    archive: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Add the runs to this archive, for 'replay'."),
    ] = None,
    architecture: ArchitectureOption = None,
    no_self_test: NoSelfTestOption = False,
    standby: StandbyOption = False,
    as_json: JsonOption = False,
) -> None:
    """Run scenarios on a station, each from a settled start.

    Example: interlocking simulate central through-train.scenario

    Example: interlocking simulate mine.yaml a.scenario b.scenario --junit results.xml

    Example: interlocking simulate central core-fault.scenario --live
    """
    from simulator.scenario.junit import junit_xml

    plan, routes = load(station, table)
    shift = load_shift(timetable, start, ars, plan, routes)
    scripts = _load_all(scenarios, plan, shift)
    if junit:
        _check_junit(junit)
    if live and archive:
        mend = "Leave out --live, or use 'run', which keeps an archive."
        raise InputError(Problem("--archive records virtual runs only", mend))
    chosen = chosen_architecture(architecture, not no_self_test, standby)
    if chosen._replace(standby=False) != REAL and (live or archive):
        cause = "only 2oo2d with its self-tests runs live or is archived"
        raise InputError(Problem(cause, f"Leave out {'--live' if live else '--archive'}."))
    with progress_bar("Compiling the station"):
        run = (
            partial(_live, plan, station, table, seed, shift, standby)
            if live
            else _virtual(plan, routes, seed, archive, chosen, shift)
        )
    results = []
    for script in scripts:
        with progress_bar("Starting the station") as progress:
            result = run(script, progress)
        results.append(_failed_if_stuck(result, script) if fail_stuck else result)
        print(_describe(results[-1]), file=sys.stderr if as_json else sys.stdout, flush=True)
    if as_json:
        print(json.dumps(_summary(results)))
    if junit:
        cases = ((r.file, r.wall_s, r.failure, "\n".join(r.stuck_lines)) for r in results)
        write_text(junit, junit_xml(plan.name, cases))
    if any(result.failure for result in results):
        raise typer.Exit(1)


def _check_junit(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(Problem("there is no such folder", "Create it first.", str(path.parent)))
    # In `--junit a.scenario b.scenario`, the first would be lost.
    if path.suffix.lower() != ".xml" and path.is_file():
        with suppress(OSError), path.open("rb") as file:  # the writing will report that
            if file.read(1) not in (b"", b"<"):
                mend = "Give --junit a name of its own, such as results.xml."
                raise InputError(Problem("this file holds no JUnit results", mend, str(path)))


def _load_all(paths: list[Path], station: Station, shift: Shift | None) -> list[Scenario]:
    from simulator.scenario.script import load_scenario

    scripts, problems = [], list[Problem]()
    for path in paths:
        try:
            scripts.append(load_scenario(path, station, shift.timetable.services if shift else ()))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return scripts


def _virtual(
    station: Station,
    table: ControlTable,
    seed: int,
    archive: Path | None,
    architecture: Architecture,
    shift: Shift | None,
) -> Callable[[Scenario, Bar], _Result]:
    # Imported here, so that a wrong file is refused before numba loads.
    from simulator.engine.recording import archived
    from simulator.engine.virtual import VirtualStation, compile_station

    programs = compile_station(station, table, architecture)

    def run(script: Scenario, progress: Bar) -> _Result:
        stage = VirtualStation(
            station,
            table,
            seed,
            programs=programs,
            architecture=architecture,
            duty=script.needs_duty,
        )
        if shift:
            stage.site.begin(shift, seed)
        with archived(stage, archive) if archive else nullcontext():
            result = replace(_play(script, stage, progress), digest=stage.digest())
        if stage.working:
            result.timetable = stage.working.summary() | stage.working.record()
        return result

    return run


def _live(
    station: Station,
    source: str,
    table: Path | None,
    seed: int,
    shift: Shift | None,
    standby: bool,
    script: Scenario,
    progress: Bar,
) -> _Result:
    from simulator.engine.live.stage import live_stage

    try:
        with live_stage(station, source, table, seed, shift, standby) as stage:
            return _play(script, stage, progress)
    except OSError as error:
        cause = f"the live station stopped answering: {error}"
        raise InputError(Problem(cause, "See the messages above.", script.file)) from error


def _play(script: Scenario, stage: Stage, progress: Bar) -> _Result:
    from simulator.scenario.runner import play

    start_ms, start = stage.now_ms(), time.perf_counter()
    title = f"{Path(script.file).name}, seconds"
    progress.stage(title, round(script.longest_s), lambda: (stage.now_ms() - start_ms) // 1000)
    failure = play(script, stage)
    wall_s = round(time.perf_counter() - start, 6)
    cycles, view = (stage.now_ms() - start_ms) // CYCLE_MS, stage.view()
    stuck = [_dated(train, cycles * CYCLE_MS // 1000, view) for train in view["stuck"]]
    return _Result(script.file, failure, cycles, wall_s, view["hazards"], view["traffic"], stuck)


def _dated(train: dict[str, Any], now_s: int, view: dict[str, Any]) -> dict[str, Any]:
    """A stuck train of the view, with the scenario's time and a sentence."""
    from simulator.scenario.timetable import clock

    ago_s = train["stopped_ago_s"]
    since_s = max(now_s - ago_s, 0)
    since = f"{since_s} s"
    if timetable := view.get("timetable"):
        since += f" ({clock(timetable['now_s'] - ago_s)})"
    name, place, waits_for = train["train"], train["place"], train["waits_for"]
    if train["cause"] == "abandoned":
        text = f"train {name} stood {place} from {since}, until traffic took it off. It waited"
    else:
        deadlock = ", in deadlock" * (train["cause"] == "deadlock")
        text = f"train {name} has stood {place} since {since}{deadlock}. It waits"
    return train | {"since_s": since_s, "text": f"{text} for {waits_for}."}


def _failed_if_stuck(result: _Result, script: Scenario) -> _Result:
    from simulator.scenario.runner import Failure

    if result.failure or not result.stuck:
        return result
    line, step = script.steps[-1]
    cause = f"stuck trains: {some(train['train'] for train in result.stuck)}"
    time_s = result.cycles * CYCLE_MS / 1000
    return replace(result, failure=Failure(script.file, line, step.text, cause, time_s))


def _describe(result: _Result) -> str:
    facts = [f"{result.cycles * CYCLE_MS / 1000:g} s in {result.wall_s:.1f} s"]
    if result.traffic["offered"]:
        facts.append(f"{result.traffic['completed']} journeys completed")
    if times := result.timetable or {}:
        late = f"{times['mean_late_s']} s late on average and {times['max_late_s']} s at most"
        facts.append(f"{times['on_time']} of {times['due']} trains on time, {late}")
    if result.digest:
        facts.append(f"digest {result.digest}")
    lines = [f"{'FAILED' if result.failure else 'passed'} {result.file}: {', '.join(facts)}"]
    lines += [f"  hazard: {hazard['text']}" for hazard in result.hazards]
    lines += [f"  {line}" for line in result.stuck_lines]
    return "\n".join(lines + [f"  {result.failure}"] * bool(result.failure))


def _summary(results: list[_Result]) -> dict[str, Any]:
    failures = [str(result.failure) for result in results if result.failure]
    digest = results[0].digest
    if digest and len(results) > 1:
        digests = "".join(result.digest or "" for result in results)
        digest = hashlib.blake2b(digests.encode(), digest_size=16).hexdigest()
    return {
        "passed": not failures,
        "cycles": sum(result.cycles for result in results),
        "wall_s": sum(result.wall_s for result in results),
        "hazards": [hazard for result in results for hazard in result.hazards],
        "stuck": [train for result in results for train in result.stuck],
        "digest": digest,
        "failure": failures[0] if failures else None,
        "scenarios": [result.as_json() for result in results],
    }
