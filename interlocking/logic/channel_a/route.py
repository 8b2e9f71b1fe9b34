"""The life of one route: request, clearing, replacement, release and cancel."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from interlocking.logic.channel_a.aspects import Lamps
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Asked(NamedTuple):
    """What this cycle's accepted command at the entry signal means for one route."""

    cancelled: Term
    reopened: Term
    made_automatic: Term


class RouteLogic:
    def __init__(
        self, box: Box, row: Row, lamps: Lamps, drives: Mapping[str, Drive], rows: Mapping[str, Row]
    ) -> None:
        self.box, self.row, self.lamps, self.drives = box, row, lamps, drives
        self.declared_automatic = box.station.signals[row.entry].automatic and not row.is_shunt
        may_set = self._may_set(rows)
        self.requested = box.accept(Var("set", row.name), may_set)
        # R12. It waits for a cycle without a command, so that it cannot race one.
        self.self_set = (
            row.auto & may_set & box.no_command if self.declared_automatic else box.never
        )
        self.proved = self._proved()
        self.may_reopen = box.all_settled(row.must_be_clear, "R5") & self.proved
        # The values that this cycle leaves; `define` fills them in.
        self.new_holds: dict[str, Term] = {}
        self.new_open = self.new_cancelling = box.never

    def define(self, asked: Asked) -> None:
        box, row = self.box, self.row
        dropped = box.any_of(
            wants & self.drives[drive].times_out for (drive, _), wants in row.wants.items()
        )
        given_up = self._given_up(asked)
        lets_go = {name: passed | dropped | given_up for name, passed in self._passed(asked)}
        for name in row.sections:
            granted = self.requested | self.self_set
            self.new_holds[name] = self._store("holds", granted, lets_go[name], name)

        put_back = asked.cancelled | box.read("close", row.entry) | lets_go[row.first]
        clears = self._define_signal(asked, put_back)
        afresh = ~row.active | clears | asked.reopened & ~row.bit("open")
        for name in row.sections:
            self._store("entered", row.entering[name], afresh, name)
        self._define_cancel(asked, clears, given_up)
        if not row.is_shunt:
            ends = box.read("auto-off", row.entry) | asked.cancelled | dropped
            self._store("auto", asked.made_automatic, ends)

    def _store(self, family: str, sets: Term, resets: Term, section: str = "") -> Term:
        return self.box.store(Var(family, self.row.name, section), sets, resets)

    def _may_set(self, rows: Mapping[str, Row]) -> Term:
        """R2: nothing else holds the route's elements, and all of them are fit for it."""
        box, row = self.box, self.row
        return box.all_of(
            (
                box.released,
                (~row.active).because("R2", f"route {row.name} is already locked", row.entry),
                *(box.free(name) for name in row.sections),
                box.all_settled(row.must_be_clear, "R2"),
                *(self.drives[drive].available[lie] for drive, lie in row.needs),
                *(
                    (~rival.active).because("R2", f"route {rival.name} conflicts", rival.entry)
                    for rival in self._special_conflicts(rows)
                ),
            )
        )

    def _special_conflicts(self, rows: Mapping[str, Row]) -> Iterator[Row]:
        """Listed conflicts that no shared section or points already enforce."""
        sections = set(self.row.sections)
        opposed = {(drive, lie.other) for drive, lie in self.row.needs}
        for name in self.row.route.conflicts:
            rival = rows.get(name)
            if rival and sections.isdisjoint(rival.sections) and opposed.isdisjoint(rival.needs):
                yield rival

    def _proved(self) -> Term:
        """R4: all that a proceed aspect needs, in every cycle."""
        box, row = self.box, self.row

        def passable(name: str) -> Term:
            clear = box.read("clear", name)
            # R6: a shunt movement does not put its own white back.
            fit = clear | row.bit("open") & row.reached(name) if row.is_shunt else clear
            return fit.because("R4", f"section {name} is occupied", name)

        healthy = box.read("healthy", row.entry)
        return box.all_of(
            (
                row.whole,
                healthy.because("R4", f"signal {row.entry} gives no healthy status", row.entry),
                *(self.drives[drive].secured(lie) for drive, lie in row.needs),
                *map(passable, row.must_be_clear),
                self.lamps.sound(),
            )
        )

    def _white_spent(self) -> Term:
        """R6: the whole movement has passed the signal."""
        box, row = self.box, self.row
        if not row.is_shunt:
            return box.never
        first_clear = box.read("clear", row.first)
        drawn_out = row.bit("open") & row.bit("entered", row.first) & first_clear
        return ~first_clear & row.approach_clear | drawn_out

    def _define_signal(self, asked: Asked, put_back: Term) -> Term:
        """R4, R5, R12: a signal clears once for each call. Returns "it clears in this cycle"."""
        box, row = self.box, self.row
        at_stop = ~row.bit("open")
        barred = put_back | self._white_spent()
        clears = row.bit("called") & at_stop & self.may_reopen & ~barred
        behind_train = row.auto & ~row.unfouled & box.read("healthy", row.entry)
        by_itself = (self.self_set | behind_train) & ~box.read("closed", row.entry)
        self._store(
            "called",
            sets=self.requested | asked.reopened & at_stop | by_itself,
            resets=clears | put_back | ~row.unfouled & ~row.auto,
        )
        self.new_open = self._store("open", clears, ~self.proved | barred)
        return clears

    def _passed(self, asked: Asked) -> Iterator[tuple[str, Term]]:
        """R7: the sections that the movement has left behind."""
        box, row = self.box, self.row
        may_release = ~(row.auto | asked.reopened | asked.made_automatic)
        behind_released = ~row.bit("open")
        passed = box.never
        for name, following in zip(row.sections, (*row.sections[1:], None), strict=True):
            plain = box.station.is_plain(name)
            in_turn = may_release & row.holds[name] & behind_released
            if following:
                passed = in_turn & row.bit("entered", following) & box.settled(name)
            elif name == row.first:
                passed = in_turn & row.bit("entered", name) & row.approach_clear
                passed &= box.always if plain else box.settled(name)
            elif not plain:
                passed = in_turn & row.bit("entered", name) & box.settled(name)
            # Otherwise the plain last section goes with the one before it.
            yield name, passed
            behind_released = ~row.holds[name]

    def _given_up(self, asked: Asked) -> Term:
        """R8: a cancel has run its course."""
        row = self.row
        unapproached = ~row.bit("approached") & row.approach_clear
        waited = row.bit("long-delay") | row.bit("short-delay") & unapproached
        still_cancelling = row.bit("cancelling") & row.unfouled & ~asked.reopened
        return asked.cancelled & ~row.bit("cleared") | still_cancelling & waited

    def _define_cancel(self, asked: Asked, clears: Term, given_up: Term) -> None:
        """R8: remembers whether a driver may have seen the signal clear."""
        row = self.row
        self._store("cleared", clears, ~row.active)
        self._store(
            "approached",
            sets=~row.approach_clear & (clears | row.bit("cleared")),
            resets=~row.active | clears & row.approach_settled,
        )
        ends = given_up | ~row.unfouled | asked.reopened | ~row.active
        self.new_cancelling = self._store("cancelling", asked.cancelled, ends)
        for timer in ("short-delay", "long-delay"):
            self.box.circuit.define(Var(timer, row.name), row.bit("cancelling"))
