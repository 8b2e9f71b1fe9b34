"""The step that sets one given route of a control table."""

from __future__ import annotations

from interlocking.station.plan import Position
from interlocking.station.table import ControlTable
from simulator.scenario.steps import spelt


def via_of(table: ControlTable, name: str) -> list[str]:
    """The points to name in a step to get this very route. No two variants reverse the same."""
    path = table.paths[name]
    if table.find(path.kind, path.entry, path.exit) == name:
        return []
    return [points for points, position in path.points.items() if position is Position.REVERSE]


def step_for(table: ControlTable, name: str) -> str:
    route, via = table.routes[name], via_of(table, name)
    words = (route.entry, route.exit, *(("via", *via) if via else ()))
    return " ".join(("set" if route.kind == "train" else "shunt", *map(spelt, words)))
