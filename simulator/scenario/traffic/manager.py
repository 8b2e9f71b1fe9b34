"""Automatic traffic from one second to the next: trains come, run, turn and go."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random
from typing import Any, Protocol

from interlocking.station.plan import cycles
from interlocking.station.table import ControlTable
from simulator.field.trains import Authority
from simulator.field.world import World
from simulator.scenario.traffic.journey import Journey
from simulator.scenario.traffic.offers import Offers
from simulator.scenario.traffic.origins import find_origins
from simulator.scenario.traffic.regulator import Regulator
from simulator.scenario.traffic.routemap import RouteMap
from simulator.scenario.traffic.signaller import Dispatcher, Signaller
from simulator.scenario.traffic.stuck import HINDERED_S, WAIT_S, Outside, StuckTrains

MODES = ("auto", "manual", "off")

_ROUND = cycles(1)
_DWELL_S = (20, 45)
_TURN_CHANCE = 0.7
_TURN_TRIES = 4
_CHECK_S = 10  # how often to ask why a train is waiting
# When a train is given up.
_HALTED_LIMIT_S = 60
_HINDERED_LIMIT_S = HINDERED_S
_WAIT_LIMIT_S = WAIT_S


class Timetabled(Protocol):
    """A timetable's part in each round."""

    @property
    def has_work(self) -> bool: ...

    def tend(self) -> None: ...

    def admit(self) -> list[Outside]:
        """Gives the trains that are next at each entry, and could not be let in."""


