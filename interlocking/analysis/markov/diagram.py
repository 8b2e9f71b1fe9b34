"""A small chain's state diagram. The states stand on an ellipse."""

from __future__ import annotations

import cmath
import math
from typing import TYPE_CHECKING

from interlocking.analysis.figures import BLUE, GREY, power_of_ten, wrapped
from interlocking.analysis.markov.chain import Chain
from interlocking.analysis.markov.solver import Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_STATES, MAX_ARROWS = 8, 20

_BEND = 0.16  # of an arrow that has another coming back


def fits(chain: Chain) -> bool:
    return len(chain.states) <= MAX_STATES and len(_arrows(chain)) <= MAX_ARROWS


def draw_diagram(axes: Axes, chain: Chain, solution: Solution) -> None:
    from matplotlib.patches import FancyArrowPatch

    axes.set(xlim=(-1.95, 1.95), ylim=(-1.3, 1.3), aspect="equal")
    axes.set_axis_off()
    shares, when = solution.steady, "in the long run"
    if solution.absorbing and solution.times:  # the long run would be noughts
        shares = {state: row[-1] for state, row in solution.transient.items()}
        when = f"after {solution.times[-1]:,.10g} {'steps' if chain.discrete else 'hours'}"
    axes.set_title(f"States, each with its probability {when}", loc="center")
    places, boxes = {}, {}
    for number, state in enumerate(chain.states):
        turn = cmath.exp(1j * math.pi * (1 - 2 * number / len(chain.states)))
        place = places[state] = complex(1.5 * turn.real, turn.imag)
        edge = 2.2 if state in solution.absorbing else 1
        boxes[state] = axes.text(
            *_xy(place),
            f"{wrapped(state, 14, 2)}\n{_probability(shares[state])}",
            ha="center",
            va="center",
            bbox={"boxstyle": "round,pad=0.45", "fc": "#E8F2F8", "ec": BLUE, "lw": edge},
        ).get_bbox_patch()
    arrows = _arrows(chain)
    for (source, target), label in arrows.items():
        start, end = places[source], places[target]
        bend = _BEND if (target, source) in arrows else 0
        axes.add_artist(
            FancyArrowPatch(
                _xy(start),
                _xy(end),
                patchA=boxes[source],
                patchB=boxes[target],
                connectionstyle=f"arc3,rad={bend}",
                arrowstyle="-|>",
                mutation_scale=12,
                color=GREY,
                zorder=4,  # after the boxes, whose size is known only once they are drawn
            )
        )
        # Chords cross at their middles, so their labels stand short of that.
        apart = abs(chain.states.index(source) - chain.states.index(target))
        along = 0.5 if apart in (1, len(chain.states) - 1) else 0.36
        if bend and abs((end - start).imag) > abs((end - start).real):
            along = 0.4  # side by side, the labels of a pair would touch
        middle = start + (end - start) * (along - 2j * bend * along * (1 - along))
        ground = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none"}
        axes.text(
            *_xy(middle), wrapped(label, 16, 2), ha="center", va="center", bbox=ground, zorder=5
        )


def _arrows(chain: Chain) -> dict[tuple[str, str], str]:
    rates: dict[tuple[str, str], list[str]] = {}
    for source, target, rate in chain.transitions:
        if source != target:
            written = rate if isinstance(rate, str) else f"{rate:.3g}"
            rates.setdefault((source, target), []).append(written)
    return {pair: " + ".join(written) for pair, written in rates.items()}


def _probability(value: float) -> str:
    if 0 < value < 1e-3:
        return power_of_ten(value)
    return "≈ 1" if 0.999995 <= value < 1 else f"{value:.5g}"


def _xy(place: complex) -> tuple[float, float]:
    return place.real, place.imag
