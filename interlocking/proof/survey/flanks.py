"""The flank points and flank spaces of all train routes, which depend on each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

from interlocking.proof.survey.paths import Leg
from interlocking.station.plan import Points, Position, RouteKey, Station, Track

Setting = tuple[str, Position]  # points or a drive, and a position


class Flank:
    """One train route's, as it stands with the drives that it has yielded so far."""

    def __init__(self, station: Station, key: RouteKey, legs: Sequence[Leg]) -> None:
        self._station, self._legs, self.key = station, legs, key
        drive_of, exit = station.drive_of, station.signals.get(key.exit)
        overlap = exit.overlap if exit else None
        stated = [f for f in station.flanks if f.entry == key.entry and f.exit in (None, key.exit)]
        self._held = [setting for each in stated for setting in each.hold.items()]
        self._clear = [name for each in stated for name in each.clear]
        self.yielded = {drive_of[name] for each in stated for name in each.without}
        self.track = {leg.piece.section for leg in legs} | set(overlap.sections if overlap else ())
        path = [(p.name, lie) for p, _, _, lie in legs if isinstance(p, Points) and lie]
        self._own = {drive_of[name]: lie for name, lie in (*path, *self._held)}
        self._overlap = {drive_of[name]: lie for name, lie in (overlap.points if overlap else ())}
        self.search()

    def search(self) -> None:
        drive_of = self._station.drive_of
        barred = {(drive, lie.other) for drive, lie in (*self._own.items(), *self._overlap.items())}
        barred.update(product(self.yielded, Position))
        while True:
            self._searches = list(self._search_all(barred))
            asked = {(drive_of[name], lie) for each in self._searches for name, lie in each.guards}
            torn = {(drive, lie) for drive, lie in asked if (drive, lie.other) in asked}
            if not torn:
                self.asked = dict(asked)
                return
            barred |= torn

    @property
    def points(self) -> dict[Setting, tuple[str, ...]]:
        """The flank points, each with the sections that they protect."""
        found: dict[Setting, dict[str, None]] = defaultdict(dict)
        for each in self._searches:
            for setting in each.guards:
                found[setting][each.section] = None
        for setting in self._held:
            found[setting][self._legs[-1].piece.section] = None
        return {setting: tuple(sections) for setting, sections in found.items()}

    @property
    def space(self) -> tuple[str, ...]:
        station = self._station
        wide = (each for each in self._searches if each.falls_back or station.flank_clear)
        found = dict.fromkeys((*(name for each in wide for name in each.crossed), *self._clear))
        berth = station.approach(station.signals[self.key.entry])
        return tuple(name for name in found if name not in self.track and name != berth)

    def fixed(self, in_rear: bool) -> dict[str, Position]:
        """The drives that it cannot yield. Towards an onward route its overlap does not count."""
        return self._own if in_rear else self._overlap | self._own

    @property
    def settings(self) -> set[Setting]:
        return {*self.asked.items(), *self._own.items(), *self._overlap.items()}

    def _search_all(self, barred: set[Setting]) -> Iterator[_Search]:
        for leg in self._legs:
            if not isinstance(leg.piece, Track):
                for joint in leg.piece.joints:
                    if joint not in (leg.enter, leg.leave):
                        yield self._search_from(leg, joint, barred)

    def _search_from(self, start: Leg, first: str, barred: set[Setting]) -> _Search:
        station, own = self._station, {leg.piece for leg in self._legs}
        guards, crossed, waiting, falls_back = [], [], set(), False
        edge = [(start.piece, first)]
        seen = set(edge)
        for piece, joint in edge:  # grows as the search moves outwards
            outer = station.beyond(joint, piece)
            if outer is None or station.signal_into(joint, piece):
                continue
            if station.signal_into(joint, outer) and station.is_plain(piece.section):
                waiting.add(piece.section)  # trains stand there to go the other way
            if outer in own:
                continue
            if isinstance(outer, Points) and joint != outer.toe:
                away = Position.NORMAL if joint == outer.reverse else Position.REVERSE
                if (station.drive_of[outer.name], away) not in barred:
                    guards.append((outer.name, away))
                    continue
                falls_back |= station.drive_of[outer.name] in self.yielded
            crossed.append(outer.section)
            further = [(outer, way.joint) for way in outer.ways(joint)]
            edge += [step for step in further if step not in seen]
            seen.update(further)
        if not station.flank_clear:
            crossed = [name for name in crossed if name not in waiting]
        return _Search(start.piece.section, guards, crossed, falls_back)


class _Search(NamedTuple):
    section: str  # where it began
    guards: list[Setting]
    crossed: list[str]
    falls_back: bool  # it went through points that the route yields


def settle(flanks: Mapping[str, Flank]) -> list[tuple[str, str]]:
    """Makes the routes yield until none has more to. Returns the pairs of routes that did so."""
    pairs: dict[tuple[str, str], None] = {}
    while True:
        needing: dict[Setting, list[Flank]] = defaultdict(list)
        for flank in flanks.values():
            for setting in flank.settings:
                needing[setting].append(flank)
        more: dict[Flank, set[str]] = defaultdict(set)
        for name, flank in flanks.items():
            rivals = (each for d, lie in flank.asked.items() for each in needing[d, lie.other])
            for other in sorted(set(rivals), key=lambda each: each.key.name):
                if drives := _yields(flank, other):
                    more[flank] |= drives
                    pairs[name, other.key.name] = None
        if not more:
            return list(pairs)
        for flank, drives in more.items():
            flank.yielded |= drives
            flank.search()


def _yields(one: Flank, other: Flank) -> set[str]:
    """The drives that the first route yields to the second."""
    # On a ring each of two routes can be in rear of the other, and then both orders count.
    orders = [
        rear is one
        for rear, onward in permutations((one, other))
        if rear.key.exit == onward.key.entry
    ]
    found: set[str] = set()
    for in_rear in orders:
        mine = one.fixed(in_rear)
        found |= _contested(one.asked | mine, other.asked | other.fixed(not in_rear)) - mine.keys()
    if orders or one.track & other.track:
        return found
    mine, theirs = one.fixed(False), other.fixed(False)
    contested = _contested(one.asked | mine, other.asked | theirs)
    return set() if contested & {*mine, *theirs} else contested


def _contested(one: Mapping[str, Position], other: Mapping[str, Position]) -> set[str]:
    return {drive for drive, lie in one.items() if other.get(drive, lie) is not lie}
