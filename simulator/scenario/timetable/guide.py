"""The way ahead of one timetabled train, kept up as it moves and as others send it elsewhere."""

from __future__ import annotations

from collections.abc import Container, Sequence

from simulator.field.network import Leg
from simulator.scenario.timetable.model import Service
from simulator.scenario.timetable.ways import Latitude, Mark, NoWay, Planner, Start, Way, aims_of
from simulator.scenario.traffic.journey import Journey
from simulator.scenario.traffic.routemap import Step

# How many of a diagram's trains are planned at once. Deadlock is looked for no further.
HORIZON = 4


class Guide:
    def __init__(self, planner: Planner, diagram: list[Service]) -> None:
        self.diagram = diagram  # from the present number on
        self.made = 0  # calls of that number
        self.waits = False  # it stands at a stop, and it is too soon for a route
        self.way: Way | None = None
        self.marks: list[Mark | None] = []  # for the calls that are left
        self._planner = planner
        self._lost_at: object = None

    def find(
        self,
        start: Start,
        latitude: Latitude,
        kept: Sequence[Step] = (),
        first: Sequence[Step] | None = None,
        barred: Container[Step] = (),
    ) -> Way | None:
        services = self.diagram[:HORIZON]
        aims, exit = aims_of(services)[self.made :], services[-1].exit
        try:
            return self._planner.plan(
                start,
                aims,
                exit,
                services[0].length_m,
                latitude,
                kept=kept,
                first=first,
                barred=barred,
            )
        except NoWay:
            return None

    def adopt(self, journey: Journey, way: Way | None) -> None:
        self.way, self.marks = way, list(way.marks) if way else []
        journey.plan(list(way.laps[0].steps) if way else journey.steps[: journey.granted])

    def replan(self, journey: Journey) -> None:
        """It keeps the routes that are set before it."""
        kept = journey.steps[: journey.granted]
        self.adopt(journey, self.find(start_of(journey), Latitude.ASTRAY, kept))

    def keep_up(self, journey: Journey) -> None:
        if journey.train.halted or self._holds_good(journey):
            return
        place = journey.train.head, journey.lead[-1], *journey.steps
        if self.way or place != self._lost_at:
            self._lost_at = place
            self.adopt(journey, self.find(start_of(journey), Latitude.ASTRAY, journey.steps))

    @property
    def stop(self) -> Leg | None:
        """Where it next stops, before it reverses."""
        calls = (call for service in self.diagram for call in service.calls)
        for _ in range(self.made):
            next(calls)
        stops = (m for m, call in zip(self.marks, calls, strict=False) if m and call.stops)
        return next((mark.leg for mark in stops if not mark.lap), None)

    @property
    def is_off_book(self) -> bool:
        aims = aims_of(self.diagram[:HORIZON])[self.made :]
        pairs = zip(self.marks, aims, strict=False)
        return any(not mark or mark.leg.section != aim.track for mark, aim in pairs)

    # What the regulator asks

    def way_on(
        self,
        journey: Journey,
        kept: Sequence[Step],
        *,
        first: Sequence[Step] | None = None,
        barred: Container[Step] = (),
        any_track: bool = False,
        sent: bool = False,
    ) -> list[Step]:
        latitude = Latitude.ASTRAY if sent else Latitude.BESIDE if any_track else Latitude.BOOKED
        way = self.find(start_of(journey), latitude, kept, first, barred)
        return list(way.laps[0].steps[len(kept) :]) if way else []

    def later(self, journey: Journey, steps: Sequence[Step]) -> list[Step]:
        way = self.way
        if steps and not (way and way.laps[0].steps[-1:] == (steps[-1],)):
            way = self.find(start_of(journey), Latitude.ASTRAY, steps)
        return [step for lap in way.laps[1:] for step in lap.steps] if way else []

    def holds_back(self, journey: Journey) -> bool:
        stop = journey.train.stop_leg
        granted = journey.steps[: journey.granted]
        return self.waits or stop in journey.lead or any(stop in step.legs for step in granted)

    def ends_here(self) -> bool:
        return self.way is not None

    def _holds_good(self, journey: Journey) -> bool:
        if self.way is None:
            return False
        planned, steps = self.way.laps[0].steps, tuple(journey.steps)
        if steps and planned[-len(steps) :] != steps:
            return False
        mark = next((mark for mark in self.marks if mark and not mark.lap), None)
        if mark and mark.leg not in journey.lead and not any(mark.leg in s.legs for s in steps):
            return False
        last = Way(self.way.laps[:1]).last_leg
        return bool(steps) or last in journey.lead or journey.lead[0].section is None


def start_of(journey: Journey) -> Start:
    body = tuple(leg for leg, _ in reversed(journey.train.legs))[:-1]
    return Start(body, tuple(journey.lead), journey.signal)
