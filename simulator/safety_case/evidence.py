"""What a campaign says of each sort of equipment, as shares with their confidence bounds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from statistics import median

from simulator.campaign.summary import Share
from simulator.campaign.trial import EQUIPMENT, Group, Outcome, Result
from simulator.safety_case.marks import Marked, assumed, measured

COMMON_CAUSE = "common-cause"
IN_TWO_CHANNELS = ("logic", "core", "controller")


class Reading(Enum):
    """How far the trials are trusted."""

    OBSERVED = auto()  # the shares as they fell
    BOUND = auto()  # each at its unfavourable bound: the safety case
    UNARGUED = auto()  # and with no credit for an architecture that stops every single fault


@dataclass(frozen=True)
class Evidence:
    """Some trials, less the masked ones: an assumed rate counts failures that have an effect."""

    trials: Sequence[Result]

    @classmethod
    def of(cls, results: Iterable[Result]) -> Evidence:
        felt = (result for result in results if result.verdict.outcome is not Outcome.MASKED)
        return cls([result for result in felt if result.is_evidence])

    @property
    def detected(self) -> Share:
        return Share(sum(result.verdict.caught for result in self.trials), len(self.trials))

    @property
    def dangerous(self) -> Share:
        found = sum(result.verdict.outcome is Outcome.DANGEROUS for result in self.trials)
        return Share(found, len(self.trials))

    def coverage(self, reading: Reading) -> Marked:
        return 1 - _at_most(Share(len(self.trials) - self.detected.part, len(self.trials)), reading)

    def danger(self, reading: Reading, *, argued: bool = False) -> Marked:
        """No sample can show a share of 0. Where it is `argued`, it stands until refuted."""
        if argued and reading is not Reading.UNARGUED and not self.dangerous.part:
            return assumed(0)
        return _at_most(self.dangerous, reading)

    def harm(self, reading: Reading, dangerous_share: Marked) -> Marked:
        """The dangerous ones, and that share of the latent ones."""
        danger = self.danger(reading)
        return danger + dangerous_share * (1 - self.coverage(reading) - danger)

    @property
    def detection_s(self) -> tuple[Marked, Marked] | None:
        """The median and the longest."""
        times = [verdict.detected_s or 0.0 for _, _, verdict in self.trials if verdict.caught]
        return (measured(median(times)), measured(max(times))) if times else None


@dataclass(frozen=True)
class Family:
    alone: Evidence
    in_both: Evidence


def families_of(results: Sequence[Result]) -> dict[str, Family]:
    singles = [result for result in results if result.trial.group is Group.SINGLE]
    common = [result for result in results if result.trial.family == COMMON_CAUSE]
    return {
        name: Family(
            Evidence.of(result for result in singles if result.trial.family == name),
            Evidence.of(result for result in common if result.trial.mode.startswith(f"{name}:")),
        )
        for name in EQUIPMENT
    }


def _at_most(share: Share, reading: Reading) -> Marked:
    """Of what was never tried, the worst is assumed."""
    if share.value is None or share.bounds is None:
        return assumed(1)
    return measured(share.value if reading is Reading.OBSERVED else share.bounds[1])
