"""What keeps a route's sections locked: behind a train (R7), and after a cancel (R8)."""

from __future__ import annotations

from interlocking.logic.channel_b.commands import Commands
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


class Locking:
    def __init__(self, sheet: Sheet, route: Route, commands: Commands) -> None:
        self.sheet, self.route, self.commands = sheet, route, commands
        not_given_up = self._not_given_up()
        not_dropped = route.not_dropped()
        not_granted = commands.not_set & commands.not_self_set
        stands = not_given_up & not_dropped
        self.kept = {each: stands & self._not_passed(each) for each in route.sections}
        self.will_be_free = {
            section.name: sheet.store(
                Var("holds", route.name, section.name), not_set=not_granted, reset=~kept
            )
            for section, kept in self.kept.items()
        }
        self.will_not_be_cancelling = self._define_cancelling(not_given_up)
        if not route.is_shunt:
            self._define_automatic_working(not_dropped)

    def _not_passed(self, section: Section) -> Term:
        """R7: a section waits for the one before it, for the movement to go on, and to settle."""
        route, commands = self.route, self.commands
        index = route.sections.index(section)
        before = route.sections[index - 1] if index else None
        rear_locked = ~route.free[before] if before else ~route.at_stop
        if section is not route.last:
            waits = [rear_locked, route.unentered[route.sections[index + 1]], section.unsettled]
        elif before and section.plain:
            waits = [self._not_passed(before)]
        elif before:
            waits = [rear_locked, route.unentered[section], section.unsettled]
        else:
            waits = [rear_locked, route.unentered[section], route.approach_occupied]
            waits += [] if section.plain else [section.unsettled]
        # R5, R12: a route that is to be used again releases nothing.
        reused = ~self.sheet.all(route.not_auto, commands.not_reopened, commands.not_made_automatic)
        return self.sheet.any(route.free[section], reused, *waits)

    def _not_given_up(self) -> Term:
        """R8: once a signal has cleared, a driver may be acting on it, so a cancel must wait."""
        sheet, route, name = self.sheet, self.route, self.route.name
        not_at_once = self.commands.not_cancelled | ~sheet.no("cleared", name)
        approached = ~sheet.no("approached", name) | route.approach_occupied
        too_soon = sheet.no("long-delay", name) & (sheet.no("short-delay", name) | approached)
        return not_at_once & sheet.any(sheet.no("cancelling", name), self._interrupted(), too_soon)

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

    def _define_automatic_working(self, not_dropped: Term) -> None:
        """R12: it lasts until it is switched off, or the route is cancelled or dropped."""
        commands = self.commands
        goes_on = self.sheet.all(commands.not_made_manual, commands.not_cancelled, not_dropped)
        self.sheet.store(
            Var("auto", self.route.name), not_set=commands.not_made_automatic, reset=~goes_on
        )
