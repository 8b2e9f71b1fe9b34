"""How the field says no."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from interlocking.errors import suggest

T = TypeVar("T")


class Refused(Exception):
    """The instructor or a technician asked for something that cannot be done."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


def named(what: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        raise Refused(f"there is no {what} '{name}'. {suggest(name, known)}")
    return known[name]
