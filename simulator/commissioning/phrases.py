"""Writes steps, with the names in them quoted."""

from __future__ import annotations

from collections.abc import Iterable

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


def _word(value: str | float) -> str:
    return spelt(value) if isinstance(value, str) else f"{value:.1f}".removesuffix(".0")
