"""The case's conclusions, for programs and for a terminal. Every number keeps its mark."""

from __future__ import annotations

import textwrap
from typing import Any

from simulator.safety_case.case import SafetyCase
from simulator.safety_case.evidence import Reading
from simulator.safety_case.lines import CODE, residual, worst_residual
from simulator.safety_case.marks import Marked, measured, proved
from simulator.safety_case.trees import RouteTree
from simulator.safety_case.verdict import DISCLAIMER, Verdict

FORMAT = 1
_WIDTH = 80
_RATES = ("safe", "detected", "undetected", "alone", "common")


def as_json(case: SafetyCase, verdict: Verdict) -> dict[str, Any]:
    summary = case.campaign.summary
    plain: dict[str, Any] = _plain(
        {
            "format": FORMAT,
            "station": case.station.name,
            "architecture": str(case.architecture),
            "disclaimer": DISCLAIMER,
            "holds": verdict.holds,
            "verdict": verdict.headline,
            "claims": {
                c.key: {"holds": c.holds, "grounds": str(c.grounds)} for c in verdict.claims
            },
            "reservations": list(map(str, verdict.reservations)),
            "worst_route": case.worst.route.name,
            "rate": case.worst.rate,
            "rate_observed": case.readings[Reading.OBSERVED],
            "rate_unargued": case.readings[Reading.UNARGUED],
            "target": case.target,
            "sil": case.sil,
            "rate_sil": case.rate_sil,
            "architectural_sil": case.architectural_sil,
            "proof": {each.name: each.status.value for each in case.proof.properties},
            "campaign": {
                "digest": summary.digest,
                "injected": measured(summary.total.injected),
                "outcomes": {
                    o.value: measured(summary.total.outcomes[o]) for o in summary.outcomes
                },
                "dangerous": {g.value: measured(t.dangerous) for g, t in summary.groups.items()},
            },
            "coverage": {
                name: family.alone.coverage(Reading.BOUND) for name, family in case.families.items()
            },
            "units": {kind: _unit(case, kind) for kind in case.units},
            "cores_stopped": case.cores_stopped,
            "crc": {
                "distance": proved(CODE.distance),
                "worst_residual": worst_residual(),
                "residual": residual(case.equipment[Reading.BOUND].lines.bit_error_rate),
            },
            "routes": list(map(_route, case.routes)),
        }
    )
    return plain


def as_text(case: SafetyCase, verdict: Verdict) -> str:
    def wrapped(lead: str, text: object) -> str:
        hanging = " " * len(lead)
        return textwrap.fill(str(text), _WIDTH, initial_indent=lead, subsequent_indent=hanging)

    lines = [f"{case.station.name}, {case.architecture}", ""]
    for claim in verdict.claims:
        lines.append(wrapped("holds  " if claim.holds else "FAILS  ", f"{claim.title}."))
        lines.append(wrapped(" " * 7, claim.grounds))
    lines += ["", "Reservations:"] * bool(verdict.reservations)
    lines += [wrapped("- ", sentence) for sentence in verdict.reservations]
    lines += ["", "[P] proved, [M] measured, [A] assumed, or derived from an assumption."]
    return "\n".join([*lines, wrapped("", DISCLAIMER), "", verdict.headline])


def _unit(case: SafetyCase, kind: str) -> dict[str, Marked]:
    unit = case.units[kind]
    return {
        **{name: getattr(unit, name) for name in _RATES},
        "detection_s": unit.detection_h * 3600,
        "sff": unit.sff,
        "tolerance": unit.tolerance,
        "dangerous_rate": case.behaviours[kind].dangerous_rate,
    }


def _route(tree: RouteTree) -> dict[str, Any]:
    return {
        "name": tree.route.name,
        "rate": tree.rate,
        "trackside": tree.trackside,
        "uses": dict(tree.members),
        "causes": dict(tree.causes),
    }


def _plain(value: Any) -> Any:
    if isinstance(value, Marked):
        return {"value": value.value, "mark": str(value.mark)}
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return list(map(_plain, value)) if isinstance(value, list) else value
