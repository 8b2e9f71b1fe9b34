"""`interlocking run`"""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from simulator.cli import live_options as live
from simulator.cli.options import SeedOption, StandbyOption, StationArgument, TableOption, load
from simulator.cli.timetable_options import ArsOption, StartOption, TimetableOption, load_shift
from simulator.engine.live import settings
from simulator.supervision.archive.database import FILE_NAME
from station_configs import DEFAULT_STATION


def command(
    station: StationArgument = DEFAULT_STATION,
    port: live.PortOption = settings.DEFAULT_PORT,
    host: live.HostOption = "127.0.0.1",
    state_dir: live.StateDirOption = None,
    standby: StandbyOption = False,
    broker: live.BrokerOption = None,
    login: live.LoginOption = None,
    ca: live.CaOption = None,
    outside_line: live.OutsideOption = None,
    traffic: Annotated[
        live.TrafficMode | None,
        typer.Option(
            case_sensitive=False,
            help="'manual' offers trains; 'auto' also routes them.",
            show_default="manual, or off with a timetable",
        ),
    ] = None,
    timetable: TimetableOption = None,
    start: StartOption = None,
    ars: ArsOption = False,
    seed: SeedOption = 0,
    table: TableOption = None,
    archive: live.ArchiveOption = True,
    retention: live.RetentionOption = settings.DEFAULT_KEEP_DAYS,
) -> None:
    """Run a station live, with its panel. Ctrl-C stops it.

    Without --broker or --login it starts a broker of its own, or two with --standby.

    Example: interlocking run

    Example: interlocking run junction --traffic auto

    Example: interlocking run central --timetable central --ars --start 7:20

    Example: interlocking run mine.yaml --standby --port 8080
    """
    from simulator.engine.duty import check_folder
    from simulator.engine.live.api_client import addresses
    from simulator.engine.live.logins import Wishes
    from simulator.engine.live.process import set_up_logs
    from simulator.engine.live.stopping import on_stop_signal
    from simulator.engine.live.supervisor import Launch, supervised

    plan, routes = load(station, table)
    shift = load_shift(timetable, start, ars, plan, routes)
    traffic = traffic or (live.TrafficMode.OFF if shift else live.TrafficMode.MANUAL)
    folder = state_dir or settings.default_state_dir(plan.code)
    check_folder(folder, plan, routes)
    wishes = Wishes(broker or (), login, ca, standby, outside_line or ())
    launch = Launch(
        plan,
        station,
        folder,
        table=table,
        wishes=wishes,
        host=host,
        port=port,
        traffic=traffic.value,
        seed=seed,
        archive=folder / FILE_NAME if archive else None,
        keep_days=retention,
        shift=shift,
    )
    stopping: list[bool] = []
    on_stop_signal(lambda: stopping.append(True))
    with supervised(launch) as supervisor:
        set_up_logs("run", folder, quiet=True)
        print(f"Starting {plan.name}. A first start compiles for a while.", file=sys.stderr)
        if view := supervisor.await_ready(lambda: bool(stopping)):
            print(f"{plan.name} is running. Open the panel; the instructor may do everything:")
            print(addresses(supervisor.clients))
            if view["state"] == "protective":
                print(f"It is latched in the protective state: {view['cause']}.")
                print("To end that, give 'reset REASON' on the panel.")
            for one in view.get("sets", ()) if view["state"] == "working" else ():
                if one["duty"] == "protective":
                    print(f"Set {one['number']} is latched until 'reset REASON': {one['cause']}.")
            kept = "Latches, logs and the archive" if archive else "Latches and logs"
            print(f"{kept} are in {folder}. Ctrl-C stops the station.", flush=True)
        while not stopping:
            supervisor.watch()
