"""`interlocking field`"""

from __future__ import annotations

import asyncio

from simulator.cli import live_options as live
from simulator.cli.options import SeedOption, StationArgument, load
from simulator.cli.timetable_options import ArsOption, StartOption, TimetableOption, load_shift
from simulator.engine.live.field import run_field


def command(
    station: StationArgument,
    broker: live.BrokerOption,
    state_dir: live.StateDirOption = None,
    traffic: live.TrafficOption = live.TrafficMode.MANUAL,
    seed: SeedOption = 0,
    timetable: TimetableOption = None,
    start: StartOption = None,
    ars: ArsOption = False,
    supervised: live.SupervisedOption = False,
) -> None:
    """Start the simulated field alone, on a given broker."""
    plan, table = load(station, None)
    shift = load_shift(timetable, start, ars, plan, table)
    with live.process("field", plan.code, broker, state_dir, supervised) as (link, _):
        mode = traffic.value
        asyncio.run(
            run_field(
                plan, table, link, traffic=mode, seed=seed, supervised=supervised, shift=shift
            )
        )
