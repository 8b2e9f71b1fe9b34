"""`interlocking workstation`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.collector import seldom_collecting
from simulator.cli import live_options as live
from simulator.cli.options import StationArgument, TableOption, load
from simulator.engine.live import settings
from simulator.supervision.archive.database import FILE_NAME

if TYPE_CHECKING:
    import asyncio

    from simulator.engine.desk import Desk
    from simulator.supervision.technician.diagnostics import Diagnostics


def command(
    station: StationArgument,
    broker: live.BrokerOption = None,
    login: live.LoginOption = None,
    ca: live.CaOption = None,
    standby: live.PartOfStandbyOption = False,
    state_dir: live.StateDirOption = None,
    host: live.HostOption = "127.0.0.1",
    port: live.PortOption = settings.DEFAULT_PORT,
    table: TableOption = None,
    archive: live.ArchiveOption = True,
    retention: live.RetentionOption = settings.DEFAULT_KEEP_DAYS,
    archive_file: Annotated[Path | None, typer.Option(hidden=True)] = None,
    supervised: live.SupervisedOption = False,
) -> None:
    """Start the workstation alone, on a given broker.

    Example: interlocking workstation central --login 2102-workstation.login

    Example: interlocking workstation central --broker mqtt://127.0.0.1:1883
    """
    with seldom_collecting():
        from interlocking.link.loop import run_loop
        from simulator.engine.live.api_client import addresses, clients
        from simulator.engine.live.logins import Wishes
        from simulator.engine.live.workstation import run_workstation
        from simulator.supervision.archive.records import Plan
        from simulator.supervision.archive.store import Store
        from simulator.workstation.app import create_app
        from simulator.workstation.server import serve

    plan, routes = load(station, table)
    wishes = Wishes(broker or (), login, ca, standby)
    tokens = settings.role_tokens()

    async def serve_panel(desk: Desk, diagnostics: Diagnostics, stop: asyncio.Event) -> None:
        await serve(create_app(desk, tokens, diagnostics, file if archive else None), sock, stop)

    with (
        live.process("workstation", plan, wishes, state_dir, supervised) as (hookup, folder),
        settings.listen(host, port) as sock,
    ):
        print(addresses(clients(host, sock.getsockname()[1], tokens)), flush=True)
        file = archive_file or folder / FILE_NAME
        store = Store(file, Plan.of(plan, routes), keep_days=retention) if archive else None
        run_loop(
            run_workstation(
                plan,
                routes,
                hookup,
                serve_panel,
                folder=folder,
                archive=store,
                supervised=supervised,
            )
        )
