"""The inverse question: the cheapest diagnostics and architecture that reach a SIL.

Fewer undetected failures never lower a SIL. So it is enough to keep, component by component, the
choices that no other beats in both cost and undetected rate, and the answer is exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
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
            own = _unbeaten(
                _Fitting(sum(one.cost for one in checks), item.undetected(checks), (checks,))
                for size in range(min(len(options), len(item.dangerous)) + 1)
                for checks in combinations(options, size)
            )
            self._spend(len(front) * len(own))
            front = _unbeaten(
                _Fitting(a.cost + b.cost, a.undetected + b.undetected, a.checks + b.checks)
                for a in front
                for b in own
            )
        return front

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            cause = f"the search is over the limit of {self._max_steps:,} steps"
            mend = "Use fewer components or options, or round the costs."
            raise InputError(self._design.problem(cause, mend, "components"))


def _unbeaten(fittings: Iterable[_Fitting]) -> list[_Fitting]:
    """By rising cost, each with fewer undetected failures than the one before."""
    kept: list[_Fitting] = []
    for one in sorted(fittings, key=lambda one: (round(one.cost, 9), one.undetected)):
        if not kept or one.undetected < kept[-1].undetected:
            kept.append(one)
    return kept
