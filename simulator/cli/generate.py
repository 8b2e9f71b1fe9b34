"""`interlocking generate`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.link.wiring import MAX_CONTROLLERS, Wiring
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption
from simulator.cli.progress import progress_bar

_MAX_SEED = 2**64 - 1


def command(
    controllers: Annotated[
        int,
        typer.Option(
            metavar="N",
            help="How many signals, points, sections, crossings and line ends: "
            f"up to {MAX_CONTROLLERS}.",
        ),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="STATION", help="Where to write it.")
    ],
    seed: Annotated[
        int, typer.Option(metavar="N", min=0, max=_MAX_SEED, help="Chooses the layout.")
    ] = 0,
    force: Annotated[bool, typer.Option("--force", help="Replace a different file.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Write a synthetic station of a given size.

    Example: interlocking generate --controllers 1000 --seed 7 -o big.yaml
    """
    from interlocking.station.generator import synthetic_station, text_of

    with progress_bar("Laying out the station"):
        station = synthetic_station(controllers, seed)
        text = text_of(station)
    if not force and _holds_other(output, text.encode()):
        mend = "Add --force to replace it, or give -o another name."
        raise InputError(Problem("a different file is already here", mend, str(output)))
    write_text(output, text)
    made, routes = len(Wiring(station).elements), len(station.listed_routes or ())
    too_small = f"{controllers} is too few for a line with a signal, so the station has {made}"
    notes = [too_small] if made > controllers else []
    if as_json:
        counts = {"asked": controllers, "controllers": made, "routes": routes}
        about = {"file": str(output), "name": station.name, "code": station.code, "seed": seed}
        print(json.dumps({**about, **counts, "notes": notes}))
    else:
        sys.stderr.writelines(f"note: {note}.\n" for note in notes)
        print(f"Wrote {output}: {station.name} (controllers {made}, routes {routes})")


def _holds_other(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and (path.stat().st_size != len(data) or path.read_bytes() != data)
    except OSError as error:
        cause = f"cannot see what is there: {error.strerror}"
        raise InputError(Problem(cause, "Give -o another name.", str(path))) from error
