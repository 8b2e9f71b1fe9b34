"""`interlocking analyse examples`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem, quoted, suggest
from simulator.cli.analyse import METHODS
from simulator.cli.analyse.output import print_table, say

_KINDS = (*METHODS, "matrix")  # the risk matrix of fmeca


def command(
    method: Annotated[
        str | None, typer.Argument(metavar="METHOD", help="List this method's models only.")
    ] = None,
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The model to copy.")] = None,
    folder: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the copy.")
    ] = Path(),
) -> None:
    """List the bundled models, or copy one to edit. No file is ever replaced.

    Example: interlocking analyse examples structure reference
    """
    from interlocking.analysis import bundled

    if method is not None and method not in _KINDS:
        raise InputError(Problem(f"{quoted(method)} is not a method", suggest(method, _KINDS)))
    if method and name:
        for path in bundled.copy(method, name, folder):
            say(f"Wrote {path}")
        return
    rows = [
        (each, example, bundled.summary(path))
        for each in ([method] if method else _KINDS)
        for example, path in bundled.examples(each).items()
    ]
    print_table(("Method", "Name", "Model"), rows)
