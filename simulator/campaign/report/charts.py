"""The page's charts, as inline SVG. Each stands beside a table of the same numbers."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from itertools import pairwise

from simulator.campaign.report.parts import MARKS
from simulator.campaign.summary import Share, Tally, outcomes_with
from simulator.campaign.trial import Outcome

# Upper limits, from one cycle to three rounds of the slowest self-test.
TIME_BINS_S = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 60)

_WIDTH = 250
_LEAST_PART = 3  # so that one fault in thousands can be seen
_BLUE = MARKS[Outcome.PROTECTIVE].colour
# The two outcomes that matter are hatched, for a grey printer.
_HATCHES = {Outcome.LATENT: "M0,0V5", Outcome.DANGEROUS: "M0,0V5M0,0H5"}

PATTERNS = '<svg width="0" height="0" class="patterns" aria-hidden="true">{}</svg>\n'.format(
    "".join(
        f'<pattern id="fill-{outcome}" width="5" height="5" patternUnits="userSpaceOnUse" '
        f'patternTransform="rotate(45)"><rect width="5" height="5" fill="{MARKS[outcome].colour}"/>'
        f'<path d="{hatch}" stroke="#000" stroke-opacity=".4" stroke-width="2"/></pattern>'
        for outcome, hatch in _HATCHES.items()
    )
)


def outcome_bar(tally: Tally) -> str:
    present = [outcome for outcome in outcomes_with(standby=True) if tally.outcomes[outcome]]
    spare, left, parts = _WIDTH - _LEAST_PART * len(present), 0.0, []
    for outcome in present:
        share = Share(tally.outcomes[outcome], tally.injected)
        width = _LEAST_PART + spare * share.part / share.whole
        fill = f"url(#fill-{outcome})" if outcome in _HATCHES else MARKS[outcome].colour
        parts.append(
            f'<rect x="{left:.1f}" width="{width - 0.7:.1f}" height="14" fill="{fill}">'
            f"<title>{outcome}: {share}</title></rect>"
        )
        left += width
    return _svg(_WIDTH, 14, "".join(parts), "Shares of the outcomes")


def interval_axis(low: float) -> str:
    labels = (
        f'<text x="{_x(tick, low):.1f}" y="11">{round(100 * tick, 1):g} %</text>'
        for tick in _ticks(low)
    )
    return _svg(_WIDTH, 14, "".join(labels), "Scale")


def interval(share: Share, low: float) -> str:
    """The value and its bounds, on a scale from `low` to 1."""
    if share.value is None or not (bounds := share.bounds):
        return ""
    grid = "".join(f"M{_x(tick, low):.1f},0V18" for tick in _ticks(low))
    left, right = (f"{_x(bound, low):.1f}" for bound in bounds)
    drawn = (
        f'<path d="{grid}" stroke="#d5d9df"/>'
        f'<path d="M{left},4V14M{left},9H{right}M{right},4V14" stroke="#222" stroke-width="1.4"/>'
        f'<circle cx="{_x(share.value, low):.1f}" cy="9" r="3.5" fill="{_BLUE}"/>'
    )
    return _svg(_WIDTH, 18, drawn, share.range)


def _ticks(low: float) -> list[float]:
    return [low + (1 - low) * step / 5 for step in range(6)]


def _x(share: float, low: float) -> float:
    return 18 + (_WIDTH - 36) * (share - low) / (1 - low)


def binned(detected_s: Counter[float]) -> list[int]:
    counts = [0] * (len(TIME_BINS_S) + 1)
    for seconds, count in detected_s.items():
        counts[bisect_left(TIME_BINS_S, round(seconds, 3))] += count
    return counts


def histogram(detected_s: Counter[float], *, small: bool = False) -> str:
    counts = binned(detected_s)
    pitch, tall = (12, 20) if small else (88, 130)
    base, parts = tall + (0 if small else 18), []
    spans = (f"{low:g}–{high:g} s" for low, high in pairwise(TIME_BINS_S))
    names = (f"≤ {TIME_BINS_S[0]} s", *spans, f"&gt; {TIME_BINS_S[-1]} s")
    for place, (name, count) in enumerate(zip(names, counts, strict=True)):
        height = max(tall * count / max(counts), 1.5) if count else 0
        parts.append(
            f'<rect x="{(place + 0.08) * pitch:.1f}" y="{base - height:.1f}" '
            f'width="{0.84 * pitch:.1f}" height="{height:.1f}" fill="{_BLUE}">'
            f"<title>{name}: {count:,}</title></rect>"
        )
        if not small:
            middle = (place + 0.5) * pitch
            parts.append(f'<text x="{middle:g}" y="{base - height - 5:.1f}">{count:,}</text>')
            parts.append(f'<text x="{middle:g}" y="{base + 16}">{name}</text>')
    width = pitch * len(counts)
    parts.append(f'<path d="M0,{base + 0.5}H{width}" stroke="#8a929c"/>')
    said = "; ".join(f"{name}: {count}" for name, count in zip(names, counts, strict=True) if count)
    return _svg(width, base + (1 if small else 22), "".join(parts), said)


def _svg(width: int, height: int, content: str, label: str) -> str:
    return (
        f'<svg class="chart" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'role="img" aria-label="{label}">{content}</svg>'
    )
