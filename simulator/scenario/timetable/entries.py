"""Lets a train in when it is due, the line is free, and there is a way through for it."""

from __future__ import annotations

from interlocking.station.plan import cycles
from simulator.field.refusal import Refused
from simulator.field.trains import Train
from simulator.field.world import World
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
        self._ways: dict[Guide, dict[tuple[Start, Latitude], list[Way]]] = {}  # of those who wait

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
        del self._ways[guide]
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
        latitude = Latitude.BESIDE if waited_s >= _OTHER_TRACK_AFTER_S else Latitude.BOOKED
        known = self._ways.setdefault(guide, {})
        if (start, latitude) not in known:
            known[start, latitude] = _choices(guide, start, latitude)
        for way in known[start, latitude]:
            steps = [step for lap in way.laps for step in lap.steps]
            course = traffic.routes.course(body, lead, steps, length_m)._replace(made=1)
            if traffic.regulator.allows("", course, thorough=True):
                return way
        return None


def _choices(guide: Guide, start: Start, latitude: Latitude) -> list[Way]:
    """The best way, and then the best without each of its routes over points."""
    if (best := guide.find(start, latitude)) is None:
        return []
    doubtful = (step for step in best.laps[0].steps if step.points)
    others = (guide.find(start, latitude, barred=(step,)) for step in doubtful)
    return sorted(dict.fromkeys(filter(None, (best, *others))), key=lambda way: way.cost_m)
