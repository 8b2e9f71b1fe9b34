"""Divides each unit's assumed failure rate by what the campaign measured."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from interlocking.analysis.sil.architectures import (
    ARCHITECTURES,
    Upkeep,
    architectural_limit,
    dangerous_rate,
)
from simulator.engine.architecture import Architecture
from simulator.safety_case.assumptions import Assumptions
from simulator.safety_case.evidence import Family, Reading
from simulator.safety_case.marks import Marked, assumed, derived, measured, proved

CORES = "cores"
_TYPE = "B"  # whatever holds a processor
_HOUR_S = 3600


@dataclass(frozen=True)
class Unit:
    """A set of cores, or a controller. The first four rates are one channel's, and make its all."""

    safe: Marked
    detected: Marked
    undetected: Marked
    alone: Marked  # dangerous with no second fault
    common: Marked  # dangerous, in both channels at once
    detection_h: Marked
    proof_test_h: Marked
    repair_h: Marked
    channels: int
    tolerance: Marked

    @property
    def rate(self) -> Marked:
        return self.safe + self.permissive + self.alone

    @property
    def permissive(self) -> Marked:
        """Dangerous if the other channel has failed too."""
        return self.detected + self.undetected

    @property
    def down_h(self) -> Marked:
        """How long a permissive failure lies in a channel, on average."""
        lying = self.undetected * self.proof_test_h / 2 + self.detected * self.detection_h
        return lying / self.permissive if self.permissive.value else lying

    @property
    def sff(self) -> Marked:
        return 1 - (self.undetected + self.alone) / self.rate

    @property
    def architectural_sil(self) -> Marked:
        limit = architectural_limit(_TYPE, self.sff.value, int(self.tolerance.value))
        return derived(limit, self.sff, self.tolerance)

    def by_the_standard(self, beta: Marked) -> Marked:
        """Its dangerous rate by the simplified formulas of IEC 61508-6, for comparison."""
        upkeep = Upkeep(beta.value, beta.value, self.proof_test_h.value, self.repair_h.value)
        voting = ARCHITECTURES["2oo2" if self.channels == 2 else "1oo1"]
        hidden = self.undetected + self.alone
        rate = dangerous_rate(voting, self.detected.value, hidden.value, upkeep)
        return derived(rate, beta, self.detected, hidden, self.proof_test_h, self.repair_h)


def units_of(
    families: Mapping[str, Family],
    architecture: Architecture,
    assumptions: Assumptions,
    reading: Reading,
) -> dict[str, Unit]:
    """The cores, and then a controller of each kind."""
    core = assumptions.core
    made_of = {
        CORES: [(core.logic, families["logic"]), (core.platform, families["core"])],
        **{
            kind: [(rate, families["controller"])]
            for kind, rate in vars(assumptions.controllers).items()
        },
    }
    channels = 1 if architecture.is_single else 2
    return {name: _unit(parts, channels, assumptions, reading) for name, parts in made_of.items()}


def _unit(
    parts: Sequence[tuple[float, Family]], channels: int, given: Assumptions, reading: Reading
) -> Unit:
    delta, beta = assumed(given.dangerous_share), assumed(given.common_cause)
    safe = detected = undetected = alone = common = proved(0)
    for per_hour, family in parts:
        rate, coverage = assumed(per_hour), family.alone.coverage(reading)
        danger = family.alone.danger(reading, argued=channels > 1)
        safe += rate * (1 - delta) * (1 - danger)
        detected += rate * delta * coverage
        undetected += rate * delta * _not_negative(1 - coverage - danger)
        alone += rate * danger
        common += rate * beta * family.in_both.harm(reading, delta) * (channels - 1)
    longest = [times[1] for _, family in parts if (times := family.alone.detection_s)]
    # With nothing detected, no rate passes through this time.
    detection_s = max(longest, key=lambda each: each.value, default=assumed(1))
    beaten = any(family.alone.dangerous.part for _, family in parts)
    return Unit(
        safe=safe,
        detected=detected,
        undetected=undetected,
        alone=alone,
        common=common,
        detection_h=detection_s / _HOUR_S,
        proof_test_h=assumed(given.proof_test),
        repair_h=assumed(given.repair),
        channels=channels,
        tolerance=measured(0) if beaten else assumed(channels - 1),
    )


def _not_negative(share: Marked) -> Marked:
    """Equal bounds can differ in their last bit."""
    return derived(share.value if share.value > 1e-12 else 0.0, share)
