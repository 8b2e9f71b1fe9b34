"""The arguments and the output that every method's command has."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.analysis import figures
from interlocking.errors import InputError, Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
_PIPED_WIDTH = 160


def _checked(path: Path | None) -> Path | None:
    """A wrong ending is refused before the work, not after it."""
    if path is not None:
        figures.kind_of(path)
    return path


ModelArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="FILE", help="A model file, or a bundled model's name. Leave it out to list those."
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
FigureOption = Annotated[
    Path | None,
    typer.Option(
        "--figure", metavar="FILE", callback=_checked, help="Also draw it, as .svg, .png or .pdf."
    ),
]


def keep_inputs(inputs: Iterable[str | Path], outputs: Iterable[Path | None]) -> None:
    """Refuses an output that would replace an input, or another output."""
    taken = {_identity(path): "an input" for path in inputs}
    for path in filter(None, outputs):
        if what := taken.get(identity := _identity(path)):
            raise InputError(Problem(f"this would replace {what}", "Name a new file.", str(path)))
        taken[identity] = "another output"


def _identity(path: str | Path) -> object:
    """The same through links, and in other letter case where the file system ignores that."""
    try:
        status = Path(path).stat()
    except OSError:  # it is yet to be written
        return os.path.realpath(path)
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def write_figure(path: Path | None, draw: Callable[[], Figure]) -> None:
    if path is not None:
        figures.save(draw(), path)


def print_json(result: object) -> None:
    """A dataclass or a mapping, with the format's version. Infinity becomes null."""
    print(json.dumps({"format": FORMAT, **plain(result)}, allow_nan=False))


def plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if hasattr(value, "model_dump"):
        return plain(value.model_dump())
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value))
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value


def say(text: str = "") -> None:
    print(_harmless(text))


def print_facts(facts: Mapping[str, object]) -> None:
    width = max(map(len, facts), default=0)
    for name, value in facts.items():
        say(f"  {name:<{width}}  {_cell(value)}")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """A column that holds a number is set to the right. Long text wraps, and is never cut."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    body = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for at, heading in enumerate(headings):
        numeric = any(type(row[at]) is int or isinstance(row[at], float) for row in body)
        justify: Any = "right" if numeric else "left"
        # The heading of a column of numbers may wrap, but not the numbers.
        least = max(len(_cell(row[at])) for row in body) if numeric else None
        table.add_column(
            Text(_harmless(heading)), justify=justify, overflow="fold", min_width=least
        )
    for row in body:
        table.add_row(*(Text(_harmless(_cell(value))) for value in row))
    if title:
        say(f"\n{title}")
    console = Console()
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    with console.capture() as captured:
        console.print(table)
    for line in captured.get().splitlines():
        print(line.rstrip())


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:.3e}" if 0 < abs(value) < 1e-3 else f"{value:.4g}"
    return "-" if value is None else str(value)


def _harmless(text: str) -> str:
    """What a file holds must not drive the terminal."""
    return "".join(c if c.isprintable() or c in "\n\xa0" else ascii(c)[1:-1] for c in text)
