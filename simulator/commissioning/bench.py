"""Runs tests on a virtual station. Steps that several tests begin with are played once."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial

from interlocking.core.commands import Outcome
from interlocking.core.program import Program
from interlocking.errors import some
from interlocking.link.topics import Role
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable
from simulator.commissioning.case import Case, Fault, Line, Run
from simulator.engine.snapshot import Snapshot
from simulator.engine.view import View
from simulator.engine.virtual import VirtualStation, compile_station
from simulator.scenario.runner import play
from simulator.scenario.script import Scenario
from simulator.scenario.steps import Step, parse_step

_Branch = list[tuple[int, tuple[Line, ...]]]  # tests, by index, that have been alike so far


class Bench:
    def __init__(
        self, station: Station, table: ControlTable, programs: Mapping[Role, Program] | None = None
    ) -> None:
        """`table` is the one that channel A is to run."""
        self._station, self._table = station, table
        self._programs = programs or compile_station(station, table)
        self._parse = lru_cache(maxsize=4096)(partial(parse_step, station=station))
        self._opened: dict[tuple[Line, ...], tuple[Snapshot[VirtualStation], Run]] = {}

    def run(self, cases: Sequence[Case]) -> list[Run]:
        """The cases must have one opening."""
        (opening,) = {case.opening for case in cases}
        if opening not in self._opened:
            stage = VirtualStation(self._station, self._table, programs=self._programs)
            run = Run()
            for line in opening:
                run = run if run.fault else self._take(stage, line, run)
            self._opened[opening] = Snapshot(stage), run
        start, run = self._opened[opening]
        runs, since = {}, time.perf_counter()
        branch = [(index, case.lines) for index, case in enumerate(cases)]
        for index, done in self._follow(start.restore(), branch, 0, run):
            now = time.perf_counter()
            runs[index], since = done._replace(wall_s=now - since), now
        return [runs[index] for index in range(len(cases))]

    def _follow(
        self, stage: VirtualStation, branch: _Branch, at: int, run: Run
    ) -> Iterator[tuple[int, Run]]:
        while True:
            forks: dict[Line, _Branch] = {}
            for index, lines in branch:
                if run.fault or at == len(lines):
                    yield index, run
                else:
                    forks.setdefault(lines[at], []).append((index, lines))
            if not forks:
                return
            line, branch = forks.popitem()
            if forks:
                snapshot = Snapshot(stage)
                for other, fork in forks.items():
                    copy = snapshot.restore()
                    yield from self._follow(copy, fork, at + 1, self._take(copy, other, run))
            at, run = at + 1, self._take(stage, line, run)

    def _take(self, stage: VirtualStation, line: Line, run: Run) -> Run:
        step, witness, began = self._parse(line.text), _Witness(stage), stage.cycles
        failure = play(Scenario("", ((0, step),)), witness)
        if stage.state != "working" and not (line.restarts and stage.state == "starting"):
            return run._replace(fault=Fault(line.text, _trip(stage), tripped=True))
        if failure:
            return run._replace(fault=Fault(line.text, failure.cause))
        outcome = witness.outcome
        if step.refused and outcome and (outcome.rule, outcome.element) not in line.cites:
            cause = f"{_answer(outcome)}, but it should cite {line.citations}"
            return run._replace(fault=Fault(line.text, cause))
        if not line.noted:
            return run
        note = _answer(outcome) if outcome else _held_true(step, stage.cycles - began)
        return run._replace(notes=(*run.notes, note))


class _Witness:
    """The stage as the runner sees it, keeping the answer that a command got."""

    lag_ms = 0

    def __init__(self, stage: VirtualStation) -> None:
        self._stage = stage
        self.outcome: Outcome | None = None

    def perform(self, step: Step) -> Outcome:
        self.outcome = self._stage.perform(step)
        return self.outcome

    def now_ms(self) -> int:
        return self._stage.now_ms()

    def advance(self) -> None:
        self._stage.advance()

    def view(self) -> View:
        return self._stage.view()

    def hazard_count(self) -> int:
        return self._stage.hazard_count()


def _answer(outcome: Outcome) -> str:
    return "accepted" if outcome.accepted else f"refused ({outcome.rule}): {outcome.reason}"


def _held_true(step: Step, cycles: int) -> str:
    """A condition that was found true, with the time that it took or lasted."""
    kind = step.verb.removeprefix("expect ")
    found = " ".join(step.args if kind in ("signal", "section") else (kind, *step.args))
    if not (step.timing and cycles):
        return found
    time_s = f"{cycles * CYCLE_MS / 1000:g} s"
    return f"{found} for {time_s}" if step.timing[0] == "for" else f"{found} {time_s} later"


def _trip(stage: VirtualStation) -> str:
    stage.run(2)  # the cores name the variables after they have latched
    view = stage.view()
    differing = max((core["differing"] for core in view["cores"].values()), key=len)
    cause = f"the cores tripped to the protective state: {view['cause']}"
    return f"{cause} ({some(differing, 4)})" if differing else cause
