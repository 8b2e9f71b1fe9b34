"""`interlocking analyse sample`."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.analysis.bundled import locate
from simulator.cli.analyse.option_values import option_number
from simulator.cli.analyse.output import (
    FigureOption,
    JsonOption,
    ModelArgument,
    keep_inputs,
    print_facts,
    print_json,
    print_table,
    say,
    write_figure,
)

if TYPE_CHECKING:
    from interlocking.analysis.sample import Estimate

_MOST_SHOWN = 40


class _Variance(StrEnum):
    TEXTBOOK = "textbook"
    PUBLISHED = "published"


def command(
    source: ModelArgument = None,
    t: Annotated[
        str, typer.Option("-t", "--t", metavar="T", help="The margin, in standard errors.")
    ] = "3",
    variance: Annotated[
        _Variance, typer.Option(case_sensitive=False, help="The formula of the standard error.")
    ] = _Variance.TEXTBOOK,
    cycles: Annotated[int, typer.Option(metavar="N", help="Test cycles to show.")] = 5,
    level: Annotated[
        str, typer.Option(metavar="P", help="The confidence of the binomial bound.")
    ] = "95%",
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Confidence in a batch, from the defect rates or the counts of a few stations (CSV).

    Example: interlocking analyse sample counts --level 99% --figure batch.svg
    """
    from interlocking.analysis.sample import draw, estimate, read_observations

    path = locate("sample", source)
    keep_inputs([path], [figure])
    result = estimate(
        read_observations(path),
        t=option_number("-t", t),
        variance="published" if variance is _Variance.PUBLISHED else "textbook",
        cycles=cycles,
        level=option_number("--level", level),
    )
    write_figure(figure, lambda: draw(result))
    if as_json:
        print_json(result)
    else:
        _describe(result)


def _describe(result: Estimate) -> None:
    rows = [(point.station, point.weight, point.percent) for point in result.observations]
    print_table(("Station", "Weight", "Defects, %"), rows[:_MOST_SHOWN])
    if len(rows) > _MOST_SHOWN:
        say(f"and {len(rows) - _MOST_SHOWN:,} more: see --json")
    facts: dict[str, object] = {"Weighted mean": f"{result.mean_percent:.4g} %"}
    if student := result.student:
        facts |= {
            f"Standard error s ({student.variance})": f"{student.standard_error:.4g} %",
            f"Greatest rate, 2(mean + {student.t:g}s)": f"{student.max_percent:.4g} %",
            f"P(|T| <= {student.t:g}), k = {student.degrees_of_freedom}": student.coverage,
            "Confidence P": student.confidence,
        }
    if exact := result.binomial:
        bound = f"at most {exact.upper_percent:.4g} %, from {exact.defective:,} of {exact.tested:,}"
        facts[f"Exact binomial bound, {100 * exact.level:g} %"] = bound
    say()
    print_facts(facts)
    if student:
        say()
        after = [(n, f"{each:.6f}") for n, each in enumerate(student.after_cycles, 1)]
        print_table(("Test cycles", "Confidence"), after)
    for note in result.notes:
        say(f"note: {note}")
