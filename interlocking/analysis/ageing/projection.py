"""The dangerous rate against the years, when it passes each limit, and what renewal would gain."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from scipy.optimize import brentq

from interlocking.analysis.ageing.system import System, check_system
from interlocking.analysis.bands import LIMITS, sil_of
from interlocking.analysis.fta.checks import place_of
from interlocking.analysis.fta.compiled import Compiled
from interlocking.analysis.fta.limits import DEFAULT_LIMITS, Budget, Limits, run_within
from interlocking.analysis.fta.solver import chance_after, chances_of, mean_rate
from interlocking.errors import InputError, Problem

RANKED = 10  # so many renewals are followed into the years after

_STEPS = 80
_HUGE = 1e100
_MOST_GROWTH = 700  # exp() of more overflows


@dataclass(frozen=True)
class Point:
    year: float
    rate_per_h: float
    sil: int


@dataclass(frozen=True)
class Renewal:
    component: str
    count: int  # of its copies, which are all renewed
    rate_per_h: float  # of the system, just after
    drop: float  # the share of the system's rate that goes
    years_gained: float | None  # until the rate is back; None if that takes the forecast's length


@dataclass(frozen=True)
class Forecast:
    """A year is 0 for a limit that was never met, and None for one that holds to the end."""

    points: tuple[Point, ...]  # every whole year, and the last
    leaves_sil: Mapping[int, float | None]
    leaves_target: float | None
    renewal_year: float
    renewals: tuple[Renewal, ...]  # the best first; only those that lower the rate
    curve: tuple[Point, ...]  # in finer steps
    renewed_curve: tuple[Point, ...]  # from the best renewal on


def forecast(
    system: System, *, renew_in: float | None = None, limits: Limits = DEFAULT_LIMITS
) -> Forecast:
    """Renewals are weighed in the year `renew_in`.

    By default that is when the first limit is passed, or else the last year.
    """
    check_system(system)
    place = place_of(system.tree)
    if renew_in is not None and not 0 <= renew_in <= system.years:
        cause = f"year {renew_in:g} is outside the forecast"
        raise InputError(Problem(cause, f"Renew in a year from 0 to {system.years:g}.", place))
    return run_within(limits, place, partial(_forecast, system, renew_in))


class _Rates:
    """The diagrams are built once, and then weighed for each year."""

    def __init__(self, system: System, budget: Budget) -> None:
        self.components = system.components()
        self._system, self._budget = system, budget
        self._compiled = Compiled(system.tree, budget)
        self._new = chances_of(system.tree)
        # Failures to be expected when new. They grow as the rate does, for a probability too.
        self._exposures = {name: mean_rate(chance, 1) for name, chance in self._new.items()}

    def at(self, year: float, renewed: str | None = None, renewed_in: float = 0.0) -> float:
        self._budget.check_time()
        chances = dict(self._new)
        for component, events in self.components.items():
            wear = self._system.wear[component]
            age = year - renewed_in if component == renewed else year + wear.age_years
            factor = math.exp(min(wear.growth_per_year * age, _MOST_GROWTH))
            chances |= {name: chance_after(self._exposures[name] * factor) for name in events}
        top = self._compiled.evaluate(chances).top
        return mean_rate(top, self._system.tree.mission_time_h or 1)


def _forecast(system: System, renew_in: float | None, budget: Budget) -> Forecast:
    rates, last = _Rates(system, budget), system.years
    curve = _points(rates.at, _steps(0, last))
    leaves = {sil: _first_year(rates.at, curve, limit) for sil, limit in LIMITS.items()}
    target = system.tree.target_per_h
    leaves_target = None if target is None else _first_year(rates.at, curve, target)
    if renew_in is None:
        renew_in = min(filter(None, [*leaves.values(), leaves_target]), default=last)
    renewals = _renewals(rates, renew_in, last)
    renewed: tuple[Point, ...] = ()
    if renewals and renew_in < last:
        after = partial(rates.at, renewed=renewals[0].component, renewed_in=renew_in)
        renewed = _points(after, _steps(renew_in, last))
    points = _points(rates.at, [*range(math.ceil(last)), last])
    return Forecast(points, leaves, leaves_target, renew_in, renewals, curve, renewed)


def _renewals(rates: _Rates, year: float, span: float) -> tuple[Renewal, ...]:
    before = rates.at(year)
    after = {name: rates.at(year, name, year) for name in rates.components}
    found = []
    for name in sorted((name for name in after if after[name] < before), key=after.__getitem__)[
        :RANKED
    ]:
        rate = partial(rates.at, renewed=name, renewed_in=year)
        back = _first_year(rate, _points(rate, _steps(year, year + span, 8)), before)
        gained = None if back is None else back - year
        count, drop = len(rates.components[name]), 1 - after[name] / before
        found.append(Renewal(name, count, after[name], drop, gained))
    return tuple(found)


def _steps(first: float, last: float, count: int = _STEPS) -> list[float]:
    return [first + (last - first) * step / count for step in range(count + 1)]


def _points(rate: Callable[[float], float], years: Sequence[float]) -> tuple[Point, ...]:
    return tuple(Point(float(year), found := rate(year), sil_of(found)) for year in years)


def _first_year(
    rate: Callable[[float], float], curve: Sequence[Point], limit: float
) -> float | None:
    """The curve is searched first, since a tree with negations may cross a limit twice."""
    over = next((n for n, point in enumerate(curve) if point.rate_per_h >= limit), None)
    if not over:
        return None if over is None else curve[0].year

    def excess(year: float) -> float:
        return math.log(max(min(rate(year), _HUGE) / min(limit, _HUGE), 1 / _HUGE))

    return float(brentq(excess, curve[over - 1].year, curve[over].year, xtol=1e-9))
