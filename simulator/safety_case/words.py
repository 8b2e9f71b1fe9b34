"""Sentences whose numbers keep their marks, for the page, the terminal and JSON alike."""

from __future__ import annotations

from decimal import ROUND_CEILING, Context
from typing import NamedTuple

from interlocking.analysis.bands import sil_name
from interlocking.analysis.shares import percent
from simulator.safety_case.marks import Mark, Marked

_THREE_DIGITS_UP = Context(prec=3, rounding=ROUND_CEILING)


class Shown(NamedTuple):
    text: str
    mark: Mark

    def __str__(self) -> str:
        return f"{self.text} [{self.mark.name[0]}]"


class Sentence(NamedTuple):
    """Each `{}` takes a number, or text from elsewhere, such as a name."""

    template: str
    parts: tuple[Shown | str, ...]

    def __str__(self) -> str:
        return self.template.format(*map(str, self.parts))


def say(template: str, *parts: Shown | str) -> Sentence:
    return Sentence(template, parts)


def count(number: Marked) -> Shown:
    return Shown(f"{number.value:,.0f}", number.mark)


def small(number: Marked) -> Shown:
    """A rate or a probability. It is rounded up, so that no rounding meets a target."""
    if not number.value:
        return Shown("0", number.mark)
    # Twelve digits first, or the last bit of a float would raise 1e-8 to 1.01e-8.
    rounded = _THREE_DIGITS_UP.create_decimal(f"{number.value:.11e}").normalize()
    text = f"{rounded:f}" if -3 < rounded.adjusted() < 4 else f"{rounded:e}"
    return Shown(text.replace("e+", "e"), number.mark)


def share(number: Marked, *, up: bool = False) -> Shown:
    return Shown(percent(number.value, up=up), number.mark)


def amount(number: Marked, unit: str) -> Shown:
    return Shown(f"{number.value:,.7g} {unit}".rstrip(), number.mark)


def level(number: Marked) -> Shown:
    return Shown(sil_name(int(number.value)), number.mark)
