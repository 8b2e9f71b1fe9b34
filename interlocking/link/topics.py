"""The MQTT topics of one station."""

from __future__ import annotations

from typing import Literal

Role = Literal["a", "b"]
ROLES: tuple[Role, Role] = ("a", "b")
# Who may give commands: people through the workstation, and the automatic dispatcher.
CONSOLES = ("workstation", "traffic")


class Topics:
    def __init__(self, code: int) -> None:
        self.root = f"mpc/{code}"

    def order(self, line: int, role: Role) -> str:
        return f"{self.root}/line/{line}/order/{role}"

    def status(self, line: int) -> str:
        return f"{self.root}/line/{line}/status"

    def exchange(self, role: Role) -> str:
        """From a core to its partner."""
        return f"{self.root}/core/{role}/exchange"

    def notice(self, role: Role) -> str:
        """From a core that has ceased to command, to its partner and the field."""
        return f"{self.root}/core/{role}/notice"

    def report(self, role: Role) -> str:
        """From a core to the consoles."""
        return f"{self.root}/core/{role}/report"

    def command(self, console: str) -> str:
        return f"{self.root}/command/{console}"
