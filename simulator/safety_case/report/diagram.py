"""The Markov chain as a drawing. Its five states always stand in the same places."""

from __future__ import annotations

import re
from collections.abc import Sequence

from simulator.safety_case.states import DANGEROUS, FAILED, LATENT, STOPPED, WORKING, Step
from simulator.safety_case.words import small

_HALF_WIDTH, _HALF_HEIGHT = 70, 17
_PLACES = {
    WORKING: (80, 190),
    STOPPED: (80, 30),
    FAILED: (400, 30),
    LATENT: (400, 330),
    DANGEROUS: (720, 190),
}
# Each arrow's path, and where its label stands.
_ARROWS = {
    (WORKING, STOPPED): ("M60,173V47", 54, 105, "end"),
    (STOPPED, WORKING): ("M85,47V173", 91, 85, "start"),
    (WORKING, FAILED): ("M135,173L370,47", 290, 107, "start"),
    (FAILED, STOPPED): ("M330,30H150", 240, 7, "middle"),
    (WORKING, DANGEROUS): ("M150,183H650", 420, 160, "middle"),
    (DANGEROUS, WORKING): ("M650,197H150", 420, 212, "middle"),
    (FAILED, DANGEROUS): ("M450,47L690,173", 590, 92, "start"),
    (WORKING, LATENT): ("M135,207L370,313", 300, 250, "start"),
    (LATENT, WORKING): ("M330,330L70,207", 180, 286, "end"),
    (LATENT, DANGEROUS): ("M450,313L690,207", 590, 272, "start"),
}
_INDEX = re.compile(r"_([A-Za-z]+)")
_HEAD = (
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" '
    'orient="auto"><path d="M0,0L8,4L0,8z" fill="#59616b"/></marker>'
)


def state_diagram(steps: Sequence[Step]) -> str:
    drawn, states = [_HEAD], dict.fromkeys(step.source for step in steps)
    for step in steps:
        path, x, y, anchor = _ARROWS[step.source, step.target]
        symbols = _INDEX.sub(r'<tspan baseline-shift="-3" font-size="9">\1</tspan>', step.formula)
        drawn.append(
            f'<path d="{path}" stroke="#59616b" marker-end="url(#arrow)"/>'
            f'<g text-anchor="{anchor}"><text x="{x}" y="{y}" font-style="italic">{symbols}</text>'
            f'<text x="{x}" y="{y + 17}" fill="#555">{small(step.rate).text}</text></g>'
        )
    for state in states:
        x, y = _PLACES[state]
        fill, edge = ("#fdeceb", "#b3261e") if state == DANGEROUS else ("#eaf3f9", "#1d4f94")
        drawn.append(
            f'<rect x="{x - _HALF_WIDTH}" y="{y - _HALF_HEIGHT}" width="{2 * _HALF_WIDTH}" '
            f'height="{2 * _HALF_HEIGHT}" rx="8" fill="{fill}" stroke="{edge}"/>'
            f'<text x="{x}" y="{y + 4}" text-anchor="middle">{state}</text>'
        )
    height = 360 if LATENT in states else 245
    return (
        f'<svg class="states" viewBox="-10 -5 810 {height}" font-size="12.5" role="img" '
        f'aria-label="The states of the Markov chain">{"".join(drawn)}</svg>'
    )
