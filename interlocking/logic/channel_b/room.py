"""R8, R9: finds how far the braking distance reaches beyond each main signal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.survey import Survey
from interlocking.station.braking import braking_mm, length_mm, limit_kmh, sighting_kmh
from interlocking.station.plan import RouteKey, Station

_STEP_MM = 10_000


class Demand(NamedTuple):
    """This much open track is needed beyond a signal. A demand leads only to smaller ones."""

    needed_mm: int
    signal: str


class Answer(NamedTuple):
    """What one train route does for a demand at its entry."""

    route: RouteKey
    enough: bool
    rest: Demand | None  # what it leaves to its exit, if the chain may go on there


class _Span(NamedTuple):
    route: RouteKey
    length_mm: int
    most_left_mm: int  # by the route's own limits, however much is needed at its entry
    fast: bool  # somewhere on it a driver cannot stop on sight


class Room:
    def __init__(self, station: Station, surveys: Sequence[Survey]) -> None:
        self.station = station
        spans = [self._span(found) for found in surveys if found.key.kind == "train"]
        self._spans_from: dict[str, list[_Span]] = defaultdict(list)
        self._fast_to: dict[str, list[RouteKey]] = defaultdict(list)
        for span in spans:
            self._spans_from[span.route.entry].append(span)
            if span.fast:
                self._fast_to[span.route.exit].append(span.route)
        exits = dict.fromkeys(span.route.exit for span in spans)
        self.demands = dict(self._first_demands(list(exits)))
        self.answers: dict[Demand, list[Answer]] = {}
        # R8: by signal, the routes whose drivers may have been told that it is open.
        self.feeding: dict[str, list[RouteKey]] = defaultdict(list)
        for name, demand in self.demands.items():
            for signal in self._follow(demand):
                if station.signals[signal].approach is None:
                    self.feeding[signal] += self._fast_to[name]

    def _span(self, found: Survey) -> _Span:
        limits = [limit_kmh(self.station, each.piece, each.position) for each in found.path]
        length, left = 0, []
        for passage, limit in zip(reversed(found.path), reversed(limits), strict=True):
            length += length_mm(passage.piece)
            left.append(braking_mm(limit) - length)
        return _Span(found.key, length, min(left), max(limits) > sighting_kmh(self.station))

    def _first_demands(self, exits: Sequence[str]) -> Iterator[tuple[str, Demand]]:
        station = self.station
        for name in exits:
            signal = station.signals.get(name)
            if signal and (behind := station.beyond(signal.at, station.first_piece(signal))):
                yield name, Demand(braking_mm(limit_kmh(station, behind)), name)

    def _follow(self, first: Demand) -> list[str]:
        """Answers all that a demand leads to, and returns the signals on the way, its own too."""
        met, todo = {first: None}, [first]
        while todo:
            demand = todo.pop()
            if demand not in self.answers:
                spans = self._spans_from[demand.signal]
                self.answers[demand] = [self._answer(demand, span) for span in spans]
            for _, _, rest in self.answers[demand]:
                if rest and rest not in met:
                    met[rest] = None
                    todo.append(rest)
        return list(dict.fromkeys(demand.signal for demand in met))

    def _answer(self, demand: Demand, span: _Span) -> Answer:
        left = min(demand.needed_mm - span.length_mm, span.most_left_mm)
        rest = Demand(left + -left % _STEP_MM, span.route.exit)
        goes_on = 0 < rest.needed_mm < demand.needed_mm and rest.signal in self.station.signals
        return Answer(span.route, left <= 0, rest if goes_on else None)
