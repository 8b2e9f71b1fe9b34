"""`interlocking field`"""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from interlocking.collector import seldom_collecting
from simulator.cli import live_options as live
from simulator.cli.options import SeedOption, StationArgument, load
from simulator.cli.timetable_options import ArsOption, StartOption, TimetableOption, load_shift


def command(
    station: StationArgument,
    broker: live.BrokerOption = None,
    login: live.LoginOption = None,
    ca: live.CaOption = None,
    standby: live.PartOfStandbyOption = False,
    outside_line: live.OutsideOption = None,
    state_dir: live.StateDirOption = None,
    traffic: live.TrafficOption = live.TrafficMode.MANUAL,
    seed: SeedOption = 0,
    timetable: TimetableOption = None,
    start: StartOption = None,
    ars: ArsOption = False,
    attempt: Annotated[Path | None, typer.Option(hidden=True)] = None,
    supervised: live.SupervisedOption = False,
) -> None:
    """Start the simulated field alone, on a given broker.

    Example: interlocking field central --login 2102-field.login

    Example: interlocking field central --broker mqtt://127.0.0.1:1883 --traffic auto
    """
    with seldom_collecting():
        from interlocking.link.loop import run_loop
        from simulator.engine.live.field import run_field
        from simulator.engine.live.logins import Wishes

    plan, table = load(station, None)
    shift = load_shift(timetable, start, ars, plan, table)
    waiting = None
    if attempt:  # of `train --live`
        from simulator.training.classroom.library import exercise_of
        from simulator.training.classroom.save import read_save

        exercise = exercise_of(read_save(attempt, torn=True).heading, attempt)
        plan, table = exercise.station, exercise.table
        waiting = (exercise.timetable, seed, exercise.start_s) if exercise.timetable else None
    wishes = Wishes(broker or (), login, ca, standby, outside_line or ())
    with live.process("field", plan, wishes, state_dir, supervised) as (hookup, _):
        mode = traffic.value
        run_loop(
            run_field(
                plan,
                table,
                hookup,
                traffic=mode,
                seed=seed,
                supervised=supervised,
                shift=shift,
                waiting=waiting,
            )
        )
