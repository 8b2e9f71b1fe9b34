"""A signal with all that starts at it: its routes, and its call-on if it has the lamp."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from interlocking.logic.channel_b.aspects import Head, Outlook
from interlocking.logic.channel_b.call_locking import CallLocking
from interlocking.logic.channel_b.call_on import CallOn
from interlocking.logic.channel_b.clearing import Clearing
from interlocking.logic.channel_b.commands import Buttons
from interlocking.logic.channel_b.critical import NotConfirmed
from interlocking.logic.channel_b.elements import Elements
from interlocking.logic.channel_b.indications import Indications
from interlocking.logic.channel_b.locking import Locking, Surroundings
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.station.plan import Signal


class Post:
    def __init__(
        self,
        sheet: Sheet,
        signal: Signal,
        routes: Sequence[Route],
        reach: Reach | None,
        elements: Elements,
    ) -> None:
        self.sheet, self.signal, self.routes, self.elements = sheet, signal, routes, elements
        self.call = CallOn(sheet, reach, elements) if reach else None

    @cached_property
    def at_stop(self) -> Term:
        return self.sheet.all(*(route.at_stop for route in self.routes))

    @cached_property
    def stops_trains(self) -> Term:
        """R18: a white is no proceed aspect for a train."""
        return self.sheet.all(*(route.at_stop for route in self.routes if not route.is_shunt))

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
    ) -> None:
        sheet, head = self.sheet, Head(self.sheet, self.signal, exits)
        unproved = {route: route.unproved(head.lamp_out(route)) for route in self.routes}
        buttons = Buttons(sheet, self.signal, self.routes, self.call, self.elements)
        call = self._define_call_on(buttons, not_confirmed)
        if call:
            indications.add_call_on(call)
        at_stop = {}
        for route, commands in buttons.define(unproved, not_confirmed).items():
            exit_at_stop = posts[route.key.exit].stops_trains if route.overlap else sheet.always
            around = Surroundings(call, exit_at_stop, self._not_turning(route, posts))
            locking = Locking(sheet, route, commands, around)
            clearing = Clearing(sheet, route, commands, unproved[route], locking.all_kept)
            at_stop[route] = clearing.will_be_at_stop
            indications.add_route(locking)
        head.define(at_stop)

    def _define_call_on(self, buttons: Buttons, not_confirmed: NotConfirmed) -> CallLocking | None:
        if self.call is None:
            return None
        sheet = self.sheet
        locking = CallLocking(sheet, self.call, not_confirmed, buttons.not_cancelled[self.call])
        locking.define_lamp(buttons.not_closed)
        unapproached = sheet.all(*(sheet.no("approached", route.name) for route in self.routes))
        locking.define_approach_locking(unapproached)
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
