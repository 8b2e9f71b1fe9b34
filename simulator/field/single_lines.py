"""The hazard monitor's own search for single lines, and for trains that face each other on one."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from itertools import takewhile
from math import inf
from typing import NamedTuple

from interlocking.station.plan import Track
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.trains import Train

_LONG_M = 1500.0  # plain track of more than this, with block signals both ways, is a single line


class _Place(NamedTuple):
    line: str  # one of its sections
    sense: int  # 1 with the line's own metres, -1 against them
    start_m: float  # of the leg, in those metres


class SingleLines:
    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._places: dict[Leg, _Place] = {}
        for stretch in _stretches(railway):
            name, start_m = stretch[0].section or "", 0.0
            for leg in _line_in(railway, stretch):
                self._places[leg] = _Place(name, 1, start_m)
                start_m += leg.length_m
                self._places[leg.back] = _Place(name, -1, start_m)

    def opposed(
        self, signalled: Collection[Train], is_open: Callable[[str], bool]
    ) -> Iterator[tuple[Train, Train, str]]:
        """Pairs of trains, with a section of their line.

        A train counts up to its next main signal if it is `signalled`, and beyond if that is open.
        """
        if not self._places or len(self._railway.trains) < 2:
            return
        heads: dict[tuple[str, int], dict[Train, float]] = {}
        for train in self._railway.trains.values():
            for place in self._claims(train, train in signalled, is_open):
                # Up to its signal it runs on sight, and stops short of whatever stands there.
                head_m = self._head_m(train, place) if train in signalled else place.start_m
                heads.setdefault((place.line, place.sense), {}).setdefault(train, head_m)
        for (line, sense), trains in heads.items():
            if sense > 0:
                for other, other_m in heads.get((line, -1), {}).items():
                    facing = (one for one, head_m in trains.items() if head_m < other_m)
                    yield from ((one, other, line) for one in facing if one is not other)

    def _claims(
        self, train: Train, signalled: bool, is_open: Callable[[str], bool]
    ) -> Iterator[_Place]:
        beyond = False
        for leg in self._railway.onward_from(train.head):
            if signalled and leg in self._places:
                yield self._places[leg]
            if leg.ends_block:
                if beyond or not (train.driver and leg.signal and is_open(leg.signal.name)):
                    return
                beyond = signalled = True
            elif leg.signal and not signalled:
                return

    def _head_m(self, train: Train, claimed: _Place) -> float:
        leg, start_m = train.legs[0]
        place = self._places.get(leg)
        if place is None or place[:2] != claimed[:2]:
            return -claimed.sense * inf
        return place.start_m + place.sense * (train.head_m - start_m)


def _stretches(railway: Railway) -> Iterator[list[Leg]]:
    """Each longest chain of plain sections, once, and from a single line's end if it has one."""
    station = railway.station
    plain = {section for section in station.sections if station.is_plain(section)}
    firsts = [
        leg
        for leg in railway.network.legs.values()
        if leg.section in plain and not any(rear.section in plain for rear in leg.back.onward)
    ]
    found: set[Leg] = set()
    for first in sorted(firsts, key=lambda leg: leg.enter not in station.single_lines):
        if first not in found:
            stretch = list(takewhile(lambda leg: leg.section in plain, railway.onward_from(first)))
            found.add(stretch[-1].back)
            yield stretch


def _line_in(railway: Railway, stretch: list[Leg]) -> list[Leg]:
    station = railway.station
    if stretch[-1].leave in station.single_lines:
        return stretch
    if stretch[0].enter in station.single_lines:
        homes = [n for n, leg in enumerate(stretch) if leg.signal and leg.signal.is_main]
        return stretch[: homes[-1] + 1] if homes else stretch
    pieces = (station.pieces[leg.piece] for leg in stretch)
    stated = {piece.single_line for piece in pieces if isinstance(piece, Track)}
    by_shape = (
        sum(leg.length_m for leg in stretch) > _LONG_M
        and any(leg.ends_block for leg in stretch[:-1])
        and any(leg.back.ends_block for leg in stretch[1:])
    )
    return stretch if True in stated or (by_shape and False not in stated) else []
