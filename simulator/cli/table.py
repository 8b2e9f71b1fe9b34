"""`interlocking table`."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem, some
from interlocking.station.plan import Position, Station
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption, StationArgument, load
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from rich.console import Console

    from interlocking.station.table import ControlTable, Route

_FORM_OF_SUFFIX = {".json": "json", ".csv": "csv", ".html": "html", ".htm": "html", ".txt": "text"}
_FILE_WIDTH = 140
_OPTIONAL = ("Flank space", "Fouling", "Overlap", "Crossings")  # shown only if some route has them
_LEGEND = "N normal, R reverse. --json, --csv and --html list every conflict."


def command(
    station: StationArgument,
    as_json: JsonOption = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Give CSV, for a spreadsheet.")] = False,
    as_html: Annotated[bool, typer.Option("--html", help="Give a page to print.")] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write a file; its suffix can choose the form."
        ),
    ] = None,
) -> None:
    """Show or export a station's control table.

    Example: interlocking table central

    Example: interlocking table central -o central.html

    Example: interlocking table central --csv
    """
    from rich.console import Console

    form = _form({"json": as_json, "csv": as_csv, "html": as_html}, output)
    with progress_bar("Reading the station"):
        plan, table = load(station, None)
    if output is None and form == "text":
        print(_text(plan, table, Console(width=None if sys.stdout.isatty() else _FILE_WIDTH)))
        return
    text = _export(form, plan, table)
    if output is None:
        # These forms are UTF-8 whatever the locale is.
        typer.echo(text.encode(), nl=False)
        return
    if output.resolve() == Path(station).resolve():
        cause = "this would overwrite the station file"
        raise InputError(Problem(cause, "Give -o another name.", str(output)))
    # Without the mark, Excel reads names in a legacy code page.
    write_text(output, f"\ufeff{text}" if form == "csv" and not text.isascii() else text)
    print(f"Wrote {output} (routes: {len(table.routes)}).", file=sys.stderr)


def _form(flags: Mapping[str, bool], output: Path | None) -> str:
    chosen = [form for form, given in flags.items() if given]
    if len(chosen) > 1:
        cause = f"--{' and --'.join(chosen)} exclude each other"
        raise InputError(Problem(cause, "Choose one form."))
    if chosen or output is None:
        return chosen[0] if chosen else "text"
    if output.suffix.lower() not in _FORM_OF_SUFFIX:
        mend = "End it in .json, .csv, .html or .txt, or give --json, --csv or --html."
        raise InputError(Problem("the name does not tell which form to write", mend, str(output)))
    return _FORM_OF_SUFFIX[output.suffix.lower()]


def _export(form: str, station: Station, table: ControlTable) -> str:
    from rich.console import Console

    from interlocking.station.table_csv import to_csv
    from interlocking.station.table_html import to_html
    from interlocking.station.table_json import to_json

    if form == "json":
        return to_json(station, table)
    if form == "csv":
        return to_csv(table)
    if form == "html":
        return to_html(station, table)
    return _text(station, table, Console(width=_FILE_WIDTH, color_system=None)) + "\n"


def _lies(points: Mapping[str, Position]) -> str:
    return ", ".join(f"{name}:{lie[0].upper()}" for name, lie in points.items())


def _cells(route: Route) -> dict[str, str]:
    return {
        "Route": route.name,
        "Kind": route.kind,
        "Approach": ", ".join(route.approach),
        "Sections": ", ".join(route.sections),
        "Points": _lies(route.points),
        "Flank": _lies(route.flank),
        "Flank space": ", ".join(route.flank_space),
        "Fouling": ", ".join(route.fouling),
        "Overlap": "; ".join(filter(None, (", ".join(route.overlap), _lies(route.overlap_points)))),
        "Crossings": ", ".join(route.crossings),
        "Conflicts": some(route.conflicts, 4),
    }


def _text(station: Station, table: ControlTable, console: Console) -> str:
    from rich import box
    from rich.table import Column, Table
    from rich.text import Text

    rows = [(route.entry, _cells(route)) for route in table.routes.values()]
    used = [heading for heading in _OPTIONAL if any(cells[heading] for _, cells in rows)]
    headings = ("Route", "Kind", "Approach", "Sections", "Points", "Flank", *used, "Conflicts")
    grid = Table(
        *(Column(heading, overflow="fold") for heading in headings),
        title=Text(f"{station.name}: control table"),
        caption=_LEGEND,
        box=box.SQUARE,
    )
    previous = None
    for entry, cells in rows:
        if previous not in (None, entry):
            grid.add_section()
        previous = entry
        # As Text, a name such as [b] is never taken for markup.
        grid.add_row(*(Text(cells[heading]) for heading in headings))
    with console.capture() as capture:
        console.print(grid)
    return capture.get().rstrip()
