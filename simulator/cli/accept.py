"""`interlocking accept`"""

from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from interlocking.errors import InputError, Problem
from interlocking.station.table_file import load_table
from simulator.cli.options import JsonOption, StationArgument, TableOption, load
from simulator.commissioning import folder
from simulator.commissioning.protocol import Protocol
from simulator.commissioning.suite import draw_up

_FAILURES_PRINTED = 10
_PROGRESS_EVERY_S = 10
_MOST_JOBS_UNASKED = 8  # each holds the whole compiled station


def command(
    station: StationArgument,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the results.")
    ],
    table: TableOption = None,
    routes: Annotated[
        list[str] | None,
        typer.Option("--route", metavar="NAME", help="Test only this route. May be repeated."),
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(min=1, max=61, metavar="N", help="Processes. By default one a CPU, up to 8."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace earlier results.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Break each condition of each route in the simulated field, and write the protocol."""
    began, start = datetime.now().astimezone(), time.perf_counter()
    plan, derived = load(station, None)
    running = load_table(table, plan, derived) if table else derived
    cases = draw_up(plan, derived, routes or ())
    folder.prepare(output, force)
    # Imported here, so that wrong input is refused before numba loads.
    from simulator.commissioning.campaign import run_cases

    jobs = jobs or min(os.cpu_count() or 1, _MOST_JOBS_UNASKED)
    try:
        with _progress(len(cases)) as advance:
            results = run_cases(plan, running, cases, jobs, advance)
    except BrokenProcessPool as error:
        cause = "a test process ended before its time, perhaps for lack of memory"
        raise InputError(Problem(cause, "Try again with --jobs 1.")) from error
    protocol = Protocol(plan, derived, table.name if table else None, began, results)
    folder.write(output, protocol)
    wall_s = time.perf_counter() - start
    if as_json:
        print(json.dumps(_summary(protocol, output, wall_s)))
    else:
        print(_describe(protocol, output, wall_s))
    if not protocol.totals.accepted:
        raise typer.Exit(1)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], None]]:
    """A bar on a terminal; in a log, a line now and then."""
    if sys.stderr.isatty():
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("Testing", total=total)
            yield lambda count: bar.advance(task, count)
        return
    done, said = 0, time.monotonic()

    def advance(count: int) -> None:
        nonlocal done, said
        done += count
        if done == total or time.monotonic() - said >= _PROGRESS_EVERY_S:
            said = time.monotonic()
            print(f"{done:,} of {total:,} tests run", file=sys.stderr, flush=True)

    yield advance


def _describe(protocol: Protocol, output: Path, wall_s: float) -> str:
    lines = []
    for result in protocol.failures[:_FAILURES_PRINTED]:
        case = result.case
        lines += [
            f"FAILED {case.number}, route {case.route}. {case.condition}. {case.action}",
            f"  {result.observed}",
            f"  Steps: {output / folder.failed_file(result)}",
        ]
    if (more := len(protocol.failures) - _FAILURES_PRINTED) > 0:
        lines.append(f"and {more:,} more")
    lines.append(f"{protocol.station.name}: {protocol.totals}, in {wall_s:.0f} s")
    return "\n".join([*lines, f"Protocol: {output / folder.PROTOCOL}"])


def _summary(protocol: Protocol, output: Path, wall_s: float) -> dict[str, Any]:
    return {
        "passed": protocol.totals.accepted,
        "station": protocol.station.name,
        "digest": protocol.station.digest,
        "routes": len(protocol.by_route),
        "totals": asdict(protocol.totals),
        "wall_s": round(wall_s, 3),
        "protocol": str(output / folder.PROTOCOL),
        "failures": [
            {
                "number": result.case.number,
                "route": result.case.route,
                "condition": result.case.condition,
                "action": result.case.action,
                "expected": result.case.expected,
                "observed": result.observed,
                "tripped": bool(result.run.fault and result.run.fault.tripped),
                "steps": [line.text for line in result.case.steps],
            }
            for result in protocol.failures
        ],
    }
