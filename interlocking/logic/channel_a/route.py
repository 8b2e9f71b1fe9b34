"""The life of one route: request, clearing and replacement."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from interlocking.logic.channel_a import crossings, lines, overlap
from interlocking.logic.channel_a.aspects import Lamps
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.call_on import CallOn
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.release import Grants, Release
from interlocking.logic.channel_a.row import Row
from interlocking.logic.channel_a.running_in import unopposed
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Position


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
        rivals: Iterable[Row],
        rows_from: Mapping[str, Sequence[Row]],
    ) -> None:
        self.box, self.row, self.lamps, self.drives = box, row, lamps, drives
        self._rows_from = rows_from
        self.declared_automatic = box.station.signals[row.entry].automatic and not row.is_shunt
        may_set = self._may_set(rivals)
        self.requested = box.accept(Var("set", row.name), may_set)
        # R12. It waits for a cycle without a command, so that it cannot race one.
        self.self_set = (
            row.auto & may_set & box.no_command if self.declared_automatic else box.never
        )
        self.granted = self.requested | self.self_set
        self._faces_dark = self._next_is_dark()
        self.proved = self._proved()
        self.may_reopen = row.unbarred() & row.quiet("R5") & self.proved

    def define(self, asked: Asked, call_on: CallOn | None, grants: Grants) -> None:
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
        release.define(grants, clears)
        if not row.is_shunt:
            ends = box.read("auto-off", row.entry) | asked.cancelled | seized | release.dropped
            row.store("auto", asked.made_automatic, ends)

    def _may_set(self, rivals: Iterable[Row]) -> Term:
        """R2: nothing else holds the route's elements, and all of them are fit for it."""
        box, row = self.box, self.row
        return box.all_of(
            (
                box.released,
                (~row.active).because("R2", f"route {row.name} is already locked", row.entry),
                row.unbarred(),
                *(box.free(name, "R2") for name in row.sections),
                *(box.outside_overlaps(name, "R18", but=row.entry) for name in row.sections),
                row.diverted | overlap.may_lock(box, row),
                ~row.diverted | overlap.onward_is_empty(box, row),
                *map(box.unguarded, row.sections),
                *(box.free(name, "R17") for name in row.fouling),
                *(unopposed(box, piece, joint) for piece, joint in row.path.entered),
                row.quiet("R2"),
                box.always if row.is_shunt else lines.is_ours(box, row.exit),
                *(lines.is_free(box, run, row.path.sections) for run in row.runs),
                *(self._available(drive, lie) for drive, lie in row.own_needs),
                *(row.diverted | self._available(drive, lie) for drive, lie in row.overlap_needs),
                *(
                    (~rival.active).because("R2", f"route {rival.name} conflicts", rival.entry)
                    for rival in self._special_conflicts(rivals)
                ),
            )
        )

    def _available(self, name: str, lie: Position) -> Term:
        drive = self.drives[name]
        return (
            drive.available[lie] if self.row.is_shunt else drive.available_from(self.row.entry, lie)
        )

    def _special_conflicts(self, rivals: Iterable[Row]) -> Iterator[Row]:
        """Listed conflicts that no shared section, overlap or points already enforce."""
        sections = {*self.row.sections, *self.row.route.overlap}
        opposed = {(drive, lie.other) for drive, lie in self.row.needs}
        for rival in rivals:
            apart = sections.isdisjoint((*rival.sections, *rival.route.overlap))
            if apart and opposed.isdisjoint(rival.needs):
                yield rival

    def _next_is_dark(self) -> Term:
        """R12: an automatic signal does not send a train towards a signal that shows nothing."""
        box, row = self.box, self.row
        if row.is_shunt or row.exit not in box.station.signals:
            return box.never
        automatic = box.always if self.declared_automatic else row.auto
        return automatic & ~box.read("alight", row.exit)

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
                *(self.drives[drive].secured(lie) for drive, lie in row.own_needs),
                *map(passable, row.must_be_clear),
                *(box.is_clear(name, "R17") & box.free(name, "R17") for name in row.fouling),
                *map(box.unguarded, row.sections),
                row.beside_is(lambda name: box.read("clear", name)),
                overlap.proved(box, row, self.drives),
                *(crossings.closed(box, name) for name in row.crossings),
                *(lines.meets_nothing(box, run, row.path.sections) for run in row.runs),
                (~self._faces_dark).because("R12", f"signal {row.exit} is dark", row.exit),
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
        return ~first_clear & row.berth_clear | drawn_out

    def _define_signal(self, asked: Asked, put_back: Term) -> Term:
        """R4, R5, R12: a signal clears once for each call. Returns "it clears in this cycle"."""
        box, row = self.box, self.row
        at_stop = ~row.bit("open")
        awaits_train = crossings.awaits_train(box, row)
        barred = put_back | self._white_spent()
        clears = row.bit("called") & at_stop & self.may_reopen & ~barred & ~awaits_train
        held_back = row.auto & (~row.unfouled | self._faces_dark) & box.read("healthy", row.entry)
        by_itself = (self.self_set | held_back) & ~box.read("closed", row.entry)
        called = row.store(
            "called",
            sets=self.requested | asked.reopened & at_stop | by_itself,
            resets=clears | put_back | ~row.unfouled & ~row.auto,
        )
        is_open = row.store("open", clears, ~self.proved | barred)
        box.output(Var("open", row.name), is_open)
        box.output(Var("awaiting", row.name), called & awaits_train)
        for var, term in self.lamps.orders(is_open).items():
            box.output(var, term)
        return clears
