"""`interlocking analyse sil`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.textfile import write_text
from simulator.cli.analyse import output
from simulator.cli.analyse.output import FigureOption, JsonOption, ModelArgument
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis.sil import Design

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

    Example: interlocking analyse sil logic-core --campaign results
    """
    from interlocking.analysis import bundled, sil
    from simulator.cli.analyse import sil_tables

    if catalogue:
        return output.print_json(sil.catalogue()) if as_json else sil_tables.print_catalogue()
    path = bundled.locate("sil", source)
    output.keep_inputs([path], [save, figure])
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
        with progress_bar("Searching"):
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
        sil_tables.print_assessment(design, result)
        if choices is None:
            sil_tables.print_architectures(others, "This channel in each architecture")
        else:
            sil_tables.print_choices(design, choices)
        output.say(f"\n{_CAVEAT}")
    if met is False:
        raise typer.Exit(1)
    return None


def _amended(design: Design, architecture: str | None, target: int | None) -> Design:
    from interlocking.analysis.sil.design import architecture_named
    from interlocking.analysis.values import Flaw

    if architecture is not None:
        try:
            design = design.built_as(architecture_named(architecture, design.naming))
        except Flaw as flaw:
            raise InputError(Problem(f"--architecture: {flaw.cause}", flaw.mend)) from None
    return design if target is None else design.model_copy(update={"target": target})
