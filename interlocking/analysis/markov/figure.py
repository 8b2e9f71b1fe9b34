"""A chain's figure: its states, their probabilities against time, and the sweep."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from interlocking.analysis.figures import COLOURS, drawing, wrapped
from interlocking.analysis.markov import diagram
from interlocking.analysis.markov.chain import MAX_TIME, Chain, numbers_of
from interlocking.analysis.markov.file import spans_decades
from interlocking.analysis.markov.solver import Solution, probabilities

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_POINTS = 120


def draw(chain: Chain, solution: Solution) -> Figure:
    """A large chain has no diagram, and shows its groups, or else its likeliest states."""
    plots = ["time", "sweep"] if solution.sweep else ["time"]
    small = diagram.fits(chain)
    with drawing(9, 8.2 if small else 4.6, chain.name) as figure:
        rows = [["states"] * len(plots), plots] if small else [plots]
        axes = figure.subplot_mosaic(rows, height_ratios=[1.15, 1] if small else None)  # type: ignore[arg-type]
        if small:
            diagram.draw_diagram(axes["states"], chain, solution)
        _draw_transient(axes["time"], chain)
        if solution.sweep:
            _draw_sweep(axes["sweep"], chain, solution)
    return figure


def _draw_transient(axes: Axes, chain: Chain) -> None:
    times = _times(chain)
    curves = probabilities(chain, times)
    if len(curves) > len(COLOURS) and chain.groups:
        curves = {
            name: np.sum([curves[state] for state in set(states)], axis=0).tolist()
            for name, states in chain.groups.items()
        }
    axes.set(xscale="log", xlabel="Steps" if chain.discrete else "Time, hours")
    axes.set(ylabel="Probability", title="From the start")
    _plot(axes, times, curves)


def _times(chain: Chain) -> list[float]:
    """From before the fastest transition to after the slowest, or to the last time asked for."""
    flow = numbers_of(chain).flow
    rates = flow[flow > 0] if flow.any() else np.ones(1)
    last = min(max(chain.times, default=0) or 10 / rates.min(), MAX_TIME)
    if chain.discrete:
        return sorted(set(np.geomspace(1, max(last, 10), _POINTS).round().tolist()))
    return list(np.geomspace(min(0.1 / rates.max(), last / 100), last, _POINTS).tolist())


def _draw_sweep(axes: Axes, chain: Chain, solution: Solution) -> None:
    assert chain.sweep
    values, solutions = zip(*sorted(solution.sweep, key=lambda point: point[0]), strict=True)
    if spans_decades(values[0], values[-1]):
        axes.set_xscale("log")
    axes.set(xlabel=wrapped(chain.sweep.parameter, 40, 1), title="As one parameter varies")
    unit = "steps" if chain.discrete else "hours"
    if len(solution.absorbing) == 1 and math.isfinite(solution.mean_time_to_absorption):
        axes.set_ylabel(f"Mean time to absorption, {unit}")
        curves = {solution.absorbing[0]: [one.mean_time_to_absorption for one in solutions]}
    else:
        axes.set_ylabel("Probability in the long run")
        curves = {
            name: [one.groups[name].steady for one in solutions] for name in chain.groups
        } or {name: [one.steady[name] for one in solutions] for name in chain.states}
    _plot(axes, values, curves, marker="o")


def _plot(
    axes: Axes, across: Sequence[float], curves: Mapping[str, Sequence[float]], marker: str = ""
) -> None:
    highest = sorted(curves, key=lambda name: -max(curves[name]))[: len(COLOURS)]
    names = [name for name in curves if name in highest]
    peaks = [peak for name in names if 0 < (peak := max(curves[name])) < math.inf]
    positive = [value for name in names for value in curves[name] if 0 < value < math.inf]
    lines = [axes.plot(across, curves[name], marker=marker, markersize=3)[0] for name in names]
    if positive and max(positive) > 50 * min(positive):
        axes.set_yscale("log", nonpositive="mask")
        # A state that dies out would squeeze all the others into the top of the plot.
        axes.set_ylim(max(min(positive), min(peaks) * 1e-8, 1e-300) / 3, max(peaks) * 3)
    axes.grid()
    axes.legend(
        lines,
        [wrapped(name, 18, 2) for name in names],
        title=f"{len(names)} highest of {len(curves)}" if len(names) < len(curves) else None,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.2),
        ncols=3,
    )
