"""A timetable at work: the clock, the trains that are due, and the record of those that ran."""

from __future__ import annotations

from dataclasses import asdict
from statistics import fmean
from typing import Any

from interlocking.errors import twin_hint
from interlocking.station.layout import draw
from interlocking.station.plan import CYCLE_MS
from simulator.field.refusal import Refused
from simulator.field.world import World
from simulator.scenario.timetable.crew import Crew
from simulator.scenario.timetable.entries import Entries
from simulator.scenario.timetable.guide import Guide
from simulator.scenario.timetable.model import Service, Timetable, diagram_of
from simulator.scenario.timetable.runs import Run
from simulator.scenario.timetable.times import clock
from simulator.scenario.timetable.ways import Planner
from simulator.scenario.traffic import Traffic
from simulator.scenario.traffic.stuck import Outside

RECORD_FORMAT = 1
ON_TIME_S = 60

_SHOWN_AHEAD = 12
_SHOWN_WITHIN_S = 180
_SHOWN_PAST = 3
_SHOWN_AFTER_S = 10  # however many trains finish at once
_RETURN_ROUNDS = 10


class Working:
    def __init__(
        self, world: World, traffic: Traffic, timetable: Timetable, seed: int, start_s: int | None
    ) -> None:
        self.timetable = timetable
        self.start_s = timetable.start_s if start_s is None else timetable.on_its_day(start_s)
        self.now_s = float(self.start_s)
        self._world, self._traffic = world, traffic
        self._ticks = self._rounds = 0
        self._entries = Entries(world, traffic)
        self._crews: list[Crew] = []
        self._held: set[str] = set()
        self._coming: list[tuple[Guide, list[Run]]] = []  # in the order in which they are due
        self._tried: dict[Run, float] = {}  # since when each has been the next at its entry
        self._view: dict[str, Any] | None = None
        planner, runs = Planner(traffic.routes), dict[str, Run]()
        for first in timetable.firsts_from(self.start_s):
            diagram = list(diagram_of(first, timetable.services))
            own = [self._run(service) for service in diagram]
            runs |= {run.number: run for run in own}
            self._coming.append((Guide(planner, diagram), own))
            # What is due before the start is late by so much, unless it only stands waiting.
            if first.entry not in world.station.line_ends:
                own[0].planned_entry_s = own[0].due_s = max(own[0].due_s, self.start_s)
            self._put_back(own, max(first.drawn_delay_s(seed), self.start_s - own[0].due_s))
        self.runs = {number: runs[number] for number in timetable.services if number in runs}
        traffic.timetable = self

    @property
    def over(self) -> bool:
        return not self._coming and all(run.is_over for crew in self._crews for run in crew.runs)

    def tick(self) -> None:
        self._ticks += 1
        self.now_s = self.start_s + self._ticks * CYCLE_MS / 1000
        for crew in self._crews:
            if crew.runs:
                crew.watch(self.now_s)
        if not self._ticks % (1000 // CYCLE_MS):
            self._view = None

    # What the automatic traffic asks

    @property
    def has_work(self) -> bool:
        due = self._coming and self._coming[0][1][0].due_s <= self.now_s
        return bool(self._crews or due or self._entries.has_offers)

    def tend(self) -> None:
        self._rounds += 1
        self._view = None
        self._crews = [crew for crew in self._crews if crew.runs]
        for crew in self._crews:
            crew.tend(self.now_s)
            if not self._rounds % _RETURN_ROUNDS and crew.journey.train.legs:
                crew.return_to_book()

    def admit(self) -> list[Outside]:
        self._entries.withdraw()
        queues = set()
        tried, self._tried = self._tried, {}
        for guide, runs in tuple(self._coming):
            first = runs[0]
            if first.due_s > self.now_s:
                break
            first.state = "waiting"
            first.set_late(self.now_s - first.planned_entry_s)
            if first.number in self._held or first.entry in queues:
                continue
            queues.add(first.entry)
            if journey := self._entries.admit(guide, self.now_s - first.due_s):
                self._coming.remove((guide, runs))
                self._crews.append(Crew(self._world, self._traffic.regulator, journey, guide, runs))
                self._crews[-1].enter(self.now_s)
            else:
                self._tried[first] = tried.get(first, self.now_s)
        return [Outside(r.number, r.entry or "", self.now_s - s) for r, s in self._tried.items()]

    # What the instructor does

    def hold(self, number: str) -> None:
        self._outside(number)
        self._held.add(number)

    def release(self, number: str) -> None:
        self._outside(number)
        self._held.discard(number)

    def delay(self, number: str, seconds: int) -> None:
        runs = self._outside(number)
        self._put_back(runs, seconds + max(round(self.now_s) - runs[0].due_s, 0))
        runs[0].state = "expected"

    def cancel(self, number: str) -> None:
        runs = self._outside(number)
        self._coming = [each for each in self._coming if each[1] is not runs]
        for run in runs:
            run.state, run.left_s = "cancelled", self.now_s

    # What is shown and kept

    def view(self) -> dict[str, Any]:
        self._view = self._view or self._drawn()
        ars = self._traffic.regulator.ars
        signals = self._world.station.signals
        named = [name for name in signals if name in ars]
        return self._view | {"ars": named, "ars_all": len(named) == len(signals)}

    def summary(self) -> dict[str, Any]:
        """Lateness is that of the trains that have been due so far."""
        runs = self.runs.values()
        late = [run.late_s for run in runs if run.state not in ("expected", "cancelled")]
        visits = [visit for run in runs for visit in run.calls]
        return {
            "time": clock(self.now_s),
            "trains": len(runs),
            "due": len(late),
            "finished": sum(run.state == "finished" for run in runs),
            "cancelled": sum(run.state == "cancelled" for run in runs),
            "on_time": sum(late_s <= ON_TIME_S for late_s in late),
            "mean_late_s": round(fmean(late or [0])),
            "max_late_s": max(late, default=0),
            "wrong_tracks": sum(visit.used_track not in (None, visit.track) for visit in visits),
        }

    def record(self) -> dict[str, Any]:
        heading = {"format": RECORD_FORMAT, "start_s": self.start_s, "now_s": self.now_s}
        return heading | {"axis": self.axis(), "runs": [asdict(run) for run in self.runs.values()]}

    def axis(self) -> dict[str, float]:
        """Where each section lies from left to right."""
        station = self._world.station
        joints = draw(station).joints
        return {
            name: round(fmean(joints[joint][0] for piece in pieces for joint in piece.joints), 1)
            for name, pieces in station.sections.items()
        }

    def _drawn(self) -> dict[str, Any]:
        runs = self.runs.values()
        past = sorted((run for run in runs if run.is_over), key=lambda run: run.left_s or 0)
        present = [run for run in runs if not run.is_over and run.state != "expected"]
        expected = enumerate(run for run in runs if run.state == "expected")
        soon_s = self.now_s + _SHOWN_WITHIN_S
        ahead = [run for at, run in expected if at < _SHOWN_AHEAD or run.due_s <= soon_s]
        just_s = self.now_s - _SHOWN_AFTER_S
        past = [run for run in past if run in past[-_SHOWN_PAST:] or (run.left_s or 0) > just_s]
        return {
            "name": self.timetable.name,
            "time": clock(self.now_s),
            "now_s": int(self.now_s),
            "over": self.over,
            "total": len(runs),
            "finished": sum(run.is_over for run in runs),
            "states": {run.number: run.state for run in runs},
            "trains": [run.view() for run in (*past, *present, *ahead)],
        }

    def _run(self, service: Service) -> Run:
        station = self._world.station
        entry, exit = service.entry or "", service.exit
        if entry in station.ends:
            first: str | None = station.joints[entry][0].section
        else:
            first = station.approach(station.signals[entry]) if entry else service.calls[0].track
        last = station.joints[exit][0].section if exit else service.calls[-1].track
        return Run.of(service, first, last)

    def _put_back(self, runs: list[Run], seconds: int) -> None:
        runs[0].put_back(seconds)
        for run in runs[1:]:
            run.delay_s = runs[0].delay_s
        self._coming.sort(key=lambda each: each[1][0].due_s)

    def _outside(self, number: str) -> list[Run]:
        self._view = None
        for _, runs in self._coming:
            if runs[0].number == number:
                return runs
        if number not in self.runs:
            raise Refused(f"the timetable has no train {number}{twin_hint(number, self.runs)}")
        if self.runs[number].state == "expected":
            raise Refused(f"train {number} is formed from another train; name that one")
        raise Refused(f"train {number} is no longer to come")
