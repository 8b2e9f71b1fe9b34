"""One train's journey: where it is, where it means to go, and how much of the way is set."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from simulator.field.driver import is_limit_of_shunt
from simulator.field.network import Leg
from simulator.field.trains import Authority, Train, braking_distance_m
from simulator.scenario.traffic.deadlock import Course
from simulator.scenario.traffic.routemap import RouteMap, Step

_IN_A_ROUTE = (Authority.MAIN, Authority.SHUNT)


class Booking(Protocol):
    """What a timetable has to say about a journey, whose steps end where the train reverses."""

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
        """The steps after those kept. If it was `sent` that way, it makes the best of it."""

    def later(self, journey: Journey, steps: Sequence[Step]) -> list[Step]:
        """What it will run once it has reversed at the end of these steps."""

    def holds_back(self, journey: Journey) -> bool:
        """It has a stop to make, or to finish, before it needs another route."""

    def ends_here(self) -> bool:
        """It means to go no further than its steps."""


@dataclass(eq=False)
class Journey:
    train: Train
    routes: RouteMap
    managed: bool = False  # traffic may turn the train or take it off
    routed: bool = False  # traffic sets its routes
    booking: Booking | None = None
    steps: list[Step] = field(default_factory=list)  # the first starts at `signal`
    granted: int = 0  # how many of them are set
    stops: set[str] = field(default_factory=set)  # signals at which it has yet to call
    signal: str | None = None  # the next one that it has to obey
    lead: list[Leg] = field(default_factory=list)  # from the head's leg to that signal
    signal_m: float = 0.0  # where the lead ends, on the train's own scale
    queued: bool = False  # another train stands between it and the signal
    turning: bool = False  # it is bound for a limit of shunt, and `steps` lead back from there
    arrived: bool = False
    ready_tick: int = 0  # nothing is done for it before then
    rethink_tick: int = 0
    waited_s: int = 0  # at rest, for any reason
    hindered_s: int = 0  # at rest, and not just for its turn among the trains
    _place: tuple[Leg, Leg, float] | None = None
    _course: Course | None = None

    @property
    def next_step(self) -> Step | None:
        return self.steps[self.granted] if self.granted < len(self.steps) else None

    def locate(self) -> list[Step]:
        """Catch up with the train. Returns the steps that it has left behind."""
        train = self.train
        place = train.head, train.legs[-1][0], train.length_m
        # Only in a route are the blades ahead sure to stay as they are.
        if place != self._place or train.authority not in _IN_A_ROUTE:
            before = self._place, self.lead
            self._place = place
            self._find_signal()
            if before != (place, self.lead):
                self._course = None
        self.queued = any(self.ahead())
        self.turning &= self.signal is None and not train.halted
        if not self.steps or self.steps[0].entry == self.signal or self.turning:
            return []
        entries = [step.entry for step in self.steps]
        done = entries.index(self.signal) if self.signal in entries else len(entries)
        if self.signal is None and not train.halted and 0 < self.granted < len(entries):
            self.turning = self.steps[self.granted - 1].turn_at is not None
            done = self.granted if self.turning else done
        passed = self.steps[: min(done, self.granted)]
        self.granted = max(self.granted - done, 0)
        self.plan(self.steps[done:])
        return passed

    def ahead(self) -> Iterator[Train]:
        """The trains and vehicles between it and its signal."""
        train, on_piece = self.train, self.routes.railway.on_piece
        for leg in self.lead:
            for other in on_piece[leg.piece]:
                if other is not train and (leg is not train.head or _is_ahead(other, train)):
                    yield other

    def time_to_brake_s(self, beyond: int) -> float:
        """The least time until it has to brake for the signal so many steps beyond the next."""
        train = self.train
        legs = [*self.lead, *(leg for step in self.steps[:beyond] for leg in step.legs)]
        left_m = self.signal_m - train.head_m + sum(step.length_m for step in self.steps[:beyond])
        back_m = time_s = 0.0
        for leg in reversed(legs):
            speed_mps = min(leg.limit_mps, train.top_speed_mps)
            far_m = min(back_m + leg.length_m, left_m)
            if (free_m := far_m - max(back_m, braking_distance_m(speed_mps))) > 0:
                time_s += free_m / speed_mps
            back_m = far_m
        return time_s

    def plan(self, steps: list[Step]) -> None:
        self.steps, self._course = steps, None

    def course(self, steps: list[Step] | None = None, more: int = 0) -> Course:
        """As things stand, or with other steps, or with `more` of them granted."""
        if steps is not None:
            course = self._course_for(steps)
        else:
            course = self._course = self._course or self._course_for(self.steps)
        waits_here = self.queued or (self.train.berthed and not self.granted + more)
        return course._replace(made=0 if waits_here else 1 + self.granted + more)

    def claims(self) -> int:
        """All that it stands on, or may run over as things are set."""
        needs, stands, _ = self.course()
        mask = stands[0] | needs[0]
        for step in self.steps[: self.granted]:
            mask |= step.needs | step.shares
        return mask

    def _course_for(self, steps: list[Step]) -> Course:
        body = [leg for leg, _ in reversed(self.train.legs)]
        if self.booking:
            steps = [*steps, *self.booking.later(self, steps)]
        return self.routes.course(body, self.lead[1:], steps, self.train.length_m)

    def _find_signal(self) -> None:
        train, railway = self.train, self.routes.railway
        self.signal, self.lead, self.signal_m = None, [], train.legs[0][1]
        for leg in railway.onward_from(train.head):
            self.lead.append(leg)
            self.signal_m += leg.length_m
            if train.halted:
                return
            if leg.signal and (leg.signal.is_main or train.authority.heeds_shunt_signals):
                self.signal = leg.signal.name
                return
            if train.authority.shunts and is_limit_of_shunt(railway, leg):
                return


def _is_ahead(other: Train, train: Train) -> bool:
    return other.stretch(train.head)[1] > train.stretch(train.head)[1]
