"""Numbers that know where they come from. One that is derived takes its weakest input's mark."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum


class Mark(IntEnum):
    """From the weakest to the strongest."""

    ASSUMED = 0
    MEASURED = 1
    PROVED = 2

    def __str__(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Marked:
    """In arithmetic a plain number is a constant of the formula, and weakens nothing."""

    value: float
    mark: Mark

    def __add__(self, other: Marked | float) -> Marked:
        other = _marked(other)
        return derived(self.value + other.value, self, other)

    def __sub__(self, other: Marked | float) -> Marked:
        return self + -1 * _marked(other)

    def __rsub__(self, other: float) -> Marked:
        return _marked(other) - self

    def __mul__(self, other: Marked | float) -> Marked:
        other = _marked(other)
        return derived(self.value * other.value, self, other)

    def __truediv__(self, other: Marked | float) -> Marked:
        other = _marked(other)
        return derived(self.value / other.value, self, other)

    __radd__, __rmul__ = __add__, __mul__


def proved(value: float) -> Marked:
    """Shown by the prover, or worked out exactly from the station and the program."""
    return Marked(value, Mark.PROVED)


def measured(value: float) -> Marked:
    return Marked(value, Mark.MEASURED)


def assumed(value: float) -> Marked:
    return Marked(value, Mark.ASSUMED)


def derived(value: float, first: Marked, *others: Marked) -> Marked:
    """For what a solver made of these inputs."""
    return Marked(value, min(each.mark for each in (first, *others)))


def total(terms: Iterable[Marked]) -> Marked:
    return sum(terms, proved(0))


def _marked(number: Marked | float) -> Marked:
    return number if isinstance(number, Marked) else proved(number)
