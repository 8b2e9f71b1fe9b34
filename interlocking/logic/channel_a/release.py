"""Every way in which a route's locks end: R3, R7, R8, R13, R15, R18 and R22."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from interlocking.logic.channel_a import overlap
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.call_on import CallOn
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Grants(NamedTuple):
    """For each route: it is granted in this cycle; it regains its overlap."""

    granted: Mapping[str, Term]
    regains: Mapping[str, Term]


class Release:
    def __init__(
        self,
        box: Box,
        row: Row,
        drives: Mapping[str, Drive],
        rows_from: Mapping[str, Sequence[Row]],
        call_on: CallOn | None,
        cancelled: Term,
        reopened: Term,
        made_automatic: Term,
    ) -> None:
        self.box, self.row, self._rows_from, self._call_on = box, row, rows_from, call_on
        self._cancelled, self._reopened = cancelled, reopened
        # R3: it was still waiting for points that did not come.
        self.dropped = ~row.bit("cleared") & box.any_of(
            wants & drives[drive].times_out for (drive, _), wants in row.wants.items()
        )
        self._given_up = self._cancel_has_run()
        all_at_once = self.dropped | self._given_up | self._abandoned()
        self.lets_go = {
            name: row.holds[name]
            & (passed | box.freed(name) | self._taken_over(name) | all_at_once)
            for name, passed in self._passed(~(row.auto | reopened | made_automatic))
        }

    def define(self, grants: Grants, clears: Term) -> None:
        box, row = self.box, self.row
        granted = grants.granted[row.name]
        holds = {s: row.store("holds", granted, ends, s) for s, ends in self.lets_go.items()}
        self._define_sequence(afresh=~row.active | clears | self._reopened & ~row.bit("open"))
        cancelling = self._define_cancel(clears)
        active = beyond = box.any_of(holds.values())
        if row.has_overlap:
            lost = self.dropped | self._given_up
            beyond = overlap.define(box, row, grants.granted, grants.regains[row.name], lost)
        lent = {name: self._define_lent(name) for name in row.lent}
        if row.is_shunt:
            row.store("turned", self._turns_back(), ~row.active)

        box.output(Var("active", row.name), active)
        box.output(Var("whole", row.name), box.all_of(holds.values()))
        box.output(Var("overlap", row.name), beyond)
        for name, held in holds.items():
            box.output(Var("holds", row.name, name), held)
            box.output(Var("shunt-locked" if row.is_shunt else "train-locked", name), held)
            box.output(Var("releasing", name), held & cancelling)
        for name in row.route.overlap:
            box.output(Var("overlap-locked", name), beyond)
        for family, name, lie, claim in row.claims(holds, lent, beyond):
            box.output(Var(family, name), claim)
            box.output(Var("wanted", box.station.drive_of[name], lie), claim)

    def _define_sequence(self, afresh: Term) -> None:
        """R7: remembers what the detectors have shown of a movement through the route."""
        box, row = self.box, self.row
        for name in row.sections:
            row.store("entered", row.entering[name], afresh, name)
        for name, following in pairwise(row.sections):
            in_order = row.holds[name] & box.read("clear", name) & self._stands_on(following)
            row.store("left", in_order, afresh, name)
        row.store("passage", self._is_real_movement(), afresh)

    def _stands_on(self, section: str) -> Term:
        return self.box.trodden(section) & self.row.bit("entered", section)

    def _is_real_movement(self) -> Term:
        """A failing joint drops two sections at once, and leaves the berth as it was."""
        box, row = self.box, self.row
        if len(row.sections) == 1:
            in_time = box.read("occupied-time", row.berth) if row.berth else box.never
            return row.entering[row.first] & in_time
        left_berth = box.just_cleared(row.berth) if row.berth else box.never
        in_time = box.read("occupied-time", row.first) & box.read("clear", row.sections[1])
        return self._stands_on(row.first) & (left_berth | in_time)

    def _passage_shown(self) -> Term:
        box, row = self.box, self.row
        gone_ahead = box.any_of(map(self._stands_on, row.sections[1:]))
        shown = row.bit("passage") | ~row.seen_coming & gone_ahead
        if row.sections[1] not in row.must_be_clear:
            # Onto occupied track there is no sequence to see, so any movement is let stop first.
            shown |= box.trodden(row.sections[1]) & box.read("stop-time", row.entry)
        return shown

    def _passed(self, may_release: Term) -> Iterator[tuple[str, Term]]:
        """R7: the sections that the movement has left behind."""
        box, row = self.box, self.row
        behind_released = ~row.bit("open")
        passed = box.never
        for name, following in zip(row.sections, (*row.sections[1:], None), strict=True):
            plain = box.station.is_plain(name)
            in_turn = may_release & row.holds[name] & behind_released
            if following:
                passed = in_turn & row.bit("left", name) & box.settled(name)
                passed &= self._passage_shown() if name == row.first else box.always
            elif name == row.first:
                passed = in_turn & row.bit("entered", name) & row.berth_clear
                passed &= row.bit("passage") | ~row.seen_coming
                passed &= box.always if plain else box.settled(name)
            elif not plain:
                passed = in_turn & row.bit("entered", name) & box.settled(name)
            # Otherwise the plain last section goes with the one before it.
            yield name, passed
            behind_released = ~row.holds[name]

    def _cancel_has_run(self) -> Term:
        """R8"""
        row = self.row
        unapproached = ~row.bit("approached") & row.approach_clear
        waited = row.bit("long-delay") | row.bit("short-delay") & unapproached
        still_cancelling = row.bit("cancelling") & row.unfouled & ~self._reopened
        has_run = self._cancelled & ~row.bit("cleared") | still_cancelling & waited
        return has_run & ~overlap.is_needed(self.box, row)

    def _define_cancel(self, clears: Term) -> Term:
        """R8: remembers whether a driver may have seen the signal clear."""
        row = self.row
        row.store("cleared", clears, ~row.active)
        row.store(
            "approached",
            sets=~row.approach_clear & (clears | row.bit("cleared")),
            resets=~row.active | clears & row.approach_settled,
        )
        for timer in ("short-delay", "long-delay"):
            self.box.circuit.define(Var(timer, row.name), row.bit("cancelling"))
        ends = self._given_up | ~row.unfouled | self._reopened | ~row.active
        return row.store("cancelling", self._cancelled, ends)

    def _taken_over(self, section: str) -> Term:
        """R15: the call-on locks the section in the same cycle."""
        if self._call_on is None or section not in self._call_on.ahead:
            return self.box.never
        return self._call_on.confirmed & self._call_on.ahead[section]

    def _define_lent(self, section: str) -> Term:
        never = self.box.never
        in_use = self._call_on.new_holds.get(section, never) if self._call_on else never
        lends = self.row.holds[section] & self._taken_over(section)
        return self.row.store("lent", lends, ~in_use | self.dropped, section)

    def _turns_back(self) -> Term:
        """R22: the movement has drawn clear of an opposing signal, and now passes that signal."""
        box, row = self.box, self.row
        return box.any_of(
            row.holds[behind]
            & ~row.holds[passed]
            & row.bit("entered", behind)
            & back.holds[back.first]
            & back.bit("entered", back.first)
            for passed, behind in pairwise(row.sections)
            for signal in box.station.signals.values()
            if signal.into == passed and box.station.approach(signal) == behind
            for back in self._rows_from.get(signal.name, ())
        )

    def _abandoned(self) -> Term:
        """R22: and nothing is left on what it did not finish."""
        box, row = self.box, self.row
        if not row.is_shunt:
            return box.never
        empty = box.all_of(~row.holds[name] | box.settled(name) for name in row.must_be_clear)
        return row.bit("turned") & empty
