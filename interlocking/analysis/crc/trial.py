"""A Monte Carlo check of a residual error probability."""

from __future__ import annotations

from typing import NamedTuple

from interlocking.analysis.crc.code import Code, check_ber
from interlocking.analysis.shares import bounds
from interlocking.errors import InputError, Problem

MAX_BITS_SENT = 5_000_000_000  # about a minute
MAX_SEED = 2**32 - 1


class Estimate(NamedTuple):
    """The bounds are two-sided, at 95 %, after Clopper and Pearson."""

    trials: int
    missed: int
    low: float
    high: float

    @property
    def value(self) -> float:
        return self.missed / self.trials


def monte_carlo(code: Code, ber: float, trials: int, seed: int = 0) -> Estimate:
    check_ber(ber)
    if not 1 <= trials <= (most := MAX_BITS_SENT // code.bits):
        cause = f"the number of trials must be from 1 to {most:,} for {code.bits} bits"
        raise InputError(Problem(cause, "A rare error is found by the exact count instead."))
    if not 0 <= seed <= MAX_SEED:
        raise InputError(Problem("the seed is out of range", f"Give one from 0 to {MAX_SEED}."))
    from interlocking.analysis.crc.shift_register import count_missed

    missed = count_missed(code.poly, code.degree, code.bits, float(ber), trials, seed)
    return Estimate(trials, missed, *bounds(missed, trials))
