"""`interlocking analyse sil`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from interlocking.analysis import bundled, sil
from interlocking.analysis.bands import sil_name
from interlocking.analysis.sil import Assessment, Choice, Design
from interlocking.analysis.sil.assessment import RARE
from interlocking.analysis.sil.design import architecture_named
from interlocking.analysis.sil.figure import percent
from interlocking.analysis.values import Flaw
from interlocking.errors import InputError, Problem
from interlocking.textfile import write_text
from simulator.cli.analyse import output
from simulator.cli.analyse.output import FigureOption, JsonOption, ModelArgument

_CAVEAT = (
    "Figures from the catalogue are assumptions. This covers random hardware failures alone, "
    "and certifies nothing."
)


def command(
    source: ModelArgument = None,
    architecture: Annotated[
        str | None, typer.Option(metavar="NAME", help="1oo1, 2oo2, 2oo3, 3oo3 or 2x2oo2.")
    ] = None,
    target: Annotated[
        int | None, typer.Option(metavar="SIL", min=1, max=4, help="Exit with 1 if it is missed.")
    ] = None,
    cheapest: Annotated[
        bool, typer.Option("--cheapest", help="Find the cheapest choice that meets the target.")
    ] = False,
    save: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save it as a new model.")
    ] = None,
    campaign: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Take coverage from a campaign's results.")
    ] = None,
    catalogue: Annotated[
        bool, typer.Option("--catalogue", help="List the bundled parts and diagnostics.")
    ] = False,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Give a design's safe failure fraction, dangerous failure rate and SIL, after IEC 61508.

    Example: interlocking analyse sil logic-core --target 3 --cheapest
    """
    if catalogue:
        return output.print_json(sil.catalogue()) if as_json else _print_catalogue()
    path = bundled.locate("sil", source)
    design = _amended(sil.read_design(path), architecture, target)
    if campaign is None and design.campaign:
        campaign = path.parent / design.campaign.replace("\\", "/")
    measured = {}
    if campaign is not None:
        from simulator.campaign.coverage import measured_coverage

        measured = measured_coverage(campaign)
        design = design.model_copy(update={"campaign": str(campaign.resolve())})
    choices = None
    if cheapest:
        if design.target is None:
            raise InputError(Problem("--cheapest needs a target", "Add --target, from 1 to 4."))
        choices = sil.cheapest(design, design.target, measured)
        design = choices[0].design if choices else design
    result, others = sil.assess(design, measured), sil.compare(design, measured)
    met = None if design.target is None else result.sil >= design.target
    if save and choices != []:
        if save.exists():
            raise InputError(Problem("the file is already there", "Name another.", str(save)))
        write_text(save, sil.to_yaml(design))
    title = design.name or path.stem
    output.write_figure(figure, lambda: sil.draw(result, others, title))
    if as_json:
        about = {"name": title, "target": design.target, "met": met}
        found = None if choices is None else [choice.assessment for choice in choices]
        output.print_json({**about, **vars(result), "architectures": others, "cheapest": found})
    else:
        output.say(title + (f": the cheapest choice for SIL {design.target}" if choices else ""))
        _print(design, result)
        if choices is None:
            _print_architectures(others, "This channel in each architecture")
        else:
            _print_choices(design, choices)
        output.say(f"\n{_CAVEAT}")
    if met is False:
        raise typer.Exit(1)
    return None


def _amended(design: Design, architecture: str | None, target: int | None) -> Design:
    if architecture is not None:
        try:
            design = design.built_as(architecture_named(architecture, design.naming))
        except Flaw as flaw:
            raise InputError(Problem(f"--architecture: {flaw.cause}", flaw.mend)) from None
    return design if target is None else design.model_copy(update={"target": target})


def _print(design: Design, result: Assessment) -> None:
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
            ("measured" if check.measured else "assumed")
            + "; no credit without a second channel" * (check.name in one.idle),
        )
        for one in result.components
        for check in one.diagnostics
    ]
    if rows:
        output.print_table(("Component", "Diagnostic", "Coverage", "Basis"), rows, "Diagnostics")


def _print_choices(design: Design, choices: Sequence[Choice]) -> None:
    if choices:
        found = [choice.assessment for choice in choices]
        _print_architectures(found, "The cheapest in each architecture that can reach it")
    else:
        output.say(f"\nNo architecture reaches SIL {design.target} with these diagnostics.")
        output.say("Try components that fail less often, or a lower common-cause factor.")


def _print_architectures(results: Sequence[Assessment], title: str) -> None:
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


def _print_catalogue() -> None:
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
