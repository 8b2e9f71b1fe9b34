"""`interlocking workstation`"""

from __future__ import annotations

import asyncio

from simulator.cli import live_options as live
from simulator.cli.options import StationArgument, load
from simulator.engine.desk import Desk
from simulator.engine.live import settings
from simulator.engine.live.api_client import addresses, clients
from simulator.engine.live.workstation import run_workstation
from simulator.workstation.server import serve


def command(
    station: StationArgument,
    broker: live.BrokerOption,
    state_dir: live.StateDirOption = None,
    host: live.HostOption = "127.0.0.1",
    port: live.PortOption = settings.DEFAULT_PORT,
    supervised: live.SupervisedOption = False,
) -> None:
    """Start the workstation alone, on a given broker."""
    plan, table = load(station, None)
    tokens = settings.role_tokens()

    async def serve_panel(desk: Desk, stop: asyncio.Event) -> None:
        await serve(desk, tokens, sock, stop)

    with (
        live.process("workstation", plan.code, broker, state_dir, supervised) as (link, _),
        settings.listen(host, port) as sock,
    ):
        print(addresses(clients(host, sock.getsockname()[1], tokens)), flush=True)
        asyncio.run(run_workstation(plan, table, link, serve_panel, supervised=supervised))
