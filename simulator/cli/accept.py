"""`interlocking accept`"""

from __future__ import annotations

import json
import shlex
import time
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from simulator.cli.options import (
    ForceOption,
    JobsOption,
    JsonOption,
    OutputFolderOption,
    StationArgument,
    TableOption,
    load,
)
from simulator.cli.progress import progress_bar
from simulator.engine.processes import usual_jobs

if TYPE_CHECKING:
    from simulator.commissioning.protocol import Protocol

_FAILURES_PRINTED = 10


def command(
    station: StationArgument,
    output: OutputFolderOption,
    table: TableOption = None,
    routes: Annotated[
        list[str] | None,
        typer.Option("--route", metavar="NAME", help="Test only this route. May be repeated."),
    ] = None,
    jobs: JobsOption = None,
    force: ForceOption = False,
    as_json: JsonOption = False,
) -> None:
    """Break each condition of each route in the simulated field, and write the protocol.

    Example: interlocking accept central -o results

    Example: interlocking accept central -o edited --table edited.csv --route N-N3
    """
    from interlocking.station.table_file import load_table
    from simulator.commissioning import folder
    from simulator.commissioning.protocol import Protocol
    from simulator.commissioning.suite import draw_up

    began, start = datetime.now().astimezone(), time.perf_counter()
    plan, derived = load(station, None)
    running = load_table(table, plan, derived) if table else derived
    cases = draw_up(plan, derived, routes or ())
    folder.prepare(output, force)
    # Imported here, so that wrong input is refused before numba loads.
    from simulator.commissioning.campaign import run_cases

    with progress_bar("Preparing") as progress:
        progress.stage("Testing", len(cases))
        results = run_cases(plan, running, cases, jobs or usual_jobs(), progress.advance)
    protocol = Protocol(plan, derived, table.name if table else None, began, results)
    folder.write(output, protocol)
    wall_s = time.perf_counter() - start
    if as_json:
        print(json.dumps(_summary(protocol, output, wall_s)))
    else:
        print(_describe(protocol, output, wall_s, station, table))
    if not protocol.totals.accepted:
        raise typer.Exit(1)


def _describe(
    protocol: Protocol, output: Path, wall_s: float, station: str, table: Path | None
) -> str:
    from simulator.commissioning import folder

    # On the plan's own table, the steps of a test that an edited one failed would pass.
    options = ["--table", str(table)] if table else []
    lines = []
    for result in protocol.failures[:_FAILURES_PRINTED]:
        case, steps = result.case, str(output / folder.failed_file(result))
        lines += [
            f"FAILED {case.number}, {case.subject}. {case.condition}. {case.action}",
            f"  {result.observed}",
            f"  Repeat it: interlocking simulate {shlex.join([station, steps, *options])}",
        ]
    if (more := len(protocol.failures) - _FAILURES_PRINTED) > 0:
        lines.append(f"and {more:,} more")
    lines.append(f"{protocol.station.name}: {protocol.totals}, in {wall_s:.0f} s")
    return "\n".join([*lines, f"Protocol: {output / folder.PROTOCOL}"])


def _summary(protocol: Protocol, output: Path, wall_s: float) -> dict[str, Any]:
    from simulator.commissioning import folder

    return {
        "passed": protocol.totals.accepted,
        "station": protocol.station.name,
        "digest": protocol.station.digest,
        "routes": protocol.routes_tested,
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
