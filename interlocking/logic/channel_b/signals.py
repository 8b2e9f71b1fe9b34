"""A signal with all that starts at it: its routes, and its call-on if it has the lamp."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from interlocking.logic.channel_b.aspects import Head, Outlook
from interlocking.logic.channel_b.call_locking import CallLocking
from interlocking.logic.channel_b.call_on import CallOn
from interlocking.logic.channel_b.clearing import Clearing
from interlocking.logic.channel_b.commands import Buttons
from interlocking.logic.channel_b.conditions import Conditions
from interlocking.logic.channel_b.critical import NotConfirmed
from interlocking.logic.channel_b.indications import Indications
from interlocking.logic.channel_b.locking import Locking, Surroundings
from interlocking.logic.channel_b.overlaps import SignalOverlap
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Lamp, Signal


class Outcome(NamedTuple):
    """A route as this cycle will leave it."""

    locking: Locking
    at_stop: Term


class Post:
    def __init__(
        self,
        signal: Signal,
        reach: Reach | None,
        traffic: Traffic,
        overlaps: Mapping[str, SignalOverlap],
    ) -> None:
        self.sheet, self.signal, self.elements = traffic.sheet, signal, traffic.elements
        self.routes = traffic.routes_from[signal.name]
        self.conditions = {route: Conditions(route, traffic, overlaps) for route in self.routes}
        self.call = CallOn(self.sheet, reach, traffic) if reach else None

    @cached_property
    def at_stop(self) -> Term:
        return self.sheet.all(*(route.at_stop for route in self.routes))

    @cached_property
    def not_passed(self) -> Term:
        """No movement has gone past the signal into one of its routes."""
        return self.sheet.all(*(r.free[r.first] | r.unentered[r.first] for r in self.routes))

    def define(
        self,
        posts: Mapping[str, Post],
        exits: Mapping[str, Outlook],
        not_confirmed: NotConfirmed,
        indications: Indications,
    ) -> dict[Route, Outcome]:
        sheet, head = self.sheet, Head(self.sheet, self.signal, exits)
        unproved = {r: each.unproved(head.lamp_out(r)) for r, each in self.conditions.items()}
        buttons = Buttons(sheet, self.signal, self.conditions, self.call, self.elements)
        call = self._define_call_on(buttons, not_confirmed)
        if call:
            indications.add_call_on(call)
        outcomes = {}
        for route, commands in buttons.define(unproved, not_confirmed).items():
            conditions = self.conditions[route]
            around = Surroundings(call, self._not_turning(route, posts))
            locking = Locking(sheet, conditions, commands, around)
            clearing = Clearing(sheet, conditions, commands, unproved[route], locking.all_kept)
            indications.add_waiting(route.name, clearing.will_not_await)
            outcomes[route] = Outcome(locking, clearing.will_be_at_stop)
        head.define({route: outcome.at_stop for route, outcome in outcomes.items()})
        if Lamp.WHITE in self.signal.lamps:
            no_white = [route.at_stop for route in self.routes if route.is_shunt]
            no_white += [self.call.unlit] if self.call else []
            sheet.forbid(Var("stop-time", self.signal.name), ~sheet.all(*no_white))
        return outcomes

    def _define_call_on(self, buttons: Buttons, not_confirmed: NotConfirmed) -> CallLocking | None:
        if self.call is None:
            return None
        sheet = self.sheet
        locking = CallLocking(sheet, self.call, not_confirmed, buttons.not_cancelled[self.call])
        locking.define_lamp(buttons.not_closed)
        unapproached = sheet.all(*(sheet.no("approached", route.name) for route in self.routes))
        locking.define_approach_locking(unapproached)
        for section, free in locking.will_be_free.items():
            for name in self.elements.station.crossings_on.get(section, ()):
                self.elements.crossings[name].lock_down(unless=free)
        return locking

    def _not_turning(self, route: Route, posts: Mapping[str, Post]) -> Term:
        """R22: the movement has not drawn clear of an opposing signal and gone back past it."""
        if not route.is_shunt:
            return self.sheet.always
        return self.sheet.all(
            *(
                self.sheet.any(
                    route.free[front],
                    ~route.free[rear],
                    route.unentered[front],
                    posts[signal].not_passed,
                )
                for rear, front in pairwise(route.sections)
                for signal in self.elements.signals_between[front.name, rear.name]
            )
        )
