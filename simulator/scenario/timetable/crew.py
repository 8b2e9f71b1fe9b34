"""Works one set of vehicles through its diagram: stops, waits, reverses and changes number."""

from __future__ import annotations

from math import inf

from simulator.field.network import Leg
from simulator.field.world import World
from simulator.scenario.timetable.guide import Guide, start_of
from simulator.scenario.timetable.runs import Run, Visit
from simulator.scenario.timetable.ways import Latitude
from simulator.scenario.traffic.journey import Journey
from simulator.scenario.traffic.regulator import Regulator

_ROUTE_BEFORE_S = 20  # a departure's route is asked for so long before its time
_STABLED_AFTER_S = 60  # a train that has ended is then taken off


class Crew:
    def __init__(
        self, world: World, regulator: Regulator, journey: Journey, guide: Guide, runs: list[Run]
    ) -> None:
        self.journey, self.guide = journey, guide
        self.runs = runs  # from the present number on
        self._world, self._regulator, self._train = world, regulator, journey.train
        self._head: Leg = journey.train.head
        self._at: Visit | None = None  # the stop that it has not yet left
        self._ready_s = inf
        self._late_s = 0.0  # when it was last timed

    def enter(self, now_s: float) -> None:
        run = self.runs[0]
        run.state, run.entered_s = "running", now_s
        self._late_s = now_s - run.planned_entry_s
        if self._head.section:
            run.passage.append((now_s, self._head.section))
        self._world.book_stop(self._train, self.guide.stop, entering=True)
        self.tend(now_s)

    def watch(self, now_s: float) -> None:
        """In every cycle, since a short section is soon passed."""
        train = self._train
        if not train.legs:
            self._gone(now_s)
        elif self._at and train.speed_mps:
            self._depart(self._at, now_s)
        elif (head := train.legs[0][0]) is not self._head:
            left, self._head = self._head, head
            if head.section != left.section:
                self._moved_on(left, now_s)

    def tend(self, now_s: float) -> None:
        """Once a second, after the regulator has found the train."""
        train, guide = self._train, self.guide
        if not train.legs:
            return
        self._aim()
        stop = train.stop_leg
        if stop and not self._at and not train.speed_mps and stop.section == train.head.section:
            self._arrive(stop, now_s)
        run = self.runs[0]
        if self._at:
            if run.is_over:
                self._hand_over(now_s)
                return
            step = self.journey.next_step
            barriers_s = self._world.station.timings.barriers_s * bool(step and step.crossings)
            guide.waits = now_s < self._ready_s - _ROUTE_BEFORE_S - barriers_s
            run.ready = now_s >= self._ready_s
            self._world.dwell(train, not run.ready)
        if not run.is_over:
            run.signal = self.journey.signal
            run.set_late(self._lateness_s(now_s))

    def return_to_book(self) -> None:
        """What kept it from a booked track may have gone."""
        journey, guide = self.journey, self.guide
        if guide.is_off_book and not self._train.halted:
            kept, barred = journey.steps[: journey.granted], self._regulator.barred
            way = guide.find(start_of(journey), Latitude.BOOKED, kept, barred=barred)
            if way and self._regulator.allows(journey, journey.course(list(way.laps[0].steps))):
                guide.adopt(journey, way)
                self._aim()

    def _aim(self) -> None:
        self.guide.keep_up(self.journey)
        self._world.book_stop(self._train, self.guide.stop)

    def _reach(self, leg: Leg, now_s: float) -> Visit | None:
        """The call that is made on a leg. Any before it have been missed."""
        guide, run = self.guide, self.runs[0]
        for skipped, mark in enumerate(guide.marks[: len(run.calls) - guide.made]):
            if mark and not mark.lap and mark.leg is leg:
                del guide.marks[: skipped + 1]
                guide.made += skipped + 1
                visit = run.calls[guide.made - 1]
                visit.used_track, visit.arrived_s = leg.section, now_s
                return visit
        return None

    def _moved_on(self, left: Leg, now_s: float) -> None:
        run = self.runs[0]
        if visit := self._reach(left, now_s):
            visit.departed_s = now_s
            self._time(visit.departure_s or visit.arrival_s, now_s)
            self._world.book_stop(self._train, self.guide.stop)
        if section := self._head.section or left.section:
            run.passage.append((now_s, section))
        if self._head.section is None:
            run.left_by = self._head.enter
            self._finish(now_s, run.planned_exit_s)

    def _arrive(self, stop: Leg, now_s: float) -> None:
        guide, run = self.guide, self.runs[0]
        if (visit := self._reach(stop, now_s)) is None:
            return
        self._at, run.state, guide.waits = visit, "standing", True
        self._world.dwell(self._train, True)
        run.passage.append((now_s, stop.section or ""))
        service = guide.diagram[0]
        begins = guide.made == 1 and now_s == run.entered_s
        if not begins:
            self._time(visit.arrival_s, now_s)
        if guide.made == len(run.calls) and not run.exit:
            self._ready_s = now_s + _STABLED_AFTER_S
            self._finish(now_s, visit.arrival_s or run.planned_exit_s)
            self._world.book_stop(self._train, None)
            return
        turns = self._turn_if_booked(stop)
        least_s = 0 if begins else service.turnround_s if turns else service.dwell_s
        self._wait(visit, least_s, visit.arrival_s, now_s)

    def _hand_over(self, now_s: float) -> None:
        """Its number has ended: it takes the next, or goes out of use."""
        guide, old = self.guide, self.runs[0]
        if len(self.runs) == 1:
            if now_s >= self._ready_s:
                self._world.remove_train(self._train.name)
            return
        run, mark = self.runs[1], guide.marks[0] if guide.marks else None
        if run.number in self._world.trains:  # the instructor has used the name
            return
        del self.runs[0], guide.diagram[0], guide.marks[:1]
        self._world.renumber(self._train, run.number)
        self._regulator.journeys[run.number] = self._regulator.journeys.pop(old.number)
        guide.made, self._at = 1, (visit := run.calls[0])
        visit.used_track, visit.arrived_s = self._train.head.section, now_s
        run.state, run.entered_s = "standing", now_s
        run.passage.append((now_s, visit.used_track or ""))
        if len(run.calls) == 1 and not run.exit:
            self._finish(now_s, run.planned_exit_s)
            return
        turns = mark is not None and self._turn_if_booked(mark.leg)
        if not turns:
            guide.replan(self.journey)
        service = guide.diagram[0]
        least_s = service.turnround_s if turns else service.dwell_s
        self._wait(visit, least_s, old.calls[-1].arrival_s, old.left_s or now_s)

    def _turn_if_booked(self, stop: Leg) -> bool:
        way, train, journey = self.guide.way, self._train, self.journey
        if not way or len(way.laps) == 1 or way.laps[0].legs[-1] is not stop:
            return False
        if any(leg.section is None for leg, _ in train.legs) or train.halted:
            return False
        self._world.reverse_train(train.name)
        self._head, journey.granted = train.head, 0
        journey.plan([])
        journey.locate()
        self.guide.replan(journey)
        return True

    def _wait(self, visit: Visit, least_s: int, arrival_s: int | None, since_s: float) -> None:
        """A late train cuts its stop short, and none stays longer than it is booked to."""
        if arrival_s is not None and visit.departure_s is not None:
            least_s = min(least_s, visit.departure_s - arrival_s or self.guide.diagram[0].dwell_s)
        self._ready_s = max(since_s + least_s, visit.departure_s or -inf, arrival_s or -inf)
        self._world.book_stop(self._train, self.guide.stop)

    def _depart(self, visit: Visit, now_s: float) -> None:
        run = self.runs[0]
        visit.departed_s, self._at, self.guide.waits = now_s, None, False
        run.state, run.ready = "running", False
        run.passage.append((now_s, visit.used_track or ""))
        self._time(visit.departure_s, now_s)

    def _time(self, planned_s: int | None, now_s: float) -> None:
        if planned_s is not None:
            self._late_s = now_s - planned_s

    def _lateness_s(self, now_s: float) -> float:
        run = self.runs[0]
        if self._at and self._at.departure_s is not None:
            return max(now_s, self._ready_s) - self._at.departure_s
        times = (t for v in run.calls[self.guide.made :] for t in (v.arrival_s, v.departure_s))
        next_s = next((time_s for time_s in times if time_s is not None), run.planned_exit_s)
        return max(self._late_s, now_s - next_s)

    def _finish(self, now_s: float, planned_s: int) -> None:
        run = self.runs[0]
        run.state, run.left_s, run.signal, run.ready = "finished", now_s, None, False
        run.set_late(now_s - planned_s)

    def _gone(self, now_s: float) -> None:
        """Unless it has left as booked, what it had yet to run is cancelled."""
        for run in self.runs:
            if not run.is_over:
                run.state, run.left_s, run.signal, run.ready = "cancelled", now_s, None, False
        self.runs = []
