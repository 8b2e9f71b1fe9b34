"""Makes up new trains, and lets one in when there is a way through for it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from random import Random

from interlocking.station.plan import cycles
from simulator.field.network import KMH, Leg
from simulator.field.refusal import Refused
from simulator.field.trains import Train
from simulator.field.world import World
from simulator.scenario.traffic.journey import Journey
from simulator.scenario.traffic.origins import SHORTEST_TRAIN_M, Origin
from simulator.scenario.traffic.regulator import Regulator
from simulator.scenario.traffic.routemap import RouteMap, Step
from simulator.scenario.traffic.signaller import Signaller

_LENGTHS_M = (60, 80, 120, 160, 200, 250, 320, 450, 600)
_FIRST_NUMBER = 2001
_HEADWAY_S = (20, 70)
_RETRY_S = 4
_STOP_CHANCE = 0.35
_PATIENCE_S = 180  # no new train crosses the way of one that has waited so long
_TRIES = 4
# On a long line, short journeys are preferred until some trains are near their ends.
_SHORT_RUNS = 2
_SHORT_RUN_S = 480
# On a single line
_ANSWER_S = 5  # for the line to be given
_LEFT_FREE_S = 10  # between trains, so that a departure can take the line first
_LEFT_FREE_BY_HAND_S = 60  # the same, if a person has a train to send


@dataclass
class _Offer:
    """A train that the neighbour offers over a single line."""

    origin: Origin
    steps: list[Step]
    length_m: float
    until_tick: int
    train: Train | None = None  # once it has been sent


class Offers:
    def __init__(
        self,
        world: World,
        routes: RouteMap,
        origins: list[Origin],
        regulator: Regulator,
        signaller: Signaller,
        rng: Random,
    ) -> None:
        self.count = 0
        self._world = world
        self._routes = routes
        self._origins = origins
        self._regulator = regulator
        self._signaller = signaller
        self._rng = rng
        buffers = sum(not origin.is_line for origin in origins)
        self._weights = [3.0 if origin.is_line else min(1.0, 4 / buffers) for origin in origins]
        self._capacity = min(3 + len(world.station.signals) // 8, 16)
        self._due_tick = 0
        self._number = _FIRST_NUMBER
        self._offers: dict[str, _Offer] = {}  # by line end

    def offer(self, *, routed: bool) -> None:
        world = self._world
        if self._signaller.busy:
            return
        for end, offer in self._offers.items():
            if offer.train is None and world.line_given[end]:
                offer.until_tick = 0
                if self._has_way(offer.origin, offer.steps, offer.length_m):
                    offer.train = self._send(offer.origin, offer.steps, offer.length_m, routed)
                return
        if world.ticks < self._due_tick or not self._origins:
            return
        self._due_tick = world.ticks + cycles(_RETRY_S)
        if sum(train.driver for train in world.trains.values()) >= self._capacity:
            return
        drawn = [self._draw() for _ in range(_TRIES)]
        journeys = self._regulator.journeys.values()
        if sum(_run_time_s(journey.steps) <= _SHORT_RUN_S for journey in journeys) < _SHORT_RUNS:
            drawn += [self._draw() for _ in range(3 * _TRIES)]
            drawn.sort(key=lambda draw: max(_run_time_s(draw[1]), _SHORT_RUN_S))
        for origin, steps in drawn[:_TRIES]:
            if not steps or (origin.end in world.offering and not self._may_offer(origin.end)):
                continue
            length_m = self._length_m(origin, steps)
            if not self._has_way(origin, steps, length_m):
                continue
            if origin.end in world.offering:
                self._due_tick = world.ticks + cycles(_ANSWER_S + _RETRY_S)
                until_tick = world.ticks + cycles(_ANSWER_S)
                self._offers[origin.end] = _Offer(origin, steps, length_m, until_tick)
                world.set_offer(origin.end, True)
                return
            if self._send(origin, steps, length_m, routed):
                return

    def withdraw(self, *, going_on: bool) -> None:
        """An offer ends when its train is on the line's section, or will not be sent."""
        world = self._world
        for end, offer in tuple(self._offers.items()):
            if offer.train:
                stands = bool(offer.train.legs) and not offer.train.sections
            else:
                stands = going_on and world.ticks < offer.until_tick
            if not stands:
                world.set_offer(end, False)
                del self._offers[end]

    def stops(self, steps: list[Step], length_m: float) -> set[str]:
        """Some of the station tracks on the way."""
        return {
            after.entry
            for step, after in pairwise(steps)
            if step.points and after.points and step.berth_m >= length_m and not after.automatic
            if self._rng.random() < _STOP_CHANCE
        }

    def has_room(self, lead: Sequence[Leg], signal: str) -> bool:
        """A new train may have the track up to its first signal."""
        world = self._world
        # Where the first signal stands at the very end, a departure shows only beyond it.
        sections = tuple(leg.section for leg in lead if leg.section is not None)
        sections = sections or (world.station.signals[signal].into,)
        return (
            not self._routes.needs(lead) & self._regulator.claims()
            and all(world.railway.lies_for(leg) for leg in lead)
            and self._signaller.confirms(lambda: self._signaller.can_receive(sections))
        )

    def _draw(self) -> tuple[Origin, list[Step]]:
        origin = self._rng.choices(self._origins, self._weights)[0]
        return origin, self._regulator.itinerary(origin.signal, SHORTEST_TRAIN_M)

    def _may_offer(self, end: str) -> bool:
        world, journeys = self._world, self._regulator.journeys.values()
        if world.offering[end] or world.line_given[end]:
            return False
        usable_from = self._routes.usable_from
        ready = (usable_from[j.signal] for j in journeys if j.signal and not j.routed)
        by_hand = any(step.exit == end for steps in ready for step in steps)
        free_s = world.station.timings.settle_s + (
            _LEFT_FREE_BY_HAND_S if by_hand else _LEFT_FREE_S
        )
        return world.clear_for(world.station.joints[end][0].section, cycles(free_s))

    def _has_way(self, origin: Origin, steps: list[Step], length_m: float) -> bool:
        regulator, routes = self._regulator, self._routes
        body, lead = (origin.lead[:1], origin.lead[1:]) if origin.is_line else (origin.lead[1:], ())
        course = routes.course(body, lead, steps, length_m)._replace(made=1)
        waiting = [j for j in regulator.journeys.values() if j.routed and j.waited_s > _PATIENCE_S]
        return not (
            routes.needs(origin.lead) & regulator.claims()
            or not self._signaller.barred.isdisjoint(steps)
            or any(j.steps[0].excludes(step) for j in waiting if j.steps for step in steps)
            or not regulator.allows("", course)
            or not self.has_room(origin.lead, origin.signal)
        )

    def _send(
        self, origin: Origin, steps: list[Step], length_m: float, routed: bool
    ) -> Train | None:
        world = self._world
        while (name := str(self._number)) in world.trains:
            self._number += 1
        fastest_kmh = max(leg.limit_mps for step in steps for leg in step.legs) / KMH
        speed_kmh = min(max(round(fastest_kmh * self._rng.uniform(0.75, 1), -1), 20), 160)
        try:
            world.add_train(name, origin.end, length_m, speed_kmh)
        except Refused:
            return None  # the next offer is a few seconds away
        self._number += 1
        self.count += 1
        self._due_tick = world.ticks + cycles(self._rng.uniform(*_HEADWAY_S))
        journey = Journey(
            world.trains[name], self._routes, managed=True, routed=routed, steps=steps
        )
        journey.stops = self.stops(steps, length_m)
        journey.locate()
        self._regulator.journeys[name] = journey
        return journey.train

    def _length_m(self, origin: Origin, steps: list[Step]) -> float:
        """A length that fits wherever the train can stand clear of points."""
        lines = self._world.station.line_ends
        berths = [s.berth_m for s in steps[:-1] if s.points and s.berth_m >= _LENGTHS_M[0]]
        berths += [step.berth_m for step in steps if step.turn_at]
        berths += [self._routes.inside_m(step.entry) for step in steps[1:] if step.swings]
        if steps[-1].exit not in lines:
            berths.append(steps[-1].berth_m)
        room_m = min(origin.room_m, *berths) if berths else origin.room_m
        fitting = [length_m for length_m in _LENGTHS_M if length_m <= room_m]
        return self._rng.choice(fitting[-6:]) if fitting else max(int(room_m), SHORTEST_TRAIN_M)


def _run_time_s(steps: list[Step]) -> float:
    # Trains average about two thirds of the limit, and shunt at 7 m/s.
    return sum(
        leg.length_m / (min(leg.limit_mps, 7.0) if step.kind == "shunt" else leg.limit_mps * 2 / 3)
        for step in steps
        for leg in step.legs
    )
