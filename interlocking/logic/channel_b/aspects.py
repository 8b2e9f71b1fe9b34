"""R9: what the next signal and failed lamps forbid a signal to show."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from interlocking.logic.channel_b.room import Answer, Demand
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Lamp, Signal


class Outlook(NamedTuple):
    """What lies at an exit, for every train route that ends there."""

    closed: Term
    not_open_diverging: Term


def outlooks(traffic: Traffic) -> dict[str, Outlook]:
    sheet, room = traffic.sheet, traffic.room
    found = {
        end: Outlook(
            sheet.no("neighbour-open", end) if kind == "line" else sheet.always, sheet.always
        )
        for end, kind in traffic.elements.station.ends.items()
    }
    unmet: dict[Demand, Term] = {}

    def falls_short(answer: Answer) -> Term:
        if answer.enough:
            return sheet.never
        if answer.rest:
            return unmet[answer.rest]
        return found[answer.route.exit].closed if answer.route.exit in found else sheet.always

    for demand in sorted(room.answers):
        no_way = sheet.all(
            *(traffic.routes[a.route.name].at_stop | falls_short(a) for a in room.answers[demand])
        )
        # The lamps are asked as well as the logic, so a dark signal counts as stop.
        unmet[demand] = sheet.no("proceeding", demand.signal) | no_way
    for name, demand in room.demands.items():
        diverging = (r for r in traffic.routes_from[name] if r.diverges and not r.is_shunt)
        straight = sheet.all(*(route.at_stop for route in diverging))
        found[name] = Outlook(unmet[demand], unmet[demand] | straight)
    return found


class Head:
    """The lamps of one signal."""

    def __init__(self, sheet: Sheet, signal: Signal, exits: Mapping[str, Outlook]) -> None:
        self.sheet, self.signal, self.exits = sheet, signal, exits

    def lamp_out(self, route: Route) -> Term:
        """A lamp that the route's aspect needs has failed. Green is never needed."""
        if route.is_shunt:
            return self._out(Lamp.WHITE)
        if route.diverges:
            return self._out(Lamp.YELLOW) | self._out(Lamp.SECOND_YELLOW)
        return self._no_green(route) & self._out(Lamp.YELLOW)

    def define(self, at_stop: Mapping[Route, Term]) -> None:
        """A lamp is dark unless some open route calls for it."""
        sheet, name = self.sheet, self.signal.name
        if self.signal.starts_shunts:
            no_shunt = sheet.all(*(stop for route, stop in at_stop.items() if route.is_shunt))
            sheet.forbid(Var("light", name, Lamp.WHITE), no_shunt)
        if not self.signal.is_main:
            return
        trains = [(route, stop) for route, stop in at_stop.items() if not route.is_shunt]
        dark = {
            Lamp.GREEN: [stop | self._no_green(route) for route, stop in trains],
            Lamp.YELLOW: [stop | ~self._no_green(route) for route, stop in trains],
            Lamp.SECOND_YELLOW: [stop for route, stop in trains if route.diverges],
        }
        for lamp, terms in dark.items():
            sheet.forbid(Var("light", name, lamp), sheet.all(*terms))
        steady = sheet.all(*(stop | self._no_flash(route) for route, stop in trains))
        sheet.forbid(Var("flash", name), steady)

    def _out(self, lamp: Lamp) -> Term:
        name = self.signal.name
        text = f"the {lamp.replace('-', ' ')} lamp of signal {name} has failed"
        return self.sheet.no("sound", name, lamp).because("R9", text, name)

    def _no_green(self, route: Route) -> Term:
        if route.diverges:
            return self.sheet.always
        ahead = self.exits[route.key.exit]
        green_out = self.sheet.no("sound", self.signal.name, Lamp.GREEN)
        return self.sheet.any(ahead.closed, ~ahead.not_open_diverging, green_out)

    def _no_flash(self, route: Route) -> Term:
        ahead = self.exits[route.key.exit]
        return ahead.closed if route.diverges else ahead.not_open_diverging
