"""The FMECA worksheet: a row for each outcome that the campaign saw of each failure mode."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from interlocking.analysis import fmeca
from interlocking.analysis.fmeca import FailureMode, Ranking
from interlocking.analysis.units import HOURS_A_YEAR
from interlocking.link.wiring import Wiring
from simulator.campaign.trial import Group, Outcome, Result
from simulator.engine.architecture import Architecture
from simulator.safety_case.assumptions import Assumptions
from simulator.safety_case.evidence import Evidence, Family

_SEVERITIES = {
    Outcome.TOLERATED: "Insignificant",
    Outcome.SAFE: "Insignificant",
    Outcome.PROTECTIVE: "Marginal",
    Outcome.LATENT: "Marginal",
    Outcome.DANGEROUS: "Catastrophic",
}
_DEVICES = {
    "signal": "Signal lamps",
    "points": "Point machines",
    "section": "Track circuits",
    "crossing": "Crossing barriers",
}


class Worksheet(NamedTuple):
    ranking: Ranking | None  # None if no trial had an effect
    trials: Mapping[FailureMode, int]  # behind each row


class _Item(NamedTuple):
    name: str
    rate: float  # of all that the station has
    evidence: Evidence
    by_mode: bool = True


def worksheet_of(
    wiring: Wiring,
    architecture: Architecture,
    families: Mapping[str, Family],
    results: Sequence[Result],
    given: Assumptions,
) -> Worksheet:
    items = (*_equipment(wiring, architecture, families, given), *_devices(wiring, results, given))
    trials = dict(row for item in items for row in _rows(item))
    return Worksheet(fmeca.rank(list(trials)) if trials else None, trials)


def _equipment(
    wiring: Wiring, architecture: Architecture, families: Mapping[str, Family], given: Assumptions
) -> Iterator[_Item]:
    channels, sets = 1 if architecture.is_single else 2, 1 + architecture.standby
    halves = sum(getattr(given.controllers, element.kind) for element in wiring.elements)
    for name, family, rate in (
        ("Core logic", "logic", sets * given.core.logic),
        ("Core platform", "core", sets * given.core.platform),
        ("Controllers", "controller", halves),
    ):
        yield _Item(name, channels * rate, families[family].alone)
        common = given.common_cause * rate
        yield _Item(f"{name}, both channels", common, families[family].in_both, by_mode=False)
    yield _Item("Lines", len(wiring.lines) * given.line.rate, families["link"].alone)


def _devices(wiring: Wiring, results: Sequence[Result], given: Assumptions) -> Iterator[_Item]:
    numbers = Counter[str](element.kind for element in wiring.elements)
    field = [result for result in results if result.trial.family == "field"]
    for kind, name in _DEVICES.items():
        device = getattr(given.devices, kind)
        for group, title, rate in (
            (Group.SINGLE, name, device.right_side),
            (Group.WRONG_SIDE, f"{name}, wrong side", device.wrong_side),
        ):
            own = (r for r in field if r.trial.group is group and r.trial.element[0] == kind)
            yield _Item(title, numbers[kind] * rate, Evidence.of(own))


def _rows(item: _Item) -> Iterator[tuple[FailureMode, int]]:
    modes: dict[str, list[Result]] = defaultdict(list)
    for result in item.evidence.trials:
        modes[result.trial.mode if item.by_mode else "common cause"].append(result)
    for mode, results in modes.items():
        for outcome, severity in _SEVERITIES.items():
            verdicts = [result.verdict for result in results if result.verdict.outcome is outcome]
            if not verdicts:
                continue
            first = Counter(verdict.defences[0] for verdict in verdicts if verdict.defences)
            row = FailureMode(
                element=item.name,
                mode=mode,
                effect=outcome.value,
                detection=", ".join(defence for defence, _ in first.most_common(3)),
                severity=severity,
                rate=item.rate,
                alpha=len(results) / len(item.evidence.trials),
                beta=len(verdicts) / len(results),
                time=HOURS_A_YEAR,
            )
            yield row, len(verdicts)
