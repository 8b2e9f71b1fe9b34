"""The places along a synthetic line: stations and junctions.

Main track 1 carries trains to the right. On a double line, track 2 lies above it and carries them
to the left. Each place is laid from its home signals inwards, so one throat serves for both ends.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count
from random import Random
from typing import NamedTuple

from interlocking.station.generator.works import SIDE_KMH, STEP, Railhead, Works
from interlocking.station.plan import (
    XY,
    Crossing,
    Diamond,
    Label,
    Overlap,
    Platform,
    Position,
    Signal,
)

_LANE = 2 * STEP
_CROSSING_WIDTH = 100
_TRACK_WIDTH = 320
_SIDING_KMH = 25.0
_BRANCH_KMH = 60.0


class Site(NamedTuple):
    """Where a place is laid: `at` is the left end of its track 1."""

    works: Works
    code: str
    title: str
    at: XY


# The joints at which the line meets a place, on the left and on the right, track 1 first.
Ports = tuple[list[str], list[str]]


class _Throat:
    """One end of a place. Points have odd numbers on the left and even ones on the right."""

    def __init__(self, site: Site, tracks: int, x: float, way: int) -> None:
        self.works, self.code, self.way = site.works, site.code, way
        self.ports = [self.works.joint(x, site.at[1] - _LANE * n) for n in range(tracks)]
        self.mains = [Railhead(self.works, joint, way) for joint in self.ports]
        self.arriving, self.leaving = self.mains[::way][0], self.mains[::way][-1]
        self.inwards, self.outwards = ("N", "CH")[::way]
        self._numbers = count(1 if way > 0 else 2, 2)

    def points(self) -> tuple[str, str]:
        """The name of the next points, and of a section for them."""
        name = f"{self.code}.{next(self._numbers)}"
        return name, f"{name}SP"

    def home(self, main: Railhead) -> str:
        return f"{self.code}.{self.inwards}{'' if main is self.arriving else 'D'}"

    def add_homes(self) -> None:
        """Once the throat is laid, so that each has a section to lead into."""
        joints = self.works.station("", 1).joints
        for main, port in zip(self.mains, self.ports, strict=True):
            self.works.add(Signal(self.home(main), port, joints[port][0].section, call_on=True))

    def level_crossing(self) -> None:
        name, (x, y) = f"{self.code}.LC", self.mains[0].ahead(_CROSSING_WIDTH / 2)
        for main in self.mains:
            main.run(f"{self.home(main)}P", self.works.joint(*main.ahead(_CROSSING_WIDTH)), 120)
        middle = (x, y - STEP * (len(self.mains) - 1))
        self.works.crossings[name] = Crossing(name, tuple(m.section for m in self.mains), middle)

    def crossovers(self, number: int) -> None:
        """The first lets a train leave from any track; the second lets it arrive at any."""
        for start, end in ((self.leaving, self.arriving), (self.arriving, self.leaving))[:number]:
            one, other = self.points(), self.points()
            side = 1 if end is self.mains[0] else -1
            end.merge(*other, start.turnout(*one, side, reach=3 * STEP))
            self.works.pair(one[0], other[0])

    def ladder(self, side: int, loops: int) -> list[Railhead]:
        """The loops on one side, nearest first."""
        if not loops:
            return []
        first, section = self.points()
        head, found = self.mains[0 if side > 0 else -1].turnout(first, section, side), []
        for index in range(loops - 1):
            name, own = self.points()
            if index == 0:
                # These follow so closely that a vehicle on them is foul of the main track.
                section, fouling = own, {Position.NORMAL: (own,)}
                self.works.points[first] = replace(self.works.points[first], fouling=fouling)
            found.append(head)
            head = head.turnout(name, section, side)
        head.run(section, self.works.joint(*head.ahead(_LANE, side * STEP)), 20, SIDE_KMH)
        return [*found, head]

    def siding(self, loop: Railhead, side: int) -> None:
        """A siding beside the throat, behind trap points, in an area of local control."""
        works, code = self.works, self.code
        (entry, entry_section), (trap, trap_section) = self.points(), self.points()
        buffer = works.end(*loop.ahead(-200, side * _LANE), f"{code}.siding", "buffer")
        head = Railhead(works, buffer, self.way)
        head.run(f"{code}.T", works.joint(*head.ahead(200 - STEP)), 300, _SIDING_KMH)
        works.add(Signal(f"{code}.M", head.joint, trap_section, kind="shunt"))
        loop.merge(entry, entry_section, head.turnout(trap, trap_section, -side, reach=STEP))
        stub = works.end(*head.ahead(50), f"{code}.trap", "buffer")
        head.run(trap_section, stub, 20, _SIDING_KMH)
        works.stubs.add(stub)
        # No pair: main routes turn the loop towards the siding, and the trap must stay shut.
        works.areas[f"{code}.goods"] = (entry, trap)


@dataclass(frozen=True)
class Stop:
    """A station. Where a field names a throat, 1 is the left one, -1 the right and 0 neither."""

    tracks: int
    loops_below: int = 0
    loops_above: int = 0
    crossovers: tuple[int, int] = (0, 0)
    crossing: int = 0
    siding: int = 0
    overlaps: bool = False
    length_m: int = 850

    @classmethod
    def smallest(cls, tracks: int) -> Stop:
        return cls(1, loops_above=1) if tracks == 1 else cls(2, crossovers=(1, 1))

    @classmethod
    def by_lot(cls, tracks: int, random: Random) -> Stop:
        most = random.randint(1, tracks + 1)
        loops = [random.randint(1, most), random.randint(0, most - 1)]
        random.shuffle(loops)
        return cls(
            tracks,
            loops[0],
            loops[1],
            (random.randint(1, 2), random.randint(1, 2)) if tracks == 2 else (0, 0),
            crossing=random.choice((1, -1, 0, 0)),
            siding=random.choice((1, -1, 0)),
            overlaps=random.random() < tracks / 4,
            length_m=random.randrange(800, 1051, 50),
        )

    def lay(self, site: Site) -> Ports:
        works, code, (left, y) = site.works, site.code, site.at
        middle = left + self._throat_width(1) + _TRACK_WIDTH / 2
        right = middle + _TRACK_WIDTH / 2 + self._throat_width(-1)
        throats = _Throat(site, self.tracks, left, 1), _Throat(site, self.tracks, right, -1)
        lefts, rights = map(self._lay_throat, throats)
        for number, (head, other) in enumerate(zip(lefts, rights, strict=True), 1):
            speed_kmh = SIDE_KMH if number > self.tracks else None
            head.run(f"{code}.{number}P", other.joint, self.length_m, speed_kmh)
        top = y - _LANE * (self.tracks - 1)
        for edge in (y + STEP, top - STEP):
            works.platforms.append(Platform(((middle - 90, edge - 8), (middle + 90, edge + 8))))
        works.labels.append(Label(site.title, (middle, y + _LANE * self.loops_below + 70)))
        return throats[0].ports, throats[1].ports

    def _throat_width(self, way: int) -> float:
        return (
            _CROSSING_WIDTH * (self.crossing == way)
            + 4 * STEP * self.crossovers[way < 0]
            + _LANE * (max(self.loops_below, self.loops_above) + 1)
            + 3 * STEP * (self.siding == way)
            + 3 * STEP * (self.tracks == 1 and min(self.loops_below, self.loops_above) > 0)
        )

    def _lay_throat(self, throat: _Throat) -> list[Railhead]:
        """Gives the head of each station track, main tracks first."""
        if self.crossing == throat.way:
            throat.level_crossing()
        throat.crossovers(self.crossovers[throat.way < 0])
        below, above = throat.ladder(1, self.loops_below), throat.ladder(-1, self.loops_above)
        goods = (below or above)[-1] if self.siding == throat.way else None
        if goods:
            throat.siding(goods, 1 if below else -1)
        throat.add_homes()
        heads = [*throat.mains, *below, *above]
        for number, head in enumerate(heads, 1):
            name = f"{throat.code}.{throat.outwards}{number}"
            overlap = Overlap((head.section,)) if self.overlaps and head is throat.leaving else None
            starter = Signal(name, head.joint, head.section, shunt=head is goods, overlap=overlap)
            throat.works.add(starter)
        return heads


@dataclass(frozen=True)
class Junction:
    """A double junction with a crossover. Trains that run in `way` can turn off, over a diamond."""

    way: int

    def lay(self, site: Site) -> Ports:
        works, code, (left, y), side = site.works, site.code, site.at, -self.way
        width = 12 * STEP
        near_x, far_x = (left, left + width)[:: self.way]
        near, far = _Throat(site, 2, near_x, self.way), _Throat(site, 2, far_x, -self.way)
        near.crossovers(1)
        inner, outer, crossed = near.arriving, near.leaving, f"{code}.XSP"
        joining = outer.turnout(*near.points(), side)
        name, section = near.points()
        inner.run(section, works.joint(*inner.ahead(STEP)), 20)
        turning = inner.turnout(name, section, side)
        level = works.joint(*outer.ahead(_LANE))
        slanting = works.joint(*turning.ahead(_LANE, side * _LANE))
        works.diamonds.append(Diamond(crossed, ((outer.joint, level), (turning.joint, slanting))))
        outer.joint, turning.joint = level, slanting
        inner.run(inner.section, far.leaving.joint, 70)
        outer.run(crossed, far.arriving.joint, 40)
        near.add_homes()
        far.add_homes()
        branch_y = works.diagram[level][1] + side * _LANE
        for number, head, section in ((1, turning, crossed), (2, joining, joining.section)):
            head.run(section, works.joint(far_x, branch_y), 60, _BRANCH_KMH)
            home = f"{code}.{far.inwards}B{'D' if head is turning else ''}"
            works.add(Signal(home, head.joint, section, call_on=True))
            end = works.end(*head.ahead(160), f"{code}.branch-{number}", "line")
            track = head.run(f"{home}A", end, 700, _BRANCH_KMH)
            works.open_line[track] = (track.ends[head is joining],)
            branch_y += side * _LANE
        label_y = y + 70 if side < 0 else y - _LANE - 70
        works.labels.append(Label(f"{site.title} Junction", (left + width / 2, label_y)))
        return (near.ports, far.ports) if self.way > 0 else (far.ports, near.ports)


Place = Stop | Junction
