"""The life of one route: request, clearing and replacement."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from interlocking.logic.channel_a import lineside
from interlocking.logic.channel_a.aspects import Lamps
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.call_on import CallOn
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.release import Release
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
        self,
        box: Box,
        row: Row,
        lamps: Lamps,
        drives: Mapping[str, Drive],
        rows: Mapping[str, Row],
        rows_from: Mapping[str, Sequence[Row]],
    ) -> None:
        self.box, self.row, self.lamps, self.drives = box, row, lamps, drives
        self._rows_from = rows_from
        self.declared_automatic = box.station.signals[row.entry].automatic and not row.is_shunt
        may_set = self._may_set(rows)
        self.requested = box.accept(Var("set", row.name), may_set)
        # R12. It waits for a cycle without a command, so that it cannot race one.
        self.self_set = (
            row.auto & may_set & box.no_command if self.declared_automatic else box.never
        )
        self.proved = self._proved()
        self.may_reopen = row.unbarred() & row.quiet("R5") & self.proved

    def define(self, asked: Asked, call_on: CallOn | None) -> None:
        box, row = self.box, self.row
        release = Release(box, row, self.drives, self._rows_from, call_on, *asked)
        seized = box.any_of(
            (
                call_on.confirmed if call_on else box.never,
                *(held & box.confirmed[Var("release", name)] for name, held in row.holds.items()),
            )
        )
        put_back = box.any_of(
            (asked.cancelled, seized, box.stopped(row.entry), *release.lets_go.values())
        )
        clears = self._define_signal(asked, put_back)
        release.define(self.requested | self.self_set, clears)
        if not row.is_shunt:
            ends = box.read("auto-off", row.entry) | asked.cancelled | seized | release.dropped
            row.store("auto", asked.made_automatic, ends)

    def _may_set(self, rows: Mapping[str, Row]) -> Term:
        """R2: nothing else holds the route's elements, and all of them are fit for it."""
        box, row = self.box, self.row
        return box.all_of(
            (
                box.released,
                (~row.active).because("R2", f"route {row.name} is already locked", row.entry),
                row.unbarred(),
                *(box.free(name, "R2") for name in row.sections),
                *(box.outside_overlaps(name, "R18", but=row.entry) for name in row.sections),
                *(box.free(name, "R18", but=row.exit) for name in row.route.overlap),
                *(box.outside_overlaps(name, "R18", but=row.exit) for name in row.route.overlap),
                row.quiet("R2"),
                box.always if row.is_shunt else lineside.line_is_ours(box, row.exit),
                *(self.drives[drive].available[lie] for drive, lie in row.needs),
                *(
                    (~rival.active).because("R2", f"route {rival.name} conflicts", rival.entry)
                    for rival in self._special_conflicts(rows)
                ),
            )
        )

    def _special_conflicts(self, rows: Mapping[str, Row]) -> Iterator[Row]:
        """Listed conflicts that no shared section, overlap or points already enforce."""
        sections = {*self.row.sections, *self.row.route.overlap}
        opposed = {(drive, lie.other) for drive, lie in self.row.needs}
        for name in self.row.route.conflicts:
            rival = rows.get(name)
            if (
                rival
                and sections.isdisjoint((*rival.sections, *rival.route.overlap))
                and opposed.isdisjoint(rival.needs)
            ):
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
                row.not_being_freed(),
                healthy.because("R4", f"signal {row.entry} gives no healthy status", row.entry),
                *(self.drives[drive].secured(lie) for drive, lie in row.needs),
                *map(passable, row.must_be_clear),
                *(box.is_clear(name, rule) for name, rule in row.watched.items()),
                row.overlap.because("R18", f"the overlap of {row.exit} is not locked", row.exit)
                if row.has_overlap
                else box.always,
                *(lineside.closed(box, name) for name in row.route.crossings),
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
        row.store(
            "called",
            sets=self.requested | asked.reopened & at_stop | by_itself,
            resets=clears | put_back | ~row.unfouled & ~row.auto,
        )
        is_open = row.store("open", clears, ~self.proved | barred)
        for var, term in self.lamps.orders(is_open).items():
            box.output(var, term)
        return clears
