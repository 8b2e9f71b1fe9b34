"""The steps of a work order."""

from __future__ import annotations

from interlocking.core.commands import ACCEPTED
from interlocking.core.console import Console
from interlocking.link.wiring import Element
from interlocking.station.plan import Lamp
from simulator.engine.errands import AwaitBlocks, Errand, OnSite, TrialThrow
from simulator.engine.outside import Outside
from simulator.scenario.steps import Step
from simulator.supervision.elements import blocks_for, element_named, is_blocked, names_of
from simulator.supervision.maintenance.records import Order
from simulator.supervision.notes import Answer, Refused, note
from simulator.supervision.watch import Entry, Watch

# A test step names its element without the kind.
_TESTS = {"throw": "points", "shunt": "section", "lamps": "signal"}


class Works:
    def __init__(self, watch: Watch, console: Console, equipment: Outside) -> None:
        self._watch, self._orders = watch, watch.orders
        self._console, self._equipment = console, equipment

    def take(self, step: Step) -> Answer | Errand:
        watch, action = self._watch, step.verb.removeprefix("work ")
        kind, name, *more = (_TESTS[action], *step.args) if action in _TESTS else step.args
        element = element_named(watch.station, kind, name)
        was = order.stage if (order := self._orders.open.get(element)) else None
        result = self._take(action, element, more)
        watch.unsaved = True
        if (order := order or self._orders.on(element)).stage != was:
            text = f"work order {order.number} on {kind} {element.name} is {order.stage}"
            about = f"{order.person}, {order.minutes:g} min: {order.task}"
            watch.entries.append(Entry("maintenance", f"{text} ({about})", element.name))
        return result

    def _take(self, action: str, element: Element, more: list[str]) -> Answer | Errand:
        watch, orders, now_ms = self._watch, self._orders, self._watch.now_ms
        match action, more:
            case "request", [person, minutes, task]:
                orders.request(element, person, float(minutes), task, now_ms)
                return Answer(ACCEPTED, advice=[why for _, why in watch.uses_of(element)])
            case "consent", _:
                orders.waiting(element)
                self._require_unused(element)
                orders.consent(element, now_ms)
            case "decline", [reason]:
                orders.decline(element, reason, now_ms)
            case "extend", [minutes]:
                orders.extend(element, float(minutes), now_ms)
            case "withdraw", _:
                orders.withdraw(element, now_ms)
            case "test", _:
                orders.begin(orders.consented(element), "testing")
            case "close", _:
                if watch.picture is None:
                    raise Refused(note("work.no-picture"))
                orders.close(element, watch.failing.get(element), now_ms)
            case "mend", _:
                return self._mend(orders.hands_on(element, now_ms))
            case _:
                return self._try(orders.testing(element, now_ms), more[0])
        return AwaitBlocks(watch)

    def _mend(self, order: Order) -> Errand:
        self._require_safe(order.element)
        self._orders.begin(order, "working")
        kind, names = order.element.kind, names_of(self._watch.station, order.element)
        order.rigged &= kind != "signal"
        return OnSite([self._equipment.act(f"repair {kind}", (one,)) for one in names])

    def _try(self, order: Order, how: str) -> Errand:
        watch, (kind, name) = self._watch, order.element
        # Taking a test down is always safe.
        if how not in ("off", "in"):
            self._require_safe(order.element)
        if kind == "points":
            if order.element not in watch.holds.placed:
                raise Refused(note("work.their-block", name=name), name)
            return TrialThrow(self._console, watch, order.element, how)
        order.rigged = how in ("on", "out")
        if kind == "section":
            return OnSite([self._equipment.act("occupy" if order.rigged else "vacate", (name,))])
        if not order.rigged:
            return OnSite([self._equipment.act("repair signal", (name,))])
        # The stop lamp burns on.
        lamp = Lamp.YELLOW if watch.station.signals[name].is_main else Lamp.WHITE
        return OnSite([self._equipment.act("fault signal", (name, "lamp-out", lamp.value))])

    def _require_unused(self, element: Element) -> None:
        for bars, why in self._watch.uses_of(element):
            if bars:
                raise Refused(why, str(why.params.get("name", "")))

    def _require_safe(self, element: Element) -> None:
        """A route may have been set between the consent and its blocks."""
        self._require_unused(element)
        picture, holds = self._watch.picture, self._watch.holds
        for block in blocks_for(self._watch.station, element):
            if picture is None or block in holds.paused or not is_blocked(picture, block):
                raise Refused(note("work.not-blocked", **block._asdict()), block.name)
