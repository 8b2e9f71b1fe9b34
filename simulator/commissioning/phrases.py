"""Writes steps, with the names in them quoted."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from interlocking.station.plan import Position, Station
from simulator.commissioning.case import Line
from simulator.scenario.steps import spelt

# From a change in the field to the lamps.
REACTION_S = 0.5


def step(form: str, *values: str | float) -> Line:
    return Line(form.format(*map(_word, values)))


def noted(form: str, *values: str | float) -> Line:
    return step(form, *values)._replace(noted=True)


def refused(command: Line, cites: Iterable[tuple[str, str]]) -> Line:
    return Line(f"expect refused {command.text}", tuple(dict.fromkeys(cites)), noted=True)


def quietly(line: Line) -> Line:
    return line._replace(noted=False)


def thrown(
    station: Station, wanted: Mapping[str, Position], lying: Mapping[str, Position]
) -> tuple[Line, ...]:
    """Puts points as they are wanted. `lying` says how each drive lies now."""
    drives = {station.drive_of[name]: lie for name, lie in wanted.items()}
    wrong = [(drive, lie) for drive, lie in drives.items() if lying[drive] is not lie]
    limit_s = station.timings.throw_s + 1
    return (
        *(step("throw {} {}", *pair) for pair in wrong),
        *(step("expect points {} {} within {}", *pair, limit_s) for pair in wrong),
        *([step("wait {}", REACTION_S)] if wrong else []),
    )


def _word(value: str | float) -> str:
    return spelt(value) if isinstance(value, str) else f"{value:.1f}".removesuffix(".0")
