"""Blocks that work orders and threats ask for, kept in force in the cores.

This is the only place where they reach the cores, and it can say just two things: block, and
unblock what it has blocked itself. So it restricts, and never grants.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from interlocking.core.commands import Command, Ticket
from interlocking.core.picture import Picture
from interlocking.link.wiring import Element
from simulator.supervision.elements import is_blocked
from simulator.supervision.notes import Note, Refused, note

# Leaves most of the cores' queue to the dispatcher.
_MAX_UNDER_WAY = 4
_RETRY_MS = 1000


class Hold(NamedTuple):
    element: Element  # what is blocked
    source: Element  # what it is blocked for
    why: Note
    lift: Note
    liftable: bool  # by the dispatcher's `unblock`

    @property
    def key(self) -> tuple[Element, Element, str]:
        return self.element, self.source, self.why.code

    def view(self) -> dict[str, Any]:
        reasons = {"why": self.why.view(), "lift": self.lift.view(), "liftable": self.liftable}
        return self.element._asdict() | reasons


class Holds:
    def __init__(self, placed: Iterable[Element]) -> None:
        self.placed = dict.fromkeys(placed)  # the blocks in the cores that are ours
        self.paused: set[Element] = set()  # while a test throw needs its points
        self.due_ms = math.inf
        self._asked: list[Hold] = []
        self._wanted: dict[Element, Hold] = {}
        self._waived: set[tuple[Element, Element, str]] = set()
        self._theirs: set[Element] = set()  # the dispatcher's, perhaps not in the picture yet
        self._under_way: dict[Element, tuple[bool, Ticket]] = {}

    @property
    def busy(self) -> bool:
        return bool(self._under_way)

    def want(self, holds: Iterable[Hold]) -> None:
        self._asked = list(holds)
        self._waived &= {hold.key for hold in self._asked}
        self._wanted = {}
        for hold in sorted(self._asked, key=lambda hold: hold.liftable):
            if hold.key not in self._waived:
                self._wanted.setdefault(hold.element, hold)

    def on(self, element: Element) -> Hold | None:
        return self._wanted.get(element)

    def are_in_force(self, picture: Picture) -> bool:
        settled = not self._under_way and self.placed.keys() <= self._wanted.keys()
        return settled and all(is_blocked(picture, e) or e in self.paused for e in self._wanted)

    def dispatcher_blocks(self, element: Element) -> None:
        self._theirs.add(element)
        self.placed.pop(element, None)

    def dispatcher_unblocks(self, element: Element) -> Note | None:
        """Returns a note if the block has to stay, but is no longer the dispatcher's."""
        hold = self._wanted.get(element)
        if hold and not hold.liftable:
            if element in self.placed:
                about = {**element._asdict(), "why": hold.why.text, "lift": hold.lift.text}
                raise Refused(note("hold.kept", **about), element.name)
            self._theirs.discard(element)
            self.placed[element] = None
            return note("hold.stays", **element._asdict(), why=hold.why.text)
        self._theirs.discard(element)
        self._waived |= {hold.key for hold in self._asked if hold.element == element}
        self._wanted.pop(element, None)
        return None

    def commands(self, picture: Picture | None, now_ms: int) -> list[tuple[Element, Command]]:
        """What to send now. `placed` must be saved first, and each ticket given to `sent`."""
        for element, (blocking, ticket) in list(self._under_way.items()):
            if ticket.outcome:
                del self._under_way[element]
                if not ticket.outcome.accepted:
                    self.due_ms = now_ms + _RETRY_MS
                elif not blocking:
                    self.placed.pop(element, None)
        if picture is None or (self.due_ms != math.inf and now_ms < self.due_ms):
            self.due_ms = self.due_ms if picture else math.inf
            return []
        self.due_ms = math.inf
        blocks = [e for e in self._wanted if not is_blocked(picture, e) and e not in self.paused]
        lifts = [element for element in self.placed if element not in self._wanted]
        due = [element for element in (*blocks, *lifts) if element not in self._under_way]
        commands = []
        for element in due[: _MAX_UNDER_WAY - len(self._under_way)]:
            verb = "block" if element in self._wanted else "unblock"
            if element not in self._theirs:
                self.placed[element] = None
            commands.append((element, Command(f"{verb}-{element.kind}", element.name)))
        return commands

    def sent(self, element: Element, ticket: Ticket) -> None:
        self._under_way[element] = element in self._wanted, ticket

    def view(self) -> list[dict[str, Any]]:
        return [hold.view() for hold in self._wanted.values()]
