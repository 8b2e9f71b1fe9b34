"""Redundant architectures: what IEC 61508 lets each claim, and its dangerous failure rate."""

from __future__ import annotations

import math
from bisect import bisect_right
from typing import NamedTuple

SFF_STEPS = (0.60, 0.90, 0.99)
# A row for each band of the safe failure fraction, and a column for fault tolerance 0, 1 and 2.
CONSTRAINTS = {
    "A": ((1, 2, 3), (2, 3, 4), (3, 4, 4), (3, 4, 4)),
    "B": ((0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)),
}


class Architecture(NamedTuple):
    name: str  # on the railway, MooN means that M of N must agree to permit
    standard: str  # in IEC 61508, that M of N suffice to restrict
    channels: int
    tolerance: int
    orders: int  # the sequences of tolerance + 1 channel failures that are dangerous

    def __str__(self) -> str:
        if self.name == self.standard:
            return self.name
        return f"railway {self.name} (IEC 61508: {self.standard})"


ARCHITECTURES = {
    one.name: one
    for one in (
        Architecture("1oo1", "1oo1", 1, 0, 1),
        Architecture("2oo2", "1oo2", 2, 1, 2),
        Architecture("2oo3", "2oo3", 3, 1, 6),
        Architecture("3oo3", "1oo3", 3, 2, 6),
        Architecture("2x2oo2", "two 1oo2 sets", 4, 1, 4),
    )
}
# Either channel may permit. That helps availability alone, so it is offered only when named.
_EITHER = Architecture("1oo2", "2oo2", 2, 0, 2)
_ALIASES = {"2oo2d": "2oo2", "hot-standby": "2x2oo2", "hotstandby": "2x2oo2"}


def spellings(naming: str | None) -> dict[str, Architecture]:
    """With no naming given, 2oo2 is the railway's and 1oo2 the standard's: they are the same."""
    every = (_EITHER, *ARCHITECTURES.values())
    railway = {one.name: one for one in every}
    standard = {one.standard: one for one in every if " " not in one.standard}
    aliases = {alias: ARCHITECTURES[name] for alias, name in _ALIASES.items()}
    if naming == "iec":
        return standard | {"hot-standby": aliases["hot-standby"]}
    if naming == "railway":
        return railway | aliases
    return standard | ARCHITECTURES | aliases


def architectural_limit(kind: str, sff: float, tolerance: int) -> int:
    """The highest SIL for an element of type A or B, or 0 for none."""
    return CONSTRAINTS[kind][bisect_right(SFF_STEPS, sff)][tolerance]


class Upkeep(NamedTuple):
    beta: float  # the share of undetected dangerous failures that strike every channel
    beta_d: float  # the same, of detected ones
    proof_test_h: float
    repair_h: float


def dangerous_rate(
    architecture: Architecture, detected: float, undetected: float, upkeep: Upkeep
) -> float:
    """Per hour, from one channel's dangerous rates: the standard's simplified formulas."""
    if not architecture.tolerance or not undetected:
        return architecture.orders * undetected
    hidden = undetected / (detected + undetected)
    alone = (1 - upkeep.beta_d) * detected + (1 - upkeep.beta) * undetected
    # The mean time down of one channel, and then of two.
    down_h = [
        hidden * upkeep.proof_test_h / (failed + 1) + upkeep.repair_h
        for failed in range(1, architecture.tolerance + 1)
    ]
    last = (1 - upkeep.beta) * undetected
    independent = architecture.orders * math.prod(alone * hours for hours in down_h) * last
    # A standby set may take over with its failure, so each set adds its own common cause.
    sets = 2 if architecture.name == "2x2oo2" else 1
    return independent + sets * upkeep.beta * undetected
