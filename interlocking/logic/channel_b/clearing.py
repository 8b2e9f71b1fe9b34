"""What keeps a route's signal at stop (R4, R5, R6), and what its clearing leaves on record."""

from __future__ import annotations

from interlocking.logic.channel_b.commands import Commands
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Clearing:
    def __init__(
        self, sheet: Sheet, route: Route, commands: Commands, unproved: Term, all_kept: Term
    ) -> None:
        self.sheet, self.route, self.commands = sheet, route, commands
        put_back = ~sheet.all(commands.not_withdrawn, commands.not_closed, all_kept)
        must_stop = sheet.any(unproved, put_back, self._white_spent())
        # R5: clearing uses up the call, so a signal that falls to stop stays there.
        self.not_clearing = sheet.any(
            sheet.no("called", route.name),
            ~route.at_stop,
            route.unquiet("R5"),
            route.blocked,
            must_stop,
        )
        self.not_called_again = commands.not_reopened | ~route.at_stop
        self.will_be_at_stop = sheet.store(
            Var("open", route.name), not_set=self.not_clearing, reset=must_stop
        )
        self._define_call(put_back)
        self._define_approach_locking()
        self._define_progress()

    def _white_spent(self) -> Term:
        """R6: a white ends behind the movement. A main aspect ends by R4, in front of it."""
        route = self.route
        if not route.is_shunt:
            return self.sheet.never
        gone_in = route.first.occupied & ~route.approach_occupied
        gone_on = ~self.sheet.any(route.at_stop, route.unentered[route.first], route.first.occupied)
        return gone_in | gone_on

    def _define_call(self, put_back: Term) -> None:
        """R5, R12: the dispatcher calls a signal; under automatic working, so does each train."""
        sheet, route, commands = self.sheet, self.route, self.commands
        signal = route.key.entry
        no_train = sheet.any(route.not_auto, ~route.fouled, sheet.no("healthy", signal))
        not_by_itself = ~sheet.no("closed", signal) | (commands.not_self_set & no_train)
        sheet.store(
            Var("called", route.name),
            not_set=sheet.all(commands.not_set, self.not_called_again, not_by_itself),
            reset=sheet.any(~self.not_clearing, put_back, route.fouled & route.not_auto),
        )

    def _define_approach_locking(self) -> None:
        """R8: whether the signal has cleared, and whether a driver can have seen it."""
        sheet, route = self.sheet, self.route
        never_cleared = sheet.no("cleared", route.name) & self.not_clearing
        sheet.store(Var("cleared", route.name), not_set=self.not_clearing, reset=route.idle)
        sheet.store(
            Var("approached", route.name),
            not_set=~route.approach_occupied | never_cleared,
            reset=route.idle | ~(self.not_clearing | route.approach_unsettled),
        )

    def _define_progress(self) -> None:
        """R7: each clearing starts the record of the movement afresh."""
        route = self.route
        afresh = self.sheet.any(route.idle, ~self.not_clearing, ~self.not_called_again)
        for section, not_entering in route.not_entering.items():
            entered = Var("entered", route.name, section.name)
            self.sheet.store(entered, not_set=not_entering, reset=afresh)
