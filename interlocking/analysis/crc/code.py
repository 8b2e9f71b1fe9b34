"""Which errors a CRC misses, counted exactly from its dual code by the MacWilliams identity."""

from __future__ import annotations

import decimal
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from interlocking.errors import InputError, Problem, quoted

MIN_DEGREE, MAX_DEGREE = 3, 16
MAX_BITS = 1024

_CONTEXT = decimal.Context(prec=30, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹х", "0123456789x")
_TERM = re.compile(r"1|x(?:(?:\^|\*\*)?([0-9]{1,2}))?")


@dataclass(frozen=True)
class Code:
    """`poly` has its top term, as in 0x185, and `bits` counts the check bits too."""

    poly: int
    bits: int

    def __post_init__(self) -> None:
        if self.poly < 0 or not MIN_DEGREE <= self.degree <= MAX_DEGREE:
            cause = f"the polynomial must have a degree from {MIN_DEGREE} to {MAX_DEGREE}"
            raise InputError(Problem(cause, "Write it with its top term, from 0x8 to 0x1FFFF."))
        if not self.degree < self.bits <= MAX_BITS:
            cause = f"a telegram with this CRC must have {self.degree + 1} to {MAX_BITS:,} bits"
            raise InputError(Problem(cause, f"Count its data and its {self.degree} check bits."))

    @property
    def degree(self) -> int:
        return self.poly.bit_length() - 1

    def __str__(self) -> str:
        powers = [power for power in range(self.degree, -1, -1) if self.poly >> power & 1]
        return " + ".join({0: "1", 1: "x"}.get(power, f"x^{power}") for power in powers)

    @cached_property
    def undetected(self) -> Mapping[int, int]:
        """Weight to number of error patterns. A weight with none is left out."""
        bits = self.bits
        sums = [0] * (bits + 1)
        for dual_weight, words in enumerate(self._dual_weights()):
            # Krawtchouk's polynomials by their recurrence, each times the number of words.
            before, now = 0, words
            for weight in range(bits + 1 if words else 0):
                sums[weight] += now
                after = (bits - 2 * dual_weight) * now - (bits - weight + 1) * before
                before, now = now, after // (weight + 1)
        return {w: total >> self.degree for w, total in enumerate(sums) if w and total}

    @property
    def distance(self) -> int:
        """The fewest wrong bits that can go unnoticed."""
        return min(self.undetected)

    def share(self, weight: int) -> float:
        """Of all the patterns of that weight, those that are missed."""
        return self.undetected.get(weight, 0) / math.comb(self.bits, weight)

    def residual(self, ber: float) -> float:
        """The probability of a wrong telegram that passes, with independent bit errors."""
        check_ber(ber)
        with decimal.localcontext(_CONTEXT):
            wrong, power, total = Decimal(ber), Decimal(1), Decimal(0)
            right = 1 - wrong
            for count in self._counts:
                power *= wrong
                total = total * right + count * power
        return float(total)

    def worst(self) -> tuple[float, float]:
        """The bit error rate up to 0.5 with the highest residual, and that residual."""
        low, high = 0.1 / self.bits, 0.5
        for points in (100, 21, 21, 21):
            rates = np.geomspace(low, high, points).tolist()
            residual, at = max((self.residual(rate), at) for at, rate in enumerate(rates))
            low, high = rates[max(at - 1, 0)], rates[min(at + 1, points - 1)]
        return rates[at], residual

    @cached_property
    def _counts(self) -> list[Decimal]:
        weights = range(1, self.bits + 1)
        return [_CONTEXT.create_decimal(self.undetected.get(weight, 0)) for weight in weights]

    def _dual_weights(self) -> list[int]:
        """How many sums of the check equations have each weight: a Walsh-Hadamard transform."""
        spectrum, syndrome = np.zeros(1 << self.degree, np.int64), 1
        for _ in range(self.bits):
            spectrum[syndrome] += 1
            syndrome <<= 1
            if syndrome >> self.degree:
                syndrome ^= self.poly
        for _ in range(self.degree):
            even, odd = spectrum[::2], spectrum[1::2]
            spectrum = np.concatenate((even + odd, even - odd))
        return list(map(int, np.bincount((self.bits - spectrum) // 2)))


def check_ber(ber: float) -> None:
    if not 0 <= ber <= 1:
        cause = f"the bit error rate {ber:g} is not a probability"
        raise InputError(Problem(cause, "Give one from 0 to 1, such as 1e-3."))


def parse_polynomial(text: str, degree: int | None = None) -> int:
    """From 0x185, 0b110000101, 389 or x^8+x^7+x^2+1. `degree` supplies a missing top term."""
    plain = "".join(text[:200].lower().translate(_RAISED).split())
    terms = [_TERM.fullmatch(term) for term in plain.split("+")]
    powers = [int(term[1] or term[0] != "1") for term in terms if term]
    if len(set(powers)) == len(terms):
        poly = sum(1 << power for power in powers)
    elif re.fullmatch("0x[0-9a-f]+|0b[01]+|[1-9][0-9]*", plain):
        poly = int(plain, 0)
    else:
        mend = "Write it as 0x185, 0b110000101 or x^8+x^7+x^2+1, with each term once."
        raise InputError(Problem(f"{quoted(text)} is not a polynomial", mend))
    if degree is None:
        return poly
    if not MIN_DEGREE <= degree <= MAX_DEGREE or poly >> degree > 1:
        mend = f"Give its own degree, from {MIN_DEGREE} to {MAX_DEGREE}, or none."
        raise InputError(Problem(f"{quoted(text)} cannot have degree {degree}", mend))
    return poly | 1 << degree
