"""Block graphs, in columns by their distance from the first blocks, and their indices compared."""

from __future__ import annotations

import math
from statistics import fmean
from typing import TYPE_CHECKING, Any

from interlocking.analysis.figures import BLUE, GREY, INK, drawing, wrapped
from interlocking.analysis.structure.measures import Structure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Inches. A block is drawn in a cell of one unit each way.
_CELL_WIDTH, _CELL_HEIGHT = 1.25, 0.62
_HALF_WIDTH, _HALF_HEIGHT = 0.34, 0.3
_PLAIN: dict[str, Any] = {"facecolor": "white", "edgecolor": INK, "linewidth": 0.8}
_SINGLE_POINT: dict[str, Any] = {"facecolor": "#F5C48F"}
_MOST_LOADED: dict[str, Any] = {"linewidth": 2.6}

_Spot = tuple[float, float]


def draw(*results: Structure) -> Figure:
    """One graph, or several with their indices side by side."""
    from matplotlib.patches import Patch

    layouts = [_columns(result) for result in results]
    wide = max(3 if len(results) > 2 else 4, *(len(columns) for columns in layouts))
    across = min(len(results), 3 if wide == 3 and len(results) != 4 else 2)
    heights = [
        0.5 + _CELL_HEIGHT * max(len(c) for columns in layouts[at : at + across] for c in columns)
        for at in range(0, len(layouts), across)
    ]
    bars = 1.0 + 0.32 * len(results) if len(results) > 1 else 0
    with drawing(across * (wide * _CELL_WIDTH + 0.3), sum(heights) + bars + 0.5) as figure:
        parts: Any = figure.subfigures(2, height_ratios=[sum(heights), bars]) if bars else [figure]
        grid = parts[0].add_gridspec(len(heights), across, height_ratios=heights)
        for at, (result, columns) in enumerate(zip(results, layouts, strict=True)):
            axes = parts[0].add_subplot(grid[divmod(at, across)])
            half = (heights[at // across] - 0.5) / _CELL_HEIGHT / 2
            axes.set(xlim=(-0.5, wide - 0.3), ylim=(half, -half))
            axes.set_title(wrapped(result.name, wide * 14, 1), fontweight="bold")
            _graph(axes, result, columns)
        keys = [
            Patch(**_PLAIN | _SINGLE_POINT, label="Single point of failure"),
            Patch(**_PLAIN | _MOST_LOADED, label="Most loaded"),
        ]
        parts[0].legend(handles=keys, loc="outside lower center", ncols=2)
        if bars:
            _indices(parts[1], results)
    return figure


def _columns(result: Structure) -> list[list[str]]:
    """A block stands level with its neighbours in the column before, so that few lines cross."""
    import networkx as nx

    order = {block.name: at for at, block in enumerate(result.blocks)}
    graph: Any = nx.Graph(result.arcs)
    columns: list[list[str]] = []
    first = [name for name in order if all(order[other] > order[name] for other in graph[name])]
    for layer in nx.bfs_layers(graph, first):
        before = {name: at for at, name in enumerate(columns[-1] if columns else ())}
        level = {n: fmean([before[o] for o in graph[n] if o in before] or [0]) for n in layer}
        columns.append([name for *_, name in sorted((level[n], order[n], n) for n in layer)])
    return columns


def _graph(axes: Axes, result: Structure, columns: list[list[str]]) -> None:
    from matplotlib.patches import Rectangle

    axes.set_axis_off()
    spots = {
        name: (float(x), y - (len(column) - 1) / 2)
        for x, column in enumerate(columns)
        for y, name in enumerate(column)
    }
    arcs = set(result.arcs)
    for one, other in result.arcs:
        if not (both := (other, one) in arcs) or one < other:
            _join(axes, spots[one], spots[other], "-" if both else "-|>")
    for name, (x, y) in spots.items():
        look = _PLAIN | (_SINGLE_POINT if name in result.single_points else {})
        look |= _MOST_LOADED if name in result.most_loaded else {}
        corner = (x - _HALF_WIDTH, y - _HALF_HEIGHT)
        axes.add_patch(Rectangle(corner, 2 * _HALF_WIDTH, 2 * _HALF_HEIGHT, zorder=2, **look))
        text = wrapped(name, 11, 2)
        size = 8
        if "…" in text or text.replace("\n", " ") != name:
            text, size = wrapped(name, 15, 3), 6
        axes.text(x, y, text, ha="center", va="center", fontsize=size, linespacing=1)


def _join(axes: Axes, start: _Spot, end: _Spot, head: str) -> None:
    from matplotlib.patches import FancyArrowPatch
    from matplotlib.path import Path

    (x, y), (to_x, to_y) = start, end
    if x != to_x:
        side = math.copysign(_HALF_WIDTH, to_x - x)
        path = Path([(x + side, y), (to_x - side, to_y)])
    elif abs(to_y - y) == 1:
        side = math.copysign(_HALF_HEIGHT, to_y - y)
        path = Path([(x, y + side), (x, to_y - side)])
    else:  # round the blocks between them
        edge = x + _HALF_WIDTH
        bend = (edge + 0.4, (y + to_y) / 2)
        path = Path([(edge, y), bend, (edge, to_y)], [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    axes.add_artist(FancyArrowPatch(path=path, arrowstyle=head, mutation_scale=9, color=GREY))


def _indices(part: Any, results: tuple[Structure, ...]) -> None:
    panels: dict[str, list[float]] = {
        "Redundancy": [result.redundancy for result in results],
        "Compactness": [result.compactness for result in results],
        "Centralisation": [result.centralisation for result in results],
        "Single points": [len(result.single_points) for result in results],
    }
    if all(result.worst_loss is not None for result in results):
        panels["Worst loss, % of sinks"] = [100 * (result.worst_loss or 0) for result in results]
    row = part.subplots(1, len(panels), sharey=True)
    for axes, (name, values) in zip(row, panels.items(), strict=True):
        bars = axes.barh(range(len(values)), values, 0.6, color=BLUE)
        axes.bar_label(bars, fmt="%.3g", padding=2, fontsize=8)
        axes.set(xlabel=name, xlim=(0, 1.45 * max(values) or 1))
        axes.locator_params(axis="x", nbins=3)
    row[0].set_yticks(range(len(results)), [wrapped(result.name, 32, 1) for result in results])
    row[0].invert_yaxis()
