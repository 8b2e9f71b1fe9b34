"""A station's diagram as a file of its own: on white, with a heading and a key."""

from __future__ import annotations

from html import escape

from interlocking.station.plan import Station
from interlocking.station.svg import drawn, samples
from interlocking.station.svg_space import text_width

_MARGIN, _HEADING, _KEY = 16, 44, 40  # the room at each side, above the diagram and below it
_HEADING_SIZE, _KEY_SIZE = 20, 12.5
_SAMPLE_WIDTH = 32


def svg_file(station: Station) -> str:
    (left, top, across, down), diagram = drawn(station)
    heading, code = escape(station.name), f"code {station.code}"
    key, key_width = _key(station)
    heading_width = 1.1 * text_width(f"{station.name} {code}", _HEADING_SIZE)
    width = max(across, key_width, heading_width) + 2 * _MARGIN
    height = _HEADING + down + _KEY
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="Arial, sans-serif">\n'
        f'<title>{heading}</title>\n<rect width="100%" height="100%" fill="#fff"/>\n'
        f'<text x="{_MARGIN}" y="30" font-size="{_HEADING_SIZE}" font-weight="bold">{heading}'
        f'<tspan dx="12" font-size="{_KEY_SIZE}" font-weight="normal">{code}</tspan></text>\n'
        f'<g transform="translate({_MARGIN - left:.0f},{_HEADING - top:.0f})">\n{diagram}</g>\n'
        f'<g transform="translate({_MARGIN},{height - _KEY / 2:.0f})" font-size="{_KEY_SIZE}">\n'
        f"{key}</g>\n</svg>\n"
    )


def _key(station: Station) -> tuple[str, float]:
    entries, x = [], 0.0
    for meaning, sample in samples(station).items():
        entries.append(
            f'<g transform="translate({x + _SAMPLE_WIDTH / 2:.0f})">{sample}'
            f'<text x="{_SAMPLE_WIDTH / 2 + 2:g}" dy=".35em">{meaning}</text></g>\n'
        )
        x += _SAMPLE_WIDTH + text_width(meaning, _KEY_SIZE) + 12
    return "".join(entries), x
