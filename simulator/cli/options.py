"""Arguments that several commands take."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.loader import load_station
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, derive_table
from interlocking.station.table_file import load_table
from simulator.engine.architecture import Architecture, Channels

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


def load(station: str, table: Path | None) -> tuple[Station, ControlTable]:
    """The station, and the control table for channel A."""
    plan = load_station(station)
    try:
        derived = derive_table(plan)
    except InputError as error:
        raise InputError(*(replace(problem, file=station) for problem in error.problems)) from error
    return plan, derived if table is None else load_table(table, plan, derived)
