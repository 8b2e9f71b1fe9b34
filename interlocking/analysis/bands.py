"""The safety integrity levels of IEC 61508 and EN 50129, by dangerous failures per hour."""

from __future__ import annotations

# A level is met by a rate below its limit.
LIMITS = {4: 1e-8, 3: 1e-7, 2: 1e-6, 1: 1e-5}


def sil_of(rate: float) -> int:
    """The highest level whose limit the rate is below, or 0 for none."""
    return next((level for level, limit in LIMITS.items() if rate < limit), 0)


def tidy(value: float) -> float:
    """Round inputs land exactly on a band's edge, where binary rounding must not decide."""
    return float(f"{value:.12g}")


def sil_name(level: int) -> str:
    return f"SIL {level}" if level else "no SIL"
