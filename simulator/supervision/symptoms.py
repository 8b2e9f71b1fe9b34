"""Failures of signals, points, crossings and controllers, as the pictures show them.

An element that gives no status keeps its last symptom: silence mends nothing.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from interlocking.core.picture import Picture
from interlocking.errors import some
from interlocking.link.wiring import MAX_PER_LINE, Element, Wiring
from interlocking.station.plan import Station
from simulator.supervision.alarms import Cause
from simulator.supervision.elements import changed
from simulator.supervision.notes import Note, note

# Controllers fall silent, and come back, a few cycles apart.
_SILENCE_MS = 1000
_DETECTION_MS = 1000
_BARRIER_MARGIN_S = 10
# More silent controllers than this on one line have one cause, and it is not theirs.
_FEW = 3


class _Symptom(NamedTuple):
    note: Note
    from_ms: int  # it counts from then on


class Symptoms:
    def __init__(self, station: Station) -> None:
        self._station, self._wiring = station, Wiring(station)
        self._symptoms: dict[Element, _Symptom] = {}
        self._silent: dict[Element, int] = {}  # since when
        self._faulty: tuple[Element, ...] = ()
        self._power_cut: tuple[Element, ...] = ()

    def observe(self, before: Picture | None, picture: Picture, now_ms: int) -> None:
        self._faulty, self._power_cut = picture.faulty, picture.power_cut
        if before and (before.faulty, before.power_cut) != (picture.faulty, picture.power_cut):
            before = None
        for name in changed(before.sections if before else None, picture.sections):
            self._hear(Element("section", name), picture.sections[name].known, now_ms)
        for name in changed(before.lines if before else None, picture.lines):
            self._hear(Element("end", name), picture.lines[name].known, now_ms)
        for name in changed(before.signals if before else None, picture.signals):
            if self._hear(element := Element("signal", name), picture.signals[name].known, now_ms):
                self._keep(element, self._of_signal(name, picture), now_ms)
        for name in changed(before.points if before else None, picture.points):
            state = picture.points[name]
            if self._hear(element := Element("points", name), state.known, now_ms):
                if state.position is None and state.failed:
                    self._keep(element, note("points-timeout", name=name), now_ms)
                elif state.position is None and not state.moving:
                    lost = note("points-undetected", name=name)
                    self._keep(element, lost, now_ms + _DETECTION_MS)
                elif state.position is not None or self._is_pending(element, now_ms):
                    self._keep(element, None, now_ms)
        limit_ms = round(1000 * (self._station.timings.barriers_s + _BARRIER_MARGIN_S))
        for name, crossing in picture.crossings.items():
            if self._hear(element := Element("crossing", name), crossing.known, now_ms):
                self._keep(element, self._of_crossing(name, picture), now_ms + limit_ms)

    def due_ms(self, now_ms: int) -> float:
        times = [symptom.from_ms for symptom in self._symptoms.values()]
        times += [since_ms + _SILENCE_MS for since_ms in self._silent.values()]
        return min((at_ms for at_ms in times if at_ms > now_ms), default=math.inf)

    def causes(self, now_ms: int) -> Iterator[Cause]:
        for element, symptom in self._symptoms.items():
            if now_ms >= symptom.from_ms:
                yield Cause(symptom.note, element)
        if cut := self._power_cut:
            yield Cause(note("power-cut", count=len(cut), names=some(name for _, name in cut)))
        for element in self._faulty:
            yield Cause(note("controller-faulty", **element._asdict()), element)
        yield from self._silences(now_ms)

    def _silences(self, now_ms: int) -> Iterator[Cause]:
        by_line: dict[int, list[Element]] = defaultdict(list)
        for element in self._silent:
            by_line[self._wiring.address[element] // MAX_PER_LINE].append(element)
        for line, silent in by_line.items():
            if now_ms < min(self._silent[element] for element in silent) + _SILENCE_MS:
                continue
            # The picture says nothing of the controller of an end that is no single line.
            wired = (self._wiring.elements[address] for address in self._wiring.lines[line])
            shown = sum(kind != "end" or name in self._station.single_lines for kind, name in wired)
            if len(silent) == shown:
                count = len(self._wiring.lines[line])
                yield Cause(note("line-silent", line=line, count=count), place=str(line))
            elif len(silent) > _FEW:
                names = some(name for _, name in silent)
                many = note("controllers-silent", line=line, count=len(silent), names=names)
                yield Cause(many, place=str(line))
            else:
                yield from (
                    Cause(note("controller-silent", **one._asdict()), one) for one in silent
                )

    def _hear(self, element: Element, known: bool, now_ms: int) -> bool:
        """Whether what the controller says of its device can be believed."""
        troubled = element in self._faulty or element in self._power_cut
        if known or troubled:
            self._silent.pop(element, None)
        else:
            self._silent.setdefault(element, now_ms)
        if known and not troubled:
            return True
        if self._is_pending(element, now_ms):
            del self._symptoms[element]
        return False

    def _is_pending(self, element: Element, now_ms: int) -> bool:
        return element in self._symptoms and now_ms < self._symptoms[element].from_ms

    def _keep(self, element: Element, symptom: Note | None, from_ms: int) -> None:
        if symptom is None:
            self._symptoms.pop(element, None)
        elif element not in self._symptoms or self._symptoms[element].note != symptom:
            self._symptoms[element] = _Symptom(symptom, from_ms)

    def _of_signal(self, name: str, picture: Picture) -> Note | None:
        signal, failed = self._station.signals[name], picture.signals[name].failed_lamps
        if signal.is_main and signal.stop_lamp in failed:
            return note("signal-dark", name=name)
        return note("lamp-out", name=name, lamps=", ".join(failed)) if failed else None

    def _of_crossing(self, name: str, picture: Picture) -> Note | None:
        state = picture.crossings[name]
        code = "crossing-not-closed" if state.ordered == "down" else "crossing-not-open"
        return None if state.barriers == state.ordered else note(code, name=name)