class Traffic:
    def __init__(
        self, world: World, table: ControlTable, dispatcher: Dispatcher, seed: int = 0
    ) -> None:
        self._world = world
        self._mode = "off"
        self._rng = rng = Random(seed)
        self.routes = routes = RouteMap(world.railway, table)
        origins, no_exit = find_origins(routes)
        self._signaller = Signaller(world, routes, dispatcher)
        self.regulator = Regulator(world, routes, self._signaller, rng, no_exit)
        self.offers = Offers(world, routes, origins, self.regulator, self._signaller, rng)
        self.stuck = StuckTrains(world, routes, self.regulator)
        self._journeys = self.regulator.journeys
        self.timetable: Timetabled | None = None
        self._handed: frozenset[str] = frozenset()
        self._round_tick = 0
        self._counts = dict.fromkeys(("completed", "reversed", "withdrawn", "abandoned"), 0)
        self._longest_wait_s = 0

    @property
    def mode(self) -> str:
        return self._mode

    @mode.setter
    def mode(self, mode: str) -> None:
        if mode not in MODES:
            raise ValueError(f"traffic is one of {', '.join(MODES)}, not '{mode}'")
        self._mode = mode
        if mode == "manual":
            self._signaller.hand_over(but=self._handed)
            for journey in self._journeys.values():
                journey.routed = False
        self._share_signals()

    def hand(self, signals: Iterable[str], automatic: bool) -> None:
        """Gives signals to automatic route setting, or takes them back with their routes."""
        named = frozenset(signals)
        self._handed = self._handed | named if automatic else self._handed - named
        self._share_signals()
        if not automatic:
            self._signaller.hand_over(but=self._world.signals.keys() - named)

    def _share_signals(self) -> None:
        everything = self._mode == "auto"
        self.regulator.ars = frozenset(self._world.signals) if everything else self._handed

    def summary(self) -> dict[str, Any]:
        return {
            "mode": self._mode,
            "offered": self.offers.count,
            "running": sum(journey.managed for journey in self._journeys.values()),
            **self._counts,
            "longest_wait_s": self._longest_wait_s,
            "commands": self._signaller.commands,
            "refusals": self._signaller.refusals,
        }

    def tick(self) -> None:
        signaller = self._signaller
        self.stuck.tick()
        if not signaller.ready() or self._world.ticks < self._round_tick:
            return
        self._round_tick = self._world.ticks + _ROUND
        self.offers.withdraw(going_on=self._mode != "off")
        managing = any(journey.managed for journey in self._journeys.values())
        timetable = self.timetable if self.timetable and self.timetable.has_work else None
        if self._mode == "off" and not managing and not timetable and not signaller.has_charges:
            self._journeys.clear()
            self.stuck.see_outside(())
            return
        self._take_stock()
        for journey in self._journeys.values():
            self.regulator.follow(journey)
        if timetable:
            timetable.tend()
            self._take_stock()
        for journey in tuple(self._journeys.values()):
            if journey.train.speed_mps:
                journey.waited_s, journey.hindered_s, journey.arrived = 0, 0, False
            elif journey.managed:
                self._tend(journey)
            elif journey.booking and journey.next_step and not journey.train.dwelling:
                self._count_wait(journey)
        self.regulator.route_trains()
        signaller.clear_up()
        self.stuck.see_outside(timetable.admit() if timetable else ())
        if self._mode != "off":
            self.offers.offer(routed=self._mode == "auto")

    def _take_stock(self) -> None:
        """Trains may have left, and the instructor may have added or removed some."""
        trains = self._world.trains
        for name, journey in tuple(self._journeys.items()):
            if trains.get(name) is not journey.train:
                del self._journeys[name]
                self._counts["completed"] += journey.managed and journey.train.left_by is not None
        for name, train in trains.items():
            if not train.driver:
                continue
            if name not in self._journeys:
                self._journeys[name] = Journey(train, self.routes)
            journey = self._journeys[name]
            if journey.booking:
                journey.routed = bool(self.regulator.ars)
            elif self._mode == "auto":
                journey.managed = journey.routed = True

    def _tend(self, journey: Journey) -> None:
        """A train is at rest."""
        train, now = journey.train, self._world.ticks
        if now < journey.ready_tick or train.under_orders:
            return
        if train.halted:
            journey.hindered_s += 1
            if journey.hindered_s > _HALTED_LIMIT_S:
                self._take_off(journey, "abandoned")
        elif journey.turning and not journey.queued:
            self._world.reverse_train(train.name)
            self._counts["reversed"] += 1
            journey.locate()
            self._dwell(journey)
        elif journey.arrived:
            self._turn_or_withdraw(journey)
        elif not journey.steps and journey.lead[-1].section is not None:
            journey.arrived = True
            self._counts["completed"] += self._is_at_destination(journey)
            self._dwell(journey)
        elif journey.signal in journey.stops and not journey.queued:
            journey.stops.discard(journey.signal)
            self._dwell(journey)
        elif self._count_wait(journey) and (
            journey.hindered_s > _HINDERED_LIMIT_S or journey.waited_s > _WAIT_LIMIT_S
        ):
            self._take_off(journey, "abandoned")

    def _count_wait(self, journey: Journey) -> bool:
        """Whether this second counts."""
        if not journey.routed or not self._signaller.picture:
            return False
        journey.waited_s += 1
        if journey.waited_s % _CHECK_S == 0 and not self.regulator.awaits_turn(journey):
            journey.hindered_s += _CHECK_S
        self._longest_wait_s = max(self._longest_wait_s, journey.waited_s)
        return True

    def _is_at_destination(self, journey: Journey) -> bool:
        """It has run under signals to a buffer, or to a signal from which no route leads."""
        signal = journey.signal
        way_on = self.routes.usable_from[signal] if signal else journey.lead[-1].onward
        return not way_on and journey.train.authority is not Authority.SIGHT

    def _dwell(self, journey: Journey) -> None:
        journey.ready_tick = self._world.ticks + cycles(self._rng.uniform(*_DWELL_S))

    def _turn_or_withdraw(self, journey: Journey) -> None:
        done = self._is_at_destination(journey)
        wanted = not done or (self._mode != "off" and self._rng.random() < _TURN_CHANCE)
        if wanted and self._turn(journey):
            self._counts["reversed"] += 1
        elif done:
            self._take_off(journey, "withdrawn")
        else:
            self._take_off(journey, "abandoned", "a way on or back, and it has neither")

    def _turn(self, old: Journey) -> bool:
        """Start a train back the way it came, if it stands behind a signal and has a way out."""
        train, regulator = old.train, self.regulator
        if any(leg.section is None for leg, _ in train.legs) or train.berthed:
            return False
        self._world.reverse_train(train.name)
        journey = Journey(train, self.routes, managed=True, routed=old.routed)
        journey.locate()
        sections = tuple(leg.section or "" for leg in journey.lead)
        if journey.queued or not all(s and self._world.station.is_plain(s) for s in sections):
            return False
        for _ in range(_TURN_TRIES):
            journey.plan(regulator.itinerary(journey.signal, train.length_m))
            if journey.steps and (not old.routed or regulator.allows(journey, journey.course())):
                journey.stops = self.offers.stops(journey.steps, train.length_m)
                self._journeys[train.name] = journey
                return True
        return False

    def _take_off(self, journey: Journey, count: str, waits_for: str = "") -> None:
        if count == "abandoned":
            self.stuck.abandon(journey, waits_for)
        self._world.remove_train(journey.train.name)
        del self._journeys[journey.train.name]
        self._counts[count] += 1
