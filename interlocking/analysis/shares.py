"""A share that was counted: its exact confidence bounds, after Clopper and Pearson, and its text.

scipy is imported only for a bound, so that wrong input is refused before it loads.
"""

from __future__ import annotations

import math

CONFIDENCE = 0.95


def upper_bound(part: int, whole: int, level: float) -> float:
    """One-sided."""
    from scipy.special import betaincinv

    return float(betaincinv(part + 1, whole - part, level)) if part < whole else 1.0


def bounds(part: int, whole: int) -> tuple[float, float]:
    """Two-sided, at `CONFIDENCE`."""
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    lower = float(betaincinv(part, whole - part + 1, tail)) if part else 0.0
    return lower, upper_bound(part, whole, 1 - tail)


def percent(share: float, *, up: bool = False) -> str:
    """Rounded down unless told, so that a share never seems to reach a limit that it misses."""
    hundredths = round(share * 10_000, 6)
    return f"{(math.ceil if up else math.floor)(hundredths) / 100:.2f} %"
