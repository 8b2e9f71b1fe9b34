"""A route fails if any of its elements does: P = 1 - Π(1 - q). Its risk is P times its loss."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

from interlocking.link.wiring import Element
from interlocking.station.plan import Lamp, Position, Station
from interlocking.station.table import ControlTable, Route
from simulator.scenario.route_steps import step_for
from simulator.supervision.elements import element_named, names_of
from simulator.supervision.notes import Note, note
from simulator.supervision.risk.figures import Figures

_WORST_SHOWN = 3


class Conditions(Protocol):
    def chance(self, element: Element, lamps: tuple[Lamp, ...]) -> float:
        """That it fails a route which needs these of its lamps, if it has any."""

    def is_free(self, name: str) -> bool: ...


class Assessment(NamedTuple):
    name: str
    probability: float
    loss: float
    worst: list[tuple[Element, float]]

    @property
    def risk(self) -> float:
        return self.probability * self.loss


def rate_of(figures: Figures, station: Station, element: Element) -> float:
    """Failures an hour, in good order. A pair of points has two machines."""
    kind, names = element.kind, names_of(station, element)
    return sum(figures.elements.get((kind, one), figures.rates[kind]) for one in names)


def chance_at(figures: Figures, rate: float) -> float:
    return -math.expm1(-rate * figures.exposure_hours)


class RouteRisk:
    def __init__(self, station: Station, table: ControlTable, figures: Figures) -> None:
        self._station, self._table, self._figures = station, table, figures
        self._from: dict[tuple[str, str], list[Route]] = defaultdict(list)
        for route in table.routes.values():
            self._from[route.kind, route.entry].append(route)

    def assess(self, name: str, now: Conditions) -> Assessment:
        route = self._table.routes[name]
        chances = {element: now.chance(element, lamps) for element, lamps in self._needs(route)}
        worst = sorted(chances.items(), key=lambda pair: -pair[1])[:_WORST_SHOWN]
        loss = self._figures.routes.get(name, self._figures.losses[route.kind])
        return Assessment(name, 1 - math.prod(1 - q for q in chances.values()), loss, worst)

    def advice(self, name: str, now: Conditions) -> list[Note]:
        found = self.assess(name, now)
        return list(self._advice(found, self._alternative(found, now)))

    def view(self, name: str, now: Conditions) -> dict[str, Any]:
        found = self.assess(name, now)
        other = self._alternative(found, now)
        return {
            "name": name,
            "probability": found.probability,
            "loss": found.loss,
            "risk": found.risk,
            "over": found.risk > self._figures.limit,
            "worst": [element._asdict() | {"q": q} for element, q in found.worst],
            "alternative": other
            and {"name": other.name, "risk": other.risk, "step": step_for(self._table, other.name)},
            "advice": [one.view() for one in self._advice(found, other)],
        }

    def _alternative(self, chosen: Assessment, now: Conditions) -> Assessment | None:
        """The safest free route from the same signal; one to the same exit if that will do.

        A train may be given another track, but not another line or siding in place of its own.
        """
        limit, signals = self._figures.limit, self._station.signals
        if chosen.risk <= limit:
            return None
        route = self._table.routes[chosen.name]
        safer = [
            (other.exit != route.exit or found.risk > limit, found.risk, found)
            for other in self._from[route.kind, route.entry]
            if other.exit == route.exit or (other.exit in signals and route.exit in signals)
            if now.is_free(other.name)
            and (found := self.assess(other.name, now)).risk < chosen.risk
        ]
        return min(safer, key=lambda one: one[:2])[2] if safer else None

    def _advice(self, found: Assessment, other: Assessment | None) -> Iterator[Note]:
        if found.risk <= self._figures.limit:
            return
        yield note(
            "risk.high",
            route=found.name,
            risk=_rounded(found.risk),
            limit=_rounded(self._figures.limit),
            probability=_rounded(found.probability),
            **found.worst[0][0]._asdict(),
        )
        if other:
            step = step_for(self._table, other.name)
            yield note("risk.alternative", route=other.name, risk=_rounded(other.risk), step=step)
        else:
            yield note("risk.no-alternative", entry=self._table.routes[found.name].entry)

    def _needs(self, route: Route) -> Iterator[tuple[Element, tuple[Lamp, ...]]]:
        station = self._station
        lamps: tuple[Lamp, ...] = (Lamp.WHITE,) if route.kind == "shunt" else (Lamp.YELLOW,)
        if route.kind == "train" and Position.REVERSE in route.points.values():
            lamps += (Lamp.SECOND_YELLOW,)
        yield Element("signal", route.entry), lamps
        if route.exit in station.signals:
            yield Element("signal", route.exit), (station.signals[route.exit].stop_lamp,)
        for name in (*route.sections, *route.fouling, *route.overlap, *route.flank_space):
            yield Element("section", name), ()
        for name in (*route.points, *route.flank, *route.overlap_points):
            yield element_named(station, "points", name), ()
        for name in route.crossings:
            yield Element("crossing", name), ()


def _rounded(number: float) -> int | float:
    short = float(f"{number:.3g}")
    return int(short) if short.is_integer() else short
