"""One row of the control table, read as terms: what the route holds, wants and finds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from interlocking.logic.channel_a.box import Box, Claim, Want
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.lines import runs_on
from interlocking.station.plan import Crossing, Points, Position, RouteKey
from interlocking.station.routes import Path
from interlocking.station.table import Route


class Row:
    def __init__(self, box: Box, key: RouteKey, route: Route, path: Path) -> None:
        self.box, self.route, self.path, self.kind = box, route, path, key.kind
        self.name, self.entry, self.exit = key.name, key.entry, key.exit
        self.is_shunt = key.kind == "shunt"
        self.diverging = Position.REVERSE in route.points.values()
        self.sections = tuple(dict.fromkeys(route.sections))
        self.first, self.last = self.sections[0], self.sections[-1]
        self.signal = box.station.signals[self.entry]
        self.berth = box.station.approach(self.signal)
        # R2: a shunt movement may draw up to vehicles on plain track.
        # But at a line end, what is there may be a train that is running out towards it.
        at_end = box.station.ends.get(self.signal.at) == "line" and self.first == self.last
        may_join = self.is_shunt and box.station.is_plain(self.last) and not at_end
        spared = self.last if may_join else None
        self.must_be_clear = tuple(name for name in self.sections if name != spared)
        self.fouling = tuple(name for name in route.fouling if name not in self.sections)
        self.overlap_watched = tuple(name for name in route.overlap if name not in self.sections)
        self.runs = runs_on(box.lines, path.entered)
        self._read_crossings()
        self._read_needs()
        # The train routes from its exit and to its entry. `link` fills them once all rows exist.
        self.onward: Sequence[Row] = ()
        self.in_rear: Sequence[Row] = ()

        self.holds = {name: box.read("holds", self.name, name) for name in self.sections}
        self.active = box.any_of(self.holds.values())
        self.whole = box.all_of(self.holds.values())
        self.unfouled = self.unfouled_by("R8")
        self.berth_clear = box.read("clear", self.berth) if self.berth else box.never
        self.auto = box.never if self.is_shunt else self.bit("auto")
        self.has_overlap = Var("overlap", self.name) in box.circuit.variables.stored
        # An overlap that only an edited table has lasts as long as the route.
        self.overlap = self.bit("overlap") if self.has_overlap else self.active
        # R15: a call-on that takes the route over keeps its flank points.
        protected = (name for points in route.flank for name in self._protected_by(points))
        lends = self.signal.call_on
        self.lent = {name: self.bit("lent", name) for name in protected} if lends else {}
        self.entering = dict(self._entering())
        self.wants = self._enter_wants()
        self._enter_claims()

    def _read_crossings(self) -> None:
        """An edited row may list a crossing that is on neither its sections nor its overlap."""
        crossings = self.box.station.crossings
        on_overlap = (c for c in self.route.crossings if _is_on(crossings[c], self.route.overlap))
        self.overlap_crossings = [c for c in on_overlap if not _is_on(crossings[c], self.sections)]
        self.crossings = [c for c in self.route.crossings if c not in self.overlap_crossings]

    def _read_needs(self) -> None:
        route, drive_of = self.route, self.box.station.drive_of
        needs = (*route.points.items(), *route.flank.items())
        self.own_needs = tuple(dict.fromkeys((drive_of[name], lie) for name, lie in needs))
        beyond = route.overlap_points.items()
        self.overlap_needs = tuple(dict.fromkeys((drive_of[name], lie) for name, lie in beyond))
        self.needs = tuple(dict.fromkeys((*self.own_needs, *self.overlap_needs)))
        behind = self.signal.overlap.points if self.signal.overlap and not self.is_shunt else ()
        self.diverts = any((drive_of[name], lie.other) in self.needs for name, lie in behind)

    def _enter_wants(self) -> dict[tuple[str, Position], Term]:
        box, drive_of = self.box, self.box.station.drive_of
        terms: dict[tuple[str, Position, bool], list[Term]] = {}
        for family, name, lie, term in self.claims(self.holds, self.lent, self.overlap):
            terms.setdefault((drive_of[name], lie, family == "overlapping"), []).append(term)
        can_swing = self.overlap & self.whole & self.unfouled
        wants = dict.fromkeys(self.needs, box.never)
        for (drive, lie, for_overlap), some in terms.items():
            want = Want(self.name, box.any_of(some))
            if for_overlap and self.has_overlap:
                want = want._replace(exit=self.exit, can_swing=can_swing)
            box.on_drive[drive, lie].append(want)
            wants[drive, lie] |= want.term
        return wants

    def _enter_claims(self) -> None:
        box = self.box
        for name, holds in self.holds.items():
            claim = Claim(f"route {self.name}", self.entry, holds, self.bit("open"))
            box.on_section[name].append(claim)
            box.in_use[name].append(holds & self.reached(name))
        for name in self.route.overlap:
            box.in_overlap[name].append((self.exit, self.overlap))
        for name in self.fouling:
            fouled = self._listed(tuple(self.path.fouling.get(name, ())))
            guards = box.any_of(self.holds[section] for section in fouled)
            box.guards[name].append((self.name, self.entry, guards))
        for run in self.runs:
            for name in (name for name in run.sections if name in self.holds):
                box.on_line[name, run.end].append(self.holds[name])
        if not self.is_shunt:
            box.received[self.exit].append(self.holds[self.last] & self.bit("entered", self.last))

    def link(self, onward: Sequence[Row], in_rear: Sequence[Row]) -> None:
        self.onward, self.in_rear = onward, in_rear

    @cached_property
    def diverted(self) -> Term:
        """R18: an onward route has taken the place of the overlap."""
        if not self.has_overlap:
            return self.box.never
        onward = self.box.any_of(other.whole for other in self.onward if other.diverts)
        return onward | self.active & self.bit("served")

    @cached_property
    def due(self) -> Term:
        return self.box.never if self.is_shunt else self.box.due.get(self.entry, self.box.never)

    @cached_property
    def seen_coming(self) -> Term:
        return self.box.any_occupied(self.route.approach) | self.due

    @cached_property
    def approach_clear(self) -> Term:
        return ~self.seen_coming if self.route.approach else self.box.never

    @cached_property
    def approach_settled(self) -> Term:
        return self.approach_clear & self.box.all_of(map(self.box.settled, self.route.approach))

    def unfouled_by(self, rule: str) -> Term:
        return self.box.all_of(
            (~self.holds[name] | self.box.read("clear", name)).because(
                rule, f"section {name} of route {self.name} is occupied", name
            )
            for name in self.must_be_clear
        )

    def bit(self, family: str, section: str = "") -> Term:
        return self.box.read(family, self.name, section)

    def store(self, family: str, sets: Term, resets: Term, section: str = "") -> Term:
        return self.box.store(Var(family, self.name, section), sets, resets)

    def reached(self, section: str) -> Term:
        return self.bit("entered", section) | self.entering[section]

    def quiet(self, rule: str) -> Term:
        box = self.box
        return box.all_of(
            (
                box.all_settled(self.must_be_clear, rule),
                box.all_settled(self.fouling, "R17"),
                self.diverted | box.all_settled(self.overlap_watched, "R18"),
                self.beside_is(box.settled),
            )
        )

    def beside_is(self, empty: Callable[[str], Term]) -> Term:
        """R17, R23: no stray vehicle stands on points that the route fouls, or on its flank.

        A movement on its own locked route cannot come into this one.
        """
        box = self.box

        def is_safe(name: str) -> Term:
            return empty(name) | box.any_of(box.in_use[name])

        terms = []
        for section in self.sections:
            for piece, lie in box.station.fouled_pieces.get(section, ()):
                if (name := piece.section) not in (*self.sections, self.berth):
                    foul = (
                        box.may_lie(piece.name, lie)
                        if isinstance(piece, Points) and lie
                        else box.always
                    )
                    text = f"section {name} is occupied"
                    terms.append((is_safe(name) | ~foul).because("R17", text, name))
        for name in self.route.flank_space:
            text = f"section {name} on the flank is not clear"
            terms.append(is_safe(name).because("R23", text, name))
        return box.all_of(terms)

    def unbarred(self) -> Term:
        """R16"""
        box = self.box
        usable = box.all_of(box.unblocked("section", name) for name in self.sections)
        beyond = box.all_of(box.unblocked("section", name) for name in self.route.overlap)
        return box.unblocked("signal", self.entry) & usable & (self.diverted | beyond)

    def not_being_freed(self) -> Term:
        """R13"""
        return self.box.all_of(~held | self.box.not_freeing(s) for s, held in self.holds.items())

    def claims(
        self, holds: Mapping[str, Term], lent: Mapping[str, Term], overlap: Term
    ) -> Iterator[tuple[str, str, Position, Term]]:
        """For each of its points: the indication, their name and position, and "it wants them"."""
        box = self.box
        for name, lie in self.route.points.items():
            (section,) = self._listed((box.station.points[name].section,))
            yield "routed", name, lie, holds[section]
        for name, lie in self.route.flank.items():
            kept = (holds[s] | lent.get(s, box.never) for s in self._protected_by(name))
            yield "guarding", name, lie, box.any_of(kept)
        for name, lie in self.route.overlap_points.items():
            yield "overlapping", name, lie, overlap

    def _protected_by(self, points: str) -> list[str]:
        return self._listed(self.route.protects.get(points, ()))

    def _listed(self, sections: tuple[str, ...]) -> list[str]:
        # An edited table may lack the section; the points then stay until the route has gone.
        return [name for name in sections if name in self.sections] or [self.last]

    def _entering(self) -> Iterator[tuple[str, Term]]:
        """R7: an occupancy counts only when it has come along the route."""
        box = self.box
        from_behind = box.always
        if len(self.sections) == 1 and self.berth:
            from_behind = ~self.berth_clear & ~box.newly_occupied(self.berth)
        for name in self.sections:
            trodden = box.trodden(name)
            just_now = box.read("settle-time", name) if name in self.must_be_clear else box.always
            yield name, self.holds[name] & trodden & just_now & from_behind
            from_behind = trodden & self.bit("entered", name)


def _is_on(crossing: Crossing, sections: Sequence[str]) -> bool:
    return any(name in sections for name in crossing.sections)
