"""Arguments of the commands that start live processes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from interlocking.link.client import Broker
from simulator.engine.live import settings
from simulator.engine.live.process import set_up_logs

# A predecessor whose supervisor was killed takes a moment to end.
_PATIENCE_S = 3
_MAX_KEEP_DAYS = 36500


class TrafficMode(StrEnum):
    AUTO = "auto"
    MANUAL = "manual"
    OFF = "off"


BrokerOption = Annotated[
    str, typer.Option("--broker", metavar="mqtt://HOST:PORT", help="The MQTT broker.")
]
StateDirOption = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="Where latches, logs and the archive are kept.",
        show_default="a folder of your own for each station code",
    ),
]
HostOption = Annotated[str, typer.Option(help="The address that the panel is served on.")]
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
    name: str, code: int, url: str, state_dir: Path | None, supervised: bool
) -> Iterator[tuple[Broker, Path]]:
    """Claims a process's place in the state folder, and opens its log."""
    broker, folder = settings.broker_at(url), state_dir or settings.default_state_dir(code)
    # A supervisor has checked the broker, or is still starting it.
    if not supervised:
        settings.require_broker(broker)
    with settings.claim(folder, name, _PATIENCE_S if supervised else 0):
        set_up_logs(name, folder, quiet=supervised)
        yield broker, folder
