"""Small stations made by lot, with the lengths, speeds and shapes that rules tend to forget.

`python -m tests.hunt.awkward SEED` prints one.
"""

import sys
from dataclasses import replace
from itertools import count
from random import Random
from typing import NamedTuple

from interlocking.station.generator import synthetic_station
from interlocking.station.plan import (
    Crossing,
    Diamond,
    Points,
    Position,
    Signal,
    Station,
    Timings,
    Track,
)
from tests.engine.random_layouts import knot, some_way, valid_text

_LENGTHS_M = (12, 25, 60, 100, 200, 400, 700, 1200, 2000, 4000)
_SPEEDS_KMH = (15, 25, 40, 60, 80, 100, 120, 160, 200)
_LONG_APPROACH_M = 2600  # enough to stop from 200 km/h, and to close a crossing


def awkward(seed):
    """A station's text and plan. Six in ten are corridors, the rest lines and knots."""
    random = Random(f"awkward {seed}")
    if seed % 5 < 3:
        bare = _Corridor(random).station()
    elif seed % 5 == 3:
        bare = synthetic_station(random.choice((17, 24, 30, 36, 50, 60)), seed)
    else:
        bare = knot(seed)[1]
    bare = replace(bare, name=f"Awkward {seed}", timings=Timings())
    bare = replace(bare, diagram={}, labels=(), platforms=())
    return valid_text(_equipped(_measured(bare, random), random), timings="")


class _Head(NamedTuple):
    """The open end of a track that is being laid."""

    joint: str
    section: str | None  # the one last laid
    guarded: bool = False  # that is points or a diamond, so a signal should face them here


class _Corridor:
    """Lines and places in turn, from a line end to a line end or a buffer."""

    def __init__(self, random):
        self._random, self._numbers = random, count(1)
        self._tracks, self._points, self._diamonds = [], {}, []
        self._signals, self._ends, self._single = {}, {}, []

    def station(self):
        random = self._random
        places = (self._loop, self._loop, self._junction, self._branch, self._siding)
        head = self._line(self._start())
        for _ in range(random.choice((1, 1, 2))):
            head = self._line(random.choice((*places, self._diamond, self._crossover))(head))
        self._finish(head, "line" if random.random() < 0.8 else "buffer")
        pieces = (tuple(self._tracks), self._points, tuple(self._diamonds))
        return Station("", 1, *pieces, self._signals, self._ends, single_lines=tuple(self._single))

    def _name(self, letter):
        return f"{letter}{next(self._numbers)}"

    def _start(self):
        head = _Head(self._name("end"), None)
        self._finish(head, "line")
        return head

    def _finish(self, head, kind):
        self._ends[head.joint] = kind
        if kind == "line" and self._random.random() < 0.3:
            self._single.append(head.joint)

    def _signal(self, joint, into, **keys):
        name = self._name("S")
        self._signals[name] = Signal(name, joint, into, **keys)

    def _guard(self, joint, into):
        """Now and then the points are left with no signal, or with a shunt signal alone."""
        lot = self._random.random()
        if lot < 0.97:
            self._signal(joint, into, kind="main" if lot < 0.93 else "shunt")

    def _track(self, head):
        section, joint = self._name("B"), self._name("j")
        self._tracks.append(Track(section, (head.joint, joint), 100))
        if head.guarded:
            self._guard(head.joint, head.section)
        return _Head(joint, section)

    def _line(self, head, most=4):
        """With no block signals, with block posts both ways, or with automatic ones one way."""
        random, working = self._random, self._random.choice(("none", "posts", "posts", "automatic"))
        head = self._track(head)
        for _ in range(random.randrange(most)):
            before, head = head, self._track(head)
            if working != "none" and random.random() < 0.8:
                self._signal(before.joint, head.section, automatic=working == "automatic")
            if working == "posts" and random.random() < 0.8:
                self._signal(before.joint, before.section)
        return head

    def _enter(self, head, section):
        """Gives the joint at which points begin. Their signal may stand a section further back."""
        if not head.guarded and self._random.random() < 0.3:
            before, head = head, self._track(head)
            self._guard(before.joint, head.section)
        elif not head.guarded:
            self._guard(head.joint, section)
        return head.joint

    def _fork(self, head, **keys):
        name, legs = self._name(""), (self._name("j"), self._name("j"))
        section = f"{name}SP"
        self._points[name] = Points(name, section, self._enter(head, section), *legs, **keys)
        return [_Head(leg, section, True) for leg in legs]

    def _merge(self, normal, reverse, **keys):
        name, toe = self._name(""), self._name("j")
        legs = [self._enter(head, f"{name}SP") for head in (normal, reverse)]
        self._points[name] = Points(name, f"{name}SP", toe, *legs, **keys)
        return _Head(toe, f"{name}SP", True)

    def _loop(self, head):
        return self._merge(*(self._line(leg, most=2) for leg in self._fork(head)))

    def _junction(self, head):
        """Another line converges."""
        return self._merge(*self._random.sample([head, self._line(self._start(), most=3)], 2))

    def _branch(self, head):
        main, branch = self._random.sample(self._fork(head), 2)
        self._finish(self._line(branch), self._random.choice(("buffer", "buffer", "line")))
        return main

    def _siding(self, head):
        """It joins the line over trap points."""
        siding = _Head(self._name("end"), None)
        self._finish(siding, "buffer")
        stub, out = self._fork(self._track(siding), returns=self._random.random() < 0.5)
        self._finish(self._track(stub._replace(guarded=False)), "buffer")
        return self._merge(head, out)

    def _diamond(self, head):
        section, other = self._name("X"), self._line(self._start(), most=2)
        arms = tuple((self._enter(one, section), self._name("j")) for one in (head, other))
        self._diamonds.append(Diamond(section, arms))
        main, across = (_Head(arm[1], section, True) for arm in arms)
        self._finish(self._line(across, most=2), "line")
        return main

    def _crossover(self, head):
        main, across = self._fork(head)
        paired = across.section.removesuffix("SP") if self._random.random() < 0.7 else None
        other = self._merge(self._line(self._start(), most=2), across, paired=paired)
        if paired:
            partner = other.section.removesuffix("SP")
            self._points[paired] = replace(self._points[paired], paired=partner)
        self._finish(self._line(other, most=2), "line")
        return main


