"""An event tree drawn from left to right, or else its outcomes as bars."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from interlocking.analysis.eta.checks import checked_order
from interlocking.analysis.eta.solver import Sequence, Solution
from interlocking.analysis.eta.tree import Barrier, EventTree
from interlocking.analysis.figures import BLUE, GREY, INK, PALE, RED, drawing, short_number, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_DRAWN_SEQUENCES = 48
MAX_DRAWN_FORKS = 12

_MOST_BARS = 30
_COLUMN, _ROW = 1.25, 0.42  # inches
_ENDS = 2.5  # columns, for the outcome and its frequency


def draw(tree: EventTree, solution: Solution) -> Figure:
    """A branch shows its probability given all that led to it."""
    if len(solution.sequences) > MAX_DRAWN_SEQUENCES or len(tree.forks) > MAX_DRAWN_FORKS:
        return _bars(tree, solution)
    columns = [tree.initiator, *checked_order(tree)]
    end, rows = len(columns), len(solution.sequences)
    with drawing((end + _ENDS) * _COLUMN, (rows + 3) * _ROW, tree.name) as figure:
        axes = figure.add_subplot(xlim=(0, end + _ENDS), ylim=(rows - 0.5, -2.1))
        axes.set_axis_off()
        for x, name in enumerate(columns):
            axes.text(x + 0.5, -1.4, wrapped(name, 17), ha="center", va="center", size=8)
            axes.axvline(x + 1, color=PALE, linewidth=0.8, zorder=0)
        axes.text(end + 0.1, -1.4, "Outcome", va="center", size=8)
        axes.text(end + _ENDS - 0.1, -1.4, "Per hour", ha="right", va="center", size=8)
        axes.axhline(-0.75, color=GREY, linewidth=0.8)
        y = _draw_fork(axes, tree, columns, list(enumerate(solution.sequences)), 0, 0)
        _above(axes, 0, y, f"{short_number(solution.frequency_per_h)} an hour", INK)
        for row, sequence in enumerate(solution.sequences):
            missed = solution.outcomes[sequence.outcome].meets_target is False
            words = wrapped(sequence.outcome, 26, 1 + (not missed)) + "\nover its target" * missed
            axes.text(end + 0.1, row, words, va="center", size=8, color=RED if missed else INK)
            frequency = short_number(sequence.frequency_per_h)
            axes.text(end + _ENDS - 0.1, row, frequency, ha="right", va="center", size=8)
    return figure


def _draw_fork(
    axes: Axes,
    tree: EventTree,
    columns: list[str],
    rows: list[tuple[int, Sequence]],
    depth: int,
    left: int,
) -> float:
    """The sequences that share their first `depth` steps. Returns the height of their stem."""
    row, first = rows[0]
    if len(first.steps) == depth:
        _line(axes, [left, len(columns)], [row, row])
        return row
    fork = first.steps[depth].fork
    x, whole = columns.index(fork, 1), sum(each.probability for _, each in rows)
    heights = []
    for branch, group in groupby(rows, key=lambda each: each[1].steps[depth].branch):
        part = list(group)
        heights.append(y := _draw_fork(axes, tree, columns, part, depth + 1, x))
        share = short_number(sum(each.probability for _, each in part) / whole) if whole else "-"
        word = branch if isinstance(tree.forks[fork], Barrier) else ""
        _above(axes, x, y, f"{word} {share}".strip(), RED if word == "fails" else INK)
    middle = (heights[0] + heights[-1]) / 2
    _line(axes, [x, x], [heights[0], heights[-1]])
    _line(axes, [left, x], [middle, middle])
    return middle


def _line(axes: Axes, across: list[float], down: list[float]) -> None:
    axes.plot(across, down, color=INK, linestyle="-", linewidth=1)


def _above(axes: Axes, x: float, y: float, text: str, colour: str) -> None:
    axes.text(x + 0.05, y - 0.1, text, size=7.5, color=colour)


def _bars(tree: EventTree, solution: Solution) -> Figure:
    ranked = sorted(solution.outcomes.items(), key=lambda each: -each[1].frequency_per_h)
    shown = dict(ranked[:_MOST_BARS])
    values = [total.frequency_per_h for total in shown.values()]
    with drawing(8, 1.6 + 0.3 * len(shown), tree.name) as figure:
        axes = figure.add_subplot(xscale="log" if any(values) else "linear", xlabel="Per hour")
        colours = [RED if total.meets_target is False else BLUE for total in shown.values()]
        bars = axes.barh(range(len(shown)), values, color=colours)
        axes.bar_label(bars, list(map(short_number, values)), padding=3)
        axes.set_yticks(range(len(shown)), [wrapped(name, 36, 1) for name in shown])
        axes.set_title(f"{len(shown)} of {len(ranked)} outcomes; the tree is too large to draw")
        axes.margins(x=0.15)
        axes.invert_yaxis()
    return figure
