"""The matrix with each row's rank in its cell, above the most critical rows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from interlocking.analysis.figures import BLUE, INK, RED, drawing, power_of_ten, wrapped
from interlocking.analysis.fmeca.ranking import Ranked, Ranking
from interlocking.errors import some

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_SHOWN = 20


def draw(ranking: Ranking) -> Figure:
    shown = _worth_showing(ranking)
    heights = [0.5 + 0.55 * len(ranking.matrix.frequencies), 0.5 + 0.22 * len(shown)]
    width = max(9, 2 + 1.5 * len(ranking.matrix.severities))
    with drawing(width, sum(heights) + 1.6, "Failure modes, effects and criticality") as figure:
        parts: Any = figure.subfigures(2, height_ratios=[each + 0.6 for each in heights])
        above, below = parts
        _matrix(above.subplots(), ranking)
        _criticality(below.subplots(), shown, len(ranking.rows))
        if shown:
            below.legend(loc="outside lower center", ncols=2)
    return figure


def _worth_showing(ranking: Ranking) -> list[Ranked]:
    """Dangerous modes are rare, and would never be seen among the most critical alone."""
    rows = [each for each in ranking.rows if each.criticality]
    dangerous = [each for each in rows if each.dangerous][: _MOST_SHOWN // 2]
    kept = {each.rank for each in dangerous}
    others = [each for each in rows if each.rank not in kept][: _MOST_SHOWN - len(kept)]
    return sorted(dangerous + others, key=lambda each: each.rank)


def _matrix(axes: Axes, ranking: Ranking) -> None:
    from matplotlib import colormaps
    from matplotlib.patches import Rectangle

    matrix = ranking.matrix
    frequencies = sorted(matrix.frequencies, key=lambda each: each.least)
    for y, frequency in enumerate(frequencies):
        for x, severity in enumerate(matrix.severities):
            risk = matrix.risk_of(frequency, severity)
            depth = 0.03 + 0.55 * matrix.risks.index(risk) / max(len(matrix.risks) - 1, 1)
            shade = colormaps["Oranges"](depth)
            axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=shade, ec="white", lw=2))
            axes.text(x - 0.47, y + 0.4, wrapped(risk, 24, 1), va="top", fontsize=7)
            ranks = wrapped(some(ranking.ranks_in(frequency.name, severity.name), 7), 20, 2)
            axes.text(x, y - 0.13, ranks, ha="center", va="center", weight="bold", linespacing=1)
    bands = [
        wrapped(each.name, 22, 1) + (f"\n≥ {power_of_ten(each.least)}" if each.least else "")
        for each in frequencies
    ]
    axes.set_yticks(range(len(bands)), bands)
    axes.set_xticks(
        range(len(matrix.severities)), [wrapped(s.name, 18, 2) for s in matrix.severities]
    )
    axes.set(xlim=(-0.5, len(matrix.severities) - 0.5), ylim=(-0.5, len(bands) - 0.5))
    axes.set(xlabel="Severity", ylabel="Frequency, per hour", title="Ranks on the risk matrix")
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _criticality(axes: Axes, shown: list[Ranked], count: int) -> None:
    kinds = ((True, "Dangerous", RED, "D"), (False, "Not dangerous", BLUE, "o"))
    for dangerous, name, colour, marker in kinds:
        if places := [at for at, each in enumerate(shown) if each.dangerous == dangerous]:
            values = [shown[at].criticality for at in places]
            axes.scatter(values, places, color=colour, marker=marker, edgecolors=INK, label=name)
    names = [wrapped(f"{each.rank}. {each.row.element}: {each.row.mode}", 56, 1) for each in shown]
    axes.set_yticks(range(len(shown)), names, fontsize=8)
    axes.set(xscale="log" if shown else "linear", ylim=(max(len(shown), 1) - 0.4, -0.6))
    part = "" if len(shown) == count else f": {len(shown)} of {count:,} rows"
    axes.set(title=f"Criticality{part}", xlabel="Effects in a million operating times")
    axes.grid()
