"""Arguments of the commands that work a timetable."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem, quoted
from interlocking.station.plan import Station

if TYPE_CHECKING:
    from interlocking.station.table import ControlTable
    from simulator.scenario.timetable import Shift

TimetableOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A timetable (YAML or CSV), or a bundled station's name."),
]
StartOption = Annotated[
    str | None,
    typer.Option(metavar="HH:MM", help="The time of day to begin at.", show_default="its own"),
]
ArsOption = Annotated[
    bool, typer.Option("--ars", help="Begin with automatic route setting on at every signal.")
]


def load_shift(
    file: Path | None, start: str | None, ars: bool, station: Station, table: ControlTable
) -> Shift | None:
    from simulator.scenario.timetable import Shift, clock, load_timetable, time_of_day

    if file is None:
        if start or ars:
            cause = f"{'--start' if start else '--ars'} needs a timetable"
            raise InputError(Problem(cause, "Add --timetable FILE."))
        return None
    timetable = load_timetable(file, station, table)
    try:
        start_s = timetable.on_its_day(time_of_day(start)) if start else timetable.start_s
    except ValueError:
        cause = f"--start {quoted(start or '')} is not a time"
        raise InputError(Problem(cause, "Write it as 6:05.")) from None
    if not any(timetable.firsts_from(start_s)):
        cause = f"no train of the timetable enters from {clock(start_s)} on"
        raise InputError(Problem(cause, "Start earlier.", str(file)))
    return Shift(file, timetable, start_s, ars)
