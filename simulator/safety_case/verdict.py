"""What the case claims, whether each claim holds, and what a reader must know besides."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import metadata
from typing import NamedTuple

from interlocking.errors import some
from interlocking.proof.result import Status
from simulator.campaign.folder import equations_digest
from simulator.campaign.trial import EQUIPMENT, FAMILIES, STANDBY, Group, Outcome
from simulator.engine.programs import compile_station
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.evidence import COMMON_CAUSE, IN_TWO_CHANNELS, Reading
from simulator.safety_case.marks import assumed, measured, proved
from simulator.safety_case.words import Sentence, Shown, count, level, say, small

DISCLAIMER = (
    "This assesses a model and certifies nothing. The cores, controllers and track are simulated, "
    "and the failure rates are assumed. It is no evidence about real equipment, and no approval of "
    "a railway."
)
_PAIRS = ("latent-second", COMMON_CAUSE)  # one channel may well have none of these
_LARGER = " With the shares as observed it would hold, which a larger campaign might confirm."


class Claim(NamedTuple):
    key: str
    title: str
    holds: bool
    grounds: Sentence


class Verdict(NamedTuple):
    claims: list[Claim]
    reservations: list[Sentence]

    @property
    def holds(self) -> bool:
        return all(claim.holds for claim in self.claims)

    @property
    def headline(self) -> str:
        if not self.holds:
            return "The safety case does not hold."
        reserved = ", with reservations" * bool(self.reservations)
        return f"The safety case holds for this model{reserved}."


def verdict_of(case: SafetyCase) -> Verdict:
    claims = [_proof(case), _evidence(case), _single_faults(case), _target(case), _level(case)]
    return Verdict(claims, [*_findings(case), *_shortfalls(case), *_gaps(case)])


def _seen(number: int) -> Shown:
    return count(measured(number))


def _proof(case: SafetyCase) -> Claim:
    every = case.proof.properties
    names = {status: [each.name for each in every if each.status is status] for status in Status}
    failed = [status for status in (Status.REFUTED, Status.UNKNOWN) if names[status]]
    grounds = say(
        "{} of {} properties are proved." + "".join(f" {s.capitalize()}: {{}}." for s in failed),
        count(proved(len(names[Status.PROVED]))),
        count(proved(len(every))),
        *(some(names[status]) for status in failed),
    )
    return Claim("proof", "The logic keeps its rules", case.proof.proved, grounds)


def _needed(case: SafetyCase) -> list[str]:
    architecture = case.architecture
    return (
        ["data"] + [COMMON_CAUSE] * (not architecture.is_single) + [STANDBY] * architecture.standby
    )


def _evidence(case: SafetyCase) -> Claim:
    summary, families = case.campaign.summary, case.families
    lacking = [name for name in EQUIPMENT if not families[name].alone.trials]
    lacking += [name for name in _needed(case) if name not in summary.families]
    if lacking:
        text = "It has no trial that counts in: {}. It needs those families, or more of each."
        grounds = say(text, ", ".join(lacking))
    elif differing := len(summary.live_differing):
        grounds = say(
            "Live checks that ended otherwise than in virtual time: {}.", _seen(differing)
        )
    else:
        text = "{} faults were injected, in cores, controllers, lines and the control table."
        grounds = say(text, _seen(summary.total.injected))
    holds = not (lacking or summary.live_differing)
    return Claim("campaign", "The campaign tried every part", holds, grounds)


def _single_faults(case: SafetyCase) -> Claim:
    tally = case.campaign.summary.groups[Group.SINGLE]
    text = "{} of {} were dangerous, wrong-side failures of the field aside."
    grounds = say(text, _seen(tally.dangerous), _seen(tally.injected))
    holds = tally.injected > 0 and not tally.dangerous
    return Claim("single-faults", "No single fault was dangerous", holds, grounds)


def _target(case: SafetyCase) -> Claim:
    worst, target = case.worst, case.target
    holds = worst.rate.value < target.value
    text = "The worst, {}, fails dangerously at {} per hour, against {}."
    if not holds and case.readings[Reading.OBSERVED].value < target.value:
        text += _LARGER
    grounds = say(text, worst.route.name, small(worst.rate), small(target))
    return Claim("target", "Every route meets the target", holds, grounds)


def _level(case: SafetyCase) -> Claim:
    least = assumed(case.assumptions.least_sil)
    holds, text = case.sil.value >= least.value, "The model reaches {}, and {} is asked for."
    if not holds and case.proof.proved and case.observed_sil >= least.value:
        text += _LARGER
    grounds = say(text, level(case.sil), level(least))
    return Claim("sil", "The integrity level is reached", holds, grounds)


def _findings(case: SafetyCase) -> Iterator[Sentence]:
    groups = case.campaign.summary.groups
    if (tally := groups[Group.MULTIPLE]).dangerous:
        counted = sum(case.families[name].in_both.dangerous.part for name in IN_TWO_CHANNELS)
        yield say(
            "{} of {} multiple faults were dangerous. The rate counts {} of them as common causes; "
            "the rest, such as a forged pair of telegrams, it may leave out.",
            *(_seen(tally.dangerous), _seen(tally.injected), _seen(counted)),
        )
    if (tally := groups[Group.WRONG_SIDE]).dangerous:
        yield say(
            "{} of {} wrong-side field failures and misused commands were dangerous. They lie "
            "outside the target; the worst route's devices would add {} per hour.",
            *(_seen(tally.dangerous), _seen(tally.injected), small(case.worst.trackside)),
        )
    if latent := case.campaign.summary.total.outcomes[Outcome.LATENT]:
        yield say("Faults that stayed latent, and wait for the proof test: {}.", _seen(latent))


def _shortfalls(case: SafetyCase) -> Iterator[Sentence]:
    if case.architectural_sil.value < case.rate_sil.value:
        yield say(
            "The rate is that of {}, but safe failure fraction and fault tolerance allow {}.",
            *(level(case.rate_sil), level(case.architectural_sil)),
        )
    for name, rate in case.assumptions.other_targets.items():
        if case.worst.rate.value >= rate:
            yield say("The worst route misses the {} per hour of {}.", small(assumed(rate)), name)


def _gaps(case: SafetyCase) -> Iterator[Sentence]:
    summary, heading = case.campaign.summary, case.campaign.summary.heading
    excused = _PAIRS if case.architecture.is_single else ()
    if untried := [name for name in FAMILIES if name not in (*summary.families, *excused)]:
        yield say("The campaign has no trial of: {}.", ", ".join(untried))
    if heading.routes_used < heading.routes:
        routes = (_seen(heading.routes_used), count(proved(heading.routes)))
        yield say("The campaign's workload cleared only {} of {} routes.", *routes)
    if heading.version != metadata.version("interlocking"):
        yield say("The campaign was run by another version of the program: {}.", heading.version)
    programs = compile_station(case.station, case.derived_table, case.architecture)
    if heading.equations != equations_digest(programs):
        yield say("The campaign was run under other equations than those that are proved here.")
    if case.architecture.standby:
        yield say(
            "Takeover is tried by the campaign alone. It is not proved, and is given no rate."
        )
    if case.table.routes != case.derived_table.routes:
        yield say("The proof is of an edited control table, and the campaign of the derived one.")
