"""The frequency of every sequence and outcome. What the barriers share is taken into account."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.analysis.eta.checks import checked_order
from interlocking.analysis.eta.tree import EventTree, Outcome, Split
from interlocking.analysis.fta.compiled import Chance
from interlocking.analysis.fta.limits import DEFAULT_LIMITS, Limits
from interlocking.analysis.fta.solver import joint_probabilities, mean_rate
from interlocking.errors import InputError, Problem, quoted

_States = tuple[tuple[str, bool], ...]


@dataclass(frozen=True)
class Step:
    fork: str
    branch: str  # "works" or "fails", or where a split leads


@dataclass(frozen=True)
class Sequence:
    steps: tuple[Step, ...]
    outcome: str
    probability: float  # given the initiator
    frequency_per_h: float


@dataclass(frozen=True)
class Total:
    probability: float  # given the initiator
    frequency_per_h: float
    risk_per_h: float | None  # the frequency times the consequence
    meets_target: bool | None


@dataclass(frozen=True)
class Solution:
    frequency_per_h: float  # of the initiator
    outcomes: Mapping[str, Total]
    sequences: tuple[Sequence, ...]  # from the top of the drawing down
    risk_per_h: float | None


class _Path(NamedTuple):
    end: str
    steps: tuple[Step, ...] = ()
    factor: float = 1.0  # of the branches that have a probability of their own
    states: _States = ()  # of the gates and events on the way


def solve(tree: EventTree, *, limits: Limits = DEFAULT_LIMITS) -> Solution:
    """Raises InputError if the tree is unsound, or goes past the limits."""
    start = checked_order(tree)[0]
    given = ((tree.initiator, True),) if tree.has_fault(tree.initiator) else ()
    paths = list(_paths(tree, _Path(start, states=given)))
    spared = tuple((name, False) for name, _ in given)
    cases = list(dict.fromkeys([given, spared, *(path.states for path in paths)]))
    joint = dict(zip(cases, joint_probabilities(tree.faults, cases, limits), strict=True))
    frequency = tree.frequency_per_h
    if frequency is None:
        frequency = mean_rate(Chance(joint[given], joint[spared]), tree.faults.mission_time_h or 1)
    if not joint[given] or math.isinf(frequency):
        how = "is certain" if joint[given] else "cannot happen"
        cause = f"the initiator {quoted(tree.initiator)} {how}"
        raise InputError(Problem(cause, "Check its events.", tree.place, tree.line))
    sequences = []
    shares: dict[str, list[float]] = {name: [] for name in tree.outcomes}
    for path in paths:
        share = path.factor * joint[path.states] / joint[given]
        sequences.append(Sequence(path.steps, path.end, share, share * frequency))
        shares[path.end].append(share)
    totals = {
        name: _total(outcome, math.fsum(shares[name]), frequency)
        for name, outcome in tree.outcomes.items()
    }
    risks = [total.risk_per_h for total in totals.values() if total.risk_per_h is not None]
    return Solution(frequency, totals, tuple(sequences), sum(risks) if risks else None)


def _total(outcome: Outcome, probability: float, initiator_per_h: float) -> Total:
    frequency = probability * initiator_per_h
    risk = None if outcome.consequence is None else frequency * outcome.consequence
    meets = None if outcome.target_per_h is None else frequency <= outcome.target_per_h
    return Total(probability, frequency, risk, meets)


def _paths(tree: EventTree, start: _Path) -> Iterator[_Path]:
    waiting = [start]
    while waiting:
        name, steps, factor, states = path = waiting.pop()
        if (fork := tree.forks.get(name)) is None:
            yield path
            continue
        branches: list[tuple[str, str, float, _States]]
        if isinstance(fork, Split):
            branches = [(end, end, share, ()) for end, share in fork.shares.items()]
        elif isinstance(failure := fork.failure, str):
            branches = [
                ("works", fork.works, 1, ((failure, False),)),
                ("fails", fork.fails, 1, ((failure, True),)),
            ]
        else:
            branches = [("works", fork.works, 1 - failure, ()), ("fails", fork.fails, failure, ())]
        for branch, end, share, state in reversed(branches):
            waiting.append(_Path(end, (*steps, Step(name, branch)), factor * share, states + state))
