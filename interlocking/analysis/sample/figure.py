"""Each station's defect rate against the bounds, and the confidence that test cycles add."""

from __future__ import annotations

from typing import TYPE_CHECKING

from interlocking.analysis.figures import BLUE, GREEN, INK, RED, SKY, drawing, wrapped
from interlocking.analysis.sample.estimate import Estimate, Student

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_SHOWN = 25


def draw(result: Estimate) -> Figure:
    height = 2.8 + 0.3 * min(len(result.observations), _MOST_SHOWN)
    with drawing(9 if result.student else 6, height, "Confidence in the batch") as figure:
        _rates(figure.add_subplot(1, 2 if result.student else 1, 1), result)
        if result.student:
            _cycles(figure.add_subplot(1, 2, 2), result.student)
        figure.legend(loc="outside lower center", ncols=3 if result.student else 1)
    return figure


def _rates(axes: Axes, result: Estimate) -> None:
    points, title = list(result.observations), "Defects found"
    if len(points) > _MOST_SHOWN:
        title += f": the worst {_MOST_SHOWN} of {len(points):,}"
        points = sorted(points, key=lambda point: -point.percent)[:_MOST_SHOWN]
    axes.barh(range(len(points)), [point.percent for point in points], 0.6, color=SKY)
    names = [f"{wrapped(point.station, 24, 1)} (m = {point.weight:g})" for point in points]
    axes.set_yticks(range(len(points)), names)
    axes.invert_yaxis()
    lines = [(result.mean_percent, "Weighted mean", INK, "-")]
    if result.student:
        lines.append((result.student.max_percent, "Greatest rate expected", RED, "--"))
    if exact := result.binomial:
        lines.append((exact.upper_percent, f"Binomial {100 * exact.level:g} % bound", GREEN, "-."))
    for percent, name, colour, dashes in lines:
        axes.axvline(percent, color=colour, linestyle=dashes, label=f"{name}, {percent:.3g} %")
    axes.set(title=title, xlabel="Defect rate, %")
    axes.set_xlim(left=0)
    axes.grid(axis="x")


def _cycles(axes: Axes, student: Student) -> None:
    count = len(student.after_cycles)
    marker = "o" if count <= 30 else ""
    axes.plot(range(1, count + 1), student.after_cycles, color=BLUE, marker=marker)
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.ticklabel_format(axis="y", useOffset=False)
    title = f"t = {student.t:g}, {student.variance} variance"
    axes.set(title=title, xlabel="Test cycles", ylabel="Confidence, 1 − (1 − P)ⁿ")
    axes.grid()
