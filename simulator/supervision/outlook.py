"""Answers questions about the station as it stands: each element's rate, each route's risk."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import Any

from interlocking.link.wiring import Element
from interlocking.station.plan import Lamp
from simulator.scenario.foresight import Foresight
from simulator.supervision.maintenance.states import State
from simulator.supervision.notes import Note
from simulator.supervision.risk.routes import RouteRisk, chance_at, rate_of
from simulator.supervision.watch import Watch

_LAMP_FAILURES = ("lamp-out", "signal-dark")
# These bar a route whose own sections are all free, and no cancel of a rival would lift them.
_BARS_FROM_OUTSIDE = ("R21", "R23", "R25")


class Outlook:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._risk = RouteRisk(watch.station, watch.table, watch.figures)
        self._foresight = Foresight(watch.station, watch.table)

    def advice(self, route: str) -> list[Note]:
        """Nothing, unless the route is over the limit."""
        return self._risk.advice(route, self)

    def is_over(self, route: str) -> bool:
        return self._risk.assess(route, self).risk > self._watch.figures.limit

    def route_view(self, route: str) -> dict[str, Any]:
        return self._risk.view(route, self)

    def maintenance_view(self) -> dict[str, Any]:
        watch = self._watch
        return {
            "now_ms": watch.now_ms,
            "elements": [self._element_view(element) for element in watch.assets.elements],
            "orders": [watch.order_view(order) for order in reversed(watch.records.orders)],
        }

    def chance(self, element: Element, lamps: tuple[Lamp, ...] = ()) -> float:
        watch = self._watch
        if watch.assets.condition(element).state in (State.PLANNED, State.ACCIDENT):
            return 1.0
        if why := watch.failing.get(element):
            # A signal with a lamp out still serves the routes that can do without that lamp.
            if why.code not in _LAMP_FAILURES or watch.picture is None:
                return 1.0
            if not set(lamps).isdisjoint(watch.picture.signals[element.name].failed_lamps):
                return 1.0
        return chance_at(watch.figures, self._rate(element))

    def is_free(self, name: str, instead_of: Container[str] = ()) -> bool:
        """Nothing is in the route's way, but for those named and others from the same signal."""
        picture, routes = self._watch.picture, self._watch.table.routes
        if picture is None:
            return False
        obstacles = self._foresight.obstacles(routes[name], picture, ())
        if any(obstacle.rule in _BARS_FROM_OUTSIDE for obstacle in obstacles):
            return False
        entry = routes[name].entry
        rivals = (one for one in picture.routes if one in instead_of or routes[one].entry == entry)
        own = {section for rival in rivals for section in routes[rival].sections}
        states = {section: picture.sections[section] for section in routes[name].sections}
        return not any(
            state.occupied or state.blocked or (state.locked and section not in own)
            for section, state in states.items()
        )

    def _rate(self, element: Element) -> float:
        watch = self._watch
        factors = watch.assets.factors(element, watch.now_ms)
        return rate_of(watch.figures, watch.station, element) * math.prod(factors.values())

    def _element_view(self, element: Element) -> dict[str, Any]:
        watch, assets = self._watch, self._watch.assets
        symptom = watch.failing.get(element)
        return assets.view(element) | {
            "symptom": symptom and symptom.view(),
            "checked_ms": assets.checked_ms(element),
            "inspection_ms": assets.inspection_ms(element),
            "throws_s": assets.throws_s(element),
            "factors": assets.factors(element, watch.now_ms),
            "rate": self._rate(element),
        }
