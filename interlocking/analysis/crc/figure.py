"""A CRC's figure: the residual against the bit error rate, and what is missed of each weight."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from interlocking.analysis.crc.code import Code
from interlocking.analysis.crc.trial import Estimate
from interlocking.analysis.figures import BLUE, GREY, INK, RED, drawing, power_of_ten

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_WEIGHTS_SHOWN = 48


def draw(code: Code, ber: float | None = None, estimate: Estimate | None = None) -> Figure:
    """`ber` is marked on the curve, with the Monte Carlo `estimate` for it."""
    with drawing(9.5, 4.4, f"CRC-{code.degree} {code.poly:#x} over {code.bits:,} bits") as figure:
        left, right = figure.subplots(1, 2)
        _draw_residual(left, code, ber, estimate)
        _draw_weights(right, code)
    return figure


def _draw_residual(axes: Axes, code: Code, ber: float | None, estimate: Estimate | None) -> None:
    first = max(min(1e-5, ber or 1), 1e-15)
    rates = np.geomspace(first, max(0.5, ber or 0), 100).tolist()
    residuals = np.array([code.residual(rate) for rate in rates])
    axes.set_xscale("log")
    axes.set_yscale("log", nonpositive="mask")
    axes.plot(rates, residuals, label="One telegram")
    axes.plot(rates, residuals**2, label="Both of two independent telegrams")
    if ber and ber >= first and (residual := code.residual(ber)):
        label = f"{power_of_ten(residual)} at {ber:g}"
        axes.plot([ber], [residual], "o", color=INK, markersize=4, label=label)
        if estimate and estimate.missed:
            spread = [[estimate.value - estimate.low], [estimate.high - estimate.value]]
            label = "Monte Carlo, 95 % bounds"
            axes.errorbar(ber, estimate.value, spread, fmt="x", color=RED, capsize=4, label=label)
    axes.set(xlabel="Bit error rate", ylabel="Probability of an undetected error")
    axes.set_title("Residual error probability")
    axes.grid()
    axes.legend(loc="lower right")


def _draw_weights(axes: Axes, code: Code) -> None:
    weights = range(1, min(code.bits, _WEIGHTS_SHOWN) + 1)
    axes.bar(weights, [100 * code.share(weight) for weight in weights], color=BLUE)
    label = f"A random word: 1 in {2**code.degree:,}"
    axes.axhline(100 / 2**code.degree, color=GREY, linestyle="--", linewidth=1, label=label)
    axes.set(xlabel="Wrong bits in the telegram", ylabel="Patterns that pass, %")
    axes.set_title(f"Undetected errors: distance {code.distance}")
    axes.locator_params(axis="x", integer=True)
    axes.margins(y=0.18)
    axes.legend(loc="upper left")
