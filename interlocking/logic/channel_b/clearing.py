"""What keeps a route's signal at stop (R4, R5, R6), and what its clearing leaves on record."""

from __future__ import annotations

from itertools import pairwise

from interlocking.logic.channel_b.commands import Commands
from interlocking.logic.channel_b.conditions import Conditions
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Clearing:
    def __init__(
        self,
        sheet: Sheet,
        conditions: Conditions,
        commands: Commands,
        unproved: Term,
        all_kept: Term,
    ) -> None:
        route = conditions.route
        self.sheet, self.route, self.conditions, self.commands = sheet, route, conditions, commands
        put_back = ~sheet.all(commands.not_withdrawn, commands.not_closed, all_kept)
        must_stop = sheet.any(unproved, put_back, self._white_spent())
        # R5: clearing uses up the call, so a signal that falls to stop stays there.
        self.not_clearing = sheet.any(
            sheet.no("called", route.name),
            ~route.at_stop,
            conditions.unquiet("R5"),
            conditions.blocked,
            conditions.awaits_train,
            must_stop,
        )
        self.not_called_again = commands.not_reopened | ~route.at_stop
        self.will_be_at_stop = sheet.store(
            Var("open", route.name), not_set=self.not_clearing, reset=must_stop
        )
        self.will_not_await = self._define_call(put_back) | ~conditions.awaits_train
        self._define_approach_locking()
        self._define_progress()

    def _white_spent(self) -> Term:
        """R6: a white ends behind the movement. A main aspect ends by R4, in front of it."""
        route = self.route
        if not route.is_shunt:
            return self.sheet.never
        gone_in = route.first.occupied & ~route.berth.occupied
        gone_on = ~self.sheet.any(route.at_stop, route.unentered[route.first], route.first.occupied)
        return gone_in | gone_on

    def _define_call(self, put_back: Term) -> Term:
        """R5, R12: the dispatcher calls a signal; under automatic working, so does each train."""
        sheet, route, commands = self.sheet, self.route, self.commands
        signal = route.key.entry
        no_cause = ~(route.fouled | self.conditions.dark_ahead)
        no_train = sheet.any(route.not_auto, no_cause, sheet.no("healthy", signal))
        not_by_itself = ~sheet.no("closed", signal) | (commands.not_self_set & no_train)
        return sheet.store(
            Var("called", route.name),
            not_set=sheet.all(commands.not_set, self.not_called_again, not_by_itself),
            reset=sheet.any(~self.not_clearing, put_back, route.fouled & route.not_auto),
        )

    def _define_approach_locking(self) -> None:
        """R8: whether the signal has cleared, and whether a driver can have seen it."""
        sheet, route, approach = self.sheet, self.route, self.conditions.approach
        never_cleared = sheet.no("cleared", route.name) & self.not_clearing
        sheet.store(Var("cleared", route.name), not_set=self.not_clearing, reset=route.idle)
        sheet.store(
            Var("approached", route.name),
            not_set=~approach.not_clear | never_cleared,
            reset=route.idle | ~(self.not_clearing | approach.unsettled),
        )

    def _define_progress(self) -> None:
        """R7: each clearing starts the record of the movement afresh."""
        route = self.route
        afresh = self.sheet.any(route.idle, ~self.not_clearing, ~self.not_called_again)
        for section, not_entering in route.not_entering.items():
            entered = Var("entered", route.name, section.name)
            self.sheet.store(entered, not_set=not_entering, reset=afresh)
        for section, front in pairwise(route.sections):
            not_left = self.sheet.any(route.free[section], section.occupied, route.absent[front])
            self.sheet.store(Var("left", route.name, section.name), not_set=not_left, reset=afresh)
        self.sheet.store(Var("passage", route.name), not_set=self._no_passage(), reset=afresh)

    def _no_passage(self) -> Term:
        """R7: a failing joint neither clears the berth behind it, nor takes a train's time."""
        route, first = self.route, self.route.first
        if first is route.last:
            return route.not_entering[first] | route.berth.too_brief
        too_quick = first.too_brief | route.sections[1].occupied
        return route.absent[first] | (route.berth.not_just_cleared & too_quick)
