"""Channel A from a table with errors. It takes long to compile, so the last one is kept."""

from __future__ import annotations

from interlocking.core.program import Program
from interlocking.link.topics import Role
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.engine.faults.table import spoilt
from simulator.engine.programs import in_role
from simulator.scenario.faults import Fault


class WrongTables:
    def __init__(self, station: Station, table: ControlTable) -> None:
        self._station, self._table = station, table
        self._last: tuple[tuple[Fault, ...], dict[Role, Program]] = ((), {})

    def programs(self, errors: tuple[Fault, ...]) -> dict[Role, Program]:
        if errors != self._last[0]:
            a = Program("a", self._station, spoilt(self._station, self._table, errors))
            self._last = (errors, {"a": a, "b": in_role(a, "b")})
        return self._last[1]
