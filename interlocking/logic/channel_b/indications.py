"""What the panel is told. An indication is off when all that could light it say so."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from interlocking.logic.channel_b.call_locking import CallLocking
from interlocking.logic.channel_b.locking import Locking
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Points, Position, Station


class Indications:
    def __init__(self, sheet: Sheet, station: Station) -> None:
        self.sheet, self.station = sheet, station
        self._off: dict[Var, list[Term]] = {var: [] for var in sheet.circuit.variables.indications}
        self._unwanted: dict[tuple[str, Position], list[Term]] = defaultdict(list)

    def off(self, family: str, element: str, *when: Term) -> None:
        self._off[Var(family, element)] += when

    def _claim(self, family: str, points: str, lie: Position, *ended: Term) -> None:
        """A route's claim on points. A call-on pins them, and lays none."""
        self.off(family, points, *ended)
        self._unwanted[points, lie] += ended

    def add_route(self, locking: Locking, no_overlap: Term) -> None:
        found, free = locking.route.survey, locking.will_be_free
        self.off("active", found.key.name, *free.values())
        self.off("whole", found.key.name, self.sheet.any(*free.values()))
        for section in found.sections:
            self.off(f"{found.key.kind}-locked", section, free[section])
            self.off("releasing", section, free[section] | locking.will_not_be_cancelling)
        for points, lie, section in found.points:
            self._claim("routed", points, lie, free[section])
        for points, lie, section in found.flank:
            not_lent = locking.will_not_be_lent.get(section, self.sheet.always)
            self._claim("guarding", points, lie, free[section], not_lent)
        for section in found.overlap.sections:
            self.off("overlap-locked", section, no_overlap)
        for points, lie in found.overlap.points:
            self._claim("overlapping", points, lie, no_overlap)

    def add_waiting(self, route: str, not_awaiting: Term) -> None:
        """R19: only a station with a `strike_in` crossing has this indication."""
        if Var("awaiting", route) in self._off:
            self.off("awaiting", route, not_awaiting)

    def add_call_on(self, locking: CallLocking) -> None:
        self.off("call-active", locking.name, *locking.will_be_free.values())
        for section, free in locking.will_be_free.items():
            self.off("train-locked", section, free)
            self.off("releasing", section, free | locking.will_not_be_cancelling)
            for piece in self.station.sections[section]:
                if isinstance(piece, Points):
                    self.off("routed", piece.name, free)

    def none_wanted(self, points: Iterable[str], lie: Position) -> Term:
        """No route will want these so after this cycle. Every route must have been added."""
        return self.sheet.all(*(ended for name in points for ended in self._unwanted[name, lie]))

    def define(self) -> None:
        self.off("accepted", "", self.sheet.nothing_accepted())
        for var, terms in self._off.items():
            self.sheet.forbid(var, self.sheet.all(*terms))
