"""Keeps watch on the pictures: it joins symptoms, train numbers, maintenance, threats and alarms.

It works only when the picture has changed, a step has been taken or a deadline has come.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from interlocking.core.console import Console
from interlocking.core.picture import Picture
from interlocking.link.wiring import Element
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.supervision import threats
from simulator.supervision.alarms import Alarms, Cause, Change
from simulator.supervision.archive.journal import Kind
from simulator.supervision.describer import Describer, Movement, Register
from simulator.supervision.elements import changed, element_named
from simulator.supervision.health import HealthWatch
from simulator.supervision.holds import Holds
from simulator.supervision.maintenance.assets import Assets
from simulator.supervision.maintenance.checks import uses
from simulator.supervision.maintenance.orders import Orders, order_view
from simulator.supervision.maintenance.records import LostTrain, Order, Shelf
from simulator.supervision.maintenance.states import State
from simulator.supervision.notes import Note, note
from simulator.supervision.risk.figures import Figures
from simulator.supervision.standby import StandbyWatch
from simulator.supervision.symptoms import Symptoms
from simulator.supervision.traps import TrapWatch

# The alarms that are an element's own failure, and the state that each puts it in.
FAILS = {
    **dict.fromkeys(("lamp-out", "signal-dark", "points-timeout"), State.UNPLANNED),
    **dict.fromkeys(("points-undetected", "crossing-not-closed"), State.UNPLANNED),
    **dict.fromkeys(("crossing-not-open", "out-of-sequence", "left-occupied"), State.UNPLANNED),
    **dict.fromkeys(("controller-silent", "controller-faulty"), State.UNPLANNED),
    "train-missed": State.HAZARDOUS,
    "accident": State.ACCIDENT,
}
_ASK_AFTER_LOST_MS = 1000
_SAVE_AGAIN_MS = 5000
# The picture is a cycle or two behind the cores' own timer.
_SETTLE_LAG_MS = 300


class Entry(NamedTuple):
    """A line for the archive."""

    kind: Kind
    text: str
    element: str = ""


class Watch:
    def __init__(
        self,
        station: Station,
        table: ControlTable,
        console: Console,
        register: Register,
        figures: Figures,
        shelf: Shelf,
    ) -> None:
        self.station, self.table, self.figures = station, table, figures
        self._console, self._shelf = console, shelf
        self.records = shelf.load()
        self.alarms, self.describer = Alarms(), Describer(station, table, register)
        self.describer.lost = [
            Movement(**lost.model_dump())
            for lost in self.records.lost
            if station.sections.keys() >= set(lost.sections)
        ]
        self.assets = Assets(station, figures, self.records)
        self.orders = Orders(station, self.assets, self.records)
        self.holds = Holds(e for e in self.records.blocks if e in self.assets.elements)
        self.picture: Picture | None = None
        self.now_ms = 0
        self.failing: dict[Element, Note] = {}  # the elements that show a failure now
        self.entries: list[Entry] = []  # whoever ticks takes them away
        self.unsaved = False
        self._symptoms, self._health = Symptoms(station), HealthWatch()
        self._standby, self._traps = StandbyWatch(), TrapWatch(station)
        self._state: object = None
        self._due_ms: float = 0
        self._cleared_ms: dict[str, int] = {}
        self._threats: list[threats.Threat] = []
        self._flags: dict[str, Note] = {}
        self._events = [Cause(note("records-damaged", file=shelf.damaged))] if shelf.damaged else []
        self._view: dict[str, Any] | None = None

    def tick(self, now_ms: int) -> None:
        self.now_ms = now_ms
        news = self._console.picture is not self.picture or self._console.state() != self._state
        if news or now_ms >= self._due_ms or self.holds.busy:
            self.refresh()

    def flag(self, code: str, reason: str | None) -> None:
        """Raises an alarm that no picture shows, or with no reason lets it clear."""
        if reason is not None:
            if self._flags.get(code) != (why := note(code, reason=reason)):
                self._flags[code], self._due_ms = why, 0
        elif self._flags.pop(code, None):
            self._due_ms = 0

    def see_sets(self, view: dict[str, Any], now_ms: int) -> None:
        """Takes the `sets` and `brokers` of a station with standby."""
        if self._standby.observe(view, now_ms):
            self._due_ms = 0

    def tell(self, event: Cause) -> None:
        """Something has happened that no picture shows."""
        self._events.append(event)
        self._due_ms = 0

    def refresh(self) -> None:
        now_ms, self._view = self.now_ms, None
        if self.records.since_ms is None:
            self.records.since_ms, self.unsaved = now_ms, True
        self._observe()
        causes = self._failures()
        self._threats = list(self._find_threats())
        self.holds.want([*self.orders.holds(), *(h for t in self._threats for h in t.holds())])
        commands = self.holds.commands(self.picture, now_ms)
        self._save()
        for element, command in commands:
            self.holds.sent(element, self._console.send(command))
            hold = self.holds.on(element)
            text = f"{command}: {hold.why.text}" if hold else str(command)
            self.entries.append(Entry("advice", text, element.name))
        self._sound(causes)
        self._due_ms = min(
            self._symptoms.due_ms(now_ms),
            self._traps.due_ms(now_ms),
            self._health.due_ms(now_ms),
            self.orders.due_ms(now_ms),
            self.alarms.due_ms,
            self.assets.due_ms,
            self.holds.due_ms,
            now_ms + _ASK_AFTER_LOST_MS if self.describer.lost else math.inf,
            now_ms + _SAVE_AGAIN_MS if self.unsaved else math.inf,
        )

    def fail(self, element: Element, state: State, why: Note) -> None:
        if self.orders.fail(element, state, why):
            self.unsaved = True
            text = f"{element.kind} {element.name} is {self.assets.condition(element).state}"
            self.entries.append(Entry("maintenance", f"{text}: {why.text}", element.name))

    def record(self, changes: list[Change]) -> None:
        for what, alarm in changes:
            text = f"alarm {alarm.number} {what} ({alarm.priority}): {alarm.cause.note.text}"
            name = alarm.cause.element.name if alarm.cause.element else ""
            kind: Kind = "acknowledgement" if what == "acknowledged" else "alarm"
            self.entries.append(Entry(kind, text, name))

    def renumber(self, changes: dict[str, str]) -> None:
        if self.describer.renumber(changes):
            self._view = None

    def settling(self) -> set[str]:
        """The sections that have not been clear for long enough to count."""
        since_ms = self.now_ms - 1000 * self.station.timings.settle_s + _SETTLE_LAG_MS
        return {name for name, at_ms in self._cleared_ms.items() if at_ms > since_ms}

    def uses_of(self, element: Element) -> list[tuple[bool, Note]]:
        """What speaks against work on an element now, and whether each bars it."""
        if self.picture is None:
            return [(True, note("work.no-picture"))]
        found = list(uses(self.station, self.table, element, self.picture, self.describer.train_on))
        if why := self.failing.get(element):
            found.append((False, note("work.failed", **element._asdict(), why=why.text)))
        return found

    def order_view(self, order: Order) -> dict[str, Any]:
        against = self.uses_of(order.element) if order.stage == "requested" else []
        return order_view(order, self.now_ms) | {"warnings": [why.view() for _, why in against]}

    def view(self) -> dict[str, Any]:
        if self._view is None:
            self._view = {
                "alarms": self.alarms.view(),
                "train_numbers": self.describer.view() if self.picture else [],
                "work_orders": [self.order_view(order) for order in self.orders.open.values()],
                "conditions": [self.assets.view(element) for element, _ in self.assets.abnormal()],
                "holds": self.holds.view(),
                "threats": [threat.view() for threat in self._threats],
            }
        return self._view

    def _observe(self) -> None:
        before, picture, now_ms = self.picture, self._console.picture, self.now_ms
        self.picture, self._state = picture, self._console.state()
        self._health.observe(self._console, now_ms)
        if self.describer.lost:
            self.describer.ask_after_lost()
        if picture is None or picture is before:
            return
        self._symptoms.observe(before, picture, now_ms)
        self._traps.observe(picture, now_ms)
        self._events += self.describer.observe(before, picture)
        self.unsaved |= self.assets.time_throws(before, picture, now_ms)
        if before:
            self.unsaved |= self.orders.watch_tests(before, picture)
            for name in changed(before.sections, picture.sections):
                if before.sections[name].occupied > picture.sections[name].occupied:
                    self._cleared_ms[name] = now_ms

    def _failures(self) -> list[Cause]:
        """Puts failed elements in their states. Returns the causes that deserve an alarm."""
        lasting = [*self._symptoms.causes(self.now_ms), *self.describer.causes()]
        self.failing = {}
        for cause in (*lasting, *self._events):
            if (element := self._maintained(cause)) and cause.note.code in FAILS:
                self.fail(element, FAILS[cause.note.code], cause.note)
        for cause in lasting:
            if element := self._maintained(cause):
                self.failing[element] = cause.note
        for lost in self.describer.lost:
            # With one place to be, there is no doubt whose detector has failed.
            if len(lost.sections) == 1 and (element := Element("section", lost.sections[0])):
                self.fail(element, State.HAZARDOUS, self.failing[element])
        self._events = [cause for cause in self._events if not self._is_work(cause)]
        return [cause for cause in lasting if not self._is_work(cause)]

    def _maintained(self, cause: Cause) -> Element | None:
        if cause.element is None or cause.element.kind == "end":
            return None
        return element_named(self.station, *cause.element)

    def _is_work(self, cause: Cause) -> bool:
        """The technician's own doing, such as a test shunt, needs no alarm."""
        if cause.note.code == "passed-at-stop":
            return self.orders.is_out_of_use(Element("section", str(cause.note.params["section"])))
        element, code = self._maintained(cause), cause.note.code
        safe = code == "trap-open" or FAILS.get(code) is State.UNPLANNED
        return safe and element is not None and self.orders.is_out_of_use(element)

    def _find_threats(self) -> Iterator[threats.Threat]:
        for lost in self.describer.lost:
            yield threats.of_lost_train(self.station, lost)
        for element, condition in self.assets.abnormal():
            if condition.state in (State.HAZARDOUS, State.ACCIDENT):
                yield threats.of_failure(self.station, element, condition.state)
        for element, why in self.failing.items():
            dark = self.picture if why.code == "signal-dark" else None
            if dark and (
                one := threats.of_dark_signal(self.station, self.table, element.name, dark)
            ):
                yield one

    def _save(self) -> None:
        records = self.records
        lost = [LostTrain.model_validate(one, from_attributes=True) for one in self.describer.lost]
        now = list(self.holds.placed), lost, list(self.orders.unauthorised)
        if now != (records.blocks, records.lost, records.unauthorised):
            (records.blocks, records.lost, records.unauthorised), self.unsaved = now, True
        if self.unsaved:
            try:
                self._shelf.save(self.records)
            except OSError as error:
                self.flag("records-unsaved", error.strerror or str(error))
            else:
                self.unsaved = False
                self.flag("records-unsaved", None)

    def _sound(self, failures: list[Cause]) -> None:
        now_ms = self.now_ms
        causes = [
            *self._health.causes(now_ms),
            *self._standby.causes,
            *failures,
            *(cause for cause in self._traps.causes(now_ms) if not self._is_work(cause)),
            *self.orders.causes(now_ms),
            *self.assets.causes(now_ms),
            *map(Cause, self._flags.values()),
        ]
        if self._events:
            # An event is over as soon as it is told, and stays listed until it is acknowledged.
            self.record(self.alarms.update([*causes, *self._events], now_ms))
            self._events = []
        self.record(self.alarms.update(causes, now_ms))
