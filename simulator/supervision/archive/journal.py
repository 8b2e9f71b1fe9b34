"""What the rest of the workstation needs to know of the archive."""

from __future__ import annotations

from concurrent.futures import Future
from typing import TYPE_CHECKING, Literal, Protocol, get_args

if TYPE_CHECKING:
    from interlocking.core.commands import Command, Ticket
    from simulator.scenario.steps import Step

Kind = Literal[
    "input",
    "order",
    "command",
    "state",
    "alarm",
    "acknowledgement",
    "advice",
    "maintenance",
    "talk",
    "instructor",
    "hazard",
    "exercise",
]
KINDS: tuple[Kind, ...] = get_args(Kind)
# They tell which faults were planted, and what really happened in the field.
INSTRUCTORS_KINDS: tuple[Kind, ...] = ("instructor", "hazard", "exercise")


class Journal(Protocol):
    @property
    def trouble(self) -> str | None:
        """Why the archive cannot be written, while that is so."""

    def command(self, step: Step, role: str | None, reason: str, ticket: Ticket) -> None:
        """Records the step once its ticket has an outcome."""

    def traffic(self, command: Command, ticket: Ticket) -> None:
        """Likewise, for automatic traffic that has no console of its own."""

    def note(
        self, kind: Kind, text: str, element: str = "", role: str = "", reason: str = ""
    ) -> None: ...

    def flush(self) -> Future[bool]:
        """Comes true when all so far is on disk, and false if it could not be written."""
