"""Reads the picture out of a core's report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from interlocking.core.commands import Command
from interlocking.core.countdowns import ENTRY_SIZE, CountdownReader
from interlocking.core.layout import Layout
from interlocking.core.picture import (
    CrossingState,
    LineState,
    Picture,
    PointsState,
    RouteState,
    SectionState,
    SignalState,
)
from interlocking.link import wiring
from interlocking.link.wiring import Element, ElementKind, Wiring
from interlocking.logic.variables import CRITICAL, Var, Variables
from interlocking.station.plan import Station

_POSITIONS = {bit: position for position, bit in wiring.LIE.items()}
_State = TypeVar("_State")
# A family of variables -> the elements for which it is true.
_True = dict[str, set[str]]


class Indications:
    """A picture is each controller's status word, the shared stored bits and the outputs, and
    then the timers that run."""

    def __init__(self, station: Station, variables: Variables | Layout) -> None:
        self._station = station
        self._order = {
            v.element: n for n, v in enumerate(variables.outputs) if v.family == "active"
        }
        self._address = Wiring(station).address
        self._elements = tuple(self._address)
        self._countdowns = CountdownReader(variables)
        self._bits = (*variables.stored, *variables.outputs)
        headings = (var for var in variables.stored if var.family == "heading")
        self._lines = tuple(dict.fromkeys(var.element for var in headings))
        self._bits_from = 4 * len(self._address)
        self.size = self._bits_from + -(-len(self._bits) // 8)
        self._area_of = {
            station.drive_of[name]: area for area, names in station.areas.items() for name in names
        }
        # Few elements change from one picture to the next, so their states are made once.
        self._states: dict[tuple[object, ...], Any] = {}
        # The points whose state is read from variables of another name: a pair's or an area's.
        self._read_by: dict[str, list[str]] = defaultdict(list)
        for name, points in station.points.items():
            drive = station.drive_of[name]
            for other in filter(None, (drive, points.paired, self._area_of.get(drive))):
                self._read_by[other].append(name)
        self._last: tuple[bytes, Picture, _True] | None = None

    def fits(self, picture: bytes) -> bool:
        return len(picture) >= self.size and (len(picture) - self.size) % ENTRY_SIZE == 0

    def decode(self, picture: bytes) -> Picture:
        fixed = picture[: self.size]
        # While a release runs, most often only its seconds have changed.
        if self._last is None or self._last[0] != fixed:
            self._last = (fixed, *self._decode(fixed))
        _, decoded, true = self._last
        countdowns = self._countdowns.read(picture[self.size :], true)
        return replace(decoded, countdowns=countdowns) if countdowns else decoded

    def _decode(self, picture: bytes) -> tuple[Picture, _True]:
        station = self._station
        statuses, set_bits = self._split(np.frombuffer(picture, np.uint8))
        true: _True = defaultdict(set)
        directions: dict[str, tuple[str, ...]] = dict.fromkeys(self._lines, ())
        for var in set_bits:
            true[var.family].add(var.element)
            if var.family == "heading":
                directions[var.element] += (var.detail,)
        last, changed = self._changes(picture)

        def each(
            kind: ElementKind,
            names: Collection[str],
            read: Callable[[str, int, _True], _State],
            before: Mapping[str, _State],
        ) -> dict[str, _State]:
            states = dict(before)
            for name in changed & states.keys() if before else names:
                states[name] = read(name, statuses.item(self._address[Element(kind, name)]), true)
            return states

        def flagged(bit: int) -> tuple[Element, ...]:
            return tuple(self._elements[at] for at in (statuses & bit).nonzero()[0].tolist())

        decoded = Picture(
            restart_hold=bool(true["restart-hold"]),
            asked=_asked(set_bits),
            sections=each("section", station.sections, self._section, last.sections),
            points=each("points", station.points, self._points, last.points),
            signals=each("signal", station.signals, self._signal, last.signals),
            routes={
                name: self._made(RouteState, *(name in true[f] for f in RouteState.__slots__))
                for name in sorted(true["active"], key=self._order.__getitem__)
            },
            crossings=each("crossing", station.crossings, _crossing, last.crossings),
            lines=each("end", station.single_lines, _line, last.lines),
            areas={name: name in true["local"] for name in station.areas},
            faulty=flagged(wiring.FAULTY),
            power_cut=flagged(wiring.POWER_CUT),
            directions=directions,
            served=tuple(sorted(true["served"])),
        )
        return decoded, true

    def _split(self, octets: NDArray[np.uint8]) -> tuple[NDArray[np.uint32], list[Var]]:
        """The status words, and the variables that are set."""
        bits = np.unpackbits(octets[self._bits_from :], count=len(self._bits)).view(bool)
        set_bits = [self._bits[at] for at in bits.nonzero()[0].tolist()]
        return octets[: self._bits_from].view("<u4"), set_bits

    def _changes(self, picture: bytes) -> tuple[Picture, set[str]]:
        """The last picture, and the names of all the elements that may be different now."""
        if self._last is None:
            return Picture(False, None, {}, {}, {}, {}, {}, {}, {}), set()
        before, last, _ = self._last
        words, flipped = self._split(np.frombuffer(picture, "u1") ^ np.frombuffer(before, "u1"))
        names = {var.element for var in flipped}
        names.update(*[self._read_by[name] for name in names & self._read_by.keys()])
        return last, names | {self._elements[at].name for at in words.nonzero()[0].tolist()}

    def _made(self, kind: Callable[..., _State], *fields: object) -> _State:
        key = (kind, fields)
        state: _State = self._states.get(key) or self._states.setdefault(key, kind(*fields))
        return state

    def _section(self, name: str, word: int, true: _True) -> SectionState:
        train, shunt = name in true["train-locked"], name in true["shunt-locked"]
        return self._made(
            SectionState,
            word != 0,
            not word & wiring.CLEAR,
            "train" if train else "shunt" if shunt else None,
            name in true["releasing"],
            name in true["freeing"],
            name in true["overlap-locked"],
            name in true["section-blocked"],
        )

    def _points(self, name: str, word: int, true: _True) -> PointsState:
        drive = self._station.drive_of[name]
        pair = (name, self._station.points[name].paired)
        claimed = (true["routed"], true["guarding"], true["overlapping"])
        return self._made(
            PointsState,
            word != 0,
            _POSITIONS.get(word & sum(_POSITIONS)),
            drive in true["moving"] or bool(word & wiring.MOTOR_RUNNING),
            not all(names.isdisjoint(pair) for names in claimed),
            name in true["guarding"],
            drive in true["failed"],
            drive in true["points-blocked"],
            self._area_of.get(drive) in true["local"],
        )

    def _signal(self, name: str, word: int, true: _True) -> SignalState:
        lamps = self._station.signals[name].lamps if word else ()
        return self._made(
            SignalState,
            word != 0,
            wiring.aspect_in(word),
            tuple(lamp.value for lamp in lamps if not word & wiring.SOUND[lamp]),
            name in true["signal-blocked"],
            name in true["call-active"],
        )


def _crossing(name: str, word: int, true: _True) -> CrossingState:
    down, up = word & wiring.BARRIERS_DOWN, word & wiring.BARRIERS_UP
    return CrossingState(
        word != 0,
        "down" if down else "up" if up else "moving",
        name in true["shut"],
        name in true["forced-open"],
        "up" if name in true["raise"] else "down",
    )


def _line(name: str, word: int, true: _True) -> LineState:
    return LineState(word != 0, bool(word & wiring.OFFER), name in true["line-given"])


def _asked(set_bits: list[Var]) -> Command | None:
    for verb in CRITICAL:
        family = f"{verb}-asked"
        if asked := [var for var in set_bits if var.family == family]:
            more = tuple(var.element for var in asked[1:])
            return Command(verb, asked[0].element, str(asked[0].detail), more)
    return None
