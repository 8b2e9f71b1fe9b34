"""Work orders: requested, consented to, worked, tested, closed. An element has one at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from interlocking.core.picture import Picture
from interlocking.link.wiring import Element
from interlocking.station.plan import Station
from simulator.supervision.alarms import Cause
from simulator.supervision.elements import blocks_for
from simulator.supervision.holds import Hold
from simulator.supervision.maintenance.assets import Assets
from simulator.supervision.maintenance.checks import CHECKS, reading, tick_off
from simulator.supervision.maintenance.records import Condition, Order, Records, Stage
from simulator.supervision.maintenance.states import FAILURES, Event, State, after
from simulator.supervision.notes import Note, Refused, note

MAX_OPEN = 100
MAX_KEPT = 200  # of those that have ended; the archive has them all
# A second attempt to work without consent within this time blocks the element.
WARNING_MS = 600_000


class Orders:
    def __init__(self, station: Station, assets: Assets, records: Records) -> None:
        self._station, self._assets, self._records = station, assets, records
        self.open = {
            order.element: order
            for order in records.orders
            if order.ended_ms is None and order.element in assets.elements
        }
        self._warned: dict[Element, int] = {}  # until when
        self.unauthorised = dict.fromkeys(e for e in records.unauthorised if e in assets.elements)

    def is_out_of_use(self, element: Element) -> bool:
        return element in self.open and self.open[element].stage != "requested"

    def on(self, element: Element) -> Order:
        if element not in self.open:
            raise Refused(note("work.none", **element._asdict()), element.name)
        return self.open[element]

    def request(
        self, element: Element, person: str, minutes: float, task: str, now_ms: int
    ) -> None:
        if order := self.open.get(element):
            raise _refused("work.exists", order)
        if len(self.open) >= MAX_OPEN:
            raise Refused(note("work.too-many", count=MAX_OPEN))
        self._records.last_order += 1
        self.open[element] = Order(
            number=self._records.last_order,
            element=element,
            person=person,
            task=task,
            minutes=minutes,
            requested_ms=now_ms,
            checks=dict.fromkeys(CHECKS[element.kind], False),
        )
        self._records.orders.append(self.open[element])

    def waiting(self, element: Element) -> Order:
        if (order := self.on(element)).stage != "requested":
            raise _refused("work.consented", order)
        return order

    def consented(self, element: Element) -> Order:
        if (order := self.on(element)).stage == "requested":
            raise _refused("work.no-consent", order)
        return order

    def consent(self, element: Element, now_ms: int) -> None:
        order = self.waiting(element)
        order.stage, order.found = "working", self._assets.condition(element)
        order.consented_ms, order.due_ms = now_ms, now_ms + round(order.minutes * 60_000)
        self._assets.apply(element, Event.CONSENT, _under_work(order))
        self.unauthorised.pop(element, None)
        self._warned.pop(element, None)

    def decline(self, element: Element, reason: str, now_ms: int) -> None:
        order = self.waiting(element)
        order.answer = reason
        self._end(order, "declined", now_ms)

    def extend(self, element: Element, minutes: float, now_ms: int) -> None:
        order = self.consented(element)
        order.due_ms = max(order.due_ms or 0, now_ms) + round(minutes * 60_000)

    def withdraw(self, element: Element, now_ms: int) -> None:
        if (order := self.on(element)).rigged:
            raise _refused("work.rigged", order)
        if order.stage != "requested":
            self._assets.apply(element, Event.GIVEN_UP, note("unchecked", order=order.number))
            if order.found.state in FAILURES:
                self._assets.apply(element, FAILURES[order.found.state], order.found.cause)
        self._end(order, "withdrawn", now_ms)

    def hands_on(self, element: Element, now_ms: int) -> Order:
        """The technician is about to touch an element. Without consent: a warning, then a block."""
        if self.is_out_of_use(element):
            return self.open[element]
        again = now_ms < self._warned.get(element, 0)
        self._warned[element] = now_ms + WARNING_MS
        if again:
            self.unauthorised[element] = None
        code = "work.blocked" if again else "work.warned"
        raise Refused(note(code, **element._asdict()), element.name)

    def testing(self, element: Element, now_ms: int) -> Order:
        if (order := self.hands_on(element, now_ms)).stage != "testing":
            raise _refused("work.not-testing", order)
        return order

    def begin(self, order: Order, stage: Stage) -> None:
        """Whatever was seen before counts no longer."""
        order.stage, order.checks = stage, dict.fromkeys(order.checks, False)

    def close(self, element: Element, symptom: Note | None, now_ms: int) -> None:
        if (order := self.consented(element)).stage != "testing":
            raise _refused("work.not-testing", order)
        if unseen := [check for check, seen in order.checks.items() if not seen]:
            raise _refused("work.not-seen", order, checks=", ".join(unseen))
        if order.rigged:
            raise _refused("work.rigged", order)
        if symptom:
            raise _refused("work.still-faulty", order, why=symptom.text)
        self._assets.apply(element, Event.CHECKED, None)
        self._assets.set_checked(element, now_ms)
        # Only the test throws tell of the machine as it is now.
        del self._assets.throws_s(element)[: -len(CHECKS["points"])]
        self._end(order, "closed", now_ms)

    def fail(self, element: Element, state: State, cause: Note) -> bool:
        """An element has failed. Says whether that has changed a record."""
        if not self.is_out_of_use(element):
            return self._assets.apply(element, FAILURES[state], cause)
        order = self.open[element]
        # A test shunt or a withdrawn lamp is a safe failure by design.
        if state is State.UNPLANNED and element.kind in ("section", "signal"):
            return False
        worse = after(order.found.state, FAILURES[state])
        if worse is order.found.state and not any(order.checks.values()):
            return False
        if worse is not order.found.state:
            order.found = Condition(state=worse, cause=cause)
        self.begin(order, order.stage)
        return True

    def watch_tests(self, before: Picture, picture: Picture) -> bool:
        """Says whether a check has changed."""
        seen = False
        for element, order in self.open.items():
            if order.stage == "testing":
                was, now = (reading(self._station, element, one) for one in (before, picture))
                if element.kind == "points" and not before.points[element.name].moving:
                    continue  # detection that comes back by itself is no throw
                seen |= tick_off(order.checks, element.kind, was, now)
        return seen

    def due_ms(self, now_ms: int) -> float:
        times = (order.due_ms for order in self.open.values() if order.due_ms)
        return min((at_ms for at_ms in times if at_ms > now_ms), default=math.inf)

    def causes(self, now_ms: int) -> Iterator[Cause]:
        for element, order in self.open.items():
            if _is_overdue(order, now_ms):
                yield Cause(note("work-overdue", order=order.number, **element._asdict()), element)
        for element in self.unauthorised:
            yield Cause(note("work-unauthorised", **element._asdict()), element)

    def holds(self) -> Iterator[Hold]:
        for element, order in self.open.items():
            if order.stage != "requested":
                why, lift = _under_work(order), note("lift.work", **element._asdict())
                for block in blocks_for(self._station, element):
                    yield Hold(block, element, why, lift, liftable=False)
        for element in self.unauthorised:
            why, lift = note("work-unauthorised", **element._asdict()), note("lift.unauthorised")
            for block in blocks_for(self._station, element):
                yield Hold(block, element, why, lift, liftable=True)

    def _end(self, order: Order, stage: Stage, now_ms: int) -> None:
        order.stage, order.ended_ms = stage, now_ms
        del self.open[order.element]
        ended = [one for one in self._records.orders if one.ended_ms is not None]
        if len(ended) > MAX_KEPT:
            self._records.orders.remove(ended[0])


def order_view(order: Order, now_ms: int) -> dict[str, Any]:
    fields = order.model_dump(exclude={"element", "found"})
    return fields | order.element._asdict() | {"overdue": _is_overdue(order, now_ms)}


def _is_overdue(order: Order, now_ms: int) -> bool:
    return order.ended_ms is None and order.due_ms is not None and now_ms >= order.due_ms


def _under_work(order: Order) -> Note:
    return note("under-work", order=order.number, task=order.task)


def _refused(code: str, order: Order, **more: str) -> Refused:
    why = note(code, order=order.number, **order.element._asdict(), **more)
    return Refused(why, order.element.name)
