"""What each core runs."""

from __future__ import annotations

from copy import copy

from interlocking.core.program import Program
from interlocking.link.topics import Role
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.engine.architecture import REAL, Architecture, Channels


def compile_station(
    station: Station, table: ControlTable, architecture: Architecture = REAL
) -> dict[Role, Program]:
    a = Program("a", station, table)
    diverse = architecture.channels is Channels.DIVERSE
    return {"a": a, "b": Program("b", station, table) if diverse else in_role(a, "b")}


def in_role(program: Program, role: Role) -> Program:
    """The same channel, for another core to run."""
    twin = copy(program)
    twin.role = role
    return twin
