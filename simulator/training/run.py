"""An exercise on a virtual station. The exercise, the seed and the steps decide all of it."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping

from interlocking.core.program import Program
from interlocking.link.topics import Role
from simulator.engine.virtual import VirtualStation
from simulator.training.director import Director
from simulator.training.exercise import Exercise


class Run:
    def __init__(
        self,
        exercise: Exercise,
        seed: int = 0,
        programs: Mapping[Role, Program] | None = None,
        epoch_ms: int = 0,
    ) -> None:
        """`epoch_ms` only stamps the alarms and work orders."""
        self.exercise, self.seed = exercise, seed
        self.stage = VirtualStation(
            exercise.station,
            exercise.table,
            seed,
            programs=programs,
            duty=True,
            epoch_ms=epoch_ms,
            timetable=exercise.timetable,
            start_s=exercise.start_s,
        )
        for core in self.stage.cores.values():
            core.spare()
        self.desk = self.stage.desk
        self.cycle = 0
        self.origin_ms = self.stage.now_ms()
        self.director = Director(exercise, self.desk, seed)

    def advance(self) -> None:
        self.cycle += 1
        self.stage.advance()
        self.director.tick()

    def digest(self) -> str:
        digest = hashlib.blake2b(self.stage.digest().encode(), digest_size=16)
        for fact in self.director.logbook.facts:
            digest.update(fact.packed().encode())
        return digest.hexdigest()
