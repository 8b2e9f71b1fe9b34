"""Finds the trains that will not go on unless somebody helps them.

It only watches. A deadlock is found from where the trains stand, and a very long wait from the
clock, so that neither rests on the opinion of the regulator that let it happen.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

from interlocking.errors import some
from interlocking.station.plan import CYCLE_MS, cycles
from simulator.field.trains import Train
from simulator.field.world import World
from simulator.scenario.traffic.journey import Journey
from simulator.scenario.traffic.regulator import Regulator
from simulator.scenario.traffic.routemap import RouteMap, Step

DEADLOCK_S = 120
HINDERED_S = 300  # for anything but its turn among the trains
WAIT_S = 1800  # for any reason

_GLANCE = cycles(1)
_LOOK_S = 10
_ABANDONED_KEPT = 50

Cause = Literal["deadlock", "behind", "halted", "hindered", "waiting", "outside", "abandoned"]


class Stuck(NamedTuple):
    train: str
    cause: Cause
    place: str
    sections: tuple[str, ...]
    signal: str | None
    since_tick: int
    waits_for: str


class Outside(NamedTuple):
    """The first timetabled train that waits at an entry."""

    train: str
    entry: str
    waited_s: float


class StuckTrains:
    def __init__(self, world: World, routes: RouteMap, regulator: Regulator) -> None:
        self._world, self._routes, self._regulator = world, routes, regulator
        self._since: dict[Train, int] = {}  # at rest, though neither told nor booked to be
        # How long each has waited for more than its turn, and for what.
        self._hindered: dict[Train, tuple[int, str]] = {}
        self._standing: dict[Train, Stuck] = {}
        self._outside: list[Stuck] = []
        self._abandoned = deque[Stuck](maxlen=_ABANDONED_KEPT)

    def view(self) -> list[dict[str, Any]]:
        standing = (one for train, one in self._standing.items() if _stands(train))
        shown = []
        for one in (*self._abandoned, *standing, *self._outside):
            fields = one._asdict()
            ago_s = (self._world.ticks - fields.pop("since_tick")) * CYCLE_MS // 1000
            shown.append(fields | {"sections": list(one.sections), "stopped_ago_s": ago_s})
        return shown

    def tick(self) -> None:
        now = self._world.ticks
        if now % _GLANCE:
            return
        standing = filter(_stands, self._world.trains.values())
        self._since = {train: self._since.get(train, now) for train in standing}
        if not now % cycles(_LOOK_S):
            self._look()

    def see_outside(self, waiting: Iterable[Outside]) -> None:
        """Without route setting, it is the dispatcher who makes room for them."""
        now, room = self._world.ticks, "room to enter, and a way through without deadlock"
        self._outside = [
            Stuck(train, "outside", f"outside {entry}", (), None, now - cycles(waited_s), room)
            for train, entry, waited_s in waiting
            if waited_s >= WAIT_S and self._regulator.ars
        ]

    def abandon(self, journey: Journey, waits_for: str = "") -> None:
        """Traffic is about to take the train off."""
        standing = self._standing.get(journey.train)
        waits_for = waits_for or (standing.waits_for if standing else "")
        self._abandoned.append(self._record(journey, "abandoned", waits_for))

    def _look(self) -> None:
        journeys = [self._journey(t) for t in self._since if self._has_stood(t, DEADLOCK_S)]
        self._hindered = {j.train: self._hindrance(j) for j in journeys}
        rivals = {j.train: list(self._rivals(j, journeys)) for j in journeys}
        found = {j.train: self._record(j, cause) for j in journeys if (cause := self._cause(j))}
        deadlocked = _shut_in(rivals, set())
        blocked = _shut_in(rivals, set(found))
        for journey in journeys:
            if (train := journey.train) in deadlocked or train in blocked - found.keys():
                names = sorted({other.name for way in rivals[train] for other in way & blocked})
                text = f"train{'s' * (len(names) > 1)} {some(names)} to move"
                found[train] = self._record(
                    journey, "deadlock" if train in deadlocked else "behind", text
                )
        self._standing = {train: found[train] for train in self._since if train in found}

    def _journey(self, train: Train) -> Journey:
        journey = self._regulator.journeys.get(train.name)
        if journey is None or journey.train is not train:
            journey = Journey(train, self._routes)
            journey.locate()
        return journey

    def _has_stood(self, train: Train, seconds: int) -> bool:
        return self._world.ticks - self._since[train] >= cycles(seconds)

    def _is_routed(self, journey: Journey) -> bool:
        """Its next route is not left to a person, who may take as long as they like."""
        ars, signal = self._regulator.ars, journey.signal
        return journey.routed and (not journey.booking or signal is None or signal in ars)

    def _hindrance(self, journey: Journey) -> tuple[int, str]:
        """The times add up, since other trains may pass by while it waits for something else."""
        before = self._hindered.get(journey.train)
        if not self._is_routed(journey):
            return 0, ""
        if self._regulator.awaits_turn(journey):
            return before or (0, "")
        return before[0] + _LOOK_S if before else DEADLOCK_S, self._regulator.waits_for(journey)

    def _cause(self, journey: Journey) -> Cause | None:
        train = journey.train
        if train.halted:
            return "halted"
        if self._hindered[train][0] >= HINDERED_S:
            return "hindered"
        return "waiting" if self._is_routed(journey) and self._has_stood(train, WAIT_S) else None

    def _rivals(self, journey: Journey, standing: list[Journey]) -> Iterator[set[Train]]:
        """For each way on that the train has, the standing trains that are in it."""
        if journey.queued:
            yield set(journey.ahead())
            return
        for step in self._ways_on(journey):
            yield {
                other.train
                for other in standing
                if other is not journey
                and self._routes.stood_on(other.train) & (step.ground | step.against)
            }

    def _ways_on(self, journey: Journey) -> list[Step]:
        if journey.signal is None or journey.train.halted:
            return []
        # By then, route setting has had its time to think of another way.
        if self._is_routed(journey) and self._has_stood(journey.train, HINDERED_S):
            return journey.steps[:1]
        steps = self._routes.usable_from[journey.signal]
        return [step for step in steps if step.kind == "train"] or steps

    def _record(self, journey: Journey, cause: Cause, waits_for: str = "") -> Stuck:
        train, signal = journey.train, journey.signal
        place = f"on {train.sections[0]}" if train.sections else "outside the station"
        if signal:
            place += f" {'behind' if journey.queued else 'at'} signal {signal}"
        since = self._since.get(train, self._world.ticks)
        _, hindrance = self._hindered.get(train, (0, ""))
        waits_for = waits_for or hindrance or self._regulator.waits_for(journey)
        return Stuck(train.name, cause, place, tuple(train.sections), signal, since, waits_for)


def _stands(train: Train) -> bool:
    if not train.legs or not train.driver:
        return False
    return not (train.speed_mps or train.dwelling or train.under_orders)


def _shut_in(rivals: dict[Train, list[set[Train]]], stuck: set[Train]) -> set[Train]:
    """The largest set, with these in it, in which all the ways of each are taken by others."""
    shut = stuck | {train for train, ways in rivals.items() if ways}
    while free := {t for t in shut - stuck if not all(way & shut for way in rivals[t])}:
        shut -= free
    return shut
