"""A Markov chain as its author writes it, and its checking into numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from interlocking.analysis.markov.expression import (
    ExpressionError,
    evaluate,
    is_name,
    names_in,
    plain_name,
)
from interlocking.analysis.markov.numerics import Array
from interlocking.errors import Report, quoted, some, suggest

MAX_STATES = 300
MAX_TRANSITIONS = 10_000
MAX_PARAMETERS = 500
MAX_GROUPS = 20
MAX_TIMES = 200
MAX_SWEEP_POINTS = 200
MAX_TIME = 1e18
LEAST_RATE, MOST_RATE = 1e-100, 1e18

_ROUNDING = Decimal("1e-9")  # how far from 1 some probabilities may add up

Place = tuple[str | int, ...]


class Transition(NamedTuple):
    """`rate` is per hour, or a probability in a discrete chain: a number or an expression."""

    source: str
    target: str
    rate: str | float


class Sweep(NamedTuple):
    parameter: str
    values: Sequence[float]


@dataclass(frozen=True)
class Chain:
    """Times are hours, or steps in a discrete chain. `groups` name sets of states to report on."""

    states: Sequence[str]
    transitions: Sequence[Transition]
    parameters: Mapping[str, str | float] = field(default_factory=dict)
    start: Mapping[str, str | float] = field(default_factory=dict)  # or else the first state
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    times: Sequence[float] = ()
    sweep: Sweep | None = None
    discrete: bool = False
    name: str = ""
    # For errors: the line of ("transitions", 2), ("parameters", "λ"), ("start",) and so on.
    file: str = field(default="the chain", compare=False)
    lines: Mapping[Place, int] = field(default_factory=dict, compare=False)


class Numbers(NamedTuple):
    parameters: dict[str, float]
    flow: Array  # with nothing on the diagonal
    staying: Array  # the diagonal of a discrete chain
    start: Array


def numbers_of(chain: Chain) -> Numbers:
    return _Checker(chain).numbers()


class _Checker:
    def __init__(self, chain: Chain) -> None:
        self._chain = chain
        self._report = Report(chain.file)
        self._index = {name: number for number, name in enumerate(chain.states)}
        self._values: dict[str, Decimal] = {}

    def numbers(self) -> Numbers:
        self._check_size()
        self._report.raise_if_any()
        self._find_parameters()
        self._report.raise_if_any()
        (flow, staying), start = self._flow(), self._start()
        self._check_questions()
        self._report.raise_if_any()
        values = {name: float(self._values[plain_name(name)]) for name in self._chain.parameters}
        return Numbers(values, flow, staying, start)

    def _refuse(self, place: Place, cause: str, mend: str) -> None:
        self._report.add(self._chain.lines.get(place), cause, mend)

    def _check_size(self) -> None:
        chain = self._chain
        for key, count, most in (
            ("states", len(chain.states), MAX_STATES),
            ("transitions", len(chain.transitions), MAX_TRANSITIONS),
            ("parameters", len(chain.parameters), MAX_PARAMETERS),
            ("groups", len(chain.groups), MAX_GROUPS),
            ("times", len(chain.times), MAX_TIMES),
            ("sweep", len(chain.sweep.values) if chain.sweep else 0, MAX_SWEEP_POINTS),
        ):
            if count > most:
                self._refuse(
                    (key,), f"{key}: {count:,} is over the limit of {most:,}", "Use fewer."
                )
        if not chain.states:
            self._refuse(("states",), "the chain has no states", "Add 'transitions'.")
        for number, name in enumerate(chain.states):
            if self._index[name] != number:
                self._refuse(("states",), f"state {quoted(name)} is listed twice", "Remove one.")

    def _find_parameters(self) -> None:
        written: dict[str, str] = {}
        needs: dict[str, list[str]] = {}
        for name, expression in self._chain.parameters.items():
            place, plain = ("parameters", name), plain_name(name)
            if not is_name(plain):
                mend = "Use letters, digits and _, begin with a letter, and avoid exp, ln and sqrt."
                self._refuse(place, f"{quoted(name)} cannot name a parameter", mend)
            elif written.setdefault(plain, name) != name:
                self._refuse(place, f"parameter {quoted(name)} is defined twice", "Remove one.")
            try:
                needs[plain] = names_in(expression)
            except ExpressionError as error:
                self._refuse(place, error.cause, error.mend)
        self._report.raise_if_any()
        try:
            order = [name for name in TopologicalSorter(needs).static_order() if name in written]
        except CycleError as error:
            circle = error.args[1][:-1]
            cause = f"parameters are defined by each other: {some(circle)}"
            self._refuse(("parameters", written[circle[0]]), cause, "Give one of them a number.")
            return
        self._values = dict.fromkeys(order, Decimal(1))  # so that any of them can be suggested
        for plain in order:
            name = written[plain]
            value = self._value(("parameters", name), self._chain.parameters[name])
            self._report.raise_if_any()
            if abs(value) > Decimal("1e300"):
                self._refuse(("parameters", name), f"{quoted(name)} is over 1e300", "Check it.")
            self._values[plain] = value

    def _value(self, place: Place, expression: str | float) -> Decimal:
        try:
            return evaluate(expression, self._values)
        except ExpressionError as error:
            self._refuse(place, error.cause, error.mend)
            return Decimal(0)

    def _amount(self, place: Place, expression: str | float, *, probability: bool) -> Decimal:
        value = self._value(place, expression)
        what, most = ("probability", 1) if probability else ("rate", MOST_RATE)
        said = f"the {what} {quoted(str(expression))} is {float(value):.10g}"
        if value < 0:
            self._refuse(place, f"{said}, which is negative", "Give 0 or more.")
        elif value > most:
            self._refuse(place, f"{said}, which is above {most:g}", "Check its exponent and unit.")
        elif 0 < float(value) < LEAST_RATE:
            self._refuse(place, f"{said}, below the limit of {LEAST_RATE:g}", "Give 0 instead.")
        else:
            return value
        return Decimal(0)

    def _knows(self, place: Place, *states: str) -> bool:
        unknown = [state for state in states if state not in self._index]
        for state in unknown:
            self._refuse(place, f"{quoted(state)} is not a state", suggest(state, self._index))
        return not unknown

    def _flow(self) -> tuple[Array, Array]:
        chain, size = self._chain, len(self._index)
        flow, staying = np.zeros((size, size)), np.ones(size)
        rows: dict[str, list[tuple[Place, str, Decimal]]] = {}
        for number, (source, target, rate) in enumerate(chain.transitions):
            place = ("transitions", number)
            value = self._amount(place, rate, probability=chain.discrete)
            if not self._knows(place, source, target):
                continue
            rows.setdefault(source, []).append((place, target, value))
            if source != target:
                flow[self._index[source], self._index[target]] += float(value)
            elif not chain.discrete:
                mend = "Remove it, or write 'time: discrete' if these are probabilities."
                self._refuse(place, f"a rate leads from {quoted(source)} to itself", mend)
        if chain.discrete:
            self._report.raise_if_any()
            for source, row in rows.items():
                staying[self._index[source]] = self._staying(source, row)
        return flow, staying

    def _staying(self, source: str, row: list[tuple[Place, str, Decimal]]) -> float:
        """What the other steps leave over, unless it is given."""
        total = sum(value for *_, value in row)
        given = [value for _, target, value in row if target == source]
        if total > 1 + _ROUNDING or (given and total < 1 - _ROUNDING):
            cause = f"the probabilities from {quoted(source)} add up to {float(total):.10g}"
            self._refuse(row[0][0], cause, "Make them add up to 1.")
        return float(sum(given) if given else max(1 - total, 0))

    def _start(self) -> Array:
        start, place = np.zeros(len(self._index)), ("start",)
        before = len(self._report.problems)
        for state, share in (self._chain.start or {self._chain.states[0]: 1}).items():
            if self._knows(place, state):
                start[self._index[state]] = self._amount(place, share, probability=True)
        if abs(start.sum() - 1) > _ROUNDING and len(self._report.problems) == before:
            cause = f"the probabilities at the start add up to {start.sum():.10g}"
            self._refuse(place, cause, "Make them add up to 1.")
        return start

    def _check_questions(self) -> None:
        chain = self._chain
        for name, states in chain.groups.items():
            self._knows(("groups", name), *states)
            if not states:
                self._refuse(("groups", name), f"group {quoted(name)} is empty", "Name its states.")
        for time in chain.times:
            if not 0 <= time <= MAX_TIME:
                cause = f"the time {time:g} is out of range"
                self._refuse(("times",), cause, f"Give one from 0 to {MAX_TIME:g}.")
            elif chain.discrete and time != int(time):
                self._refuse(("times",), f"{time:g} is no number of steps", "Give a whole number.")
        if chain.sweep and plain_name(swept := chain.sweep.parameter) not in self._values:
            cause = f"{quoted(swept)} is not a parameter, so it cannot be swept"
            self._refuse(("sweep",), cause, suggest(swept, chain.parameters))
