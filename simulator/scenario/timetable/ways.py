"""Finds the routes that take a train by its booked tracks, reversing at a stop where it must."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from simulator.field import placing
from simulator.field.network import Leg
from simulator.field.refusal import Refused
from simulator.field.trains import STOP_SHORT_M
from simulator.scenario.timetable.model import Service
from simulator.scenario.traffic.origins import origin_at
from simulator.scenario.traffic.routemap import RouteMap, Step

# What a planner would go out of the way for, in metres.
_REVERSE_COST_M = 250.0
_OVERLAP_COST_M = 1_500.0
_SHUNT_COST_M = 3_000.0
_TURN_COST_M = 5_000.0
_OVERHANG_COST_M = 10_000.0
_BESIDE_COST_M = 40_000.0
_MISS_COST_M = 1_000_000.0
_MISSED_IN_LEAD = 3


class Latitude(IntEnum):
    BOOKED = 0
    BESIDE = 1  # a call may be made at another track of the same place
    ASTRAY = 2  # calls may be missed, and the train may leave by any line


class Aim(NamedTuple):
    track: str
    stops: bool
    final: bool = False  # the train ends here, or changes its number


class Start(NamedTuple):
    body: tuple[Leg, ...]  # behind the head's leg, tail first
    lead: tuple[Leg, ...]  # from the head's leg to the next signal
    signal: str | None
    head_m: float = 0.0  # along the head's leg


class Lap(NamedTuple):
    """From a start or a reversal to the next reversal or the end."""

    start: Start
    steps: tuple[Step, ...] = ()

    @property
    def legs(self) -> list[Leg]:
        return [*self.start.lead, *(leg for step in self.steps for leg in step.legs)]


class Mark(NamedTuple):
    """A call is made at the far end of a leg."""

    lap: int
    leg: Leg


@dataclass(frozen=True)
class Way:
    laps: tuple[Lap, ...]
    marks: tuple[Mark | None, ...] = ()  # one for each aim; None if it is missed
    cost_m: float = 0.0

    @property
    def signal(self) -> str | None:
        start, steps = self.laps[-1]
        return steps[-1].onward if steps else start.signal

    @property
    def last_leg(self) -> Leg:
        start, steps = self.laps[-1]
        return steps[-1].legs[-1] if steps else start.lead[-1]

    @property
    def line_end(self) -> str | None:
        """Where it leaves the plan."""
        beyond = (leg for leg in (self.last_leg, *self.last_leg.onward) if leg.section is None)
        return next((leg.enter for leg in beyond if not leg.onward), None)


class NoWay(Exception):
    def __init__(self, reached: int) -> None:
        self.reached = reached  # how many of the aims can be met


def aims_of(services: Iterable[Service]) -> list[Aim]:
    return [
        Aim(call.track, call.stops, call is service.calls[-1] and not service.exit)
        for service in services
        for call in service.calls
    ]


def start_at(routes: RouteMap, entry: str, length_m: float) -> Start:
    """How a train stands as it enters. Raises Refused."""
    station = routes.railway.station
    if entry not in station.ends:
        place = placing.behind_signal(routes.railway, station.signals[entry], length_m)
        *body, (head, start_m) = place.under(length_m)
        if any(leg.section is None for leg, _ in (*body, (head, start_m))):
            raise Refused(f"no room at signal {entry}: it would stand partly outside the station")
        lead = place.legs[place.legs.index(head) :]
        return Start(tuple(leg for leg, _ in body), tuple(lead), entry, place.head_m - start_m)
    origin = origin_at(routes, entry)
    if origin is None:
        raise Refused(f"no signal with a route lets a train in from {entry}")
    if origin.is_line:
        return Start((), origin.lead, origin.signal, origin.lead[0].length_m)
    if sum(leg.length_m for leg in origin.lead[1:]) <= length_m + 1:
        raise Refused(f"there is no room for {length_m:g} m between {entry} and {origin.signal}")
    return Start((), origin.lead[1:], origin.signal, length_m)


class Planner:
    def __init__(self, routes: RouteMap) -> None:
        self.routes = routes
        # Tracks are beside each other if routes from one signal end on them.
        self.beside: dict[str, set[str]] = {}
        station = routes.railway.station
        for steps in routes.usable_from.values():
            berths = {s.sections[-1] for s in steps if s.exit not in station.line_ends}
            berths = set(filter(station.is_plain, berths))
            for berth in berths:
                self.beside.setdefault(berth, set()).update(berths - {berth})

    def plan(
        self,
        start: Start,
        aims: Sequence[Aim],
        exit: str | None,
        length_m: float,
        latitude: Latitude = Latitude.BOOKED,
        *,
        kept: Sequence[Step] = (),
        first: Sequence[Step] | None = None,
        barred: Container[Step] = (),
    ) -> Way:
        """The best way that begins with the `kept` steps, and then one of `first`. Raises NoWay."""
        queue: list[tuple[float, int, bool, Way]] = []
        order, seen, reached = count(), set(), 0

        def is_bound(way: Way) -> bool:
            return len(way.laps) == 1 and len(way.laps[0].steps) < len(kept) + (first is not None)

        def push(way: Way) -> None:
            heappush(queue, (way.cost_m, next(order), False, way))
            if not is_bound(way):
                if (more_m := _cost_of_ending(way, aims, exit, latitude)) is not None:
                    heappush(queue, (way.cost_m + more_m, next(order), True, way))
                if turned := _turned(way, aims, length_m):
                    push(turned)
            if moved := latitude and self._call_beside(way, aims, length_m):
                push(moved)

        for missed in range(1 + _MISSED_IN_LEAD * (latitude is Latitude.ASTRAY)):
            if missed <= len(aims) and not any(aim.final for aim in aims[:missed]):
                way = Way((Lap(start),), (None,) * missed, missed * _MISS_COST_M)
                push(_called(way, start.lead, aims))
        while queue:
            _, _, done, way = heappop(queue)
            if done:
                return replace(way, marks=way.marks + (None,) * (len(aims) - len(way.marks)))
            made, depth = len(way.marks), len(way.laps[0].steps) if is_bound(way) else -1
            reached = max(reached, made)
            if way.signal is None or (way.signal, made, depth) in seen:
                continue
            seen.add((way.signal, made, depth))
            if 0 <= depth < len(kept):
                steps: Iterable[Step] = [kept[depth]]
            else:
                offered = first if first is not None and depth >= 0 else None
                usable = self.routes.usable_from[way.signal] if offered is None else offered
                steps = [s for s in usable if s not in barred and self._suits(way, s, length_m)]
            for step in steps:
                push(_called(_extended(way, step), step.legs, aims))
            if latitude is Latitude.ASTRAY and made < len(aims) and not aims[made].final:
                missing = Way(way.laps, (*way.marks, None), way.cost_m + _MISS_COST_M)
                heappush(queue, (missing.cost_m, next(order), False, missing))
        raise NoWay(reached)

    def _suits(self, way: Way, step: Step, length_m: float) -> bool:
        """A train that keeps an overlap from running out cannot have a route that swings it."""
        before = way.laps[-1].steps
        swings = step.swings and bool(before and before[-1].overlap)
        return not swings or self.routes.inside_m(step.entry) >= length_m

    def _call_beside(self, way: Way, aims: Sequence[Aim], length_m: float) -> Way | None:
        made, mark = len(way.marks), Mark(len(way.laps) - 1, way.last_leg)
        if made == len(aims) or mark in way.marks[-1:]:
            return None
        if mark.leg.section not in self.beside.get(aims[made].track, ()):
            return None
        steps = way.laps[-1].steps
        more_m = _BESIDE_COST_M + _OVERHANG_COST_M * bool(steps and steps[-1].berth_m < length_m)
        return Way(way.laps, (*way.marks, *_together(mark, aims, made)), way.cost_m + more_m)


def _together(mark: Mark, aims: Sequence[Aim], made: int) -> Iterator[Mark]:
    """One stop ends a train and begins the next."""
    yield mark
    while aims[made].final and made + 1 < len(aims):
        made += 1
        yield mark


def _extended(way: Way, step: Step) -> Way:
    start, steps = way.laps[-1]
    more_m = step.length_m + _REVERSE_COST_M * step.reversed_points
    more_m += _SHUNT_COST_M * (step.kind == "shunt") + _OVERLAP_COST_M * step.swings
    return Way((*way.laps[:-1], Lap(start, (*steps, step))), way.marks, way.cost_m + more_m)


def _called(way: Way, legs: Sequence[Leg], aims: Sequence[Aim]) -> Way:
    """With the calls that these, its last legs, make."""
    marks = list(way.marks)
    for leg, after in zip(legs, (*legs[1:], None), strict=True):
        leaves = after is None or after.section != leg.section
        if leaves and len(marks) < len(aims) and leg.section == aims[len(marks)].track:
            marks += _together(Mark(len(way.laps) - 1, leg), aims, len(marks))
    return Way(way.laps, tuple(marks), way.cost_m)


def _stands_at_end(way: Way, aims: Sequence[Aim]) -> bool:
    """Its last call is a stop that leaves no part of a route unused."""
    here = Mark(len(way.laps) - 1, way.last_leg)
    return here in way.marks[-1:] and aims[len(way.marks) - 1].stops


def _cost_of_ending(
    way: Way, aims: Sequence[Aim], exit: str | None, latitude: Latitude
) -> float | None:
    left = len(aims) - len(way.marks)
    if not left and (way.line_end == exit if exit else _stands_at_end(way, aims)):
        return 0.0
    if latitude is Latitude.ASTRAY and way.line_end:
        return _MISS_COST_M * (left + 2 * (way.line_end != exit))
    return None


def _turned(way: Way, aims: Sequence[Aim], length_m: float) -> Way | None:
    """It can reverse if it then stands behind a signal, with no points between."""
    if not _stands_at_end(way, aims):
        return None
    lap = way.laps[-1]
    back = [leg.back for leg in reversed([*lap.start.body, *lap.legs]) if leg.section is not None]
    head_m, under = length_m + min(STOP_SHORT_M, way.last_leg.length_m / 2), 0
    while under < len(back) and head_m > back[under].length_m:
        head_m -= back[under].length_m
        under += 1
    lead = back[under : under + 1]
    while lead and not lead[-1].signal and len(lead[-1].onward) == 1 and len(lead) < 100:
        lead.append(lead[-1].onward[0])
    if not lead or not (signal := lead[-1].signal) or any(leg.points for leg in lead):
        return None
    start = Start(tuple(back[:under]), tuple(lead), signal.name, head_m)
    turned = Way((*way.laps, Lap(start)), way.marks, way.cost_m + _TURN_COST_M)
    further = [leg for leg in lead if leg.section != way.last_leg.section]
    return _called(turned, further, aims) if further else turned
