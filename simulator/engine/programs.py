"""What each core runs."""

from __future__ import annotations

from copy import copy

from interlocking.core.program import Program
from interlocking.link.topics import Role
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.engine.architecture import REAL, Architecture, Channels
from simulator.engine.faults.table import spoilt
from simulator.scenario.faults import Fault


class WrongTables:
    """Channel A from a table with errors. It takes long to compile, so the last one is kept."""

    def __init__(self, station: Station, table: ControlTable) -> None:
        self._station, self._table = station, table
        self._last: tuple[tuple[Fault, ...], dict[Role, Program]] = ((), {})

    def programs(self, errors: tuple[Fault, ...]) -> dict[Role, Program]:
        if errors != self._last[0]:
            a = Program("a", self._station, spoilt(self._station, self._table, errors))
            self._last = (errors, {"a": a, "b": _in_role(a, "b")})
        return self._last[1]


def compile_station(
    station: Station, table: ControlTable, architecture: Architecture = REAL
) -> dict[Role, Program]:
    a = Program("a", station, table)
    diverse = architecture.channels is Channels.DIVERSE
    return {"a": a, "b": Program("b", station, table) if diverse else _in_role(a, "b")}


def _in_role(program: Program, role: Role) -> Program:
    """The same channel, for another core to run."""
    twin = copy(program)
    twin.role = role
    return twin
