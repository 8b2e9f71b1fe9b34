"""The limits that the commands built on fault trees take."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from simulator.cli.analyse.option_values import option_number

if TYPE_CHECKING:
    from interlocking.analysis.fta import Limits

TimeLimitOption = Annotated[
    str | None, typer.Option(metavar="SECONDS", help="Stop after this long. By default 300.")
]
MemoryLimitOption = Annotated[
    str | None, typer.Option(metavar="MB", help="Stop at this much memory. By default 4096.")
]


def chosen_limits(time_limit: str | None, memory_limit: str | None) -> Limits:
    from interlocking.analysis.fta import Limits

    usual = Limits()
    return Limits(
        option_number("--time-limit", time_limit) if time_limit else usual.time_s,
        option_number("--memory-limit", memory_limit) if memory_limit else usual.memory_mb,
    )
