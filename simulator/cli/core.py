"""`interlocking core`"""

from __future__ import annotations

from enum import StrEnum
from typing import Annotated

import typer

from interlocking.collector import seldom_collecting
from interlocking.link.topics import cores
from simulator.cli import live_options as live
from simulator.cli.options import StationArgument, TableOption, load


class Seat(StrEnum):
    A = "a"
    B = "b"
    A2 = "a2"
    B2 = "b2"


def command(
    station: StationArgument,
    role: Annotated[
        Seat,
        typer.Option(case_sensitive=False, help="The core to run; a2 and b2 are the second set."),
    ],
    broker: live.BrokerOption = None,
    login: live.LoginOption = None,
    ca: live.CaOption = None,
    standby: live.PartOfStandbyOption = False,
    state_dir: live.StateDirOption = None,
    table: TableOption = None,
    empty_field: Annotated[
        bool,
        typer.Option(
            "--empty-field",
            help="The simulated field is new: no restart hold after an orderly stop.",
        ),
    ] = False,
    supervised: live.SupervisedOption = False,
) -> None:
    """Start one logic core alone, on a given broker.

    Example: interlocking core central --role a --login 2102-core-a.login

    Example: interlocking core central --role b --broker mqtt://127.0.0.1:1883
    """
    with seldom_collecting():
        from interlocking.core.program import Program
        from interlocking.link.loop import run_loop
        from simulator.engine.live.core import run_core
        from simulator.engine.live.logins import Wishes

    plan, routes = load(station, table)
    channel, set_number = cores(standby=True)[role]
    wishes = Wishes(broker or (), login, ca, standby or set_number > 0)
    with live.process(f"core-{role}", plan, wishes, state_dir, supervised) as (hookup, folder):
        run_loop(
            run_core(
                Program(channel, plan, routes),
                routes,
                hookup,
                folder,
                set_number=set_number,
                empty_field=empty_field,
                supervised=supervised,
            )
        )
