"""`interlocking check`."""

from __future__ import annotations

import json
from typing import Any

import typer

from interlocking.link.wiring import Wiring
from interlocking.station.advice import warnings_of
from interlocking.station.table_differences import differences
from interlocking.station.table_file import load_table
from simulator.cli.options import JsonOption, StationArgument, TableOption, load
from simulator.cli.timetable_options import TimetableOption
from simulator.scenario.timetable import Timetable, clock, load_timetable


def command(
    station: StationArgument,
    table: TableOption = None,
    timetable: TimetableOption = None,
    as_json: JsonOption = False,
) -> None:
    """Validate and summarise a station, and with --timetable its trains.

    With --table, also list how that table differs from the plan, and exit with 1 if it does.
    """
    plan, derived = load(station, None)
    changes = differences(load_table(table, plan, derived), derived) if table else []
    warnings = warnings_of(plan, derived)
    trains = _listed(load_timetable(timetable, plan, derived)) if timetable else None
    counts = {
        "sections": len(plan.sections),
        "points": len(plan.points),
        "diamonds": len(plan.diamonds),
        "signals": len(plan.signals),
        "crossings": len(plan.crossings),
        "routes": len(derived.keys),
        "controllers": len(Wiring(plan).elements),
    }
    if as_json:
        heading = {"name": plan.name, "code": plan.code, "digest": plan.digest}
        findings = {"warnings": warnings, "differences": changes}
        print(
            json.dumps(
                {**heading, **counts, **findings, **({"timetable": trains} if trains else {})}
            )
        )
    else:
        shunts = sum(key.kind == "shunt" for key in derived.keys)
        notes = {"routes": f" ({len(derived.keys) - shunts} train, {shunts} shunt)"}
        print(f"{plan.name} (code {plan.code}) is valid.")
        for name, count in counts.items():
            print(f"  {name:<12}{count:>5}{notes.get(name, '')}")
        for warning in warnings:
            print(f"warning: {warning}")
        if trains:
            span = f"from {trains['start']} to {trains['end']}"
            print(f"{timetable} is valid: {len(trains['trains'])} trains {span}.")
            for warning in trains["warnings"]:
                print(f"warning: {timetable}, {warning}")
        if table:
            print(f"{table} {'differs from the plan:' if changes else 'agrees with the plan.'}")
        for change in changes:
            print(f"  {change}")
    if changes:
        raise typer.Exit(1)


def _listed(timetable: Timetable) -> dict[str, Any]:
    trains = [service.listed() for service in timetable.services.values()]
    span = {"start": clock(timetable.start_s), "end": clock(timetable.end_s)}
    return span | {"trains": trains, "warnings": timetable.warnings}
