"""A design's figure: where its undetected failures come from, and each architecture's rate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from interlocking.analysis import figures
from interlocking.analysis.bands import LIMITS, sil_name
from interlocking.analysis.shares import percent
from interlocking.analysis.sil.assessment import Assessment

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_BARS = 12
_FIT = 1e9
_KINDS = (
    ("undetected", "Dangerous, undetected", figures.RED, ""),
    ("detected", "Dangerous, detected", figures.SKY, "////"),
    ("safe", "Safe", figures.PALE, ""),
)


def draw(chosen: Assessment, others: Sequence[Assessment], title: str = "") -> Figure:
    """`others` are those of `compare`."""
    bars = max(3, min(len(chosen.components), _MAX_BARS))
    with figures.drawing(8.5, 4.9 + 0.3 * bars, title) as figure:
        upper, lower = figure.subplots(2, height_ratios=[0.3 * bars + 0.3, 2.8])
        _draw_components(upper, chosen)
        _draw_architectures(lower, chosen, others)
    return figure


def _draw_components(axes: Axes, chosen: Assessment) -> None:
    shares = sorted(chosen.components, key=lambda share: -share.undetected)[:_MAX_BARS]
    rows, ends = range(len(shares)), [0.0] * len(shares)
    for key, label, colour, hatch in _KINDS:
        widths = [getattr(share, key) * _FIT for share in shares]
        bars = axes.barh(
            rows, widths, 0.65, ends, label=label, color=colour, hatch=hatch, ec="white", lw=0
        )
        ends = [end + width for end, width in zip(ends, widths, strict=True)]
    axes.bar_label(
        bars, ["" if s.sff is None else f"SFF {percent(s.sff)}" for s in shares], padding=4
    )
    axes.set_yticks(rows, [figures.wrapped(share.name, 24, 2) for share in shares])
    axes.set(xlim=(0, 1.22 * max(ends) or 1), xlabel="Failures in 10⁹ hours (FIT)")
    axes.set_ylim(max(len(shares), 2) - 0.5, -0.5)
    left_out = len(chosen.components) - len(shares)
    more = f"; {left_out} more components are not shown" if left_out else ""
    axes.set_title(f"One channel, type {chosen.type}: SFF {percent(chosen.sff)}{more}", pad=22)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0, borderpad=0.2)


def _draw_architectures(axes: Axes, chosen: Assessment, others: Sequence[Assessment]) -> None:
    rates = [one.rate for one in others if one.rate]
    low, high = min([*rates, LIMITS[4]]) / 10, max([*rates, LIMITS[2]]) * 20
    axes.set(yscale="log", ylim=(low, high), xlim=(-0.5, len(others) - 0.5))
    labels = []
    for place, one in enumerate(others):
        own = one.architecture == chosen.architecture
        height = max(one.rate, low)
        axes.bar(place, height - low, 0.5, low, color=figures.BLUE if own else figures.PALE)
        axes.annotate(
            figures.power_of_ten(one.rate),
            (place, height),
            (0, 3),
            textcoords="offset points",
            ha="center",
            bbox={"fc": "white", "ec": "none", "pad": 0.5},
        )
        held = "\nheld by its SFF" if one.architectural_sil < one.rate_sil else ""
        labels.append(f"{one.architecture}\nIEC: {one.standard}\n{sil_name(one.sil)}{held}")
    axes.set_xticks(range(len(others)), labels)
    for label, one in zip(axes.get_xticklabels(), others, strict=True):
        label.set_fontweight("bold" if one.architecture == chosen.architecture else "normal")
    axes.set(ylabel="Dangerous failures per hour", title="This channel in each architecture")
    figures.mark_sil_limits(axes)
