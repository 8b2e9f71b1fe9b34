"""The duty officer's aids at a desk: the steps that go to them, and what they add to answers."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, NamedTuple

from interlocking.core.commands import ACCEPTED, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.link.wiring import Element
from interlocking.station.plan import RouteKind, Station
from interlocking.station.table import ControlTable
from simulator.engine.cores_view import has_reserve, sets_shown
from simulator.engine.errands import Errand, SetChain
from simulator.engine.outside import Outside
from simulator.engine.telephone import Telephone
from simulator.engine.works import Works
from simulator.scenario.grammar import CRITICAL
from simulator.scenario.steps import Step, spelt
from simulator.supervision.elements import element_named
from simulator.supervision.long_routes import MAX_PARTS, Chain, LongRoutes
from simulator.supervision.maintenance.assets import DAY_MS
from simulator.supervision.maintenance.records import Critical, FileShelf, Shelf
from simulator.supervision.maintenance.states import State
from simulator.supervision.notes import Answer, Note, Refused, note
from simulator.supervision.outlook import Outlook
from simulator.supervision.risk.figures import Figures, assumed_figures, load_figures
from simulator.supervision.watch import Entry, Watch

RECORDS_FILE, FIGURES_FILE = "maintenance.json", "reliability.yaml"

_MAX_ERRANDS = 4
_CRITICAL_KEPT = 20
_CALL_MS = 1000  # how soon a driver reports an accident
_SETS_MS = 500  # between looks at the sets and the brokers
_ROUTE_KINDS: dict[str, RouteKind] = {
    "set": "train",
    "route": "train",
    "shunt": "shunt",
    "shunt-route": "shunt",
}


class _Followed(NamedTuple):
    step: Step
    reason: str
    ticket: Ticket


def check_folder(folder: Path, station: Station, table: ControlTable) -> None:
    """Refuses now what the workstation's process would refuse later."""
    _figures_in(folder, station, table)
    FileShelf(folder / RECORDS_FILE).read()


def _figures_in(folder: Path, station: Station, table: ControlTable) -> Figures:
    path = folder / FIGURES_FILE
    return load_figures(path, station, table) if os.path.lexists(path) else assumed_figures()


