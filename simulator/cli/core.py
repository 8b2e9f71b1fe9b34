"""`interlocking core`"""

from __future__ import annotations

import asyncio
from enum import StrEnum
from typing import Annotated

import typer

from interlocking.core.program import Program
from simulator.cli.live_options import BrokerOption, StateDirOption, SupervisedOption, process
from simulator.cli.options import StationArgument, TableOption, load
from simulator.engine.live.core import run_core


class Channel(StrEnum):
    A = "a"
    B = "b"


def command(
    station: StationArgument,
    role: Annotated[Channel, typer.Option(case_sensitive=False, help="The channel to run.")],
    broker: BrokerOption,
    state_dir: StateDirOption = None,
    table: TableOption = None,
    empty_field: Annotated[
        bool,
        typer.Option(
            "--empty-field",
            help="The simulated field is new: no restart hold after an orderly stop.",
        ),
    ] = False,
    supervised: SupervisedOption = False,
) -> None:
    """Start one logic core alone, on a given broker."""
    plan, routes = load(station, table)
    with process(f"core-{role}", plan.code, broker, state_dir, supervised) as (link, folder):
        program = Program("a" if role is Channel.A else "b", plan, routes)
        asyncio.run(
            run_core(program, routes, link, folder, empty_field=empty_field, supervised=supervised)
        )
