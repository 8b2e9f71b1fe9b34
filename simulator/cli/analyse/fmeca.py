"""`interlocking analyse fmeca`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.analysis.bundled import locate
from interlocking.errors import some
from interlocking.textfile import write_text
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
    from interlocking.analysis import fmeca


def command(
    source: ModelArgument = None,
    matrix: Annotated[
        str, typer.Option(metavar="FILE", help="The frequency and severity matrix (YAML).")
    ] = "en50126",
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Rows and elements to print.")] = 40,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the ranked worksheet.")
    ] = None,
    tree: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the dangerous rows as a tree, for 'fta'."),
    ] = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Rank the failure modes of a worksheet (CSV), and place them on a risk matrix.

    Example: interlocking analyse fmeca station --tree dangerous.yaml --figure risks.svg
    """
    from interlocking.analysis import fmeca

    sheet, matrix_file = locate("fmeca", source), locate("matrix", matrix)
    keep_inputs([sheet, matrix_file], [csv, tree, figure])
    ranking = fmeca.rank(fmeca.read_worksheet(sheet), fmeca.read_matrix(matrix_file))
    if tree:
        from interlocking.analysis.fta import to_yaml

        write_text(tree, to_yaml(fmeca.fault_tree(ranking)))
    if csv:
        write_text(csv, fmeca.to_csv(ranking))
    write_figure(figure, lambda: fmeca.draw(ranking))
    if as_json:
        print_json(ranking)
    else:
        _rows(ranking, top)
        _matrix(ranking)
        _totals(ranking)


def _rows(ranking: fmeca.Ranking, top: int) -> None:
    rows = [
        (
            each.rank,
            f"{each.row.element}: {each.row.mode}{' *' if each.dangerous else ''}",
            each.effect_rate,
            each.criticality,
            each.risk,
        )
        for each in ranking.rows[:top]
    ]
    print_table(("Rank", "Failure mode (* dangerous)", "Per hour", "Criticality", "Risk"), rows)
    if len(ranking.rows) > top:
        say(f"and {len(ranking.rows) - top:,} more: see --top, --csv or --json")
    print_table(("Element", "Criticality"), list(ranking.elements.items())[:top], "By element")


def _matrix(ranking: fmeca.Ranking) -> None:
    severities = [each.name for each in ranking.matrix.severities]
    cells = [
        [each.name, *(some(ranking.ranks_in(each.name, name)) or None for name in severities)]
        for each in sorted(ranking.matrix.frequencies, key=lambda each: -each.least)
    ]
    print_table(["", *severities], cells, f"Ranks on the matrix: {ranking.matrix.name or 'yours'}")


def _totals(ranking: fmeca.Ranking) -> None:
    risks = Counter(each.risk for each in ranking.rows)
    dangerous = sum(each.dangerous for each in ranking.rows)
    say()
    print_facts(
        {
            "Total criticality": ranking.criticality,
            "Dangerous rows": f"{dangerous}, with {ranking.dangerous_rate:.3e} per hour in all",
            **{f"{risk} rows": risks[risk] for risk in reversed(ranking.matrix.risks)},
        }
    )
    for note in ranking.notes:
        say(f"note: {note}")