class Duty:
    def __init__(
        self,
        station: Station,
        table: ControlTable,
        console: Console,
        outside: Outside,
        folder: Path | None = None,
    ) -> None:
        """Without a state folder, it goes by the assumed figures and keeps nothing."""
        self._station, self._table = station, table
        self._console, self._telephone = console, Telephone(station, outside)
        self._outside = outside
        self._call_ms = self._sets_ms = 0
        figures = _figures_in(folder, station, table) if folder else assumed_figures()
        shelf = FileShelf(folder / RECORDS_FILE) if folder else Shelf()
        self.watch = Watch(station, table, console, self._telephone, figures, shelf)
        self.outlook = Outlook(self.watch)
        self._works = Works(self.watch, console, outside)
        self._long_routes = LongRoutes(station, table)
        self._errands: list[Errand] = []
        self._followed: list[_Followed] = []
        self._asked: _Followed | None = None  # the critical step that `confirm` would confirm

    def tick(self, now_ms: int) -> None:
        while self._followed and self._followed[0].ticket.outcome:
            self._conclude(self._followed.pop(0))
        if now_ms >= self._call_ms and not (self.watch.picture and self.watch.describer.is_empty):
            self._call_ms = now_ms + _CALL_MS
            for accident in self._telephone.accidents():
                self.watch.tell(accident)
            if self._telephone.renumbered:
                self.watch.renumber(self._telephone.renumbered)
        if not 0 <= now_ms - self._sets_ms < _SETS_MS:
            self._sets_ms = now_ms
            if has_reserve(self._console):
                self.watch.see_sets(sets_shown(self._console, self._outside.truth()), now_ms)
        self.watch.tick(now_ms)
        if self._errands:
            for errand in self._errands:
                errand.proceed(now_ms)
            self._errands = [one for one in self._errands if one.answer.outcome is None]

    def take(self, step: Step) -> Ticket | None:
        """None if the step is for the cores or the field, and may go to them."""
        if not step.needs_duty and not step.verb.startswith(("block ", "unblock ")):
            return None
        self.watch.refresh()
        try:
            result = self._take(step)
        except Refused as refused:
            result = Answer().refuse(refused)
        # What a step has changed is on disk before it is answered.
        self.watch.refresh()
        if isinstance(result, Errand):
            self._errands.append(result)
            return result.answer
        return result

    def follow(self, step: Step, reason: str, ticket: Ticket) -> None:
        if step.verb in (*CRITICAL, "confirm", "authorise", *_ROUTE_KINDS):
            self._followed.append(_Followed(step, reason, ticket))

    def advice(self, step: Step, ticket: Ticket) -> list[Note]:
        """What goes with the answer to a step."""
        notes = list(ticket.advice) if isinstance(ticket, Answer) else []
        outcome = ticket.outcome or Outcome(False)
        if outcome.accepted and step.verb in _ROUTE_KINDS:
            notes += self._risks(step)
        elif outcome.rule == "R16":
            name = self._station.drive_of.get(outcome.element, outcome.element)
            blocks = [Element("section", outcome.element), Element("signal", outcome.element)]
            for block in (*blocks, Element("points", name)):
                hold = self.watch.holds.on(block)
                if hold and f"{block.kind} {outcome.element}" in outcome.reason:
                    notes += [hold.why, hold.lift]
        return notes

    def view(self) -> dict[str, Any]:
        records = self.watch.records
        counts = {verb: records.critical_counts.get(verb, 0) for verb in CRITICAL}
        recent = [vars(one) for one in reversed(records.critical)]
        return self.watch.view() | {"critical": {"counts": counts, "recent": recent}}

    def _take(self, step: Step) -> Answer | Errand | None:
        watch, (first, *_) = self.watch, step.verb.split()
        if first in ("work", *_ROUTE_KINDS) and len(self._errands) >= _MAX_ERRANDS:
            raise Refused(note("busy"))
        match step.verb.split(), step.args:
            case ["work", _], _:
                return self._works.take(step)
            case ["route" | "shunt-route"], _:
                return self._long_route(step)
            case ["block", kind], (name,):
                watch.holds.dispatcher_blocks(element_named(self._station, kind, name))
                return None
            case ["unblock", kind], (name,):
                return self._unblock(element_named(self._station, kind, name))
            case ["acknowledge", _], numbers:
                watch.record(watch.alarms.acknowledge(int(numbers[0]) if numbers else None))
            case ["describe"], (section, number):
                watch.describer.describe(section, number)
            case ["undescribe"], (number,):
                watch.describer.undescribe(number)
            case ["report"], (kind, name, state, reason):
                element = element_named(self._station, kind, name)
                watch.fail(element, State(state), note("reported", reason=reason))
            case ["age"], (kind, name, days):
                element = element_named(self._station, kind, name)
                checked_ms = watch.assets.checked_ms(element) - round(float(days) * DAY_MS)
                watch.assets.set_checked(element, checked_ms)
                watch.unsaved = True
        return Answer(ACCEPTED)

    def _unblock(self, element: Element) -> Answer | None:
        hold = self.watch.holds.on(element)
        if stays := self.watch.holds.dispatcher_unblocks(element):
            return Answer(ACCEPTED, advice=[stays])
        if hold:
            self.watch.orders.unauthorised.pop(hold.source, None)
            text = f"the dispatcher overrides the block of {element.kind} {element.name}"
            self.watch.entries.append(Entry("advice", f"{text}: {hold.why.text}", element.name))
        return None

    def _chain(self, step: Step) -> Chain | None:
        kind, (entry, exit, *via) = _ROUTE_KINDS[step.verb], step.args
        if step.needs_duty:
            return self._long_routes.find(kind, entry, exit, via)
        return (route,) if (route := self._table.find(kind, entry, exit, via)) else None

    def _long_route(self, step: Step) -> Answer | Errand:
        entry, exit, *_ = step.args
        if (chain := self._chain(step)) is None:
            raise Refused(note("route.none", entry=entry, exit=exit, count=MAX_PARTS), entry, "R2")
        if (picture := self.watch.picture) is None:
            raise Refused(note("work.no-picture"), rule="core")
        settling = self.watch.settling()
        try:
            parts = self._long_routes.to_set(chain, picture, settling)
        except Refused as refused:
            free = self._long_routes.free(picture, settling)
            return Answer(advice=self._other_way(step, free)).refuse(refused)
        if not parts:
            raise Refused(note("route.set", entry=entry, exit=exit), entry, "R2")
        return SetChain(self._console, parts)

    def _other_way(self, step: Step, usable: set[str]) -> list[Note]:
        entry, exit, *_ = step.args
        chain = self._long_routes.find(_ROUTE_KINDS[step.verb], entry, exit, (), usable)
        via = [self._table.routes[name].exit for name in (chain or ())[:-1]]
        line = " ".join((step.verb, *map(spelt, (entry, exit, "via", *via))))
        return [note("route.other-way", step=line)] if via else []

    def _risks(self, step: Step) -> list[Note]:
        outlook, chain = self.outlook, self._chain(step) or ()
        if len(chain) == 1:
            return outlook.advice(chain[0])
        # One part's alternative may lead off the chain, so the alternative is another chain.
        warnings = [advice[0] for name in chain if (advice := outlook.advice(name))]
        if not warnings:
            return []
        free = (name for name in self._table.routes if outlook.is_free(name, chain))
        return warnings + self._other_way(step, {n for n in free if not outlook.is_over(n)})

    def _conclude(self, followed: _Followed) -> None:
        step, reason, ticket = followed
        if not (ticket.outcome and ticket.outcome.accepted):
            return
        if step.verb in CRITICAL:
            self._asked = followed
        elif step.verb == "authorise":
            self.watch.describer.authorise(step.args[0])
        elif step.verb in _ROUTE_KINDS:
            self.watch.entries += [Entry("advice", one.text) for one in self._risks(step)]
        elif asked := self._asked:
            self._count(asked.step, reason or asked.reason)

    def _count(self, step: Step, reason: str) -> None:
        watch, records, self._asked = self.watch, self.watch.records, None
        records.critical_counts[step.verb] = records.critical_counts.get(step.verb, 0) + 1
        line = " ".join((step.verb, *map(spelt, step.args)))
        records.critical.append(Critical(at_ms=watch.now_ms, step=line, reason=reason))
        del records.critical[:-_CRITICAL_KEPT]
        watch.unsaved = True
        watch.refresh()
