"""R15: what lies ahead of a call-on signal in this cycle, and what there forbids the call-on."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.logic.channel_b.points import Drive, leg_shut
from interlocking.logic.channel_b.reach import Entrance, Reach, Step
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Term
from interlocking.station.plan import Lamp, Points


class CallOn:
    def __init__(self, sheet: Sheet, reach: Reach, traffic: Traffic) -> None:
        elements = traffic.elements
        self.sheet, self.reach, self.elements = sheet, reach, elements
        self.name = name = reach.signal.name
        self.sections = [elements.sections[each] for each in reach.sections]
        self.first = self.sections[0]
        self.berth = elements.berth(reach.station.approach(reach.signal))
        self.approached = traffic.approach(name, "train").not_clear

        self.unlit = sheet.no("calling", name)
        self.free = {each: sheet.no("call-holds", name, each.name) for each in self.sections}
        self.unentered = {each: sheet.no("call-entered", name, each.name) for each in self.sections}
        self.idle = sheet.all(*self.free.values())
        self.fouled = sheet.any(
            *(~self.free[each] & each.occupied_under("R8") for each in reversed(self.sections))
        )
        self.cannot_show = sheet.no("healthy", name).because(
            "R15", f"signal {name} is silent or has fallen safe", name
        ) | sheet.no("sound", name, Lamp.WHITE).because(
            "R15", f"the white lamp of signal {name} has failed", name
        )

        self._cut_off: dict[Entrance, Term] = {reach.start: sheet.never}
        for entrance in reach.entrances[1:]:
            self._cut_off[entrance] = sheet.all(*map(self._not_taken, reach.steps_into[entrance]))
        ways_in: dict[str, list[Term]] = {each: [] for each in reach.sections}
        for entrance, term in self._cut_off.items():
            ways_in[entrance.piece.section].append(term)
        self.aside = {each: sheet.all(*ways_in[each.name]) for each in self.sections}
        self.way_changing = self._ahead(
            lambda section: sheet.any(*(d.moving_under("R15") for d in self._drives(section)))
        )

    def refused(self, every_route_at_stop: Term) -> Term:
        name, elements = self.name, self.elements
        return self.sheet.any(
            elements.hold.on,
            self.cannot_show,
            (~every_route_at_stop).because("R15", f"signal {name} is not at stop", name),
            self._ahead(self._in_other_use),
            self.way_changing,
            self._ahead(lambda section: section.freeing),
            elements.signal_blocks[name].on,
            self._ahead(lambda section: section.blocked),
            self._ahead(lambda section: self.sheet.any(*(d.local for d in self._drives(section)))),
            *(
                ~self.sheet.all(*map(self._not_taken, steps))
                & elements.line_ends[end].bars_departure
                for end, steps in self.reach.steps_to_end.items()
                if end in elements.line_ends
            ),
            self._ahead(lambda section: section.guarded_against(name)),
            *self._opposed(),
        )

    def before(self, section: Section) -> list[Section]:
        return [self.elements.sections[name] for name in self.reach.before[section.name]]

    def after(self, section: Section) -> list[Section]:
        return [self.elements.sections[name] for name in self.reach.after[section.name]]

    def _opposed(self) -> Iterator[Term]:
        """R21, R25: what may be coming the other way on the track ahead."""
        elements = self.elements
        for piece, joint in self.reach.entrances:
            bar = elements.running_in_against(piece, joint)
            if direction := elements.directions.get((piece, joint)):
                bar |= direction.bars_entry(piece.section, self.reach.sections)
            yield ~self.aside[elements.sections[piece.section]] & bar

    def _not_taken(self, step: Step) -> Term:
        shut = leg_shut(self.sheet, *step.leg) if step.leg else self.sheet.never
        return self._cut_off[step.source] | shut

    def _ahead(self, bars: Callable[[Section], Term]) -> Term:
        return self.sheet.any(*(~self.aside[each] & bars(each) for each in reversed(self.sections)))

    def _in_other_use(self, section: Section) -> Term:
        locked = section.locked_against(self.name, "R15")
        return locked | section.overlapped_against(self.name, "R15")

    def _drives(self, section: Section) -> list[Drive]:
        pieces = self.reach.station.sections[section.name]
        return [self.elements.drives[each.name] for each in pieces if isinstance(each, Points)]
