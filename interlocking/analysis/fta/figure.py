"""A fault tree drawn with the usual symbols."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any

from interlocking.analysis.figures import (
    BLUE,
    GREY,
    INK,
    drawing,
    short_number,
    svg_text,
    wrapped,
)
from interlocking.analysis.fta.checks import check
from interlocking.analysis.fta.layout import GAP, HEIGHT, INDENT, SYMBOL, WIDTH, Box, lay_out
from interlocking.analysis.fta.limits import LimitReached, Limits
from interlocking.analysis.fta.solver import joint_probabilities
from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DRAWING_LIMITS = Limits(time_s=30)

_MARGIN, _TITLE, _NOTE = 0.2, 0.4, 0.16
_LEAST_WIDTH = 5.0
_GATE_FILL, _SYMBOL_FILL = "#EAF3F9", "#FFFFFF"
_LINE = 0.8

# Outlines in a square from -1 to 1, with y down. Four numbers are a curve and its control point.
_Outline = tuple[tuple[float, ...], ...]
_AND: _Outline = ((-1, 1), (-1, 0), (-1, -1, 0, -1), (1, -1, 1, 0), (1, 1), (-1, 1))
_OR: _Outline = ((-1, 1), (-1, -0.5, 0, -1), (1, -0.5, 1, 1), (0, 0.3, -1, 1))
_TRIANGLE: _Outline = ((0, -1), (1, 0.8), (-1, 0.8), (0, -1))
_HOUSE: _Outline = ((0, -1), (0.9, -0.2), (0.9, 1), (-0.9, 1), (-0.9, -0.2), (0, -1))
_HEXAGON: _Outline = ((0, -1), (1, -0.5), (1, 0.5), (0, 1), (-1, 0.5), (-1, -0.5), (0, -1))
_OUTLINES = {"and": _AND, "nand": _AND, "inhibit": _HEXAGON, "not": _TRIANGLE}


def to_svg(tree: FaultTree) -> str:
    """An <svg> element, to be put in a page."""
    return svg_text(draw(tree, narrow=True))


def draw(tree: FaultTree, *, limits: Limits = DRAWING_LIMITS, narrow: bool = False) -> Figure:
    """Each box has its exact probability. A large tree is drawn from the top as far as fits."""
    check(tree)
    top, width, height = lay_out(tree, narrow=narrow)
    boxes = list(top.walk())
    chances = _chances(tree, boxes, limits)
    takers = Counter(
        name
        for gate in tree.bottom_up()
        if gate in tree.gates
        for name in set(tree.gates[gate].inputs)
    )
    notes = _notes(tree, boxes, chances, takers)
    whole = max(width, _LEAST_WIDTH) + 2 * _MARGIN
    above, under = _TITLE if tree.name else _MARGIN, _MARGIN + _NOTE * len(notes)
    with drawing(whole, above + height + under) as figure:
        figure.set_layout_engine("none")
        axes = figure.add_axes((0, 0, 1, 1))
        left = (width - whole) / 2
        axes.set(xlim=(left, left + whole), ylim=(height + under, -above))
        axes.set_axis_off()
        title = wrapped(tree.name, int(whole * 9), 1)
        axes.text(left + _MARGIN, -above / 2, title, size=11, weight="bold", va="center")
        for row, note in enumerate(notes, 1):
            axes.text(left + _MARGIN, height + 0.08 + row * _NOTE, note, size=7, color=GREY)
        pen = _Pen(axes)
        for box in boxes:
            _draw_box(pen, tree, box, chances.get(box.name), shared=takers[box.name] > 1)
            _draw_symbol(pen, tree, box)
            _draw_links(pen, box)
        pen.finish()
    return figure


def _chances(tree: FaultTree, boxes: list[Box], limits: Limits) -> dict[str, float]:
    chances = {
        box.name: event.probability_at(tree.mission_time_h)
        for box in boxes
        if isinstance(event := tree.events.get(box.name), Event)
    }
    gates = list({box.name: None for box in boxes if box.name in tree.gates})
    try:
        found = joint_probabilities(tree, [[(gate, True)] for gate in gates], limits)
    except LimitReached:
        return chances  # a note says so
    return chances | dict(zip(gates, found, strict=True))


def _notes(
    tree: FaultTree, boxes: list[Box], chances: dict[str, float], takers: Counter[str]
) -> list[str]:
    gates = [box for box in boxes if box.name in tree.gates]
    notes = {
        "× n: so many independent copies. The probability is that of one.": any(
            box.copies > 1 for box in boxes
        ),
        "A blue frame: several gates share it.": any(takers[box.name] > 1 for box in boxes),
        "A triangle beside a box: a gate that is drawn elsewhere, or left out for room.": any(
            not box.below for box in gates
        ),
        "The gates' probabilities are left out: they went past the limits.": any(
            box.name not in chances for box in gates
        ),
    }
    return [note for note, needed in notes.items() if needed]


def _draw_box(pen: _Pen, tree: FaultTree, box: Box, chance: float | None, *, shared: bool) -> None:
    middle = box.x + WIDTH / 2
    if box.more:
        pen.frame(box.x, box.y, "white", GREY)
        pen.text(middle, box.y + HEIGHT / 2, f"and {box.more:,} more", color=GREY)
        return
    part = tree.gates.get(box.name) or tree.events[box.name]
    fill, edge = _GATE_FILL if isinstance(part, Gate) else "white", BLUE if shared else INK
    if box.copies > 1:
        pen.frame(box.x + 0.04, box.y - 0.04, fill, edge)
    pen.frame(box.x, box.y, fill, edge)
    name = tree.copies.get(box.name, box.name)
    words = f"{name}: {part.label}" if part.label else name
    for row, line in enumerate(lines := wrapped(words, 27).split("\n")):
        pen.text(middle, box.y + 0.215 + (row - (len(lines) - 1) / 2) * 0.115, line, size=6.8)
    if isinstance(part, House):
        value = "true" if part.state else "false"
    elif chance is None:
        value = ""
    else:
        value = short_number(chance)
    pen.text(middle, box.y + HEIGHT - 0.085, value, weight="bold")
    if box.copies > 1:
        pen.text(box.x + WIDTH - 0.04, box.y + HEIGHT - 0.085, f"× {box.copies}", ha="right")


def _draw_symbol(pen: _Pen, tree: FaultTree, box: Box) -> None:
    if box.below:
        gate = tree.gates[box.name]
        x, y = _stem(box), box.y + HEIGHT + SYMBOL / 2 + 0.02
        pen.line((x, box.y + HEIGHT), (x, y))
        pen.outline(x, y, 0.125, _OUTLINES.get(gate.kind, _OR))
        if gate.kind in ("not", "nand", "nor"):
            pen.circle(x, y - 0.145, 0.03)
        word = f"{gate.k} of {len(gate.inputs)}" if gate.kind == "atleast" else gate.kind.upper()
        pen.text(x + 0.17, y - 0.02, word, ha="left", size=6.5, color=GREY)
    elif not box.more:
        x, y = box.x + WIDTH + 0.15, box.y + HEIGHT / 2
        pen.line((box.x + WIDTH, y), (x, y))
        if isinstance(tree.events.get(box.name), Event):
            pen.circle(x, y, 0.08)
        else:
            pen.outline(x, y, 0.09, _TRIANGLE if box.name in tree.gates else _HOUSE)


def _draw_links(pen: _Pen, box: Box) -> None:
    start = _stem(box), box.y + HEIGHT + SYMBOL / 2
    for each in box.below:
        if box.spread:
            x, y = each.x + WIDTH / 2, each.y - GAP
            pen.line(start, (start[0], y), (x, y), (x, each.y))
        else:
            y = each.y + HEIGHT / 2
            pen.line(start, (start[0], y), (each.x, y))


def _stem(box: Box) -> float:
    return box.x + (WIDTH if box.spread else INDENT) / 2


class _Pen:
    """Gathers shapes into two collections, which draw far faster than a patch each."""

    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._lines: list[tuple[tuple[float, float], ...]] = []
        self._shapes: list[tuple[Any, str, str]] = []

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self._axes.text(x, y + 0.035, text, {"ha": "center", "size": 7, **style})

    def line(self, *points: tuple[float, float]) -> None:
        self._lines.append(points)

    def frame(self, x: float, y: float, fill: str, edge: str) -> None:
        from matplotlib.path import Path

        corners = [(x, y), (x + WIDTH, y), (x + WIDTH, y + HEIGHT), (x, y + HEIGHT), (x, y)]
        self._shapes.append((Path(corners, closed=True), fill, edge))

    def circle(self, x: float, y: float, radius: float) -> None:
        from matplotlib.path import Path

        self._shapes.append((Path.circle((x, y), radius), _SYMBOL_FILL, INK))

    def outline(self, x: float, y: float, size: float, outline: _Outline) -> None:
        from matplotlib.path import Path

        points, codes = [], []
        for step in outline:
            for across, down in zip(step[::2], step[1::2], strict=True):
                points.append((x + across * size, y + down * size))
                codes.append(Path.CURVE3 if len(step) == 4 else Path.LINETO)
        self._shapes.append((Path(points, [Path.MOVETO, *codes[1:]]), _SYMBOL_FILL, INK))

    def finish(self) -> None:
        from matplotlib.collections import LineCollection, PathCollection

        paths, fills, edges = zip(*self._shapes, strict=True)
        widths = [2 * _LINE if edge == BLUE else _LINE for edge in edges]
        links = LineCollection(self._lines, colors=INK, linewidths=_LINE, zorder=1)
        shapes = PathCollection(paths, facecolors=fills, edgecolors=edges, linewidths=widths)
        shapes.set_zorder(2)
        for collection in (links, shapes):
            collection.set_clip_on(False)
            self._axes.add_collection(collection, autolim=False)
