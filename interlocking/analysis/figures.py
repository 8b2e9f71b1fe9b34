"""One style for every figure, and its saving. matplotlib is imported only when one is drawn."""

from __future__ import annotations

import io
import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from interlocking.analysis.bands import LIMITS
from interlocking.errors import InputError, Problem
from interlocking.textfile import write_bytes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which the colour-blind tell apart. Dashes do the same in print.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY, YELLOW = (
    *("#0072B2", "#D55E00", "#009E73", "#E69F00"),
    *("#CC79A7", "#56B4E9", "#F0E442"),
)
INK, GREY, PALE = "#1A1A1A", "#666666", "#E6E6E6"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK)
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (1, 3)))

_UNDATED: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "png": {},
    "pdf": {"CreationDate": None},
}
_MAX_PIXELS = 8000
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a $ in a name is a dollar sign
    "font.family": "sans-serif",
    "font.size": 9,
    "text.color": INK,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "figure.titlesize": 11,
    "figure.titleweight": "bold",
    "grid.color": PALE,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "interlocking",
    "pdf.fonttype": 42,
}


@contextmanager
def drawing(width: float = 8, height: float = 4.5, title: str = "") -> Iterator[Figure]:
    """A figure of that size in inches. Draw on it inside the block, where the style holds."""
    from matplotlib.figure import Figure

    with _styled():
        figure = Figure(figsize=(width, height), layout="constrained")
        if title:
            figure.suptitle(wrapped(title, int(width * 9), 2))
        yield figure


def wrapped(text: str, width: int, lines: int = 3) -> str:
    """A name in at most so many lines of so many characters."""
    parts = textwrap.wrap(text, width)
    if len(parts) > lines:
        parts[lines - 1 :] = [" ".join(parts[lines - 1 :])[: width - 1] + "…"]
    return "\n".join(parts)


def power_of_ten(value: float) -> str:
    """Such as 10⁻⁸ or 2.5×10⁻⁸."""
    if not value or not math.isfinite(value):
        return f"{value:g}"
    digits, exponent = f"{value:.2e}".split("e")
    digits, power = digits.rstrip("0").rstrip("."), f"10{str(int(exponent)).translate(_RAISED)}"
    return power if digits == "1" else f"{digits}×{power}"


def short_number(value: float) -> str:
    if 0.9999 < value < 1 - 1e-12:  # it must not pass for a certainty
        return f"1 − {power_of_ten(1 - value)}"
    return power_of_ten(value) if value < 1e-3 else f"{value:.4g}"


def mark_sil_limits(axes: Axes) -> None:
    """Rules the limit of each level that lies within the y axis, a rate per hour."""
    low, high = axes.get_ylim()
    for level, limit in LIMITS.items():
        if low <= limit <= high:
            axes.axhline(limit, color=GREY, linewidth=0.7, linestyle=":")
            place = axes.get_yaxis_transform()
            axes.text(1.01, limit, f"SIL {level} limit", transform=place, va="center", color=GREY)


def kind_of(path: Path) -> str:
    if (kind := path.suffix[1:].casefold()) not in _UNDATED:
        cause = "a figure cannot be saved with this ending"
        raise InputError(Problem(cause, "End the name with .svg, .png or .pdf.", str(path)))
    return kind


def save(figure: Figure, path: Path) -> None:
    """As SVG, PNG or PDF, by the ending."""
    write_bytes(path, _rendered(figure, kind_of(path)))


def svg_text(figure: Figure) -> str:
    """An <svg> element, to be put in a page."""
    text = _rendered(figure, "svg").decode()
    return text[text.index("<svg") :]


@contextmanager
def _styled() -> Iterator[None]:
    from matplotlib import rcsetup, style

    lines = rcsetup.cycler(color=COLOURS, linestyle=DASHES)
    with style.context(["default", _STYLE | {"axes.prop_cycle": lines}]), warnings.catch_warnings():
        # In an SVG the viewer's own fonts supply the letter.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def _rendered(figure: Figure, kind: str) -> bytes:
    out = io.BytesIO()
    with _styled():
        _spell_powers(figure)
        dpi = min(150, _MAX_PIXELS / max(figure.get_size_inches()))
        figure.savefig(out, format=kind, dpi=dpi, metadata=_UNDATED[kind])
    return out.getvalue()


def _spell_powers(figure: Figure) -> None:
    """A logarithmic axis labels itself in TeX, which the style does not read."""
    from matplotlib.ticker import LogFormatterMathtext

    class Powers(LogFormatterMathtext):
        def __call__(self, x: float, pos: int | None = None) -> str:
            return super().__call__(x, pos) and power_of_ten(x)

    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), LogFormatterMathtext):
            axis.set_major_formatter(Powers())
        if isinstance(axis.get_minor_formatter(), LogFormatterMathtext):
            axis.set_minor_formatter(Powers())
