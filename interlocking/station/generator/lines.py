"""Lays a line of places, with just so many controllers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import count, product
from random import Random
from string import ascii_uppercase

from interlocking.station.generator.places import Junction, Place, Ports, Site, Stop
from interlocking.station.generator.works import STEP, Railhead, Works
from interlocking.station.plan import Signal

SMALLEST = 5  # two line ends, two sections and a signal

_SMALLEST_DOUBLE = 45
_TRIES = 40
_SECTION_WIDTH = 140
_MARGIN = 4 * STEP  # above and below a line, for its labels
_STEMS = "Alder Ash Birch Elm Fern Hazel Heath Holly Larch Maple Moss Oak Reed Rowan Thorn Yew"
_ENDINGS = "bank brook combe croft dale field ford gate holt hurst mead moor ridge stead wick"


@cache
def _alone(place: Place) -> Works:
    works = Works()
    place.lay(Site(works, "A", "", (0, 0)))
    return works


def _gap_size(tracks: int) -> int:
    """The controllers between two places: one section, or on each track two and a block signal."""
    return 1 if tracks == 1 else 6


def _size(place: Place, tracks: int) -> int:
    return _alone(place).controllers + _gap_size(tracks)


class Surveyor:
    """Lays lines one below another."""

    def __init__(self, random: Random) -> None:
        self.works = Works()
        self._random = random
        self._top = 0.0
        self._lines = count(1)
        self._codes = _codes()
        self._titles = [stem + end for stem in _STEMS.split() for end in _ENDINGS.split()]
        random.shuffle(self._titles)

    def lay_line(self, controllers: int, *, single: bool) -> None:
        tracks = 1 if single or controllers < _SMALLEST_DOUBLE else 2
        places, spare = self._choose(tracks, controllers - 2 * tracks - _gap_size(tracks))
        levels = [y for place in places for _, y in _alone(place).diagram.values()] or [0]
        y = self._top + _MARGIN - min(levels)
        self._top = y + max(levels) + _MARGIN

        # What is spare goes into the open line, as more sections and block signals.
        extras = [[0] * tracks for _ in range(len(places) + 1)]
        for index in range(spare):
            extras[index // tracks % len(extras)][index % tracks] += 1
        number, x = next(self._lines), 0.0
        behind = self._ends(f"west-{number}", tracks, x, y)
        ends = list(behind)
        for place, extra in zip([*places, None], extras, strict=True):
            counts = [_sections_and_signals(more, tracks, bool(places)) for more in extra]
            x += _SECTION_WIDTH * max(2, *(sections for sections, _ in counts))
            code = next(self._codes) if place else f"L{number}"
            ports: Ports
            if place:
                ports = place.lay(Site(self.works, code, self._titles.pop(), (x, y)))
                x = self.works.diagram[ports[1][0]][0]
            else:
                ports = self._ends(f"east-{number}", tracks, x, y), []
                ends += ports[0]
            for track, joints in enumerate(zip(behind, ports[0], strict=True)):
                start, finish = joints[::-1] if track else joints
                self._open_line(f"{code}.{track + 1}", start, finish, *counts[track], tracks == 2)
            behind = ports[1]
        if tracks == 1 and places:
            self.works.single_lines += ends

    def _choose(self, tracks: int, room: int) -> tuple[list[Place], int]:
        """Places that come as near to filling the room as a few tries find, and what is left."""
        smallest = Stop.smallest(tracks)
        least, places = _size(smallest, tracks), list[Place]()

        def waste(place: Place) -> float:
            left = room - _size(place, tracks)
            return room if left < 0 else left if left < least else 1.5

        while room >= least:
            lots: list[Place] = [Stop.by_lot(tracks, self._random) for _ in range(_TRIES)]
            if tracks == 2 and len(places) % 3 == 1:
                lots.insert(0, Junction(self._random.choice((1, -1))))
            roomy = room - _size(lots[0], tracks) >= 2 * least
            places.append(lots[0] if roomy else min([*lots, smallest], key=waste))
            room -= _size(places[-1], tracks)
        return places, room

    def _ends(self, name: str, tracks: int, x: float, y: float) -> list[str]:
        names = [name] if tracks == 1 else [f"{name}a", f"{name}b"]
        return [self.works.end(x, y - 2 * STEP * n, end, "line") for n, end in enumerate(names)]

    def _open_line(
        self, name: str, start: str, finish: str, sections: int, signals: int, one_way: bool
    ) -> None:
        works = self.works
        span = works.diagram[finish][0] - works.diagram[start][0]
        head = Railhead(works, start, 1 if span > 0 else -1)
        for number in range(1, sections + 1):
            section = f"{name}A{number}"
            if 1 < number <= signals + 1:
                works.add(Signal(f"{name}B{number - 1}", head.joint, section, automatic=one_way))
            last = number == sections
            to = finish if last else works.joint(*head.ahead(abs(span) // sections))
            track = head.run(section, to, self._random.randrange(800, 1201, 50))
            works.open_line[track] = track.ends[:1] if one_way else track.ends


def _sections_and_signals(extra: int, tracks: int, has_places: bool) -> tuple[int, int]:
    """For one track of a gap. Between the stations of a single line there is no block signal."""
    if tracks == 1 and has_places:
        return 1 + extra, 0
    total = _gap_size(tracks) // tracks + extra
    return total // 2 + 1, (total - 1) // 2


def _codes() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))
