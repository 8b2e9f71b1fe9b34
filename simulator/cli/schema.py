"""`interlocking schema`."""

from __future__ import annotations

from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.textfile import write_text

SCHEMAS = ("station", "exercise", "timetable", "plan")


def command(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(SCHEMAS)}.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write it here, over an older one."),
    ] = None,
) -> None:
    """Print the JSON Schema of a kind of file, with which an editor completes and checks it.

    Example: interlocking schema station -o station.schema.json
    """
    if (kind := kind.casefold()) not in SCHEMAS:
        raise InputError(Problem(f"{quoted(kind)} has no schema", suggest(kind, SCHEMAS)))
    if output is None:
        print(schema_text(kind), end="")
    elif output.suffix.casefold() != ".json":  # or a slip could replace the station itself
        mend = f"Name a file such as {schema_name(kind)}."
        raise InputError(Problem("a schema's name ends in .json", mend, str(output)))
    else:
        write_text(output, schema_text(kind))
        print(f"Wrote {output}")


def schema_name(kind: str) -> str:
    return f"{kind}.schema.json"


def schema_text(kind: str) -> str:
    file = resources.files("station_configs") / "schemas" / schema_name(kind)
    return file.read_text(encoding="utf-8")
