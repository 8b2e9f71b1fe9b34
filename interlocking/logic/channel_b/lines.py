"""R21: on a single line, a departure and the neighbour's train forbid each other."""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class SingleLine:
    def __init__(self, sheet: Sheet, end: str, section: Section) -> None:
        self.sheet, self.end, self.section = sheet, end, section
        self.may_offer = sheet.no("no-offer", end)
        given = ~sheet.no("line-given", end)
        self.bars_departure = given.because(
            "R21", f"the line at {end} is given to the neighbour", end
        ) | self.may_offer.because(
            "R21", f"the neighbour at {end} offers a train or is silent", end
        )

    def define(self, hold: Term, idle_departures: Iterable[Term]) -> None:
        sheet, section = self.sheet, self.section
        no_offer = sheet.no("offer", self.end) | ~self.may_offer
        taken = ~sheet.all(*idle_departures, section.no_call_on)
        kept = sheet.store(
            Var("line-given", self.end),
            not_set=sheet.any(no_offer, hold, section.unsettled, taken),
            reset=~(self.may_offer | section.unsettled),
        )
        sheet.forbid(Var("give-line", self.end), kept)
