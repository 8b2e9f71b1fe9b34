"""Steps that take several commands, or that wait for the picture to show what they did."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.core.commands import ACCEPTED, Command, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.link.wiring import Element
from interlocking.station.table import Route
from simulator.supervision.notes import Answer, Refused, note
from simulator.supervision.watch import Watch

# From the field to the cores and on to the picture.
_NOTICING_MS = 300
_BLOCKING_MS = 3000


class Errand:
    def __init__(self) -> None:
        self.answer = Answer()

    def proceed(self, now_ms: int) -> None:
        """Called in each tick until the answer has its outcome."""
        raise NotImplementedError


class SetChain(Errand):
    """Sets the far end first, so that no train gets a signal until it can have the whole way."""

    def __init__(self, console: Console, parts: Sequence[Route]) -> None:
        super().__init__()
        self._console, self._to_set = console, list(parts)
        self._set: list[Route] = []
        self._refusal: tuple[Route, Outcome] | None = None
        self._left: list[str] = []
        self._send_next()

    def proceed(self, now_ms: int) -> None:
        if (outcome := self._ticket.outcome) is None:
            return
        if self._refusal:
            self._left += [] if outcome.accepted else [self._part.name]
        elif outcome.accepted:
            self._set.append(self._part)
        else:
            self._refusal = self._part, outcome
        if self._set if self._refusal else self._to_set:
            self._send_next()
        elif self._refusal is None:
            self.answer.outcome = ACCEPTED
        elif self._refusal[0] is self._part:
            self.answer.outcome = outcome  # nothing had been set
        else:
            part, (_, rule, reason, element) = self._refusal
            code = "route.left" if self._left else "route.undone"
            why = note(code, route=part.name, reason=reason, routes=", ".join(self._left))
            self.answer.refuse(Refused(why, element, rule))

    def _send_next(self) -> None:
        if self._refusal:
            self._part = self._set.pop()
            self._ticket = self._console.send(Command("cancel", self._part.entry))
        else:
            self._part = self._to_set.pop()
            self._ticket = self._console.send(Command("set", self._part.name))


class AwaitBlocks(Errand):
    """Answers when the cores have the blocks as they should now be, or after a while anyway."""

    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self._watch, self._limit_ms = watch, watch.now_ms + _BLOCKING_MS

    def proceed(self, now_ms: int) -> None:
        picture = self._watch.picture
        if picture is None or now_ms >= self._limit_ms or self._watch.holds.are_in_force(picture):
            self.answer.outcome = ACCEPTED


class OnSite(Errand):
    """Something that the technician does to the equipment."""

    def __init__(self, tickets: Sequence[Ticket]) -> None:
        super().__init__()
        self._tickets = tickets
        self._shown_ms: int | None = None

    def proceed(self, now_ms: int) -> None:
        outcomes = [ticket.outcome for ticket in self._tickets if ticket.outcome]
        if len(outcomes) == len(self._tickets):
            self._shown_ms = self._shown_ms or now_ms + _NOTICING_MS
            if now_ms >= self._shown_ms:
                self.answer.outcome = next((one for one in outcomes if not one.accepted), ACCEPTED)


class TrialThrow(Errand):
    """Lifts the work order's block of the points for one throw. Their sections stay blocked."""

    def __init__(self, console: Console, watch: Watch, points: Element, lie: str) -> None:
        super().__init__()
        self._watch, self._points = watch, points
        watch.holds.paused.add(points)
        # The cores run one sender's commands in order, one in each cycle.
        self._tickets = [
            console.send(Command("unblock-points", points.name)),
            console.send(Command("throw", points.name, lie)),
            console.send(Command("block-points", points.name)),
        ]

    def proceed(self, now_ms: int) -> None:
        if all(ticket.outcome for ticket in self._tickets):
            self._watch.holds.paused.discard(self._points)
            self._watch.refresh()
            self.answer.outcome = self._tickets[1].outcome
