"""`interlocking new`."""

from __future__ import annotations

import os
import shlex
import sys
from importlib import resources
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.textfile import write_text
from simulator.cli.schema import SCHEMAS, schema_name, schema_text


class _Kind(NamedTuple):
    ending: str
    next_commands: tuple[str, ...]


KINDS = {
    "station": _Kind(".yaml", ("check {file}", "run {file}")),
    "exercise": _Kind(".yaml", ("grade {file} {solution}", "train {file}")),
    "scenario": _Kind(".scenario", ("simulate central {file}",)),
    "timetable": _Kind(".yaml", ("run central --timetable {file} --ars",)),
    "plan": _Kind(".yaml", ("campaign central --plan {file} -o results",)),
}


def command(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(KINDS)}.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write it.")],
    force: Annotated[bool, typer.Option("--force", help="Replace files that are there.")] = False,
) -> None:
    """Write a commented file to start from, which works as it is.

    A YAML file gets its JSON Schema beside it, for editors, and an exercise its model solution.

    Example: interlocking new station halt.yaml

    Example: interlocking new exercise night.yaml
    """
    if (kind := kind.casefold()) not in KINDS:
        raise InputError(Problem(f"{quoted(kind)} is not a kind of file", suggest(kind, KINDS)))
    if os.path.isdir(file):  # noqa: PTH112 (it never raises)
        raise InputError(Problem("this is a folder", "Name a file inside it.", str(file)))
    file = file if file.suffix else file.with_name(file.name + KINDS[kind].ending)
    texts = _texts(kind, file)
    there = [] if force else [path for path in texts if os.path.lexists(path)]
    schema = file.with_name(schema_name(kind))
    if taken := [path for path in there if path != schema]:
        mend = "Add --force to replace it, or give another name."
        raise InputError(*(Problem("the file is already there", mend, str(one)) for one in taken))
    for path, text in texts.items():
        if path in there:
            print(f"Kept {path}, which was there", file=sys.stderr)
        else:
            write_text(path, text)
            print(f"Wrote {path}")
    names = {"file": file, "solution": file.with_suffix(".solution")}
    print("Try it:")
    for line in KINDS[kind].next_commands:
        print("  interlocking", line.format_map({k: _typed(path) for k, path in names.items()}))


def _texts(kind: str, file: Path) -> dict[Path, str]:
    texts = {file: _template(kind + KINDS[kind].ending)}
    beside = {}
    if kind == "exercise":
        beside[file.with_suffix(".solution")] = _template("exercise.solution")
    if kind in SCHEMAS:
        # A relative path works offline, and wherever the folder is moved.
        texts[file] = f"# yaml-language-server: $schema=./{schema_name(kind)}\n{texts[file]}"
        beside[file.with_name(schema_name(kind))] = schema_text(kind)
    if file in beside:
        cause = "that name is needed for a file that goes beside it"
        raise InputError(Problem(cause, "Give one that ends in .yaml.", str(file)))
    return texts | beside


def _template(name: str) -> str:
    return (resources.files("station_configs") / "templates" / name).read_text(encoding="utf-8")


def _typed(path: Path) -> str:
    """Double quotes serve in every shell, for a name with nothing worse than spaces."""
    text = str(path)
    if all(char.isalnum() or char in f" ._-/:{os.sep}" for char in text):
        return f'"{text}"' if " " in text else text
    return shlex.quote(text)
