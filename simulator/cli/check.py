"""`interlocking check`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.errors import InputError, Problem
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption, StationArgument, TableOption, load
from simulator.cli.progress import progress_bar
from simulator.cli.timetable_options import TimetableOption

if TYPE_CHECKING:
    from interlocking.station.design import DesignCheck
    from simulator.scenario.timetable import Timetable


def command(
    station: StationArgument,
    table: TableOption = None,
    timetable: TimetableOption = None,
    svg: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also draw the station's diagram here.")
    ] = None,
    design: Annotated[
        bool, typer.Option("--design", help="List every design check, not only the tightest.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Validate and summarise a station, and with --timetable its trains.

    The design checks compare its lengths and times with what a train needs to stop.

    With --table, also list how that table differs from the plan, and exit with 1 if it does.

    Example: interlocking check mine.yaml

    Example: interlocking check central --svg central.svg

    Example: interlocking check central --table edited.csv

    Example: interlocking check loop --timetable morning.csv
    """
    from interlocking.station.advice import warnings_of
    from interlocking.station.design import design_checks, failures
    from interlocking.station.table_differences import differences
    from interlocking.station.table_file import load_table
    from simulator.scenario.timetable import load_timetable

    with progress_bar("Checking the station"):
        plan, derived = load(station, None)
        changes = differences(load_table(table, plan, derived), derived) if table else []
        checks = design_checks(plan, derived)
        warnings = [*warnings_of(plan, derived), *failures(checks)]
        trains = _listed(load_timetable(timetable, plan, derived)) if timetable else None
        if svg:
            _draw(plan, svg)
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
        findings = {
            "warnings": warnings,
            "differences": changes,
            "design": [_measured(one) for one in checks],
        }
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
        _print_design(checks, every=design)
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
        if svg:
            print(f"Wrote {svg}")
    if changes:
        raise typer.Exit(1)


def _measured(check: DesignCheck) -> dict[str, Any]:
    keys = ("check", "subject", "found", "needed", "unit", "passed", "elements")
    return {key: getattr(check, key) for key in keys}


def _print_design(checks: list[DesignCheck], every: bool) -> None:
    from interlocking.station.design import tightest

    if not checks:
        return
    least = tightest(checks)
    order = list(least)
    shown = sorted(checks, key=lambda one: order.index(one.check)) if every else least.values()
    passed = sum(one.passed for one in checks)
    which = "" if every else " The tightest of each kind:"
    print(f"Design checks: {passed} of {len(checks)} pass.{which}")
    print(f"  {'':<21}{'found':>10}{'needed':>10}")
    for one in shown:
        found, needed = (f"{figure:g} {one.unit}" for figure in (one.found, one.needed))
        verdict = "ok" if one.passed else "FAILS"
        print(f"  {one.check:<21}{found:>10}{needed:>10}  {verdict:<5}  {one.subject}")


def _draw(station: Station, path: Path) -> None:
    from interlocking.station.svg_file import svg_file

    # This also keeps `check --svg mine.yaml central` from writing over a station.
    if path.suffix.lower() != ".svg" and (path.is_file() or not path.exists()):
        raise InputError(Problem("the diagram is SVG", "End its name in .svg.", str(path)))
    write_text(path, svg_file(station))


def _listed(timetable: Timetable) -> dict[str, Any]:
    from simulator.scenario.timetable import clock

    trains = [service.listed() for service in timetable.services.values()]
    span = {"start": clock(timetable.start_s), "end": clock(timetable.end_s)}
    return span | {"trains": trains, "warnings": timetable.warnings}
