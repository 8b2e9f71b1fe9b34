"""The inverse question: the cheapest diagnostics and architecture that reach a SIL.

Fewer undetected failures never lower a SIL. So it is enough to keep, component by component, the
choices that no other beats in both cost and undetected rate, and the answer is exact.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from interlocking.analysis.sil.architectures import ARCHITECTURES
from interlocking.analysis.sil.assessment import Assessment, Judge, assess
from interlocking.analysis.sil.channel import Check, Item, Measured, channel_of
from interlocking.analysis.sil.design import Design
from interlocking.errors import InputError, quoted

MAX_OPTIONS = 12  # for one component
MAX_STEPS = 2_000_000


class Choice(NamedTuple):
    design: Design
    assessment: Assessment


class _Fitting(NamedTuple):
    cost: float
    undetected: float
    checks: tuple[Sequence[Check], ...]  # for each component so far


def cheapest(
    design: Design, target: int, measured: Measured | None = None, max_steps: int = MAX_STEPS
) -> list[Choice]:
    """The cheapest choice in each architecture that can reach the target, the cheapest first."""
    items = channel_of(design, measured or {})
    search = _Search(design, items, max_steps)
    fronts: dict[bool, list[_Fitting]] = {}
    choices = []
    for architecture in ARCHITECTURES.values():
        judge = Judge(design, items, architecture)
        if (partnered := architecture.tolerance > 0) not in fronts:
            fronts[partnered] = search.front(judge)
        enough = (one for one in fronts[partnered] if judge.verdict(one.undetected).sil >= target)
        if fitting := next(enough, None):
            components = tuple(
                component.model_copy(update={"diagnostics": tuple(one.name for one in checks)})
                for component, checks in zip(design.components, fitting.checks, strict=True)
            )
            update = {"components": components, "target": target}
            found = design.built_as(architecture).model_copy(update=update)
            choices.append(Choice(found, assess(found, measured)))
    return sorted(choices, key=lambda choice: (choice.assessment.cost, choice.assessment.rate))


class _Search:
    def __init__(self, design: Design, items: Sequence[Item], max_steps: int) -> None:
        self._design, self._items = design, items
        self._max_steps = self._steps_left = max_steps

    def front(self, judge: Judge) -> list[_Fitting]:
        front = [_Fitting(0, 0, ())]
        for component, item in zip(self._design.components, self._items, strict=True):
            if len(options := judge.working(item.options)) > MAX_OPTIONS:
                cause = f"{quoted(item.name)} has over {MAX_OPTIONS} diagnostics to choose from"
                raise InputError(component.problem(cause, "List fewer under 'options'."))
            self._spend(2 ** len(options) * len(item.dangerous))
            ways = [
                _Fitting(_cost(one.cost for one in checks), item.undetected(checks), (checks,))
                for size in range(min(len(options), len(item.dangerous)) + 1)
                for checks in combinations(options, size)
            ]
            own = _unbeaten(sorted(ways, key=_rank))
            self._spend(len(front) * len(own))
            # Merged as they come: one great sort would hold up the workstation's other threads.
            front = _unbeaten(heapq.merge(*(_joined(front, one) for one in own), key=_rank))
        return front

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            cause = f"the search is over the limit of {self._max_steps:,} steps"
            mend = "Use fewer components or options, or round the costs."
            raise InputError(self._design.problem(cause, mend, "components"))


def _cost(costs: Iterable[float]) -> float:
    """Rounded, so that 0.1 + 0.2 costs no more than 0.3."""
    return round(sum(costs), 9)


def _rank(fitting: _Fitting) -> tuple[float, float]:
    return fitting.cost, fitting.undetected


def _joined(front: Iterable[_Fitting], more: _Fitting) -> Iterator[_Fitting]:
    for cost, undetected, checks in front:
        yield _Fitting(_cost((cost, more.cost)), undetected + more.undetected, checks + more.checks)


def _unbeaten(fittings: Iterable[_Fitting]) -> list[_Fitting]:
    """Of fittings in order of rank, each with fewer undetected failures than any before it."""
    kept: list[_Fitting] = []
    for one in fittings:
        if not kept or one.undetected < kept[-1].undetected:
            kept.append(one)
    return kept
