"""The lines to the controllers: how often a wrong telegram gets past the CRC and its twin."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from interlocking.analysis.crc import Code
from interlocking.link.telegram import SIZE, crc8
from interlocking.station.plan import CYCLE_MS
from simulator.engine.architecture import Architecture
from simulator.safety_case.assumptions import Assumptions
from simulator.safety_case.evidence import Family, Reading
from simulator.safety_case.marks import Marked, assumed, derived, proved

# The CRC that really runs: the last bit of a message adds the polynomial's lower terms to it.
CODE = Code(0x100 | crc8(b"\x01") ^ crc8(b"\x00"), 8 * SIZE)
# An order and a status in every cycle.
MESSAGES_AN_HOUR = proved(2 * 3_600_000 // CYCLE_MS)


@dataclass(frozen=True)
class Lines:
    rate: Marked
    bit_error_rate: Marked
    beta: Marked
    twins: bool
    danger: Marked  # the share of single faults

    def passing(self, residual: Marked) -> Marked:
        """Of a wrong message. Twins are hit independently, or alike by a common cause."""
        return residual * (residual + self.beta) if self.twins else residual

    def noise(self, controllers: int, bit_error_rate: Marked | None = None) -> Marked:
        wrong = self.passing(residual(bit_error_rate or self.bit_error_rate))
        # At any bit error rate, it is assumed that a real line's errors are independent.
        return assumed((controllers * MESSAGES_AN_HOUR * wrong).value)

    @property
    def garbling(self) -> Marked:
        return self.rate * self.passing(worst_residual())

    @property
    def alone(self) -> Marked:
        return self.rate * self.danger


def lines_of(
    link: Family, architecture: Architecture, given: Assumptions, reading: Reading
) -> Lines:
    return Lines(
        assumed(given.line.rate),
        assumed(given.line.bit_error_rate),
        assumed(given.common_cause),
        not architecture.is_single,
        link.alone.danger(reading, argued=True),
    )


def residual(bit_error_rate: Marked) -> Marked:
    return derived(CODE.residual(bit_error_rate.value), bit_error_rate)


@cache
def worst_residual() -> Marked:
    """At any rate of independent bit errors up to a half."""
    return proved(CODE.worst()[1])
