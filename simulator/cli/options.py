"""Arguments that several commands take."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Station
from simulator.engine.architecture import Architecture, Channels

if TYPE_CHECKING:
    from interlocking.station.table import ControlTable

StationArgument = Annotated[
    str, typer.Argument(metavar="STATION", help="A station file, or a bundled station's name.")
]
TableOption = Annotated[
    Path | None,
    typer.Option(
        "--table",
        metavar="FILE",
        help="A control table (JSON or CSV) for channel A, in place of the derived one.",
    ),
]
SeedOption = Annotated[
    int, typer.Option(min=0, metavar="N", help="The same seed offers the same trains.")
]
ArchitectureOption = Annotated[
    Channels | None,
    typer.Option(case_sensitive=False, help="The real 2oo2d, or a poorer one to compare it with."),
]
NoSelfTestOption = Annotated[
    bool, typer.Option("--no-self-test", help="Turn off the cores' and controllers' self-tests.")
]
StandbyOption = Annotated[
    bool, typer.Option("--standby", help="Two sets of cores, one on hot standby, and two brokers.")
]
OutputFolderOption = Annotated[
    Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the results.")
]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace earlier results.")]
JobsOption = Annotated[
    int | None,
    typer.Option(min=1, max=61, metavar="N", help="Processes. By default one a CPU, up to 8."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def chosen_architecture(channels: Channels | None, self_test: bool, standby: bool) -> Architecture:
    if standby and channels is Channels.SINGLE:
        mend = "Leave out --standby, or --architecture."
        raise InputError(Problem("a standby set has two cores, and 1oo1 has one", mend))
    return Architecture(channels or Channels.DIVERSE, self_test, standby)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make the folder: {error.strerror}"
        mend = "Name a folder that you may write to."
        raise InputError(Problem(cause, mend, str(folder))) from error


def load(station: str, table: Path | None) -> tuple[Station, ControlTable]:
    """The station, and the control table for channel A."""
    from interlocking.station.loader import load_station, table_of
    from interlocking.station.table_file import load_table

    plan = load_station(station)
    derived = table_of(plan, station)
    return plan, derived if table is None else load_table(table, plan, derived)
