"""The dangerous rate against the years, beside what each renewal would take off it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from interlocking.analysis.ageing.projection import Forecast, Point
from interlocking.analysis.ageing.system import System
from interlocking.analysis.bands import LIMITS
from interlocking.analysis.figures import BLUE, GREEN, RED, drawing, mark_sil_limits, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw(system: System, forecast: Forecast) -> Figure:
    with drawing(10 if forecast.renewals else 7, 4.8, system.tree.name) as figure:
        if forecast.renewals:
            rates, renewals = figure.subplots(1, 2, width_ratios=[2.4, 1])
            _draw_renewals(renewals, forecast)
        else:
            rates = figure.add_subplot()
        _draw_rates(rates, system, forecast)
    return figure


def _draw_rates(axes: Axes, system: System, forecast: Forecast) -> None:
    axes.set(xlabel="Years in service", ylabel="Dangerous failures an hour", xlim=(0, system.years))
    axes.plot(*_columns(forecast.curve), color=BLUE, label="Nothing renewed")
    if forecast.renewed_curve:
        name = wrapped(forecast.renewals[0].component, 40, 1)
        label = f"With new {name} in year {forecast.renewal_year:.1f}"
        axes.plot(*_columns(forecast.renewed_curve), color=GREEN, label=label)
    if any(0 < point.rate_per_h < math.inf for point in forecast.curve):
        axes.set_yscale("log", nonpositive="mask")
    passed = [(year, LIMITS[sil]) for sil, year in forecast.leaves_sil.items()]
    if target := system.tree.target_per_h:
        axes.axhline(target, color=RED, linewidth=0.9, linestyle="-.", label="Target")
        passed.append((forecast.leaves_target, target))
    for year, limit in passed:
        if year:
            axes.plot(year, limit, "o", color=BLUE, markersize=4)
            place = year, limit
            axes.annotate(f"{year:.1f}", place, (-4, 4), textcoords="offset points", ha="right")
    mark_sil_limits(axes)
    axes.grid(axis="x")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3)


def _columns(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [point.year for point in points], [point.rate_per_h for point in points]


def _draw_renewals(axes: Axes, forecast: Forecast) -> None:
    rows = range(len(forecast.renewals))
    bars = axes.barh(rows, [100 * each.drop for each in forecast.renewals], 0.6, color=GREEN)
    axes.bar_label(bars, fmt="%.2g", padding=3)
    axes.set_yticks(rows, [wrapped(each.component, 18, 2) for each in forecast.renewals])
    axes.set(xlabel="Fall in the rate, %", title=f"If renewed in year {forecast.renewal_year:.1f}")
    axes.set_ylim(max(len(rows), 4) - 0.5, -0.5)
    axes.margins(x=0.15)
