"""Each element's state, its wear, and when it is due for inspection."""

from __future__ import annotations

import math
from collections.abc import Iterator
from statistics import median_low
from typing import Any

from interlocking.core.picture import Picture
from interlocking.errors import some
from interlocking.link.wiring import Element
from interlocking.station.plan import Position, Station
from simulator.supervision.alarms import Cause
from simulator.supervision.elements import changed, elements_of, names_of
from simulator.supervision.maintenance.checks import lie_of
from simulator.supervision.maintenance.records import Condition, History, Records
from simulator.supervision.maintenance.states import Event, State, after
from simulator.supervision.notes import Note, note
from simulator.supervision.risk.figures import Figures

DAY_MS = 86_400_000
_THROWS_KEPT = 10
# One slow throw can be a late telegram; two of the last three are the machine.
_THROWS_JUDGED = 3
# From the order to the motor, and from the contacts back to the picture.
_LATENCY_S = 0.1


class Assets:
    def __init__(self, station: Station, figures: Figures, records: Records) -> None:
        self._station, self._figures, self._records = station, figures, records
        self.elements = dict.fromkeys(elements_of(station))
        # A history of an element that the plan has lost stays in the records, unused.
        self._histories = {h.element: h for h in records.histories if h.element in self.elements}
        self._throws: dict[str, tuple[Position, int]] = {}  # from where, and since when
        self._overdue: list[Element] = []
        self.due_ms: float = 0  # when the next inspection falls due

    def history(self, element: Element) -> History:
        """One that may be changed."""
        if element not in self._histories:
            self._histories[element] = History(element=element, checked_ms=self.checked_ms(element))
            self._records.histories.append(self._histories[element])
        return self._histories[element]

    def condition(self, element: Element) -> Condition:
        return self._histories[element].condition if element in self._histories else Condition()

    def abnormal(self) -> Iterator[tuple[Element, Condition]]:
        for element, history in self._histories.items():
            if history.condition.state is not State.NORMAL:
                yield element, history.condition

    def view(self, element: Element) -> dict[str, Any]:
        condition = self.condition(element)
        return element._asdict() | {
            "names": names_of(self._station, element),
            "state": condition.state.value,
            "cause": condition.cause and condition.cause.view(),
        }

    def apply(self, element: Element, event: Event, cause: Note | None) -> bool:
        """Says whether the state has changed."""
        state = self.condition(element).state
        if after(state, event) is state:
            return False
        self.history(element).condition = Condition(state=after(state, event), cause=cause)
        return True

    def checked_ms(self, element: Element) -> int:
        history = self._histories.get(element)
        return history.checked_ms if history else self._records.since_ms or 0

    def inspection_ms(self, element: Element) -> int:
        days = self._figures.inspection_days[element.kind]
        return self.checked_ms(element) + round(days * DAY_MS)

    def set_checked(self, element: Element, at_ms: int) -> None:
        self.history(element).checked_ms, self.due_ms = at_ms, 0

    def throws_s(self, element: Element) -> list[float]:
        return self._histories[element].throws_s if element in self._histories else []

    def slowness(self, element: Element) -> float:
        """By what part of its proper time a throw is too slow, beyond the tolerance."""
        if not (throws := self.throws_s(element)):
            return 0
        ratio = median_low(throws[-_THROWS_JUDGED:]) / self._station.timings.throw_s
        return max(0, ratio - 1 - self._figures.wear["tolerance"])

    def factors(self, element: Element, now_ms: int) -> dict[str, float]:
        """What multiplies the element's failure rate, by cause."""
        figures, factors = self._figures, {}
        if (late_ms := now_ms - self.inspection_ms(element)) > 0:
            intervals = late_ms / DAY_MS / figures.inspection_days[element.kind]
            factors["overdue"] = 1 + figures.factors["overdue"] * intervals
        if slowness := self.slowness(element):
            factors["wear"] = 2 ** min(slowness / figures.wear["doubling"], 64)
        if (state := self.condition(element).state) in figures.factors:
            factors[state.value] = figures.factors[state]
        return {cause: min(factor, figures.factors["most"]) for cause, factor in factors.items()}

    def time_throws(self, before: Picture | None, picture: Picture, now_ms: int) -> bool:
        """Says whether a throw has been timed that tells of wear, or of its end."""
        if before is None:
            self._throws.clear()
            return False
        telling, station = False, self._station
        for drive in {station.drive_of[name] for name in changed(before.points, picture.points)}:
            lie, was = lie_of(station, drive, picture), lie_of(station, drive, before)
            moving = any(picture.points[points.name].moving for points in station.drives[drive])
            if moving and was:
                self._throws[drive] = was, now_ms
            elif not moving and (throw := self._throws.pop(drive, None)) and lie is throw[0].other:
                worn = self.slowness(element := Element("points", drive))
                throws = self.history(element).throws_s
                throws.append(round((now_ms - throw[1]) / 1000 - _LATENCY_S, 1))
                del throws[:-_THROWS_KEPT]
                telling = telling or bool(worn or self.slowness(element))
        return telling

    def causes(self, now_ms: int) -> Iterator[Cause]:
        if now_ms >= self.due_ms:
            times = {element: self.inspection_ms(element) for element in self.elements}
            self._overdue = [element for element, at_ms in times.items() if at_ms <= now_ms]
            self.due_ms = min((at for at in times.values() if at > now_ms), default=math.inf)
        if self._overdue:
            names = some(f"{kind} {name}" for kind, name in self._overdue)
            yield Cause(note("inspection-overdue", names=names, count=len(self._overdue)))
        for element, history in self._histories.items():
            if self.slowness(element):
                seconds = median_low(history.throws_s[-_THROWS_JUDGED:])
                nominal = f"{self._station.timings.throw_s:g}"
                worn = note("points-worn", name=element.name, seconds=seconds, nominal=nominal)
                yield Cause(worn, element)
