"""What a track section forbids, and its artificial release (R13)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.blocks import Block
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Holder(NamedTuple):
    """A route or a call-on that can lock a section."""

    signal: str
    free: Term
    at_stop: Term


class Users(NamedTuple):
    routes: Sequence[Holder]
    call_ons: Sequence[Holder]
    overlaps: Mapping[str, Sequence[Term]]  # by signal: "no overlap" for each route to it
    guards: Mapping[str, Sequence[Term]]  # by signal: "not held" for each place that it fouls


class Berth(NamedTuple):
    """What the section behind a signal says. One that does not exist says nothing good."""

    occupied: Term
    not_newly_occupied: Term
    not_just_cleared: Term
    too_brief: Term


class Section:
    def __init__(self, sheet: Sheet, name: str, plain: bool, users: Users) -> None:
        self.sheet, self.name, self.plain = sheet, name, plain
        # R1 needs no term: with no valid status, the input is not "clear".
        self.occupied = sheet.no("clear", name)
        self.unsettled = self.occupied | sheet.no("settle-time", name)
        self.not_newly_occupied = ~self.occupied | sheet.no("settle-time", name)
        # R7: but silence is no evidence of a movement.
        self.untrodden = ~self.occupied | sheet.no("known", name)
        self.not_just_cleared = self.occupied | ~sheet.no("settle-time", name)
        self.too_brief = sheet.no("occupied-time", name)  # to have been a train
        self.block = Block(sheet, "section", name)
        self.blocked = self.block.on

        self.holders = [*users.routes, *users.call_ons]
        self.locked = ~sheet.all(*(holder.free for holder in self.holders))
        self.no_call_on = sheet.all(*(holder.free for holder in users.call_ons))
        self.no_overlap = {signal: sheet.all(*terms) for signal, terms in users.overlaps.items()}
        self._unguarded = {signal: sheet.all(*terms) for signal, terms in users.guards.items()}

        text = f"section {name} is being released"
        self.freeing = (~sheet.no("freeing", name)).because("R13", text, name)
        self.not_freed = ~self.freeing | sheet.no("release-time", name)

    def occupied_under(self, rule: str) -> Term:
        return self._because(self.occupied, rule, "is occupied")

    def unsettled_under(self, rule: str) -> Term:
        lately = self._because(self.unsettled, rule, "has not been clear for long enough")
        return self.occupied_under(rule) | lately

    def locked_under(self, rule: str) -> Term:
        return self._because(self.locked, rule, "is locked in a route")

    def locked_against(self, signal: str, rule: str) -> Term:
        """R15, R18: a route or call-on from some other signal has the section."""
        free = self.sheet.all(*(each.free for each in self.holders if each.signal != signal))
        return self._because(~free, rule, "is locked in a route from another signal")

    def overlapped_against(self, signal: str | None, rule: str) -> Term:
        """R18: an overlap is for movements from its own signal alone."""
        return self.sheet.any(
            *(
                self._because(~no_overlap, rule, f"is in the overlap of signal {other}")
                for other, no_overlap in self.no_overlap.items()
                if other != signal
            )
        )

    def guarded_against(self, signal: str | None) -> Term:
        """R17: a movement into the section would come foul of a route from some other signal."""
        return self.sheet.any(
            *(
                self._because(~unguarded, "R17", f"fouls a route from signal {other}")
                for other, unguarded in self._unguarded.items()
                if other != signal
            )
        )

    def bars_release(self) -> Term:
        """R13: there must be a lock to release, and no signal that invites a movement over it."""
        return self.sheet.any(
            self._because(~self.locked, "R13", "is not locked"),
            *(
                (~(free | at_stop)).because("R13", f"signal {signal} is not at stop", signal)
                for signal, free, at_stop in self.holders
            ),
        )

    def define(self, not_released: Term) -> Term:
        """Returns "no artificial release will be running after this cycle"."""
        sheet, name = self.sheet, self.name
        sheet.forbid(Var("settle-time", name), self.occupied)
        sheet.forbid(Var("occupied-time", name), self.untrodden)
        sheet.forbid(Var("release-time", name), ~self.freeing)
        ends = ~(self.locked & self.not_freed)
        return sheet.store(Var("freeing", name), not_set=not_released, reset=ends)

    def _because(self, term: Term, rule: str, state: str) -> Term:
        return term.because(rule, f"section {self.name} {state}", self.name)
