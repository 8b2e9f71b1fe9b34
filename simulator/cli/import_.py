"""`interlocking import`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.ts2 import import_ts2
from interlocking.station.ts2.convert import MAX_CODE
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A TS2 simulation: .json, or zipped .ts2.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="STATION", help="The station file to write.")
    ],
    code: Annotated[
        int | None,
        typer.Option(min=1, max=MAX_CODE, help="The station code. Default: made from the title."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a different file.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Convert a TS2 simulation to a station file."""
    imported = import_ts2(file, code)
    try:
        _check_output(output, file, imported.text.encode(), force)
    except OSError as error:
        cause = f"cannot check what is there: {error.strerror or error}"
        raise InputError(Problem(cause, "Choose another place.", str(output))) from error
    write_text(output, imported.text)
    station = imported.station
    counts = {
        "sections": len(station.sections),
        "points": len(station.points),
        "diamonds": len(station.diamonds),
        "signals": len(station.signals),
        "routes": len(station.listed_routes or ()),
    }
    if as_json:
        about = {"file": str(output), "name": station.name, "code": station.code}
        print(json.dumps({**about, **counts, "notes": imported.notes}))
        return
    for note in imported.notes:
        print(f"note: {note}", file=sys.stderr)
    summary = ", ".join(f"{what} {count}" for what, count in counts.items())
    print(f"Wrote {output}: {station.name} ({summary})")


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
