"""All that a desk knows of the site, which may be at hand or over the network."""

from __future__ import annotations

from typing import Any, Protocol

from interlocking.core.commands import Ticket


class Outside(Protocol):
    def act(self, verb: str, args: tuple[str, ...]) -> Ticket: ...

    def truth(self) -> dict[str, Any] | None:
        """None while the field's process is silent."""