def _measured(station, random):
    """Gives every piece a new length, and some a speed of their own."""
    changes, roomy = random.choice((0, 0, 0.15, 0.4)), random.random() < 0.8
    lengths = random.choice((_LENGTHS_M, _LENGTHS_M, _LENGTHS_M[:6], _LENGTHS_M[4:]))

    def sized(piece, lengths_m, **keys):
        speed_kmh = random.choice(_SPEEDS_KMH) if random.random() < changes else None
        return replace(piece, length_m=random.choice(lengths_m), speed_kmh=speed_kmh, **keys)

    def track(piece):
        if roomy and set(piece.ends) & set(station.line_ends):
            return sized(piece, (_LONG_APPROACH_M,), bends=())
        return sized(piece, lengths if station.is_plain(piece.section) else lengths[:2], bends=())

    return replace(
        station,
        speed_kmh=random.choice((*_SPEEDS_KMH, 80, 120, 160)),
        sighting_m=random.choice((400, 400, 400, 150, 800)),
        tracks=tuple(map(track, station.tracks)),
        points={
            name: sized(one, (15, 50, 50, 150), reverse_speed_kmh=random.choice((15, 40, 40, 100)))
            for name, one in station.points.items()
        },
        diamonds=tuple(sized(one, (15, 50)) for one in station.diamonds),
    )


def _equipped(station, random):
    def few(names, share):
        return [name for name in names if random.random() < share]

    def beside(piece, joints):
        """The sections beyond these joints, where a vehicle would stand close to the piece."""
        ahead = filter(None, (station.beyond(joint, piece) for joint in joints))
        return tuple(dict.fromkeys(one.section for one in ahead if one.section != piece.section))

    signals, overlaps = dict(station.signals), random.choice((0, 0.3, 0.7))
    for name, signal in station.signals.items():
        if signal.is_main and station.approach(signal):
            overlap = some_way(station, signal, random) if random.random() < overlaps else None
            shunts = station.listed_routes is None and not signal.automatic
            shunt = signal.shunt or (shunts and random.random() < 0.3)
            signals[name] = replace(signal, overlap=overlap, shunt=shunt)
    points = {name: replace(one, fouling={}) for name, one in station.points.items()}
    for name in few(points, 0.2):
        one, lie = station.points[name], random.choice(list(Position))
        foul = set(beside(one, [one.leg(lie.other)])) - set(beside(one, [one.leg(lie), one.toe]))
        points[name] = replace(points[name], fouling={lie: tuple(foul)} if foul else {})
    diamonds = tuple(
        replace(one, fouling=(beside(one, one.ends[1][:1]), ())) if random.random() < 0.4 else one
        for one in station.diamonds
    )
    inner = [
        name
        for name, pieces in station.sections.items()
        if random.random() < 0.1 or all(set(p.joints).isdisjoint(station.line_ends) for p in pieces)
    ]
    return replace(
        station,
        signals=signals,
        points=points,
        diamonds=diamonds,
        crossings={
            f"LC-{name}": Crossing(f"LC-{name}", (name,), strike_in=random.random() < 0.3)
            for name in few(inner, random.choice((0, 0.1, 0.2)))
        },
        areas={f"area-{drive}": (drive,) for drive in few(station.drives, 0.2)},
        flank_clear=random.random() < 0.1,
    )


if __name__ == "__main__":
    print(awkward(int(sys.argv[1]))[0], end="")
