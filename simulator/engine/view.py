"""The cores' picture as the HTTP API gives it."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from interlocking.core.picture import (
    CrossingState,
    LineState,
    Picture,
    PointsState,
    RouteState,
    SectionState,
    SignalState,
)
from interlocking.station.lines import lines_of
from interlocking.station.plan import Aspect, Station
from simulator.engine.risks import risks_of
from simulator.scenario.steps import spelt

View = dict[str, Any]


def shown(station: Station, picture: Picture | None) -> View:
    valid = picture is not None
    picture = picture or _unknown(station)
    return {
        "restart_hold": picture.restart_hold,
        "asked": _asked(station, picture),
        "signals": {name: _signal(state) for name, state in picture.signals.items()},
        "points": {name: _points(state) for name, state in picture.points.items()},
        "sections": {name: _section(state, valid) for name, state in picture.sections.items()},
        "routes": {name: _fields(state) for name, state in picture.routes.items()},
        "crossings": {name: _fields(state) for name, state in picture.crossings.items()},
        "lines": {name: _fields(state) for name, state in picture.lines.items()},
        "directions": {name: {"towards": list(ends)} for name, ends in picture.directions.items()},
        "served": list(picture.served),
        "countdowns": [countdown._asdict() for countdown in picture.countdowns],
        "controllers": [
            one._asdict() | {"faulty": one in picture.faulty, "power_cut": one in picture.power_cut}
            for one in dict.fromkeys((*picture.faulty, *picture.power_cut))
        ],
        "areas": {name: {"local": local} for name, local in picture.areas.items()},
    }


@lru_cache(maxsize=4)
def _unknown(station: Station) -> Picture:
    """With no valid picture, everything reads as restrictive."""
    points = PointsState(False, None, moving=False, locked=True, guarding=False, failed=False)
    return Picture(
        restart_hold=False,
        asked=None,
        sections=dict.fromkeys(station.sections, SectionState(False, True, None, False)),
        points=dict.fromkeys(station.points, points),
        signals=dict.fromkeys(station.signals, SignalState(False, Aspect.DARK, ())),
        routes={},
        crossings=dict.fromkeys(station.crossings, CrossingState(False, "moving", False, False)),
        lines=dict.fromkeys(station.single_lines, LineState(False, False, False)),
        areas=dict.fromkeys(station.areas, False),
        directions={line.name: line.ends for line in lines_of(station)},
    )


def _asked(station: Station, picture: Picture) -> View | None:
    if (command := picture.asked) is None:
        return None
    words = (command.verb, command.element, *command.more, command.detail)
    return {
        "step": " ".join(spelt(word) for word in words if word),
        "risks": [risk.view() for risk in risks_of(command, station, picture)],
    }


def _fields(
    state: SectionState | PointsState | SignalState | RouteState | CrossingState | LineState,
) -> View:
    return {key: getattr(state, key) for key in state.__slots__}


# Elements have few different states, and nobody changes a view, so views can share these.
@lru_cache(maxsize=1024)
def _signal(state: SignalState) -> View:
    aspect = state.aspect.value if state.known else "unknown"
    return _fields(state) | {"aspect": aspect, "failed_lamps": list(state.failed_lamps)}


@lru_cache(maxsize=1024)
def _points(state: PointsState) -> View:
    view = _fields(state)
    position = "moving" if view.pop("moving") else str(state.position or "unknown")
    return view | {"position": position}


@lru_cache(maxsize=1024)
def _section(state: SectionState, valid: bool) -> View:
    return _fields(state) | {"locked": state.locked is not None or not valid, "kind": state.locked}
