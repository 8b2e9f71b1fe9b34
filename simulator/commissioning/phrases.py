"""Writes steps, with the names in them quoted."""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.station.plan import Position
from interlocking.station.table import ControlTable, Route
from simulator.commissioning.case import Line
from simulator.scenario.steps import spelt

# From a change in the field to the lamps.
REACTION_S = 0.5


def step(form: str, *values: str | float) -> Line:
    return Line(form.format(*map(_word, values)))


def request(table: ControlTable, route: Route) -> Line:
    form = "shunt {} {}" if route.kind == "shunt" else "set {} {}"
    if table.find(route.kind, route.entry, route.exit) == route.name:
        return step(form, route.entry, route.exit)
    via = [name for name, lie in route.points.items() if lie is Position.REVERSE]
    return step(f"{form} via{' {}' * len(via)}", route.entry, route.exit, *via)


def noted(form: str, *values: str | float) -> Line:
    return step(form, *values)._replace(noted=True)


def refused(command: Line, cites: Iterable[tuple[str, str]]) -> Line:
    return Line(f"expect refused {command.text}", tuple(dict.fromkeys(cites)), noted=True)


def _word(value: str | float) -> str:
    return spelt(value) if isinstance(value, str) else f"{value:.1f}".removesuffix(".0")
