"""What keeps a route's sections locked: behind a train (R7), after a cancel (R8), and so on."""

from __future__ import annotations

from typing import NamedTuple

from interlocking.logic.channel_b.call_locking import CallLocking
from interlocking.logic.channel_b.commands import Commands
from interlocking.logic.channel_b.conditions import Conditions
from interlocking.logic.channel_b.overlaps import Fate
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Surroundings(NamedTuple):
    """What other locks mean to a route."""

    call: CallLocking | None  # R15: its own signal's
    not_turning: Term  # R22


class Locking:
    def __init__(
        self, sheet: Sheet, conditions: Conditions, commands: Commands, around: Surroundings
    ) -> None:
        route, self.conditions = conditions.route, conditions
        self.sheet, self.route, self.commands, self.around = sheet, route, commands, around
        not_given_up = self._not_given_up()
        not_dropped = route.not_dropped()
        not_granted = commands.not_set & commands.not_self_set
        not_ended = not_given_up & not_dropped
        stands = not_ended & self._define_turning() if route.is_shunt else not_ended
        kept = {each: self._kept(each, stands) for each in route.sections}
        self.all_kept = sheet.all(*(route.free[each] | kept[each] for each in route.sections))
        # A route is granted only when it holds nothing, so nothing is let go in that cycle.
        self.will_be_free = {
            each.name: sheet.renew(
                Var("holds", route.name, each.name), not_set=not_granted, lapses=~kept[each]
            )
            for each in route.sections
        }
        self.will_not_be_cancelling = self._define_cancelling(not_given_up)
        self.fate = Fate(not_granted, not_ended)
        self.will_not_be_lent = (
            self._define_lending(around.call, not_dropped) if around.call else {}
        )
        if not route.is_shunt:
            self._define_automatic_working(not_dropped)

    def _kept(self, section: Section, stands: Term) -> Term:
        """A held section stays so unless R7, R13 or R15 takes it, or the whole route ends."""
        call = self.around.call
        not_taken_over = call.not_taken[section.name] if call else self.sheet.always
        return self.sheet.all(stands, self._not_passed(section), section.not_freed, not_taken_over)

    def _not_passed(self, section: Section) -> Term:
        """R7: a section waits for the one before it, for the movement to go on, and to settle."""
        route, commands = self.route, self.commands
        index = route.sections.index(section)
        before = route.sections[index - 1] if index else None
        rear_locked = ~route.free[before] if before else ~route.at_stop
        if section is not route.last:
            not_left = self.sheet.no("left", route.name, section.name)
            waits = [rear_locked, not_left, section.unsettled]
            waits += [] if before else [self._not_shown()]
        elif before and section.plain:
            return route.free[before] | self._not_passed(before)
        elif before:
            waits = [rear_locked, route.unentered[section], section.unsettled]
        else:
            waits = [rear_locked, route.unentered[section], route.berth.occupied]
            waits += [self.sheet.no("passage", route.name) & self.conditions.approach.train_seen]
            waits += [] if section.plain else [section.unsettled]
        # R5, R12: a route that is to be used again releases nothing.
        reused = ~self.sheet.all(route.not_auto, commands.not_reopened, commands.not_made_automatic)
        return self.sheet.any(reused, *waits)

    def _not_shown(self) -> Term:
        """R7: the occupancies may be a fault in front of a train that has yet to come."""
        sheet, route = self.sheet, self.route
        nothing_further = sheet.all(*(route.absent[each] for each in route.sections[1:]))
        doubts = [
            sheet.no("passage", route.name),
            self.conditions.approach.train_seen | nothing_further,
        ]
        if route.sections[1] is route.spared:
            # Standing vehicles hide the sequence, so a driver is given the time to stop instead.
            doubts.append(route.last.untrodden | sheet.no("stop-time", route.key.entry))
        return sheet.all(*doubts)

    def _not_given_up(self) -> Term:
        """R8: once a signal has cleared, a driver may be acting on it, so a cancel must wait."""
        sheet, conditions, name = self.sheet, self.conditions, self.route.name
        not_at_once = self.commands.not_cancelled | ~sheet.no("cleared", name)
        approached = ~sheet.no("approached", name) | conditions.approach.not_clear
        too_soon = sheet.no("long-delay", name) & (sheet.no("short-delay", name) | approached)
        not_later = sheet.any(sheet.no("cancelling", name), self._interrupted(), too_soon)
        return conditions.needed_as_overlap | (not_at_once & not_later)

    def _interrupted(self) -> Term:
        """R8: a movement in the route, or `open`, ends a cancel."""
        return self.route.fouled | ~self.commands.not_reopened

    def _define_cancelling(self, not_given_up: Term) -> Term:
        sheet, name = self.sheet, self.route.name
        for delay in ("short-delay", "long-delay"):
            sheet.forbid(Var(delay, name), sheet.no("cancelling", name))
        return sheet.store(
            Var("cancelling", name),
            not_set=self.commands.not_cancelled,
            reset=sheet.any(~not_given_up, self._interrupted(), self.route.idle),
        )

    def _define_turning(self) -> Term:
        """R22: returns "not abandoned". What a reversing movement left behind must settle first."""
        sheet, route = self.sheet, self.route
        sheet.store(Var("turned", route.name), not_set=self.around.not_turning, reset=route.idle)
        in_use = (~route.free[each] & each.unsettled for each in route.must_be_clear)
        return sheet.any(sheet.no("turned", route.name), *in_use)

    def _define_lending(self, call: CallLocking, not_dropped: Term) -> dict[str, Term]:
        """R15: flank points stay held for as long as the call-on has the section they protect."""
        sheet, name = self.sheet, self.route.name
        return {
            section: sheet.store(
                Var("lent", name, section),
                not_set=sheet.no("holds", name, section) | call.not_taken[section],
                reset=call.will_be_free[section] | ~not_dropped,
            )
            for section in self.route.survey.lendable
        }

    def _define_automatic_working(self, not_dropped: Term) -> None:
        """R12: it lasts until it is switched off, or the route is cancelled, seized or dropped."""
        commands = self.commands
        goes_on = self.sheet.all(commands.not_made_manual, commands.not_withdrawn, not_dropped)
        self.sheet.store(
            Var("auto", self.route.name), not_set=commands.not_made_automatic, reset=~goes_on
        )
