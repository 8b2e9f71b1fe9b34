"""The part of a list of variables that says where each value lies in a picture."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from interlocking.logic.variables import Timer, Var


class Layout(NamedTuple):
    """Stands in for `Variables` where pictures were recorded under another list."""

    stored: tuple[Var, ...]
    outputs: tuple[Var, ...]
    timers: Mapping[Var, Timer]
