"""Lets a train in when it is due, the line is free, and there is a way through for it."""

from __future__ import annotations

from interlocking.station.plan import cycles
from simulator.field.trains import Train
from simulator.field.world import Refused, World
from simulator.scenario.timetable.guide import Guide
from simulator.scenario.timetable.ways import Latitude, Start, Way, start_at
from simulator.scenario.traffic import Traffic
from simulator.scenario.traffic.journey import Journey

_ANSWER = cycles(5)  # for a single line to be given
_LEFT_FREE_S = 5  # between trains, so that a departure can take a single line first
_OTHER_TRACK_AFTER_S = 120


class Entries:
    def __init__(self, world: World, traffic: Traffic) -> None:
        self._world, self._traffic = world, traffic
        # By single line: the train that is offered, and until when; or the one that has been sent.
        self._offers: dict[str, tuple[Guide, int] | Train] = {}

    @property
    def has_offers(self) -> bool:
        return bool(self._offers)

    def withdraw(self) -> None:
        """An offer ends when its train is on the line's section, or will not be sent."""
        for end, offer in tuple(self._offers.items()):
            if isinstance(offer, Train):
                stands = bool(offer.legs) and not offer.sections
            else:
                stands = self._world.ticks < offer[1]
            if not stands:
                self._world.set_offer(end, False)
                del self._offers[end]

    def admit(self, guide: Guide, waited_s: float) -> Journey | None:
        world, service = self._world, guide.diagram[0]
        entry = service.entry or ""
        offer = self._offers.get(entry)
        is_offered = isinstance(offer, tuple) and offer[0] is guide
        single = entry in world.offering
        if service.number in world.trains:
            return None
        if single and not (world.line_given[entry] if is_offered else self._may_offer(entry)):
            return None
        try:
            start = start_at(self._traffic.routes, entry, service.length_m)
            if (way := self._way(guide, start, waited_s)) is None:
                return None
            if single and not is_offered:
                self._offers[entry] = guide, world.ticks + _ANSWER
                world.set_offer(entry, True)
                return None
            put = world.add_train if entry in world.station.ends else world.stand_train
            put(service.number, entry, service.length_m, service.speed_kmh)
        except Refused:
            return None  # there is no room yet
        journey = Journey(world.trains[service.number], self._traffic.routes, booking=guide)
        guide.adopt(journey, way)
        journey.locate()
        self._traffic.regulator.journeys[service.number] = journey
        if single:
            self._offers[entry] = journey.train
        return journey

    def _may_offer(self, end: str) -> bool:
        world = self._world
        free = cycles(world.station.timings.settle_s + _LEFT_FREE_S)
        taken = world.offering[end] or world.line_given[end]
        return not taken and world.clear_for(world.station.joints[end][0].section, free)

    def _way(self, guide: Guide, start: Start, waited_s: float) -> Way | None:
        traffic, length_m = self._traffic, guide.diagram[0].length_m
        legs = (*start.body, *start.lead)
        if not start.signal or not traffic.offers.has_room(legs, start.signal):
            return None
        from_line = legs[0].section is None
        body, lead = (legs[:1], legs[1:]) if from_line else (legs, ())
        way = guide.find(start, Latitude.BOOKED) or guide.find(start, Latitude.BESIDE)
        for _ in range(2):
            if way is None:
                return None
            steps = [step for lap in way.laps for step in lap.steps]
            course = traffic.routes.course(body, lead, steps, length_m)._replace(made=1)
            if traffic.regulator.allows("", course, thorough=True):
                return way
            if waited_s < _OTHER_TRACK_AFTER_S:
                return None
            marked = {mark.leg for mark in way.marks if mark}
            claims = traffic.regulator.claims()
            taken = {s for s in steps if s.legs[-1] in marked and s.ground & claims}
            way = guide.find(start, Latitude.BESIDE, barred=taken) if taken else None
        return None
