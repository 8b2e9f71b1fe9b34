"""The bound on a batch's defect rate, by Student's distribution and by the exact binomial one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from interlocking.analysis.reader import refuse
from interlocking.analysis.sample.observations import Observation
from interlocking.analysis.shares import upper_bound
from interlocking.errors import InputError, Problem

Variance = Literal["textbook", "published"]
MAX_CYCLES = 1000


@dataclass(frozen=True)
class Point:
    station: str
    weight: float
    percent: float


@dataclass(frozen=True)
class Student:
    variance: Variance
    t: float
    degrees_of_freedom: int
    standard_error: float  # in percent
    max_percent: float
    coverage: float  # P(|T| <= t)
    confidence: float
    after_cycles: tuple[float, ...]  # after 1, 2, ... test cycles


@dataclass(frozen=True)
class Binomial:
    tested: int
    defective: int
    level: float
    upper_percent: float  # Clopper and Pearson's one-sided bound


@dataclass(frozen=True)
class Estimate:
    observations: tuple[Point, ...]
    mean_percent: float
    student: Student | None  # needs two observations
    binomial: Binomial | None  # needs the counts of every observation
    notes: tuple[str, ...]


def estimate(
    observations: Sequence[Observation],
    *,
    t: float = 3.0,
    variance: Variance = "textbook",
    cycles: int = 5,
    level: float = 0.95,
) -> Estimate:
    """`level` is the confidence of the binomial bound."""
    _check_settings(t, variance, cycles, level)
    points, binomial = _weighed(observations), _binomial(observations, level)
    if len(points) < 2 and binomial is None:
        cause = "a spread needs at least two observations"
        mend = "Add another, or give 'tested' and 'defective' for the binomial bound alone."
        raise InputError(observations[0].problem(cause, mend) if points else Problem(cause, mend))
    mean = math.fsum(p.weight * p.percent for p in points) / math.fsum(p.weight for p in points)
    student = _student(points, mean, t, variance, cycles) if len(points) > 1 else None
    notes = []
    if student and len({point.percent for point in points}) == 1:
        notes.append("Every rate is the same, so their spread says nothing of the uncertainty.")
    if student and binomial and student.max_percent < binomial.upper_percent:
        notes.append("So few were tested that the binomial bound is the higher one. Use that.")
    if not binomial and any(each.defective is not None for each in observations):
        notes.append("There is no binomial bound, as some rows have no counts.")
    return Estimate(points, mean, student, binomial, tuple(notes))


def _check_settings(t: float, variance: str, cycles: int, level: float) -> None:
    rules = (
        (0 < t <= 1000, f"t cannot be {t:g}", "a number above 0 and up to 1,000, such as 3"),
        (1 <= cycles <= MAX_CYCLES, f"there cannot be {cycles} cycles", f"1 to {MAX_CYCLES:,}"),
        (0 < level < 1, f"the level cannot be {level:g}", "a share below 1, such as 0.95 or 95%"),
        (variance in ("textbook", "published"), "unknown variance", "textbook or published"),
    )
    refuse(Problem(cause, f"Give {wanted}.") for holds, cause, wanted in rules if not holds)


def _weighed(observations: Sequence[Observation]) -> tuple[Point, ...]:
    """With no weights, a station counts by the number it tested, or else all count alike."""
    if any(each.weight for each in observations):
        mend = "Give every row a weight, or none."
        refuse(o.problem("the row has no weight", mend) for o in observations if not o.weight)
    counted = all(each.tested for each in observations)
    return tuple(
        Point(o.station or str(at), o.weight or (counted and o.tested) or 1, o.defect_percent)
        for at, o in enumerate(observations, 1)
    )


def _student(
    points: tuple[Point, ...], mean: float, t: float, variance: Variance, cycles: int
) -> Student:
    from scipy.special import stdtr

    k, total = len(points) - 1, math.fsum(point.weight for point in points)
    if variance == "textbook":
        square = math.fsum(p.weight * (p.percent - mean) ** 2 for p in points) / (k * total)
    else:
        origin = total / (k + 1)
        spread = math.fsum(p.weight * (p.percent - origin) ** 2 for p in points)
        square = (spread - math.fsum(p.percent - origin for p in points) ** 2 / total) / (k * k + k)
    if square < -1e-9:
        cause = "with these weights the published formula gives a negative variance"
        raise InputError(Problem(cause, "Use the textbook formula, or weights of 1 or more."))
    error = math.sqrt(max(square, 0))
    max_percent = min(2 * (mean + t * error), 100.0)
    coverage = 1 - 2 * float(stdtr(k, -t))
    confidence = (1 - max_percent / 100) * coverage
    after = tuple(1 - (1 - confidence) ** n for n in range(1, cycles + 1))
    return Student(variance, t, k, error, max_percent, coverage, confidence, after)


def _binomial(observations: Sequence[Observation], level: float) -> Binomial | None:
    if not observations or any(each.defective is None for each in observations):
        return None
    tested = sum(each.tested or 0 for each in observations)
    defective = sum(each.defective or 0 for each in observations)
    return Binomial(tested, defective, level, 100 * upper_bound(defective, tested, level))
