"""R19: what a level crossing forbids, and what forbids it to open."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class LevelCrossing:
    def __init__(self, sheet: Sheet, name: str, sections: Sequence[Section]) -> None:
        self.sheet, self.name, self.sections = sheet, name, sections
        self.locked = sheet.any(*(section.locked_under("R19") for section in sections))
        self.not_down = sheet.no("barriers-down", name)
        self.bars_signal = (self.not_down | sheet.no("down-time", name)).because(
            "R19", f"crossing {name} is not proved closed", name
        )

    def define(self, not_opened: Term, hold: Term, new_hold: Term, new_lock: Term) -> None:
        """`new_hold` and `new_lock`, of any of its sections, are as this cycle will leave them."""
        sheet, name = self.sheet, self.name
        not_closed = sheet.refuse(Var("close-crossing", name), sheet.never)
        not_shut = sheet.store(Var("shut", name), not_set=not_closed, reset=~not_opened)
        unsettled = sheet.any(*(section.unsettled for section in self.sections))
        # Forcing ends once it is not needed, so that the next occupancy closes the crossing.
        not_forced = sheet.store(
            Var("forced-open", name),
            not_set=not_opened,
            reset=sheet.any(~not_closed, self.locked, ~(unsettled | hold)),
        )
        sheet.forbid(Var("down-time", name), self.not_down | ~self.locked)
        in_doubt = not_forced & (unsettled | new_hold)
        sheet.forbid(Var("raise", name), sheet.any(new_lock, ~not_shut, in_doubt))
