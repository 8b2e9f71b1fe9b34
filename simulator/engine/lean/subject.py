"""A station to search: quick runs on the lean loop, and the full station to confirm them on."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from interlocking.core.program import Program
from interlocking.link.topics import Role
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.engine.architecture import REAL, Architecture
from simulator.engine.lean.station import LeanStation, Works
from simulator.engine.programs import compile_station
from simulator.engine.snapshot import Snapshot
from simulator.engine.virtual import VirtualStation
from simulator.field.hazards import Hazard
from simulator.scenario.runner import play
from simulator.scenario.script import parse_scenario


class Subject:
    """It keeps the control table to itself, so that whoever searches never has to see it."""

    def __init__(
        self, station: Station, table: ControlTable, architecture: Architecture = REAL
    ) -> None:
        self.station = station
        self._table, self._architecture = table, architecture

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process compiles for itself."""
        return Subject, (self.station, self._table, self._architecture)

    def start(self) -> LeanStation:
        return self._start.restore()

    def keep(self, stage: LeanStation) -> Snapshot[LeanStation]:
        return Snapshot(stage, (stage.works, stage.works.layout))

    def hazards_of(self, scenario: str) -> list[Hazard]:
        """Plays a scenario as `simulate` does. One that fails has shown nothing."""
        stage = VirtualStation(
            self.station, self._table, programs=self._programs, architecture=self._architecture
        )
        failure = play(parse_scenario(scenario, self.station), stage)
        return [] if failure else list(stage.world.hazards)

    @cached_property
    def _start(self) -> Snapshot[LeanStation]:
        works = Works(Program("a", self.station, self._table), self._table)
        return self.keep(LeanStation(works))

    @cached_property
    def _programs(self) -> dict[Role, Program]:
        return compile_station(self.station, self._table, self._architecture)
