"""A virtual station with the judge beside it, and the playing of timed steps on it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from typing import NamedTuple

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.core.messages import Duty
from interlocking.core.program import Program
from interlocking.core.standby.cycle import StandbyCycle
from interlocking.link.topics import SETS, Role
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, derive_table
from simulator.campaign.judge import Danger, Judge
from simulator.campaign.trial import Action
from simulator.engine.architecture import Architecture
from simulator.engine.programs import compile_station
from simulator.engine.snapshot import Snapshot
from simulator.engine.virtual import VirtualStation
from simulator.scenario.steps import Step, parse_step


class Setup(NamedTuple):
    """All that a worker has to be told."""

    station: Station
    architecture: Architecture


class Over(Exception):
    """Whoever watches a run has seen enough."""


class Taken(NamedTuple):
    step: Step
    began: int
    ended: int | None = None  # None: the run was over first
    outcome: Outcome | None = None


class JudgedStation(VirtualStation):
    def __init__(self, setup: Setup, table: ControlTable, programs: Mapping[Role, Program]) -> None:
        self.watch: Callable[[], None] | None = None  # called after each cycle
        self.danger: Danger | None = None
        self.taken: list[Taken] = []
        self._judge: Judge | None = None
        # Seed 0, as `simulate` has it, so that a finding's scenario needs no option.
        super().__init__(setup.station, table, programs=programs, architecture=setup.architecture)
        self._judge, self._settled = Judge(self.world, table), self.cycles
        self.console.send = self._send  # type: ignore[method-assign]

    @property
    def cycle(self) -> int:
        """Since the station settled."""
        return self.cycles - self._settled

    def leading_cycle(self) -> StandbyCycle | None:
        """With standby, that of channel A in the set that last took the lead."""
        cycles = (self.cores[a].core.cycle for a, _ in SETS)
        leading = (c for c in cycles if isinstance(c, StandbyCycle) and c.duty is Duty.LEADING)
        return max(leading, key=lambda cycle: cycle.reign, default=None)

    def advance(self) -> None:
        super().advance()
        if self._judge:
            self.danger = self.danger or self._judge.tick()
        if self.watch:
            self.watch()

    def perform(self, step: Step) -> Outcome:
        self.taken.append(Taken(step, self.cycle))
        outcome = super().perform(step)
        self.taken[-1] = self.taken[-1]._replace(ended=self.cycle, outcome=outcome)
        return outcome

    def _send(self, command: Command) -> Ticket:
        ticket = Console.send(self.console, command)
        if self._judge:
            self._judge.hear(command, ticket)
        return ticket


class Rig:
    """A station compiled once, from which any number of runs start."""

    def __init__(self, setup: Setup, *, sparing: bool = True) -> None:
        self.station, self.architecture = setup
        self.table = derive_table(self.station)
        self.programs = compile_station(self.station, self.table, self.architecture)
        self.parse = cache(partial(parse_step, station=self.station))
        stage = JudgedStation(setup, self.table, self.programs)
        for core in stage.cores.values() if sparing else ():
            core.spare()
        self._settled = Snapshot(stage)

    def fresh(self) -> JudgedStation:
        return self._settled.restore()

    def play(self, stage: JudgedStation, actions: Iterable[Action]) -> None:
        """Takes each step at its cycle, or as soon after as it can, whatever the answers."""
        for cycle, line in actions:
            stage.run(cycle - stage.cycle)
            stage.perform(self.parse(line))
