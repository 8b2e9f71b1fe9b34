"""R19: what a level crossing forbids, and what forbids it to open."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Threat(NamedTuple):
    """What the sections near a crossing say."""

    warns: Term
    warns_anew: Term


class LevelCrossing:
    def __init__(
        self, sheet: Sheet, name: str, sections: Sequence[Section], *, strike_in: bool
    ) -> None:
        self.sheet, self.name, self.sections, self.strike_in = sheet, name, sections, strike_in
        self.locked = sheet.any(
            *(section.locked_under("R19") for section in sections),
            *(section.overlapped_against(None, "R19") for section in sections),
        )
        self.not_down = sheet.no("barriers-down", name)
        self.bars_signal = (self.not_down | sheet.no("down-time", name)).because(
            "R19", f"crossing {name} is not proved closed", name
        )
        self._not_locked_down: list[Term] = []

    def lock_down(self, *, unless: Term) -> None:
        """Adds a route or call-on, as this cycle will leave it."""
        self._not_locked_down.append(unless)

    def define(self, not_opened: Term, hold: Term, new_hold: Term, near: Threat) -> None:
        """Every route and call-on must have been added."""
        sheet, name = self.sheet, self.name
        not_closed = sheet.refuse(Var("close-crossing", name), sheet.never)
        not_shut = sheet.store(Var("shut", name), not_set=not_closed, reset=~not_opened)
        needed = sheet.any(near.warns, *(section.unsettled for section in self.sections))
        # Forcing ends once it is not needed, so that the next occupancy closes the crossing.
        not_forced = sheet.store(
            Var("forced-open", name),
            not_set=not_opened,
            reset=sheet.any(~not_closed, self.locked, near.warns_anew, ~(needed | hold)),
        )
        not_locked_down = sheet.all(*self._not_locked_down)
        sheet.forbid(Var("down-time", name), self.not_down | not_locked_down)
        in_doubt = not_forced & (needed | new_hold)
        sheet.forbid(Var("raise", name), sheet.any(~not_locked_down, ~not_shut, in_doubt))
