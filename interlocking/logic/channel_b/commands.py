"""The commands given at a signal: why each is refused, and which of its routes each passes by."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.call_on import CallOn
from interlocking.logic.channel_b.conditions import Conditions
from interlocking.logic.channel_b.critical import NotConfirmed
from interlocking.logic.channel_b.elements import Elements
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Signal


class Commands(NamedTuple):
    """What this cycle's command does not do to one route."""

    not_set: Term
    not_self_set: Term  # R12, with no command
    not_cancelled: Term
    not_withdrawn: Term  # neither cancelled, nor seized by R13 or R15
    not_reopened: Term
    not_made_automatic: Term
    not_closed: Term
    not_made_manual: Term


class Buttons:
    def __init__(
        self,
        sheet: Sheet,
        signal: Signal,
        conditions: Mapping[Route, Conditions],
        call: CallOn | None,
        elements: Elements,
    ) -> None:
        self.sheet, self.signal, self.name, self.conditions = sheet, signal, signal.name, conditions
        self.routes = routes = list(conditions)
        self.barred = {r: elements.hold.on | conditions[r].request_refused() for r in routes}
        self.not_cancelled = self._cancel([*routes, call] if call else routes)
        # R16: a block puts the signal back just as `close` does.
        not_blocked = elements.signal_blocks[self.name].not_applied
        self.not_closed = sheet.refuse(Var("close", self.name), sheet.never) & not_blocked

    def define(
        self, unproved: Mapping[Route, Term], not_confirmed: NotConfirmed
    ) -> dict[Route, Commands]:
        sheet, name = self.sheet, self.name
        not_set = {
            route: sheet.refuse(Var("set", route.name), self.barred[route]) for route in self.routes
        }
        not_reopened = self._reopen(unproved)
        not_made_automatic = self._auto_on()
        not_made_manual = sheet.refuse(Var("auto-off", name), sheet.never)
        # R5: a signal closed by hand stays so, even under automatic working, until it is asked for.
        unasked = sheet.all(*not_set.values(), *not_reopened.values())
        sheet.store(Var("closed", name), not_set=self.not_closed, reset=~unasked)
        return {
            route: Commands(
                not_set[route],
                self._not_self_set(route),
                self.not_cancelled[route],
                self.not_cancelled[route] & self._not_seized(route, not_confirmed),
                not_reopened[route],
                not_made_automatic[route],
                self.not_closed,
                not_made_manual,
            )
            for route in self.routes
        }

    def _not_self_set(self, route: Route) -> Term:
        """R12: a block signal sets its own route, but never in a cycle that has a command."""
        if route.is_shunt or not self.signal.automatic:
            return self.sheet.always
        return self.sheet.any(self.sheet.some_command, route.not_auto, self.barred[route])

    def _not_seized(self, route: Route, not_confirmed: NotConfirmed) -> Term:
        """R13, R15: the dispatcher takes the route out of the signal's hands."""
        return self.sheet.all(
            not_confirmed.get(Var("call-on", self.name), self.sheet.always),
            *(free | not_confirmed[Var("release", each.name)] for each, free in route.free.items()),
        )

    def _cancel(self, holders: Sequence[Route | CallOn]) -> dict[Route | CallOn, Term]:
        """R8: it is for the lock at the signal, or else for whatever earlier ones have left."""
        sheet, name = self.sheet, self.name
        owned = ~sheet.all(*(each.free[each.first] for each in holders))
        not_target = {each: each.free[each.first] & (owned | each.idle) for each in holders}
        not_accepted = sheet.refuse(
            Var("cancel", name),
            sheet.any(
                sheet.all(*not_target.values()).because("R8", f"no route is set from {name}", name),
                *(~not_target[each] & each.fouled for each in holders),
            ),
        )
        return {each: not_accepted | not_target[each] for each in holders}

    def _reopen(self, unproved: Mapping[Route, Term]) -> dict[Route, Term]:
        """R5: only a whole route, settled and proved, is opened again."""
        sheet, name = self.sheet, self.name
        # The second `broken` changes no value. It keeps the reason to the route that is set.
        unfit = {
            r: r.broken | (~r.broken & sheet.any(each.unquiet("R5"), each.blocked, unproved[r]))
            for r, each in self.conditions.items()
        }
        none_whole = sheet.all(*(route.broken for route in self.routes))
        sheet.refuse(
            Var("reopen", name),
            none_whole.because("R5", f"no whole route is set from {name}", name)
            | sheet.all(*unfit.values()),
        )
        return {route: sheet.no("reopen", name) | unfit[route] for route in self.routes}

    def _auto_on(self) -> dict[Route, Term]:
        """R12: automatic working needs a train route that is set, or that can set itself."""
        sheet, name = self.sheet, self.name
        unfit = dict.fromkeys(self.routes, sheet.always)
        for route in self.routes:
            if not route.is_shunt:
                ending = ~sheet.no("cancelling", route.name) | route.being_freed
                unfit[route] = route.broken | ending
                if self.signal.automatic:
                    unfit[route] &= ~route.idle
        text = f"no train route from {name} is whole and free of a cancel or release"
        sheet.refuse(Var("auto-on", name), sheet.all(*unfit.values()).because("R12", text, name))
        return {route: sheet.no("auto-on", name) | unfit[route] for route in self.routes}
