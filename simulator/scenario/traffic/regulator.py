"""Decides which train gets which route, and when."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from random import Random

from interlocking.station.plan import cycles
from simulator.field.world import World
from simulator.scenario.traffic.deadlock import Course, stuck
from simulator.scenario.traffic.journey import Journey
from simulator.scenario.traffic.routemap import RouteMap, Step
from simulator.scenario.traffic.signaller import Signaller

_LEAD_TIME_S = 30  # to set a route and throw its points before the driver would brake
_COURTESY = cycles(30)  # after someone has taken a route away from a train
_RETHINK = cycles(8)
_PRIORITY_AFTER_S = 60
_ANY_WAY_AFTER_S = 60  # a hindered train then goes wherever it can
_OTHER_TRACK_AFTER_S = 120  # a timetabled train waits so long for its booked track
_LINE_WEIGHT = 5.0  # against 2 for all the buffers together
_TURN_WEIGHT = 0.15  # for each reversal on the way


class Regulator:
    def __init__(
        self, world: World, routes: RouteMap, signaller: Signaller, rng: Random, no_exit: set[str]
    ) -> None:
        self.journeys: dict[str, Journey] = {}
        # The signals that automatic route setting works for timetabled trains.
        self.ars: frozenset[str] = frozenset()
        self._world = world
        self._routes = routes
        self._signaller = signaller
        self._rng = rng
        self._no_exit = no_exit
        self._passed_over: list[Journey] = []

    @property
    def barred(self) -> frozenset[Step]:
        return self._signaller.barred

    def works(self, journey: Journey, step: Step) -> bool:
        """The route is not the dispatcher's to set for this train."""
        return journey.routed and (not journey.booking or step.entry in self.ars)

    def itinerary(
        self,
        signal: str | None,
        length_m: float,
        destination: str | None = None,
        first: Sequence[Step] | None = None,
        *,
        insist: bool = False,
    ) -> list[Step]:
        """A way to the destination, or else, unless it insists, to another that suits the train."""
        if signal is None:
            return []
        barred = self._signaller.barred
        ways = self._routes.itineraries(signal, length_m, self._rng, first, barred)
        if barred and not ways and not insist:  # it will have to wait
            ways = self._routes.itineraries(signal, length_m, self._rng, first)
        if destination in ways or insist or not ways:
            return ways.get(destination or "", [])
        lines = self._world.station.line_ends
        suitable = [
            way
            for end, way in ways.items()
            if end not in self._no_exit and (end in lines or way[-1].berth_m >= length_m)
        ] or list(ways.values())
        buffers = sum(way[-1].exit not in lines for way in suitable)
        weights = [
            (_LINE_WEIGHT if way[-1].exit in lines else 2 / buffers)
            * _TURN_WEIGHT ** sum(step.turn_at is not None for step in way)
            for way in suitable
        ]
        return self._rng.choices(suitable, weights)[0]

    def follow(self, journey: Journey) -> None:
        """See where a train is and which routes lie before it, whoever set them."""
        signaller, train, booking = self._signaller, journey.train, journey.booking
        for step in journey.locate():
            if self.works(journey, step):
                signaller.used(step)
        unplanned = not booking and not journey.steps
        if unplanned and journey.signal and self._routes.usable_from[journey.signal]:
            journey.plan(self.itinerary(journey.signal, train.length_m))
        had, journey.granted = journey.steps[: journey.granted], 0
        signal = None if journey.queued else journey.signal
        while signal:
            planned = journey.next_step
            if booking and not planned and booking.ends_here():
                break
            found = signaller.route_from(signal, planned, look=partial(self._is_due, journey))
            if found is None or found in journey.steps[: journey.granted]:
                break
            if found not in had and signaller.is_spent(found):
                break
            if found is not planned and booking:
                kept = [*journey.steps[: journey.granted], found]
                journey.plan([*kept, *booking.way_on(journey, kept, sent=True)])
            elif found is not planned:
                destination = journey.steps[-1].exit if journey.steps else None
                turn_at = found.turn_at if found.berth_m >= train.length_m else None
                onward = self.itinerary(found.onward or turn_at, train.length_m, destination)
                journey.plan([*journey.steps[: journey.granted], found, *onward])
            signaller.still_wanted(found)
            journey.granted += 1
            signal = found.onward
        lost = journey.next_step
        if lost and lost in had and signaller.is_charge(lost) and signaller.picture:
            signaller.back_off(lost)
            journey.ready_tick = self._world.ticks + _COURTESY

    def route_trains(self) -> None:
        """Do the next thing that some train needs. Those that have waited longest come first."""
        self._passed_over.clear()
        for journey in sorted(self.journeys.values(), key=lambda journey: -journey.waited_s):
            if journey.routed and not self._signaller.busy:
                self._route(journey)

    def allows(self, who: Journey | str, course: Course, *, thorough: bool = False) -> bool:
        """No train is the worse off, if this one takes this course."""
        name = who if isinstance(who, str) else who.train.name
        courses = self._courses()
        thorough = thorough or self._has_bookings()
        after = stuck({**courses, name: course}, thorough=thorough)
        # What looks like a deadlock may pass in a moment, unless a train now makes a real one.
        too_soon = isinstance(who, Journey) and name in after and who.waited_s < _ANY_WAY_AFTER_S
        return not after or (not too_soon and after <= stuck(courses, thorough=thorough))

    def stuck(self) -> set[str]:
        return stuck(self._courses(), thorough=self._has_bookings())

    def claims(self, but: Journey | None = None) -> int:
        mask = 0
        for journey in self.journeys.values():
            if journey is not but:
                mask |= journey.claims()
        return mask

    def awaits_turn(self, journey: Journey) -> bool:
        """It stands only because of other trains, which will get out of its way."""
        step = journey.next_step
        if not self._signaller.picture or journey.train.name in self.stuck():
            return False
        if journey.queued:
            return any(other.driver for other in journey.ahead())
        if journey.granted or step is None or step in self._signaller.barred:
            return False
        if self._signaller.comes_free(step, journey.train):
            return True
        return bool((step.needs | step.against) & self.claims(journey)) or not self.allows(
            journey, journey.course(more=1)
        )

    def waits_for(self, journey: Journey) -> str:
        """Why a train stands, in words that follow "It waits for"."""
        train = journey.train
        if train.halted:
            return "an order after an incident" if train.overran else "removal after an incident"
        if other := next(journey.ahead(), None):
            return f"{'train' if other.driver else 'vehicle'} {other.name} to move"
        if not journey.steps:
            end = journey.lead[-1].enter if journey.lead[-1].section is None else None
            if end and not self._world.neighbour_open[end]:
                return f"the neighbour's signal at {end} to open"
            return "a way on, since no route leads to where it has to go"
        step = journey.steps[0]
        others = (other for other in self.journeys.values() if other is not journey)
        rivals = [j.train.name for j in others if j.claims() & (step.ground | step.against)]
        why = f"train {rivals[0]} to move" if rivals else self._signaller.waits_for(step)
        why = why or "other trains to go first, since it could end in deadlock"
        return f"route {step.name}, which needs {why}"

    def _route(self, journey: Journey) -> None:
        signaller, now = self._signaller, self._world.ticks
        for granted in journey.steps[: journey.granted]:
            if self.works(journey, granted):
                signaller.keep_open(granted)
        step = journey.next_step
        if not step or signaller.busy or not self.works(journey, step) or not self._is_due(journey):
            return
        step = self._avoid_barred(journey, step)
        if step.automatic and journey.hindered_s < _ANY_WAY_AFTER_S:
            return
        if self._is_open_to(journey, step) and self._take(journey, None):
            return
        if now >= journey.rethink_tick and signaller.picture:
            journey.rethink_tick = now + _RETHINK
            self._rethink(journey, step)
        if journey.waited_s >= _PRIORITY_AFTER_S and journey.hindered_s < _ANY_WAY_AFTER_S:
            self._passed_over.append(journey)

    def _avoid_barred(self, journey: Journey, step: Step) -> Step:
        """Plan round what is barred further on, while there is a choice. Gives the next step."""
        ahead = journey.steps[journey.granted :]
        if not self._signaller.barred.isdisjoint(ahead):
            kept, length_m = journey.steps[: journey.granted], journey.train.length_m
            if journey.booking:
                way = journey.booking.way_on(journey, kept, barred=self.barred, any_track=True)
            else:
                way = self.itinerary(step.entry, length_m, ahead[-1].exit, insist=True)
            steps = [*kept, *way]
            if way and self.allows(journey, journey.course(steps)):
                journey.plan(steps)
                return way[0]
        return step

    def _take(self, journey: Journey, steps: list[Step] | None) -> bool:
        """Set the next route of these steps, or of the journey's own, if that harms no one."""
        step = (steps or journey.steps)[journey.granted]
        if (
            any(self._has_priority(other, step) for other in self._passed_over)
            or not self.allows(journey, journey.course(steps, more=1))
            or not self._signaller.confirms(lambda: self._signaller.can_set(step))
        ):
            return False
        if steps:
            journey.plan(steps)
        self._signaller.set(step)
        journey.granted += 1
        return True

    def _has_priority(self, journey: Journey, rival: Step) -> bool:
        """Its route will come free by itself, as long as the rival is not set first."""
        step = journey.next_step
        if step is None or not step.excludes(rival):
            return False
        wanted = step.needs | step.against
        for name, (needs, stands, made) in self._courses().items():
            if name != journey.train.name and made < len(needs) and stands[made] & wanted:
                return False
        return self.allows(journey, journey.course(more=1))

    def _is_due(self, journey: Journey) -> bool:
        """The next route is wanted now, for the signal before it to show green in good time."""
        train, step = journey.train, journey.next_step
        if not journey.routed or journey.queued or self._world.ticks < journey.ready_tick:
            return False
        if step is None or step.entry in journey.stops or journey.turning or train.under_orders:
            return False
        if journey.booking and journey.booking.holds_back(journey):
            return False
        if journey.granted and journey.steps[journey.granted - 1].turn_at:
            return False
        lead_s = _LEAD_TIME_S + self._world.station.timings.barriers_s * bool(step.crossings)
        if journey.granted and self._can_run_on_yellow(journey, step):
            return journey.time_to_brake_s(journey.granted) < lead_s
        return train.berthed or journey.time_to_brake_s(max(journey.granted - 1, 0)) < lead_s

    def _can_run_on_yellow(self, journey: Journey, step: Step) -> bool:
        """On a slow line green saves no time, and a route set early keeps other trains waiting.

        But an overlap swings only until the train enters the route in rear (R18).
        """
        legs, sighting_mps = (
            journey.steps[journey.granted - 1].legs,
            self._routes.railway.sighting_mps,
        )
        is_slow = all(leg.limit_mps < sighting_mps for leg in legs)
        return is_slow and journey.booking is not None and not step.swings

    def _is_open_to(self, journey: Journey, step: Step) -> bool:
        # After a restart, or over a failed detector, the cores may not know of a train.
        # Nor do they keep a train from ending its run in the flank space of another.
        kept_clear = step.ground | step.against
        return self._signaller.can_set(step) and not kept_clear & self.claims(journey)

    def _rethink(self, journey: Journey, blocked: Step) -> None:
        """Look for another way: to the same place if all is well, or else to any."""
        first = [s for s in self._routes.usable_from[blocked.entry] if self._is_open_to(journey, s)]
        if not first:
            return
        anywhere = journey.hindered_s >= _ANY_WAY_AFTER_S or journey.train.name in self.stuck()
        booking, kept = journey.booking, journey.steps[: journey.granted]
        first = [step for step in first if (anywhere and not booking) or step.kind == blocked.kind]
        if booking:
            any_track = anywhere or journey.waited_s >= _OTHER_TRACK_AFTER_S
            # Its track may be taken for a long time, and it may stand in others' way meanwhile.
            if any_track and journey.steps[-1] in (taken := self._into_taken_tracks(journey)):
                barred = self.barred | taken
                way = booking.way_on(journey, kept, first=first, barred=barred, any_track=True)
                if way and not way[0].automatic and self._take(journey, [*kept, *way]):
                    return
            # The booked route may be free, and yet lead to deadlock.
            first = [step for step in first if step is not blocked]
            way = booking.way_on(
                journey, kept, first=first, barred=self.barred, any_track=any_track
            )
        else:
            destination = None if anywhere else journey.steps[-1].exit
            length_m = journey.train.length_m
            way = self.itinerary(blocked.entry, length_m, destination, first, insist=not anywhere)
        if way and not way[0].automatic:
            self._take(journey, [*kept, *way])

    def _into_taken_tracks(self, journey: Journey) -> frozenset[Step]:
        """The routes that end where another train makes a stop, or is about to."""
        taken: set[str | None] = set()
        for other in self.journeys.values():
            if other is not journey and other.train.dwelling:
                taken.update(other.train.sections)
            elif other is not journey and other.train.stop_leg and not other.next_step:
                taken.add(other.train.stop_leg.section)
        return frozenset(s for s in self._routes.steps.values() if s.sections[-1] in taken)

    def _has_bookings(self) -> bool:
        return any(journey.booking for journey in self.journeys.values())

    def _courses(self) -> Mapping[str, Course]:
        return {name: journey.course() for name, journey in self.journeys.items()}
