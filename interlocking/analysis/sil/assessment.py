"""The safe failure fraction, the dangerous failure rate and the SIL of a design."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.analysis.bands import sil_of, tidy
from interlocking.analysis.sil.architectures import (
    ARCHITECTURES,
    Architecture,
    Upkeep,
    architectural_limit,
    dangerous_rate,
)
from interlocking.analysis.sil.channel import Check, Item, Measured, channel_of
from interlocking.analysis.sil.design import Design

# The formulas take a channel's failure between two proof tests to be unlikely.
RARE = 0.1


@dataclass(frozen=True)
class Share:
    """One component's rates in one channel, all its copies together."""

    name: str
    type: str
    safe: float
    detected: float
    undetected: float
    no_effect: float
    sff: float | None
    diagnostics: Sequence[Check]
    idle: Sequence[str]  # fitted, but with no second channel to work with


@dataclass(frozen=True)
class Assessment:
    """The four rates are one channel's; `rate` is the whole system's. Level 0 is no SIL."""

    architecture: str  # as the railway names it
    standard: str  # as IEC 61508 does
    channels: int
    tolerance: int
    type: str
    safe: float
    detected: float
    undetected: float
    no_effect: float
    sff: float
    coverage: float | None
    rate: float
    architectural_sil: int
    rate_sil: int
    sil: int  # the lower of those two
    cost: float
    rough: bool  # failures are too frequent for the formulas
    components: Sequence[Share]


class Verdict(NamedTuple):
    sff: float
    rate: float
    architectural_sil: int
    rate_sil: int

    @property
    def sil(self) -> int:
        return min(self.architectural_sil, self.rate_sil)


class Judge:
    """Diagnostics change nothing but a channel's undetected rate, so a verdict needs only that."""

    def __init__(self, design: Design, items: Sequence[Item], architecture: Architecture) -> None:
        self.architecture = architecture
        self.type = max(item.type for item in items)
        self.safe = math.fsum(item.safe for item in items)
        self.dangerous = math.fsum(map(_dangerous, items))
        self._upkeep = Upkeep(design.beta, design.beta_d, design.proof_test_h, design.repair_h)

    def working(self, checks: Sequence[Check]) -> list[Check]:
        return [one for one in checks if self.architecture.tolerance or not one.needs_partner]

    def verdict(self, undetected: float) -> Verdict:
        detected = max(0.0, self.dangerous - undetected)
        sff = _sff(self.safe + self.dangerous, undetected)
        rate = tidy(dangerous_rate(self.architecture, detected, undetected, self._upkeep))
        limit = architectural_limit(self.type, sff, self.architecture.tolerance)
        return Verdict(sff, rate, limit, sil_of(rate))


def assess(design: Design, measured: Measured | None = None) -> Assessment:
    """`measured` gives the coverage of each diagnostic that names one of its families."""
    return _assessment(design, channel_of(design, measured or {}), design.voting)


def compare(design: Design, measured: Measured | None = None) -> list[Assessment]:
    """The same channel in every architecture."""
    items = channel_of(design, measured or {})
    every = dict.fromkeys((*ARCHITECTURES.values(), design.voting))
    return [_assessment(design, items, architecture) for architecture in every]


def _assessment(design: Design, items: Sequence[Item], architecture: Architecture) -> Assessment:
    judge = Judge(design, items, architecture)
    shares = [_share(item, judge.working(item.fitted)) for item in items]
    undetected = math.fsum(share.undetected for share in shares)
    detected = math.fsum(share.detected for share in shares)
    verdict = judge.verdict(undetected)
    cost = math.fsum(item.cost + sum(one.cost for one in item.fitted) for item in items)
    exposure = undetected * design.proof_test_h + judge.dangerous * design.repair_h
    return Assessment(
        *architecture[:4],
        type=judge.type,
        safe=judge.safe,
        detected=detected,
        undetected=undetected,
        no_effect=math.fsum(item.no_effect for item in items),
        coverage=tidy(detected / judge.dangerous) if judge.dangerous else None,
        **verdict._asdict(),
        sil=verdict.sil,
        cost=tidy(architecture.channels * cost),
        rough=bool(architecture.tolerance) and exposure > RARE,
        components=shares,
    )


def _share(item: Item, working: Sequence[Check]) -> Share:
    dangerous, undetected = _dangerous(item), item.undetected(working)
    effective = item.safe + dangerous
    return Share(
        *(item.name, item.type, item.safe, dangerous - undetected, undetected, item.no_effect),
        _sff(effective, undetected) if effective else None,
        item.fitted,
        [one.name for one in item.fitted if one not in working],
    )


def _dangerous(item: Item) -> float:
    return math.fsum(rate for _, rate in item.dangerous)


def _sff(effective: float, undetected: float) -> float:
    return round(max(0.0, 1 - undetected / effective), 12)
