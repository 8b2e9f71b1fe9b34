"""`interlocking analyse structure`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.analysis.bundled import locate
from interlocking.errors import InputError, Problem, some
from simulator.cli.analyse.output import (
    FigureOption,
    JsonOption,
    keep_inputs,
    print_facts,
    print_json,
    print_table,
    say,
    write_figure,
)
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis.structure import Structure

MAX_MODELS = 8


def command(
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE...",
            help="Model files, or bundled models' names. Leave them out to list those.",
        ),
    ] = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Redundancy and single points of failure of a block graph, or of several side by side.

    Example: interlocking analyse structure one-set standby two-brokers --figure layouts.svg
    """
    from interlocking.analysis.structure import draw, measure, read_graph

    if sources and len(sources) > MAX_MODELS:
        raise InputError(Problem(f"there are over {MAX_MODELS} models", "Compare fewer at once."))
    paths = [locate("structure", each) for each in sources or ()] or [locate("structure", None)]
    keep_inputs(paths, [figure])
    with progress_bar("Measuring"):
        results = [measure(read_graph(path)) for path in paths]
    write_figure(figure, lambda: draw(*results))
    if as_json:
        print_json({"models": results})
    elif len(results) == 1:
        _describe(results[0])
    else:
        facts = [_facts(result) for result in results]
        rows = [
            [key, *(each.get(key) for each in facts)]
            for key in dict.fromkeys(key for each in facts for key in each)
        ]
        print_table(["", *(result.name for result in results)], rows)


def _facts(result: Structure) -> dict[str, str]:
    facts = {
        "Blocks": str(result.block_count),
        "Arcs": str(result.arc_count),
        "Redundancy": f"{result.redundancy:.4f}",
        "Compactness": f"{result.compactness:.4f}",
        "Cycles": str(result.cycles),
        "Centralisation": f"{result.centralisation:.4f}",
        "Diameter": str(result.diameter),
        "Most loaded": some(result.most_loaded),
        "Single points": some(result.single_points) or "none",
        "Single links": str(len(result.single_links)),
    }
    if result.worst_loss is not None:
        facts["Worst loss"] = f"{100 * result.worst_loss:.3g} % of sinks"
    if result.unreachable_pairs:
        facts["Pairs with no path"] = str(result.unreachable_pairs)
    return facts


def _describe(result: Structure) -> None:
    links = some(f"{one} to {other}" for one, other in result.single_links)
    say(result.name)
    print_facts(_facts(result) | {"Single links": links or "none"})
    headings = ["Block", "Arcs", "Sum of distances", "Paths that its loss breaks", "Sinks lost"]
    shown = len(headings) - (result.worst_loss is None)
    rows = [
        (b.name, b.load, b.distance_sum, b.paths_broken, some(b.sinks_lost))[:shown]
        for b in result.blocks
    ]
    say()
    print_table(headings[:shown], rows)
