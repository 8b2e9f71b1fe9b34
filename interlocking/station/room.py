"""R9: how far the open routes beyond a signal must reach for a train to pass it at full speed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from interlocking.station.braking import braking_mm, length_mm, limit_kmh, sighting_kmh
from interlocking.station.plan import Signal, Station
from interlocking.station.routes import Path

_ROUND_MM = 10_000  # keeps the number of different needs at one signal small


class Need(NamedTuple):
    """A braking distance that is still to be found beyond a signal."""

    distance_mm: int
    signal: str


def first_need(station: Station, signal: Signal) -> Need:
    """For a signal at an end of the plan, the line outside is taken to be as fast as the first."""
    first = station.first_piece(signal)
    behind = station.beyond(signal.at, first) or first
    return Need(braking_mm(limit_kmh(station, behind)), signal.name)


def needed_after_mm(station: Station, path: Path, need: Need) -> int:
    """What is still needed at the route's exit. Zero or less means that the route is enough."""
    distance_mm = need.distance_mm
    for piece, _, _, position in path.passages:
        at_limit_mm = braking_mm(limit_kmh(station, piece, position))
        distance_mm = min(distance_mm, at_limit_mm) - length_mm(piece)
    return distance_mm


class Room:
    def __init__(self, station: Station, paths: Mapping[str, Path]) -> None:
        self._station = station
        self._paths = {name: path for name, path in paths.items() if path.kind == "train"}
        self._starting: dict[str, list[str]] = defaultdict(list)
        ending: dict[str, list[str]] = defaultdict(list)
        for name, path in self._paths.items():
            self._starting[path.entry].append(name)
            ending[path.exit].append(name)
        # For each signal that a train route leads to, the need with which a chain begins.
        self.first = {
            g: first_need(station, one) for g, one in station.signals.items() if g in ending
        }
        # For each need, what each route leaves of it; None where the route is enough.
        self.left: dict[Need, dict[str, Need | None]] = {}
        self.feeding: dict[str, list[str]] = defaultdict(list)
        slow_kmh = sighting_kmh(station)
        for name, need in self.first.items():
            fast = [route for route in ending[name] if self._top_kmh(route) > slow_kmh]
            for signal in dict.fromkeys(one.signal for one in self._chain(need)):
                if station.signals[signal].approach is None:
                    self.feeding[signal] += fast

    def _top_kmh(self, route: str) -> float:
        passages = self._paths[route].passages
        return max(limit_kmh(self._station, one.piece, one.position) for one in passages)

    def _chain(self, first: Need) -> Iterator[Need]:
        stack, seen = [first], {first}
        while stack:
            need = stack.pop()
            yield need
            if need not in self.left:
                self.left[need] = {r: self._after(need, r) for r in self._starting[need.signal]}
            for left in self.left[need].values():
                if left and left not in seen and self.goes_on(need, left):
                    seen.add(left)
                    stack.append(left)

    def goes_on(self, need: Need, left: Need) -> bool:
        """Each step of a chain must need less, so that a chain round a ring has an end."""
        return left.signal in self._station.signals and left.distance_mm < need.distance_mm

    def _after(self, need: Need, route: str) -> Need | None:
        path = self._paths[route]
        distance_mm = needed_after_mm(self._station, path, need)
        if distance_mm <= 0:
            return None
        return Need(-(-distance_mm // _ROUND_MM) * _ROUND_MM, path.exit)
