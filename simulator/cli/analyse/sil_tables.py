"""What `interlocking analyse sil` prints."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.analysis import sil
from interlocking.analysis.bands import sil_name
from interlocking.analysis.shares import percent
from interlocking.analysis.sil import Assessment, Choice, Design
from interlocking.analysis.sil.assessment import RARE
from simulator.cli.analyse import output


def print_assessment(design: Design, result: Assessment) -> None:
    claim = sil_name(result.sil)
    if design.target:
        verb = "meets" if result.sil >= design.target else "misses"
        claim += f", which {verb} the target of SIL {design.target}"
    coverage = "-" if result.coverage is None else percent(result.coverage)
    facts = {
        "Architecture": f"{design.voting}, fault tolerance {result.tolerance}",
        "Diagnostic coverage": coverage,
        "Safe failure fraction": (
            f"{percent(result.sff)}, type {result.type}: "
            f"allows {sil_name(result.architectural_sil)}"
        ),
        "Dangerous failures": f"{result.rate:.3e} per hour: allows {sil_name(result.rate_sil)}",
        "May claim": claim,
        "Cost": f"{result.cost:.10g}",
    }
    output.print_facts(facts)
    if result.rough:
        output.say(f"The rate is rough: the formulas need λ × proof test interval below {RARE}.")
    output.print_table(
        ("Component", "Type", "Safe", "Detected", "Undetected", "No effect", "SFF"),
        [
            (
                *(one.name, one.type, one.safe, one.detected, one.undetected, one.no_effect),
                None if one.sff is None else percent(one.sff),
            )
            for one in result.components
        ],
        "Failures per hour in one channel",
    )
    rows = [
        (
            *(one.name, check.name, percent(check.coverage)),
            ("measured, lower 95 % bound" if check.measured else "assumed")
            + "; no credit without a second channel" * (check.name in one.idle),
        )
        for one in result.components
        for check in one.diagnostics
    ]
    if rows:
        output.print_table(("Component", "Diagnostic", "Coverage", "Basis"), rows, "Diagnostics")


def print_choices(design: Design, choices: Sequence[Choice]) -> None:
    if choices:
        found = [choice.assessment for choice in choices]
        print_architectures(found, "The cheapest in each architecture that can reach it")
    else:
        output.say(f"\nNo architecture reaches SIL {design.target} with these diagnostics.")
        output.say("Try components that fail less often, or a lower common-cause factor.")


def print_architectures(results: Sequence[Assessment], title: str) -> None:
    output.print_table(
        ("Railway", "IEC 61508", "Tolerance", "SFF", "Per hour", "SIL", "Cost"),
        [
            (
                *(one.architecture, one.standard, one.tolerance, percent(one.sff), one.rate),
                *(one.sil or None, int(one.cost) if one.cost.is_integer() else one.cost),
            )
            for one in results
        ],
        title,
    )


def print_catalogue() -> None:
    output.say("Every figure here is an assumption. Use your suppliers' own in a real design.")
    output.print_table(
        ("Part", "Type", "Per hour", "Cost", "Failure modes"),
        [
            (
                *(part.name, part.type, part.rate, part.cost),
                ", ".join(f"{m.name} {m.share * 100:g} % ({m.effect})" for m in part.modes),
            )
            for part in sil.catalogue().parts
        ],
        "Parts",
    )
    output.print_table(
        ("Diagnostic", "Coverage", "Cost", "Needs a partner", "Measured by", "Finds"),
        [
            (
                *(one.name, one.coverage, one.cost, one.needs_partner, one.family),
                ", ".join(one.finds) or "every mode",
            )
            for one in sil.catalogue().diagnostics
        ],
        "Diagnostics",
    )
