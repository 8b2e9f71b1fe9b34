"""What a track section forbids."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Section:
    def __init__(self, sheet: Sheet, name: str, plain: bool, routes: Sequence[str]) -> None:
        self.name, self.plain = name, plain
        # R1 needs no term: with no valid status, the input is not "clear".
        self.occupied = sheet.no("clear", name)
        self.unsettled = self.occupied | sheet.no("settle-time", name)
        self.not_newly_occupied = ~self.occupied | sheet.no("settle-time", name)
        self.locked = ~sheet.all(*(sheet.no("holds", route, name) for route in routes))
        sheet.forbid(Var("settle-time", name), self.occupied)

    def occupied_under(self, rule: str) -> Term:
        return self.occupied.because(rule, f"section {self.name} is occupied", self.name)

    def unsettled_under(self, rule: str) -> Term:
        text = f"section {self.name} has not been clear for long enough"
        return self.occupied_under(rule) | self.unsettled.because(rule, text, self.name)

    def bars_route(self) -> Term:
        """R2: a section belongs to one route at a time."""
        return self.locked.because("R2", f"section {self.name} is locked in a route", self.name)
