"""What an operator asks of the cores, and what comes back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from interlocking.logic.variables import Var


class Command(NamedTuple):
    """A command input of the logic, such as ("set", "N-N1"), or ("reset", REASON)."""

    verb: str
    element: str = ""
    detail: str = ""
    more: tuple[str, ...] = ()  # further elements: `release` takes several sections at once

    @property
    def inputs(self) -> list[Var]:
        return [Var(self.verb, element, self.detail) for element in (self.element, *self.more)]

    def __str__(self) -> str:
        return " ".join(part for part in (self.verb, self.element, *self.more, self.detail) if part)


class Outcome(NamedTuple):
    accepted: bool
    rule: str = ""
    reason: str = ""
    element: str = ""


ACCEPTED = Outcome(True)
# It is for the sets, and the logic never hears of it.
CHANGEOVER = Command("changeover")


@dataclass
class Ticket:
    """A command on its way. It always gets an outcome within a few seconds."""

    outcome: Outcome | None = None
