"""Criticality of each row and each element, and each row's place on the matrix."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from interlocking.analysis import rows
from interlocking.analysis.bands import tidy
from interlocking.analysis.fmeca.matrix import RiskMatrix, read_matrix
from interlocking.analysis.fmeca.worksheet import FailureMode
from interlocking.analysis.reader import FORMAT, refuse
from interlocking.errors import InputError, Problem, quoted, some, suggest

_ROUNDING = 0.0101  # shares that were rounded to whole percent may add up to 99 or 101


@dataclass(frozen=True)
class Ranked:
    rank: int
    row: FailureMode
    effect_rate: float  # per hour
    criticality: float
    frequency: str
    severity: str | None
    risk: str | None
    dangerous: bool


@dataclass(frozen=True)
class Ranking:
    rows: tuple[Ranked, ...]  # the most critical first
    elements: dict[str, float]  # the criticality of each, the greatest first
    criticality: float
    dangerous_rate: float  # per hour
    matrix: RiskMatrix
    notes: tuple[str, ...]

    def ranks_in(self, frequency: str, severity: str) -> list[int]:
        cell = (frequency, severity)
        return [each.rank for each in self.rows if (each.frequency, each.severity) == cell]


def rank(worksheet: Sequence[FailureMode], matrix: RiskMatrix | None = None) -> Ranking:
    """With no matrix, the bundled one is used."""
    if not worksheet:
        raise InputError(Problem("the worksheet has no rows", "Add some."))
    matrix = matrix or read_matrix()
    refuse(matrix.problems())
    shares = _shares(worksheet)
    refuse(_problems(worksheet, shares, matrix))
    ordered = sorted(worksheet, key=_criticality, reverse=True)
    ranked = tuple(_placed(at, row, matrix) for at, row in enumerate(ordered, 1))
    elements: dict[str, float] = defaultdict(float)
    for each in ranked:
        elements[each.row.element] += each.criticality
    return Ranking(
        rows=ranked,
        elements=dict(sorted(elements.items(), key=lambda pair: -pair[1])),
        criticality=math.fsum(each.criticality for each in ranked),
        dangerous_rate=math.fsum(each.effect_rate for each in ranked if each.dangerous),
        matrix=matrix,
        notes=tuple(_notes(ranked, shares)),
    )


def to_csv(ranking: Ranking) -> str:
    """The worksheet in order of rank, with its results. It can be read as a worksheet again."""
    results = ("effect_rate", "criticality", "frequency", "risk")
    return rows.to_csv(
        ("rank", *FailureMode.model_fields, *results, "format"),
        (
            (each.rank, *each.row.model_dump().values(), *(vars(each)[k] for k in results), FORMAT)
            for each in ranking.rows
        ),
    )


def _effect_rate(row: FailureMode) -> float:
    return tidy(row.beta * row.alpha * row.environment * row.load * row.rate * row.quantity)


def _criticality(row: FailureMode) -> float:
    return tidy(_effect_rate(row) * row.time * 1e6)


def _placed(place: int, row: FailureMode, matrix: RiskMatrix) -> Ranked:
    severity = matrix.severity_of(row.severity or row.effect)
    frequency = matrix.frequency_of(rate := _effect_rate(row))
    by_severity = bool(severity and severity.dangerous)
    return Ranked(
        rank=place,
        row=row,
        effect_rate=rate,
        criticality=_criticality(row),
        frequency=frequency.name,
        severity=severity.name if severity else None,
        risk=matrix.risk_of(frequency, severity) if severity else None,
        dangerous=by_severity if row.dangerous is None else row.dangerous,
    )


def _shares(worksheet: Sequence[FailureMode]) -> dict[str, float]:
    """The sum of α over the modes of each element that divides its rate among them."""
    modes: dict[str, dict[str, float]] = defaultdict(dict)
    for row in worksheet:
        modes[row.element].setdefault(row.mode, row.alpha)
    return {name: sum(each.values()) for name, each in modes.items() if min(each.values()) < 1}


def _problems(
    worksheet: Sequence[FailureMode], shares: dict[str, float], matrix: RiskMatrix
) -> Iterator[Problem]:
    last = {row.element: row for row in worksheet}
    for element in (element for element, total in shares.items() if total > 1 + _ROUNDING):
        cause = f"the mode shares of {quoted(element)} add up to {shares[element]:.4g}"
        yield last[element].problem(cause, "Give each mode an alpha, with a sum of at most 1.")
    seen, alphas = set(), dict[tuple[str, str], float]()
    for row in worksheet:
        what = f"{quoted(row.mode)} of {quoted(row.element)}"
        if (key := (row.element, row.mode, row.effect, row.detection)) in seen:
            yield row.problem(f"{what} is repeated", "Keep one row, or tell their effects apart.")
        elif alphas.setdefault((row.element, row.mode), row.alpha) != row.alpha:
            mend = "Give each of its effects the same alpha, and its own beta."
            yield row.problem(f"{what} has two mode shares", mend)
        seen.add(key)
        if row.severity and matrix.severity_of(row.severity) is None:
            mend = suggest(row.severity, (each.name for each in matrix.severities))
            yield row.problem(f"{quoted(row.severity)} is not a severity of the matrix", mend)


def _notes(ranked: tuple[Ranked, ...], shares: dict[str, float]) -> Iterator[str]:
    if unplaced := [each.rank for each in ranked if each.severity is None]:
        yield f"These have no severity, so they are not on the matrix: rank {some(unplaced)}."
    if partial := [f"{name} ({s:.0%})" for name, s in shares.items() if s < 1 - _ROUNDING]:
        yield f"The modes cover only part of the failures of: {some(partial)}."
