"""Exact answers about a fault tree."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from interlocking.analysis.fta.checks import check, place_of
from interlocking.analysis.fta.compiled import Chance, Compiled
from interlocking.analysis.fta.cut_sets import count_sets, likeliest_first
from interlocking.analysis.fta.limits import DEFAULT_LIMITS, Budget, Limits, run_within
from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House
from interlocking.errors import InputError, Problem, quoted, suggest


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    probability: float  # that all of them happen


@dataclass(frozen=True)
class Importance:
    probability: float
    birnbaum: float  # P(top | it happens) - P(top | it does not)
    fussell_vesely: float  # the share of P(top) that goes if it never happens


@dataclass(frozen=True)
class Solution:
    probability: float
    rate_per_h: float | None  # the constant rate that gives this probability in the mission time
    cut_sets: int | None  # how many are minimal; None if they were not asked for
    by_order: Mapping[int, int]  # of the sets of up to 8 events
    likeliest: tuple[CutSet, ...]
    importance: Mapping[str, Importance]  # by Fussell-Vesely, greatest first


def solve(
    tree: FaultTree, *, listed: int = 10, cut_sets: bool = True, limits: Limits = DEFAULT_LIMITS
) -> Solution:
    """The top event's probability, its minimal cut sets and each event's importance.

    Raises InputError if the tree is unsound, or goes past the limits.
    """
    check(tree)
    return run_within(limits, place_of(tree), partial(_solve, tree, listed, cut_sets))


def probability(
    tree: FaultTree, given: Mapping[str, bool] | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> float:
    """Of the top event, given that some events or gates have happened (True) or have not.

    A house event among them is switched.
    """
    check(tree)
    given = given or {}
    for name in given:
        if name not in tree.gates and name not in tree.events:
            mend = suggest(name, [*tree.events, *tree.gates])
            raise InputError(Problem(f"there is no event {quoted(name)}", mend, place_of(tree)))
    known = {name: House(state) for name, state in given.items() if name in tree.events}
    tree = replace(tree, events={**tree.events, **known})
    gates = [(name, state) for name, state in given.items() if name in tree.gates]
    both, condition = joint_probabilities(tree, [[*gates, (tree.top, True)], gates], limits)
    if not condition:
        cause = "what is given cannot happen"
        raise InputError(Problem(cause, "Give fewer events, or others.", place_of(tree)))
    return min(both / condition, 1.0)


def joint_probabilities(
    tree: FaultTree, cases: Sequence[Sequence[tuple[str, bool]]], limits: Limits
) -> list[float]:
    """For each case, the probability that all its gates and events are in the states named."""
    return run_within(limits, place_of(tree), partial(_joint, tree, cases))


def chance_after(exposure: float) -> Chance:
    """Of a failure, where so many are to be expected."""
    return Chance(-math.expm1(-exposure), math.exp(-exposure))


def mean_rate(chance: Chance, time_h: float) -> float:
    if chance.happens < 0.5:
        return -math.log1p(-chance.happens) / time_h
    return -math.log(chance.does_not) / time_h if chance.does_not else math.inf


def chances_of(tree: FaultTree) -> dict[str, Chance]:
    chances = {}
    for name, event in tree.events.items():
        if isinstance(event, Event):
            happens = event.probability_at(tree.mission_time_h)
            chances[name] = Chance(happens, 1 - happens)
            if event.rate_per_h and happens > 0.5:
                time_h = event.time_h or tree.mission_time_h or 0.0
                chances[name] = chance_after(event.rate_per_h * time_h)
    return chances


def _solve(tree: FaultTree, listed: int, cut_sets: bool, budget: Budget) -> Solution:
    compiled = Compiled(tree, budget, cut_sets=cut_sets)
    chances = chances_of(tree)
    top, birnbaum = compiled.evaluate(chances, importance=True)
    importance = {}
    for name, slope in birnbaum.items():
        own = chances[name].happens
        importance[name] = Importance(own, slope, slope * own / top.happens if top.happens else 0.0)
    total, by_order = count_sets(compiled) if cut_sets else (None, {})
    likeliest = []
    for names in islice(likeliest_first(compiled, chances), listed if cut_sets else 0):
        budget.check_time()
        together = math.prod(sorted(chances[name].happens for name in names), start=1.0)
        likeliest.append(CutSet(tuple(sorted(names)), together))
    likeliest.sort(key=lambda each: (-each.probability, len(each.events), each.events))
    # Rounded, so that equal events stay in the order of the tree.
    ranked = sorted(importance.items(), key=lambda each: -float(f"{each[1].fussell_vesely:.9e}"))
    rate_per_h = mean_rate(top, tree.mission_time_h) if tree.mission_time_h else None
    return Solution(top.happens, rate_per_h, total, by_order, tuple(likeliest), dict(ranked))


def _joint(
    tree: FaultTree, cases: Sequence[Sequence[tuple[str, bool]]], budget: Budget
) -> list[float]:
    chances = chances_of(tree)
    top = "#" * (1 + max(map(len, [*tree.gates, *tree.events]), default=0))  # no name is as long
    gates = dict(tree.gates)
    results = []
    for case in cases:
        budget.check_time()
        gates[top] = Gate("and", [*(name for name, state in case if state), f"{top}#"])
        gates[f"{top}#"] = Gate("nor", [name for name, state in case if not state])
        compiled = Compiled(replace(tree, top=top, gates=gates), budget)
        results.append(compiled.evaluate(chances).top.happens)
    return results
