"""The faults that stand, and which of them are on in this cycle."""

from __future__ import annotations

from simulator.field.refusal import Refused
from simulator.scenario.faults import Fault

MAX_FAULTS = 1000


class Register:
    def __init__(self) -> None:
        self.active: tuple[Fault, ...] = ()  # replaced when it changes, and only then
        self._since: dict[Fault, int] = {}  # the first cycle of each
        self._cycle = 0
        self._timed = False

    @property
    def standing(self) -> list[Fault]:
        return list(self._since)

    def require_room(self) -> None:
        if len(self._since) >= MAX_FAULTS:
            raise Refused(f"there are already {MAX_FAULTS} faults")

    def add(self, fault: Fault) -> None:
        # Said again, a fault takes its new timing, and counts as the latest.
        self._since = {old: at for old, at in self._since.items() if old[:3] != fault[:3]}
        self._since[fault] = self._cycle + 1
        self._review()

    def repair(self, kind: str, place: tuple[str, ...]) -> None:
        self._since = {old: at for old, at in self._since.items() if old[:2] != (kind, place)}
        self._review()

    def tick(self) -> None:
        self._cycle += 1
        if self._timed:
            self._review()

    def _review(self) -> None:
        since = self._since
        active = tuple(f for f, first in since.items() if f.is_on(max(self._cycle - first, 0)))
        if active != self.active:
            self.active = active
        self._since = {f: first for f, first in since.items() if f.lasts or f in active}
        self._timed = any(fault.on_cycles for fault in self._since)
