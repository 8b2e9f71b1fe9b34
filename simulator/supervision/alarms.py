"""The alarm list. An alarm is listed until its cause has gone and somebody has acknowledged it."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, cast

from interlocking.link.wiring import Element
from simulator.scenario.grammar import ALARMS
from simulator.supervision.notes import Note, Refused, note

Priority = Literal["high", "medium", "low"]

PRIORITIES = {code: cast(Priority, rank) for rank, codes in ALARMS.items() for code in codes}
# How long an alarm may go unacknowledged before it is escalated.
PATIENCE_MS: dict[Priority, int] = {"high": 30_000, "medium": 120_000, "low": 600_000}
# Further alarms with the same code are summed up in one.
MAX_ALIKE = 8

_RANKS: tuple[Priority, ...] = ("high", "medium", "low")


class Cause(NamedTuple):
    """Something that is wrong now. `place` tells apart causes that have no element."""

    note: Note
    element: Element | None = None
    place: str = ""

    @property
    def key(self) -> tuple[str, Element | None, str]:
        return self.note.code, self.element, self.place


@dataclass
class Alarm:
    number: int
    cause: Cause
    priority: Priority
    raised_ms: int
    active: bool = True
    acknowledged: bool = False
    escalated: bool = False

    @property
    def escalates_ms(self) -> float:
        if self.acknowledged or self.escalated:
            return math.inf
        return self.raised_ms + PATIENCE_MS[self.priority]

    def view(self) -> dict[str, Any]:
        kind, name = self.cause.element or ("", "")
        fields = {key: value for key, value in vars(self).items() if key != "cause"}
        return fields | self.cause.note.view() | {"kind": kind, "name": name}


class Change(NamedTuple):
    what: Literal["raised", "escalated", "cleared", "acknowledged"]
    alarm: Alarm


class Alarms:
    def __init__(self) -> None:
        self._listed: dict[tuple[str, Element | None, str], Alarm] = {}
        self._number = 0

    @property
    def due_ms(self) -> float:
        return min((alarm.escalates_ms for alarm in self._listed.values()), default=math.inf)

    def update(self, causes: Iterable[Cause], now_ms: int) -> list[Change]:
        """Takes all the causes that there are now."""
        standing, changes = self._without_floods(causes), []
        for key, cause in standing.items():
            if alarm := self._listed.get(key):
                # A cause that comes and goes stays one alarm until it is acknowledged.
                alarm.cause, alarm.active = cause, True
                continue
            self._number += 1
            priority = PRIORITIES[cause.place if cause.note.code == "more" else cause.note.code]
            alarm = self._listed[key] = Alarm(self._number, cause, priority, now_ms)
            changes.append(Change("raised", alarm))
        for key, alarm in list(self._listed.items()):
            alarm.active = key in standing
            if alarm.acknowledged and not alarm.active:
                changes.append(Change("cleared", self._listed.pop(key)))
            elif now_ms >= alarm.escalates_ms:
                alarm.escalated = True
                alarm.priority = _RANKS[max(_RANKS.index(alarm.priority) - 1, 0)]
                changes.append(Change("escalated", alarm))
        return changes

    def acknowledge(self, number: int | None) -> list[Change]:
        """One alarm, or all. The next update takes those off the list whose cause has gone."""
        chosen = [alarm for alarm in self._listed.values() if number in (None, alarm.number)]
        if number is not None and not chosen:
            raise Refused(note("alarm.none", number=number))
        changes = [Change("acknowledged", alarm) for alarm in chosen if not alarm.acknowledged]
        for alarm in chosen:
            alarm.acknowledged = True
        return changes

    def view(self) -> list[dict[str, Any]]:
        def urgency(alarm: Alarm) -> tuple[bool, int, bool, int]:
            rank = _RANKS.index(alarm.priority)
            return alarm.acknowledged, rank, not alarm.escalated, -alarm.number

        return [alarm.view() for alarm in sorted(self._listed.values(), key=urgency)]

    def _without_floods(self, causes: Iterable[Cause]) -> dict[Any, Cause]:
        counts = Counter(code for code, _, _ in self._listed)
        standing: dict[Any, Cause] = {}
        surplus: dict[str, list[Cause]] = defaultdict(list)
        for cause in causes:
            code = cause.note.code
            if cause.key not in self._listed and cause.key not in standing:
                if counts[code] >= MAX_ALIKE:
                    surplus[code].append(cause)
                    continue
                counts[code] += 1
            standing[cause.key] = cause
        for code, rest in surplus.items():
            summary = Cause(note("more", count=len(rest), first=rest[0].note.text), place=code)
            standing[summary.key] = summary
        return standing
