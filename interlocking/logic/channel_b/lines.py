"""R21: on a single line, movements in the two directions forbid each other."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.stretches import Run
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class LineEnd:
    """An end of the plan at which the neighbour offers trains."""

    def __init__(self, sheet: Sheet, end: str, section: Section, rank: int) -> None:
        self.sheet, self.end, self.section, self.rank = sheet, end, section, rank
        self.may_offer = sheet.no("no-offer", end)
        self.given = ~sheet.no("line-given", end)
        self.bars_departure = self.given.because(
            "R21", f"the line at {end} is given to the neighbour", end
        ) | self.may_offer.because(
            "R21", f"the neighbour at {end} offers a train or is silent", end
        )

    def define(self, hold: Term, idle_departures: Iterable[Term], line_in_use: Term) -> None:
        sheet, section = self.sheet, self.section
        no_offer = sheet.no("offer", self.end) | ~self.may_offer
        taken = ~sheet.all(*idle_departures, section.no_call_on)
        kept = sheet.store(
            Var("line-given", self.end),
            not_set=sheet.any(no_offer, hold, section.unsettled, taken, line_in_use),
            reset=~(self.may_offer | section.unsettled),
        )
        sheet.forbid(Var("give-line", self.end), kept)


class _Tails:
    """A term for each section in running order, and whether any holds from some section on."""

    def __init__(self, sheet: Sheet, terms: Sequence[Term]) -> None:
        self.sheet, self.terms = sheet, terms
        self.tails = [sheet.never]
        for term in reversed(terms):
            self.tails.append(term | self.tails[-1])
        self.tails.reverse()

    def after(self, first: int, own: Collection[int]) -> Term:
        """Only round a ring does a movement leave a gap between its own sections."""
        last = max(own)
        gaps = (self.terms[index] for index in range(first, last) if index not in own)
        return self.sheet.any(*gaps, self.tails[last + 1])


class Direction:
    """One direction of a line: what the other direction forbids it, and when it lapses."""

    def __init__(
        self,
        sheet: Sheet,
        run: Run,
        sections: Mapping[str, Section],
        unclaimed: Mapping[tuple[str, str], Sequence[Term]],
        ends: Mapping[str, LineEnd],
    ) -> None:
        """`unclaimed` has, by section and direction, "does not hold it" for all that pass so."""
        self.sheet, self.run = sheet, run
        self.origin, self.end = ends.get(run.origin), ends.get(run.end)
        self.places = {name: index for index, name in enumerate(run.sections)}
        self._unclaimed = sheet.all(*(t for name in run.sections for t in unclaimed[name, run.end]))
        self._opposed = _Tails(
            sheet, [~sheet.all(*unclaimed[name, run.origin]) for name in run.sections]
        )
        self._unsettled = _Tails(sheet, [sections[name].unsettled for name in run.sections])
        self._in_use = sheet.any(*(sections[name].unsettled for name in run.watched))
        self._sections = [sections[name] for name in run.sections]
        self._not_taken = sheet.no("heading", run.line, run.end)
        self._reversed = ~sheet.no("heading", run.line, run.origin)

    def met(self, section: str, own: Iterable[str]) -> Term:
        """Something is signalled towards a movement that passes `section` and has `own`."""
        line = self.run.line
        text = f"a movement is signalled the other way on line {line}"
        return self._beyond(self._opposed, section, own).because("R21", text, line)

    def bars_entry(self, section: str, own: Collection[str]) -> Term:
        line = self.run.line
        text = f"line {line} is in use in the other direction"
        oncoming = self._reversed & self._beyond(self._unsettled, section, own)
        return self.sheet.any(
            self.end.bars_departure if self.end else self.sheet.never,
            self.met(section, own),
            oncoming.because("R21", text, line),
        )

    def bars_giving(self) -> Term:
        """What forbids the neighbour at its end to send a train against this direction."""
        sheet, origin = self.sheet, self.origin
        unaccounted = self._unsettled.tails[0] & ~self._reversed
        bars = [~self._unclaimed, ~self._not_taken, unaccounted]
        if origin and self.end:
            # Of two offers in one cycle, the end that is listed first has the line.
            offered = ~sheet.no("offer", origin.end) if origin.rank < self.end.rank else sheet.never
            bars += [origin.given, offered]
        return sheet.any(*bars)

    def define(self) -> None:
        sheet = self.sheet
        none_comes = ~self.origin.given if self.origin else sheet.always
        if self.run.unannounced:
            none_comes = self._none_comes_in()
        heading = Var("heading", self.run.line, self.run.end)
        sheet.renew(heading, not_set=self._unclaimed & none_comes, lapses=~self._in_use)

    def _none_comes_in(self) -> Term:
        """What is on the section at an open end has come in, unless it may be on its way out.

        The direction outlasts a train that has left. But a train that is leaving has either been
        on the end section for some time, or has only just been on the section inside it.
        """
        outer, inner = self._sections[:2]  # a signal parts them, or the end would not be open
        sent_out = self._reversed | self._opposed.tails[0]
        from_inside = ~outer.too_brief | inner.unsettled
        return ~outer.occupied | (sent_out & from_inside)

    def _beyond(self, tails: _Tails, section: str, own: Iterable[str]) -> Term:
        places = self.places
        return tails.after(places[section], {places[name] for name in own if name in places})
