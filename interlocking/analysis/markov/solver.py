"""What a chain does in the long run, at given times, and as one parameter varies."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from interlocking.analysis.markov import numerics
from interlocking.analysis.markov.chain import Chain, Numbers, numbers_of
from interlocking.analysis.markov.expression import plain_name
from interlocking.analysis.markov.numerics import Array
from interlocking.errors import InputError, Problem, quoted, suggest

MAX_WORK = 3e10  # solutions times states cubed: about a minute


@dataclass(frozen=True)
class Measures:
    """Of a group of states. The sequences follow the chain's times."""

    steady: float
    frequency: float  # entries an hour, or a step, in the long run
    ever: float  # the probability that it is entered at all
    mean_time: float  # to the first entry; infinite unless that is certain
    transient: Sequence[float]
    reached: Sequence[float]  # the probability that it has been entered by then


@dataclass(frozen=True)
class Solution:
    parameters: Mapping[str, float]
    steady: Mapping[str, float]  # the share of time in the long run, from the chain's start
    times: Sequence[float]
    transient: Mapping[str, Sequence[float]]
    absorbing: Sequence[str]
    mean_time_to_absorption: float  # infinite unless absorption is certain
    classes: Sequence[Sequence[str]]  # the closed ones; with several, `steady` depends on the start
    groups: Mapping[str, Measures]
    sweep: Sequence[tuple[float, Solution]] = ()


def solve(chain: Chain) -> Solution:
    numbers = numbers_of(chain)
    values = chain.sweep.values if chain.sweep else ()
    _check_work(chain, 1 + len(values))
    with _in_range(chain):
        solution = _solution(chain, numbers)
    return replace(solution, sweep=[(value, _swept(chain, value)) for value in values])


def probabilities(chain: Chain, times: Sequence[float]) -> dict[str, list[float]]:
    """Each state's, at these times."""
    numbers = numbers_of(replace(chain, times=times))
    with _in_range(chain):
        rows = _transient(chain, numbers, times)
    return dict(zip(chain.states, rows.T.tolist(), strict=True))


def with_parameters(chain: Chain, values: Mapping[str, str | float]) -> Chain:
    """The same chain, with other values for some of its parameters."""
    written = {plain_name(name): name for name in chain.parameters}
    parameters, lines = dict(chain.parameters), dict(chain.lines)
    for name, value in values.items():
        if (own := written.get(plain_name(name))) is None:
            cause = f"{quoted(name)} is not a parameter"
            raise InputError(Problem(cause, suggest(name, chain.parameters), chain.file))
        parameters[own] = value
        lines.pop(("parameters", own), None)
    return replace(chain, parameters=parameters, lines=lines)


def _swept(chain: Chain, value: float) -> Solution:
    assert chain.sweep
    name = chain.sweep.parameter
    try:
        return solve(with_parameters(replace(chain, sweep=None), {name: value}))
    except InputError as error:
        at = f"where the sweep has {name} = {value:g}"
        raise InputError(*(replace(p, cause=f"{at}, {p.cause}") for p in error.problems)) from error


def _check_work(chain: Chain, points: int) -> None:
    """A passage takes one elimination, and some fifty products of matrices if there are times."""
    passages = points * (2 + len(chain.groups))
    work = passages * len(chain.states) ** 3 * (10 if chain.times else 1)
    if work + points * len(chain.transitions) * 2e4 > MAX_WORK:
        cause = f"{points} solutions of {len(chain.states)} states would take over a minute"
        mend = "Sweep fewer points, or ask for fewer groups or no times."
        raise InputError(Problem(cause, mend, chain.file, chain.lines.get(("sweep",))))


@contextmanager
def _in_range(chain: Chain) -> Iterator[None]:
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except FloatingPointError as error:
        cause = "a result of this chain lies beyond the range of numbers, 1e-308 to 1e308"
        mend = "Merge or leave out the states that are all but never reached."
        raise InputError(Problem(cause, mend, chain.file)) from error


def _solution(chain: Chain, numbers: Numbers) -> Solution:
    flow, names = numbers.flow, chain.states
    classes = numerics.closed_classes(flow)
    entered = numerics.ending(flow, numbers.start, [s for one in classes for s in one]).entered
    steady = np.zeros(len(flow))
    for states in classes:
        if share := entered[states].sum() / entered.sum():
            steady[states] = share * numerics.stationary(flow[np.ix_(states, states)])
    rows = _transient(chain, numbers, chain.times)
    absorbing = [states[0] for states in classes if len(states) == 1]

    def measures(group: Sequence[str]) -> Measures:
        inside = np.array([name in group for name in names])
        stopped = numbers._replace(
            flow=flow * ~inside[:, None], staying=np.where(inside, 1, numbers.staying)
        )
        return Measures(
            _share(steady, inside),
            float(steady @ stopped.flow @ inside),
            *_passage(stopped, np.flatnonzero(inside).tolist()),
            [_share(row, inside) for row in rows],
            [_share(row, inside) for row in _transient(chain, stopped, chain.times)],
        )

    return Solution(
        numbers.parameters,
        dict(zip(names, steady.tolist(), strict=True)),
        list(chain.times),
        dict(zip(names, rows.T.tolist(), strict=True)),
        [names[state] for state in absorbing],
        _passage(numbers, absorbing)[1] if absorbing else math.inf,
        [[names[state] for state in states] for states in classes],
        {name: measures(group) for name, group in chain.groups.items()},
    )


def _passage(numbers: Numbers, targets: list[int]) -> tuple[float, float]:
    """The probability of ending in these absorbing states, and the mean time."""
    ends = [state for states in numerics.closed_classes(numbers.flow) for state in states]
    entered, mean_time = numerics.ending(numbers.flow, numbers.start, ends)
    if np.delete(entered, targets).any():
        return float(entered[targets].sum()), math.inf
    return 1.0, mean_time


def _transient(chain: Chain, numbers: Numbers, times: Sequence[float]) -> Array:
    if not chain.discrete:
        return numerics.transient(numbers.flow, numbers.start, times)
    rows = np.tile(numbers.start, (len(times), 1))
    return numerics.stepped(numbers.flow + np.diag(numbers.staying), rows, list(map(int, times)))


def _share(row: Array, inside: NDArray[np.bool]) -> float:
    return min(1.0, float(row[inside].sum()))
