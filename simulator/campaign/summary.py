"""The numbers of a campaign. Each fault weighs the same: there are no failure rates here."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from interlocking.analysis import shares
from interlocking.analysis.shares import percent
from simulator.campaign.store import Heading
from simulator.campaign.trial import (
    DETECTED,
    EVERY_FAMILY,
    Group,
    LiveCheck,
    Outcome,
    Result,
)
from simulator.engine.architecture import Architecture, Channels

SELF_TEST_WITHIN_S = 20
PERCENTILES = {"p50": 50, "p90": 90, "p99": 99, "max": 100}
BY_SEVERITY = (Outcome.MASKED, Outcome.SAFE, Outcome.PROTECTIVE, Outcome.LATENT, Outcome.DANGEROUS)

_STUCK_AT = ("gate stuck-0", "gate stuck-1", "bit stuck-0", "bit stuck-1")


class Share(NamedTuple):
    part: int
    whole: int

    @property
    def value(self) -> float | None:
        return self.part / self.whole if self.whole else None

    @property
    def bounds(self) -> tuple[float, float] | None:
        """Two-sided, after Clopper and Pearson."""
        return shares.bounds(self.part, self.whole) if self.whole else None

    @property
    def range(self) -> str:
        if not (bounds := self.bounds):
            return "-"
        return f"{percent(bounds[0])} to {percent(bounds[1], up=True)}"

    def __str__(self) -> str:
        return "-" if self.value is None else percent(self.value)


def outcomes_with(standby: bool) -> tuple[Outcome, ...]:
    return (BY_SEVERITY[0], Outcome.TOLERATED, *BY_SEVERITY[1:]) if standby else BY_SEVERITY


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


@dataclass
class Tally:
    """What came of some faults."""

    outcomes: Counter[Outcome] = field(default_factory=Counter)
    never_activated: Counter[Outcome] = field(default_factory=Counter)
    detected_s: Counter[float] = field(default_factory=Counter)
    first_defences: Counter[str] = field(default_factory=Counter)
    coverage: Share = field(default=Share(0, 0))

    @classmethod
    def of(cls, results: Sequence[Result]) -> Tally:
        verdicts = [result.verdict for result in results]
        active = [verdict for verdict in verdicts if verdict.activated]
        # An operator's error is no fault of the equipment, so there is nothing to diagnose.
        judged = [
            verdict.caught
            for _, trial, verdict in results
            if trial.group is Group.SINGLE
            and trial.family != "operator"
            and verdict.outcome is not Outcome.MASKED
        ]
        return cls(
            Counter(verdict.outcome for verdict in verdicts),
            Counter(verdict.outcome for verdict in verdicts if not verdict.activated),
            Counter(verdict.detected_s for verdict in active if verdict.detected_s is not None),
            Counter(verdict.defences[0] for verdict in active if verdict.defences),
            Share(sum(judged), len(judged)),
        )

    def __add__(self, other: Tally) -> Tally:
        ours, theirs = self.coverage, other.coverage
        return Tally(
            self.outcomes + other.outcomes,
            self.never_activated + other.never_activated,
            self.detected_s + other.detected_s,
            self.first_defences + other.first_defences,
            Share(ours.part + theirs.part, ours.whole + theirs.whole),
        )

    @property
    def injected(self) -> int:
        return self.outcomes.total()

    @property
    def dangerous(self) -> int:
        return self.outcomes[Outcome.DANGEROUS]

    @property
    def tolerance(self) -> Share:
        """Of the faults that cost a set, a broker or some service, or did harm."""
        felt = sum(self.outcomes[outcome] for outcome in DETECTED) + self.dangerous
        return Share(self.outcomes[Outcome.TOLERATED], felt)

    def percentile(self, rank: int) -> float | None:
        """The least time within which that share of the detected faults was detected."""
        wanted, seen = rank * self.detected_s.total(), 0
        for seconds, count in sorted(self.detected_s.items()):
            seen += count
            if 100 * seen >= wanted:
                return seconds
        return None

    def as_json(self, outcomes: Collection[Outcome] = BY_SEVERITY) -> dict[str, Any]:
        return {
            "injected": self.injected,
            "outcomes": {one.value: self.outcomes[one] for one in Outcome if one in outcomes},
            "never_activated": self.never_activated.total(),
            "coverage": self.coverage.value,
            "coverage_bounds": self.coverage.bounds,
            "coverage_of": self.coverage.whole,
            "detected": self.detected_s.total(),
            "detection_s": {name: self.percentile(rank) for name, rank in PERCENTILES.items()},
            "first_defences": dict(sorted(self.first_defences.items())),
        }


class SelfTest(NamedTuple):
    """Of the permanent stuck-at faults in the logic that are not proved redundant."""

    in_time: Share
    first: Share  # found by the self-test before any other defence
    redundant: int

    @classmethod
    def of(cls, results: Iterable[Result]) -> SelfTest:
        stuck = [
            verdict
            for _, trial, verdict in results
            if (trial.family, trial.persistence) == ("logic", "permanent")
            and trial.mode in _STUCK_AT
        ]
        real = [verdict for verdict in stuck if verdict.outcome is not Outcome.MASKED]
        active = [verdict for verdict in real if verdict.activated]
        times = [verdict.detected_s for verdict in active if verdict.detected_s is not None]
        return cls(
            Share(sum(seconds <= SELF_TEST_WITHIN_S for seconds in times), len(real)),
            Share(sum(verdict.defences[:1] == ("self-test",) for verdict in active), len(real)),
            len(stuck) - len(real),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "faults": self.in_time.whole,
            "redundant": self.redundant,
            "within_s": SELF_TEST_WITHIN_S,
            "coverage": self.in_time.value,
            "coverage_bounds": self.in_time.bounds,
            "first_defence": self.first.value,
        }


@dataclass(frozen=True)
class Summary:
    heading: Heading
    digest: str
    total: Tally
    families: Mapping[str, Tally]
    groups: Mapping[Group, Tally]  # all three
    parts: Mapping[tuple[Group, str], Tally]  # a family can be in two groups
    self_test: SelfTest
    live: Sequence[LiveCheck]
    gravest: Result | None  # the first dangerous result, of a single fault if there is one

    @property
    def architecture(self) -> Architecture:
        heading = self.heading
        return Architecture(Channels(heading.architecture), heading.self_test, heading.standby)

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        """Those that this architecture can have, the mildest first."""
        return outcomes_with(self.heading.standby)

    @property
    def availability_by_family(self) -> dict[str, Tally]:
        """The single faults of the equipment."""
        parts = self.parts.items()
        return {name: t for (of, name), t in parts if of is Group.SINGLE and name != "operator"}

    @property
    def availability(self) -> Tally:
        return sum(self.availability_by_family.values(), Tally())

    @property
    def live_differing(self) -> list[LiveCheck]:
        return [check for check in self.live if check.found != check.expected]

    @property
    def verdict(self) -> str:
        """One sentence, on the single faults if there were any."""
        start = "" if self.heading.finished else "So far, in an unfinished campaign, "
        group = next((group for group, tally in self.groups.items() if tally.injected), None)
        said = f"{self._danger(group)} under {self.architecture}" if group else "no fault was tried"
        aside = group is Group.SINGLE and self.groups[Group.WRONG_SIDE].dangerous > 0
        return _sentence(start + said + ", wrong-side failures aside" * aside)

    @property
    def remarks(self) -> list[str]:
        """What else a reader of the verdict must know."""
        groups = [group for group, tally in self.groups.items() if tally.injected]
        said = [self._danger(group) for group in groups[1:]]
        if latent := self.total.outcomes[Outcome.LATENT]:
            said.append(f"{counted(latent, 'fault')} stayed latent")
        if differing := len(self.live_differing):
            said.append(f"{differing} of {counted(len(self.live), 'live check')} ended differently")
        return list(map(_sentence, said))

    def _danger(self, group: Group) -> str:
        tally = self.groups[group]
        number, verb = tally.dangerous, "were" if tally.dangerous > 1 else "was"
        faults = counted(tally.injected, f"{group} fault")
        return f"{f'{number:,}' if number else 'none'} of {faults} {verb} dangerous"

    def as_json(self) -> dict[str, Any]:
        shown, tolerance = self.outcomes, self.availability.tolerance
        gain = {"tolerated": tolerance.part, "of": tolerance.whole, "share": tolerance.value}
        return {
            **self.total.as_json(shown),
            "digest": self.digest,
            "verdict": self.verdict,
            "campaign": self.heading._asdict(),
            "families": {name: tally.as_json(shown) for name, tally in self.families.items()},
            "groups": {group.value: tally.as_json(shown) for group, tally in self.groups.items()},
            **({"availability": gain} if self.heading.standby else {}),
            "self_test": self.self_test.as_json(),
            "live": {
                "checked": len(self.live),
                "agreed": len(self.live) - len(self.live_differing),
                "checks": [check._asdict() for check in self.live],
            },
        }


def summarise(
    heading: Heading, results: Sequence[Result], live: Sequence[LiveCheck], digest: str
) -> Summary:
    sorted_out = defaultdict(list)
    for result in results:
        sorted_out[result.trial.group, result.trial.family].append(result)
    present = {family for _, family in sorted_out}
    names = [
        *(name for name in EVERY_FAMILY if name in present),
        *sorted(present - {*EVERY_FAMILY}),
    ]
    parts = {
        (group, name): Tally.of(sorted_out[group, name])
        for group in Group
        for name in names
        if (group, name) in sorted_out
    }

    in_order = (result for part in parts for result in sorted_out[part])
    dangerous = (result for result in in_order if result.verdict.outcome is Outcome.DANGEROUS)

    def having(label: str) -> Tally:
        return sum((tally for labels, tally in parts.items() if label in labels), Tally())

    return Summary(
        heading,
        digest,
        sum(parts.values(), Tally()),
        {name: having(name) for name in names},
        {group: having(group) for group in Group},
        parts,
        SelfTest.of(results),
        tuple(live),
        next(dangerous, None),
    )


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."
