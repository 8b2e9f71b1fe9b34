"""What puts out a call-on lamp (R15), and what keeps the call-on's sections locked (R7, R8)."""

from __future__ import annotations

from interlocking.logic.channel_b.call_on import CallOn
from interlocking.logic.channel_b.critical import NotConfirmed
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class CallLocking:
    def __init__(
        self, sheet: Sheet, call: CallOn, not_confirmed: NotConfirmed, not_cancelled: Term
    ) -> None:
        self.sheet, self.call, self.name = sheet, call, call.name
        self.not_confirmed, self.not_cancelled = not_confirmed, not_cancelled
        self.not_given = not_confirmed[Var("call-on", call.name)]
        self.not_taken = {each.name: self.not_given | call.aside[each] for each in call.sections}
        not_given_up = self._not_given_up()
        self._not_run = {each: self._not_run_through(each) for each in call.sections}
        self.will_be_free = {
            each.name: self._define_lock(each, not_given_up) for each in call.sections
        }
        self.will_not_be_cancelling = self._define_cancelling(not_given_up)
        self._define_progress()

    def define_lamp(self, not_closed: Term) -> None:
        """R15: it goes out with its time, and as soon as the way ahead is not the one locked."""
        sheet, call, name = self.sheet, self.call, self.name
        stays = sheet.all(
            sheet.no("call-time", name),
            self._not_spent(),
            ~call.cannot_show,
            not_closed,
            self.not_cancelled,
            *(call.free[s] | self.not_confirmed[Var("release", s.name)] for s in call.sections),
            *(~call.free[each] | call.aside[each] for each in call.sections),
        )
        dark = sheet.renew(Var("calling", name), not_set=self.not_given, lapses=~stays)
        sheet.forbid(Var("light-call-on", name), dark)
        sheet.forbid(Var("call-time", name), call.unlit | ~self.not_given)

    def define_approach_locking(self, no_route_approached: Term) -> None:
        """R8: a driver who saw the route's proceed aspect counts for the call-on too."""
        call = self.call
        unused = call.idle & self.not_given
        self.sheet.store(
            Var("call-approached", self.name),
            not_set=~call.approached & (self.not_given | no_route_approached),
            reset=unused,
        )

    def _not_spent(self) -> Term:
        """R6: the lamp goes out behind the movement, so that it invites no second one."""
        call, first = self.call, self.call.first
        not_gone_in = ~first.occupied | call.berth.not_just_cleared
        return not_gone_in & (call.unentered[first] | first.occupied)

    def _define_lock(self, section: Section, not_given_up: Term) -> Term:
        stands = self.sheet.all(self._not_run[section], self._not_stood_in(section), not_given_up)
        return self.sheet.renew(
            Var("call-holds", self.name, section.name),
            not_set=self.not_taken[section.name],
            lapses=~section.not_freed | (self.not_given & ~stands),
        )

    def _not_run_through(self, section: Section) -> Term:
        """R7: a section waits for all that lead to it, for the movement to go on, and to settle."""
        sheet, call = self.sheet, self.call
        rear_free = sheet.all(*(call.free[each] for each in call.before(section)))
        # A driver who still stands in the berth has seen the lamp go out only after a while.
        may_follow = ~call.unlit | (call.berth.occupied & sheet.no("stop-time", self.name))
        onward = call.after(section) + [section] * (section.name in call.reach.terminal)
        return sheet.any(
            call.free[section],
            may_follow if section is call.first else ~rear_free,
            section.unsettled,
            sheet.all(*(call.unentered[each] for each in onward)),
        )

    def _not_stood_in(self, section: Section) -> Term:
        """R7: plain track at the end unlocks under the movement, with the section before it."""
        call = self.call
        if not self._is_plain_end(section):
            return self.sheet.always
        if section is call.first:
            return self.sheet.any(call.unentered[section], ~call.unlit, call.berth.occupied)
        rear_kept = self.sheet.all(*(self._not_run[each] for each in call.before(section)))
        return call.unentered[section] | rear_kept

    def _is_plain_end(self, section: Section) -> bool:
        return section.plain and section.name in self.call.reach.terminal

    def _not_given_up(self) -> Term:
        """R8: the lamp has been lit, so a cancel always waits."""
        no, call, name = self.sheet.no, self.call, self.name
        approached = ~no("call-approached", name) | call.approached
        too_soon = no("call-long-delay", name) & (no("call-short-delay", name) | approached)
        return self.sheet.any(no("call-cancelling", name), call.fouled, too_soon)

    def _define_cancelling(self, not_given_up: Term) -> Term:
        sheet, call, name = self.sheet, self.call, self.name
        for delay in ("call-short-delay", "call-long-delay"):
            sheet.forbid(Var(delay, name), sheet.no("call-cancelling", name))
        return sheet.store(
            Var("call-cancelling", name),
            not_set=self.not_cancelled,
            reset=sheet.any(~not_given_up, call.fouled, call.idle, ~self.not_given),
        )

    def _define_progress(self) -> None:
        """R7: only the first section need turn occupied; those beyond may show so all along."""
        sheet, call = self.sheet, self.call
        for section in call.sections:
            if section is not call.first:
                rear = call.before(section)
                out_of_turn = sheet.all(*(each.untrodden | call.unentered[each] for each in rear))
            elif self._is_plain_end(section):
                out_of_turn = ~call.berth.occupied
            else:
                out_of_turn = sheet.no("settle-time", section.name)
            sheet.store(
                Var("call-entered", self.name, section.name),
                not_set=sheet.any(call.free[section], section.untrodden, out_of_turn),
                reset=call.idle | ~self.not_given,
            )
