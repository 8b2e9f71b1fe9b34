"""`interlocking import`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.plan import MAX_CODE
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption
from simulator.cli.progress import progress_bar


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A TS2 simulation: .json, or zipped .ts2.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="STATION", help="The station file to write.")
    ],
    code: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=MAX_CODE,
            metavar="N",
            help="The station code; by default made from the title.",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a different file.")] = False,
    timetable: Annotated[
        bool, typer.Option(help="Also write the trains, as STATION.timetable.yaml.")
    ] = True,
    as_json: JsonOption = False,
) -> None:
    """Convert a TS2 simulation to a station file and a timetable.

    Example: interlocking import drain.json -o drain.yaml

    Example: interlocking import drain.ts2 -o drain.yaml --code 2200 --no-timetable
    """
    from interlocking.station.table import derive_table
    from interlocking.station.ts2 import import_ts2
    from simulator.scenario.timetable.imported import imported_timetable

    with progress_bar("Converting the layout"):
        imported = import_ts2(file, code)
    station, texts = imported.station, {output: imported.text}
    beside = output.parent / f"{output.stem}.timetable.yaml"
    trains, train_notes = 0, list[str]()
    if timetable:
        with progress_bar("Converting the trains"):
            table = derive_table(station)
            text, made, train_notes = imported_timetable(imported.trains, station, table)
        if made:
            texts[beside], trains = text, len(made.services)
            train_notes += [f"{beside.name}, {warning}." for warning in made.warnings]
    for path, text in texts.items():
        try:
            _check_output(path, file, text.encode(), force)
        except OSError as error:
            cause = f"cannot check what is there: {error.strerror or error}"
            raise InputError(Problem(cause, "Choose another place.", str(path))) from error
    for path, text in texts.items():
        write_text(path, text)
    counts = {
        "sections": len(station.sections),
        "points": len(station.points),
        "diamonds": len(station.diamonds),
        "signals": len(station.signals),
        "routes": len(station.listed_routes or ()),
    }
    if as_json:
        about = {"file": str(output), "name": station.name, "code": station.code}
        about |= {"timetable": str(beside) if trains else None, "trains": trains}
        notes = {"notes": imported.notes, "timetable_notes": train_notes}
        print(json.dumps({**about, **counts, **notes}))
        return
    for note in (*imported.notes, *train_notes):
        print(f"note: {note}", file=sys.stderr)
    summary = ", ".join(f"{what} {count}" for what, count in counts.items())
    print(f"Wrote {output}: {station.name} ({summary})")
    if trains:
        print(f"Wrote {beside}: {trains} trains")


def _check_output(output: Path, source: Path, data: bytes, force: bool) -> None:
    if not output.exists():
        return
    if not output.is_file():
        cause, mend = "this is not a file", "Give -o a file's name, such as station.yaml."
    elif output.samefile(source):
        cause, mend = "this is the simulation itself", "Give -o another name."
    elif force or (output.stat().st_size == len(data) and output.read_bytes() == data):
        return
    else:
        cause, mend = "a different file is already here", "Add --force to replace it."
    raise InputError(Problem(cause, mend, str(output)))
