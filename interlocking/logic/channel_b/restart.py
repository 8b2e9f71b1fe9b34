"""The restart hold (R10)."""

from __future__ import annotations

from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class RestartHold:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        lifted = sheet.no("restart-hold")
        self.on = (~lifted).because(
            "R10", "the restart hold is on: wait, or give resume and confirm"
        )
        self.bars_resume = lifted.because("R10", "there is no restart hold")

    def define(self, not_resumed: Term) -> Term:
        """Returns "the hold will still be on after this cycle"."""
        sheet = self.sheet
        sheet.forbid(Var("restart-time"), ~self.on)
        ends = ~(sheet.no("restart-time") & not_resumed)
        return ~sheet.store(Var("restart-hold"), not_set=sheet.always, reset=ends)
