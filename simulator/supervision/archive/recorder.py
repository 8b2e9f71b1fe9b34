"""Turns what a console hears into pages of the archive. It does no I/O and reads no clock."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any, Protocol

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.core.reports import Heard
from interlocking.core.trace import Trace
from interlocking.link.topics import Role
from interlocking.station.plan import Station
from simulator.scenario.steps import Step, spelt
from simulator.supervision.archive.journal import Kind
from simulator.supervision.archive.records import BLOCK_MS, Block, Cycle, Event, Page, Views
from simulator.supervision.archive.wording import Wording

_VIEW_EVERY_MS = 500
# One core's report may overtake the other's.
_UNPAIRED_KEPT = 10
_UNANSWERED = Outcome(False, "", "the workstation stopped before the answer came")


class Sink(Protocol):
    @property
    def trouble(self) -> str | None: ...

    def put(self, page: Page) -> Future[bool]:
        """A page replaces the one of the same number."""


class Recorder:
    """A console's witness and a desk's journal."""

    def __init__(
        self,
        station: Station,
        console: Console,
        view: Callable[[bool], Mapping[str, Any]],
        sink: Sink,
        clock_ms: Callable[[], int],
        flush_ms: int,
    ) -> None:
        """`view` gives the panel's state, for the instructor or not, less what a picture gives."""
        self._console, self._view, self._sink = console, view, sink
        self._clock_ms, self._flush_ms = clock_ms, flush_ms
        self._wording = Wording(station)
        self._flushed_ms = self._viewed_ms = now_ms = clock_ms()
        self._page = Page(0, now_ms, now_ms, Block())
        self._unpaired: dict[tuple[int, int], tuple[Role, Heard]] = {}
        self._last = (0, 0)  # epoch and cycle
        self._picture = self._orders = b""
        self._wants_memories = True
        self._hazards = 0
        self._tripped_epochs: dict[int, int] = {}  # by set, in its own count
        self._said: dict[str, str] = {}  # of each set and broker
        self._condition: tuple[str, str | None, bool] | None = None
        self._views: tuple[dict[str, str], dict[str, str]] = ({}, {})
        self._commands: list[tuple[Event, Ticket]] = []

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A copy of a recorded station is not recorded."""
        return type(None), ()

    @property
    def trouble(self) -> str | None:
        return self._sink.trouble

    def command(self, step: Step, role: str | None, reason: str, ticket: Ticket) -> None:
        role = role or step.role
        kind: Kind = "instructor" if step.role == role == "instructor" else "command"
        element = step.args[0] if step.args else ""
        if step.verb == "reset":
            element, reason = "", reason or " ".join(step.args)
        elif step.verb == "reset-controller":
            element = step.args[-1]
        self._commands.append((self._event(kind, element, step.text, role, reason), ticket))

    def traffic(self, command: Command, ticket: Ticket) -> None:
        self._commands.append((self._command_event(command, "traffic"), ticket))

    def note(
        self, kind: Kind, text: str, element: str = "", role: str = "", reason: str = ""
    ) -> None:
        self._page.events.append(self._event(kind, element, text, role, reason))

    def flush(self) -> Future[bool]:
        self._take_outcomes()
        self._flushed_ms = self._clock_ms()
        return self._sink.put(self._page.copy())

    def close(self) -> Future[bool]:
        self._take_outcomes(_UNANSWERED)
        self.tick()
        self._look(self._page.to_ms)
        return self.flush()

    def heard(self, role: Role, heard: Heard) -> None:
        if heard.set_number != self._console.in_charge.number:
            return
        stamp, epochs = (heard.epoch, heard.report.cycle), self._tripped_epochs
        if heard.health.state == "protective" and epochs.get(heard.set_number) != heard.stamp.epoch:
            epochs[heard.set_number] = heard.stamp.epoch
            self._page.block.trips.append(stamp)
        if not heard.report.picture or heard.trace is None:
            return
        other_role, other = self._unpaired.setdefault(stamp, (role, heard))
        if other.set_number != heard.set_number:  # a pair is two cores of one set
            self._unpaired[stamp] = (role, heard)
        elif other_role != role:
            del self._unpaired[stamp]
            self._pair(stamp, *((heard, other) if role == "a" else (other, heard)))
        elif len(self._unpaired) > _UNPAIRED_KEPT:
            del self._unpaired[next(iter(self._unpaired))]

    def tick(self) -> None:
        now_ms = self._clock_ms()
        self._take_outcomes()
        if not 0 <= now_ms - self._page.from_ms < BLOCK_MS:
            self._turn_page(now_ms)
        self._page.to_ms = now_ms
        state, cause = self._console.state()
        condition = (state, cause, self._console.has_picture)
        if self._condition is None or self._condition[:2] != (state, cause):
            self.note("state", f"{state}: {cause}" if cause else state)
        if condition != self._condition or now_ms - self._viewed_ms >= _VIEW_EVERY_MS:
            self._condition = condition
            self._look(now_ms)
        if now_ms - self._flushed_ms >= self._flush_ms:
            self.flush()

    def _event(self, kind: Kind, element: str, text: str, *more: str) -> Event:
        return Event(self._clock_ms(), self._last[1], kind, element, text, *more)

    def _take_outcomes(self, otherwise: Outcome | None = None) -> None:
        commands, self._commands = self._commands, []
        for event, ticket in commands:
            if outcome := ticket.outcome or otherwise:
                self._page.events.append(event._replace(outcome=outcome_text(outcome)))
            else:
                self._commands.append((event, ticket))

    def _turn_page(self, now_ms: int) -> None:
        self.flush()
        block = Block(picture=self._picture, orders=self._orders)
        self._page = Page(self._page.number + 1, now_ms, now_ms, block)
        self._wants_memories, self._views = True, ({}, {})
        self._look(now_ms)

    def _pair(self, stamp: tuple[int, int], of_a: Heard, of_b: Heard) -> None:
        """Only a cycle on which both cores agree is recorded. Any other leaves a gap."""
        a, b, picture = of_a.trace, of_b.trace, of_a.report.picture
        if a is None or b is None or len(a.orders) != 2 * len(self._wording.elements):
            return
        if (picture, a.digest, a.orders) != (of_b.report.picture, b.digest, b.orders):
            return
        cycle = Cycle(
            at_ms=self._clock_ms(),
            epoch=stamp[0],
            number=stamp[1],
            digest=a.digest,
            first=a.first,
            picture=None if picture == self._picture else picture,
            orders=None if a.orders == self._orders else a.orders,
            executed=a.executed,
        )
        self._wants_memories |= stamp != (self._last[0], self._last[1] + 1)
        if self._wants_memories and a.insight and b.insight:
            cycle.memories, self._wants_memories = (a.insight.before, b.insight.before), False
        self._last = stamp
        self._page.block.cycles.append(cycle)
        self._page.to_ms = max(self._page.to_ms, cycle.at_ms)
        self._note_traffic(a)
        if cycle.picture or cycle.orders:
            changes = self._wording.changes((self._picture, self._orders), (picture, a.orders))
            self._page.events += [Event(cycle.at_ms, stamp[1], *change) for change in changes]
            self._picture, self._orders = picture, a.orders

    def _note_traffic(self, trace: Trace) -> None:
        """Live, the automatic dispatcher has a console of its own, so its commands pass no desk."""
        if (executed := trace.executed) and executed.console != "workstation":
            event = self._command_event(executed.command, executed.console)
            self._page.events.append(event._replace(outcome=outcome_text(executed.outcome)))

    def _command_event(self, command: Command, role: str) -> Event:
        words = (command.verb, command.element, *command.more, command.detail)
        text = " ".join(spelt(word) for word in words if word)
        return self._event("command", command.element, text, role)

    def _note_sets(self, view: Mapping[str, Any]) -> None:
        said = {}
        for one in view.get("sets", ()):
            cause = f": {one['cause']}" if one["duty"] == "protective" else ""
            said[f"set {one['number']}"] = f"{one['duty']}{cause}"
        for one in view.get("brokers", ()):
            if one["found_by"]:
                said[f"broker {one['number']}"] = one["state"]
        for name, text in said.items():
            if self._said.get(name) != text:
                self._said[name] = text
                self.note("state", f"{name} is {text}")

    def _look(self, now_ms: int) -> None:
        self._viewed_ms = now_ms
        views = self._view(False), self._view(True)
        texts = [{key: json.dumps(value) for key, value in view.items()} for view in views]
        common, instructor = (
            {key: text for key, text in new.items() if old.get(key) != text}
            for old, new in zip(self._views, texts, strict=True)
        )
        self._views = (texts[0], texts[1])
        self._page.block.views.append(Views(at_ms=now_ms, common=common, instructor=instructor))
        self._note_sets(views[0])
        if not views[1]["field_silent"]:
            if (new := views[1]["hazard_count"] - self._hazards) > 0:
                for hazard in views[1]["hazards"][-new:]:
                    self.note("hazard", hazard["text"])
            self._hazards = views[1]["hazard_count"]


def outcome_text(outcome: Outcome) -> str:
    if outcome.accepted:
        return "accepted"
    return f"refused ({outcome.rule}): {outcome.reason}" if outcome.rule else outcome.reason
