"""Arguments of the commands that start live processes."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Station
from simulator.engine.live import settings

if TYPE_CHECKING:
    from simulator.engine.live.logins import Hookup, Wishes

# A predecessor whose supervisor was killed takes a moment to end.
_PATIENCE_S = 3
_MAX_KEEP_DAYS = 36500


class TrafficMode(StrEnum):
    AUTO = "auto"
    MANUAL = "manual"
    OFF = "off"


BrokerOption = Annotated[
    list[str] | None,
    typer.Option(
        "--broker",
        metavar="mqtt://HOST:PORT",
        help="An MQTT broker; mqtts:// for TLS. Give two to send everything over both.",
    ),
]
LoginOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="A login that 'interlocking broker' wrote, or their folder. It names the brokers.",
    ),
]
CaOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="The certificate of the authority that signed the broker's.",
        show_default="the login's, or the system's",
    ),
]
PartOfStandbyOption = Annotated[
    bool, typer.Option("--standby", help="The station has two sets of cores.")
]
OutsideOption = Annotated[
    list[int] | None,
    typer.Option(
        "--outside-line",
        metavar="N",
        help="Leave this line to controllers of your own. Repeatable.",
    ),
]
StateDirOption = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="Where latches, logs and the archive are kept.",
        show_default="a folder of your own for each station code",
    ),
]
HostOption = Annotated[
    str, typer.Option(metavar="ADDRESS", help="The address that the panel is served on.")
]
PortOption = Annotated[
    int, typer.Option(min=0, max=65535, metavar="N", help="The panel's port; 0 takes a free one.")
]
TrafficOption = Annotated[
    TrafficMode,
    typer.Option(case_sensitive=False, help="'manual' offers trains; 'auto' also routes them."),
]
ArchiveOption = Annotated[
    bool, typer.Option("--archive/--no-archive", help="Keep an archive in the state folder.")
]


def _days(days: float) -> float:
    if not 0 <= days <= _MAX_KEEP_DAYS:
        raise typer.BadParameter(f"give from 0 to {_MAX_KEEP_DAYS} days")
    return days


RetentionOption = Annotated[
    float,
    typer.Option(
        "--retention",
        metavar="DAYS",
        callback=_days,
        help="How long the archive keeps its records; 0 keeps them for ever.",
    ),
]
SupervisedOption = Annotated[bool, typer.Option("--supervised", hidden=True)]


@contextmanager
def process(
    name: str, station: Station, wishes: Wishes, state_dir: Path | None, supervised: bool
) -> Iterator[tuple[Hookup, Path]]:
    """Finds a process's brokers, claims its place in the state folder, and opens its log."""
    from pydantic import TypeAdapter

    from simulator.engine.live.logins import Wishes
    from simulator.engine.live.probe import require_brokers
    from simulator.engine.live.process import set_up_logs

    folder = state_dir or settings.default_state_dir(station.code)
    if supervised:
        wishes = TypeAdapter(Wishes).validate_json(os.environ[settings.WISHES])
    hookup = wishes.hookup(station, name)
    if not hookup.brokers:
        mend = "Give --login FILE or --broker mqtt://HOST:PORT. 'run' starts all in one."
        raise InputError(Problem("no broker is named", mend))
    # A supervisor has checked the brokers, or is still starting them.
    if not supervised:
        require_brokers(hookup.brokers)
    with settings.claim(folder, name, _PATIENCE_S if supervised else 0):
        set_up_logs(name, folder, quiet=supervised)
        yield hookup, folder
