"""The MQTT topics of one station."""

from __future__ import annotations

from typing import Literal

Role = Literal["a", "b"]
ROLES: tuple[Role, Role] = ("a", "b")
# The cores' names, set by set. People count the sets from 1, and frame headers from 0.
SETS = (("a", "b"), ("a2", "b2"))
MAX_BROKERS = 2  # which a station with standby has
# Who may give commands: people through the workstation, and the automatic dispatcher.
CONSOLES = ("workstation", "traffic")


def core_name(role: Role, set_number: int) -> str:
    return SETS[set_number][ROLES.index(role)]


def cores(standby: bool) -> dict[str, tuple[Role, int]]:
    """Each core's role and set, by its name."""
    sets = range(len(SETS) if standby else 1)
    return {core_name(role, number): (role, number) for number in sets for role in ROLES}


class Topics:
    def __init__(self, code: int) -> None:
        self.root = f"mpc/{code}"

    def order(self, line: int, role: Role) -> str:
        """Both sets use it. The frame's header tells them apart."""
        return f"{self.root}/line/{line}/order/{role}"

    def status(self, line: int) -> str:
        return f"{self.root}/line/{line}/status"

    def exchange(self, core: str) -> str:
        """From a core to its partner."""
        return f"{self.root}/core/{core}/exchange"

    def notice(self, core: str) -> str:
        """From a core that has ceased to command, to its partner and the field."""
        return f"{self.root}/core/{core}/notice"

    def report(self, core: str) -> str:
        """From a core to the consoles."""
        return f"{self.root}/core/{core}/report"

    def bulletin(self, core: str) -> str:
        """From a core to both cores of the other set."""
        return f"{self.root}/core/{core}/bulletin"

    def command(self, console: str) -> str:
        return f"{self.root}/command/{console}"
