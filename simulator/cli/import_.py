"""`interlocking import`."""

from __future__ import annotations

import json
import os
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.ts2 import import_ts2
from interlocking.station.ts2.convert import MAX_CODE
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
        _write(output.resolve(), imported.text.encode())
    except OSError as error:
        cause = f"cannot write the station: {error.strerror or error}"
        raise InputError(Problem(cause, "Choose another place.", str(output))) from error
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


def _write(path: Path, data: bytes) -> None:
    """Whole or not at all, so that a full disk cannot cost the file that was there."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".import-{os.getpid()}.tmp")
    try:
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
