"""`interlocking replay`"""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem
from simulator.cli import live_options as live
from simulator.cli.archive import ArchiveArgument, time_ms
from simulator.cli.options import JsonOption
from simulator.cli.progress import progress_bar
from simulator.engine.live import settings
from simulator.supervision.archive.database import located

if TYPE_CHECKING:
    from simulator.supervision.replay.verify import Finding

# Beside the station whose archive it may be.
_PORT = settings.DEFAULT_PORT + 1
_GAPS_LISTED = 20


def command(
    archive: ArchiveArgument,
    verify: Annotated[
        bool, typer.Option("--verify", help="Recompute every cycle in both channels instead.")
    ] = False,
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="Open here, as 14:30 or 2031-05-17T14:30.")
    ] = None,
    port: live.PortOption = _PORT,
    host: live.HostOption = "127.0.0.1",
    as_json: JsonOption = False,
) -> None:
    """Play an archive on the panel, or verify it. Its station may still be running.

    Example: interlocking replay shift.sqlite --at 14:30

    Example: interlocking replay shift.sqlite --verify
    """
    path = located(archive)
    if verify:
        _verify(path, as_json)
    elif as_json:
        raise InputError(Problem("--json goes with --verify", "Give both, or neither."))
    else:
        _play(path, time_ms(at, path) if at else None, host, port)


def _play(path: Path, at_ms: int | None, host: str, port: int) -> None:
    from interlocking.link.loop import run_loop
    from simulator.engine.live.api_client import addresses, clients
    from simulator.engine.live.stopping import stop_event
    from simulator.supervision.archive.search import moment
    from simulator.supervision.replay.player import Player
    from simulator.workstation.replay import create_replay_app
    from simulator.workstation.server import serve

    player, tokens = Player(path), settings.role_tokens()
    app = create_replay_app(player, tokens)
    if at_ms is not None:
        player.seek(at_ms)

    async def serve_panel() -> None:
        stop = stop_event(supervised=False)
        span = " to ".join(
            moment(ms)[:19].replace("T", " ") for ms in (player.from_ms, player.to_ms)
        )
        print(f"Replay of {player.scene.station.name}, {span}. Open the panel:")
        print(addresses(clients(host, sock.getsockname()[1], tokens)))
        print("Ctrl-C ends the replay.", flush=True)
        await serve(app, sock, stop)

    with settings.listen(host, port) as sock:
        run_loop(serve_panel())


def _verify(path: Path, as_json: bool) -> None:
    from simulator.supervision.replay.verify import verify

    with progress_bar("Recomputing") as progress:
        verdict = verify(path, progress.reach)
    if as_json:
        print(json.dumps({"verified": verdict.verified, **asdict(verdict)}))
    else:
        for run in verdict.other_equations[:_GAPS_LISTED]:
            print(_told("note", run))
        for gap in verdict.gaps[:_GAPS_LISTED]:
            print(_told("gap", gap))
        for difference in verdict.differences:
            print(_told("DIFFERENCE", difference))
        done = (
            f"{verdict.cycles} cycles recomputed in both channels, {verdict.events} events checked"
        )
        gaps = f" Gaps, which are not verified: {len(verdict.gaps)}." if verdict.gaps else ""
        if verdict.sound and not verdict.verified:
            done = f"{verdict.unrecomputed} cycles and {verdict.events} events"
            print(f"Recorded under other equations, and not recomputed: {done} are consistent.")
        else:
            print(f"{'Verified' if verdict.verified else 'NOT VERIFIED'}: {done}.{gaps}")
    if not verdict.sound:
        raise typer.Exit(1)


def _told(what: str, finding: Finding) -> str:
    facts = (
        finding.time and f"at {finding.time[:21].replace('T', ' ')}",
        finding.epoch is not None and f"epoch {finding.epoch}",
        finding.cycle is not None and f"cycle {finding.cycle}",
        finding.cycles and f"{finding.cycles} cycles long",
    )
    return str(Problem(f"{what} {', '.join(fact for fact in facts if fact)}: {finding.text}"))
