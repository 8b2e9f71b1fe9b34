"""The control structure, above the table of unsafe actions and the failure matrix."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from interlocking.analysis.figures import BLUE, GREY, INK, PALE, RED, drawing, wrapped
from interlocking.analysis.stpa.model import KINDS
from interlocking.analysis.stpa.study import Arrow, Study
from interlocking.errors import some

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Inches.
_WIDTH, _LINE, _ROW, _BOX_HEIGHT, _HALF_BOX, _LANE = 10.0, 0.15, 0.3, 0.4, 2.3, 0.4
_MOST_ROWS, _MOST_COLUMNS, _MOST_NAMES = 30, 10, 5
_UNSAFE, _PREVENTED, _OPEN = "#F0A070", "#CFE6F5", "#FBF5B8"

_Cell = tuple[str, str]  # text and colour
_Bundles = dict[tuple[int, int], list[str]]  # names, by the places of their two blocks


def draw(result: Study) -> Figure:
    from matplotlib.patches import Patch

    blocks = [*result.controllers, *result.processes]
    actions, feedback = _bundles(result.actions, blocks), _bundles(result.feedback, blocks)
    tops = _tops(len(blocks), actions, feedback)
    heights = [tops[-1] + _BOX_HEIGHT + 0.5, 0.8 + _ROW * min(len(result.actions), _MOST_ROWS)]
    if result.columns:
        heights.append(1.1 + _ROW * min(len(result.devices), _MOST_ROWS))
    with drawing(_WIDTH, sum(heights) + 0.8, result.name) as figure:
        parts: Any = figure.subfigures(len(heights), height_ratios=heights)
        axes = parts[0].subplots()
        _blocks(axes, result, tops)
        _arrows(axes, actions, tops, -1)
        _arrows(axes, feedback, tops, 1)
        _table(parts[1].subplots(), result)
        if result.columns:
            _matrix(parts[2].subplots(), result)
        keys = {
            "Unsafe, not shown to be prevented": _UNSAFE,
            "Unsafe, prevented in its scenarios": _PREVENTED,
            "Not yet judged": _OPEN,
            "Safe": PALE,
        }
        handles = [Patch(facecolor=colour, label=name) for name, colour in keys.items()]
        parts[-1].legend(handles=handles, loc="outside lower center", ncols=len(keys))
    return figure


def _bundles(arrows: Iterable[Arrow], blocks: list[str]) -> _Bundles:
    bundles: _Bundles = defaultdict(list)
    for arrow in arrows:
        bundles[blocks.index(arrow.source), blocks.index(arrow.target)].append(arrow.name)
    return dict(bundles)


def _tops(count: int, actions: _Bundles, feedback: _Bundles) -> list[float]:
    """Each gap has room for the names of the arrows that cross it."""
    lines = [
        max(2, len(actions.get((at, at + 1), ())), len(feedback.get((at + 1, at), ())))
        for at in range(count - 1)
    ]
    steps = (_BOX_HEIGHT + 0.2 + _LINE * min(each, _MOST_NAMES + 1) for each in lines)
    return [0.0, *accumulate(steps)]


def _blocks(axes: Axes, result: Study, tops: list[float]) -> None:
    from matplotlib.patches import Rectangle

    for name, top in zip((*result.controllers, *result.processes), tops, strict=True):
        fill = "white" if name in result.controllers else PALE
        axes.add_patch(Rectangle((-_HALF_BOX, top), 2 * _HALF_BOX, _BOX_HEIGHT, fc=fill, ec=INK))
        label = wrapped(name, 50, 1)
        axes.text(0, top + _BOX_HEIGHT / 2, label, ha="center", va="center", weight="bold")
    axes.set(xlim=(-_WIDTH / 2, _WIDTH / 2), ylim=(tops[-1] + _BOX_HEIGHT + 0.05, -0.05))
    axes.set_title("Control structure: actions on the left, feedback on the right")
    axes.set_axis_off()


def _arrows(axes: Axes, bundles: _Bundles, tops: list[float], side: int) -> None:
    """An arrow to the next block is straight. Any other goes round, in a lane of its own."""
    from matplotlib.patches import FancyArrowPatch
    from matplotlib.path import Path

    colour, dashes = (RED, "-") if side < 0 else (BLUE, "--")
    round_about = [pair for pair in bundles if pair[0] - pair[1] != side]
    round_about.sort(key=lambda pair: abs(pair[0] - pair[1]))
    lane = min(_LANE, (_WIDTH / 2 - _HALF_BOX - 0.2) / max(len(round_about), 1))
    for (source, target), names in bundles.items():
        start, end = tops[source] + _BOX_HEIGHT / 2, tops[target] + _BOX_HEIGHT / 2
        look: dict[str, Any] = {"ha": "right" if side < 0 else "left", "va": "center"}
        if (source, target) in round_about:
            place = round_about.index((source, target)) + 1
            x, edge = side * (_HALF_BOX + lane * place), side * _HALF_BOX
            shift = _BOX_HEIGHT * (place / (len(round_about) + 1) - 0.5) * (-1) ** (end > start)
            start, end = start + shift, end - shift
            points = [(edge, start), (x, start), (x, end), (edge, end)]
            label = wrapped(", ".join(names), max(int(15 * abs(end - start)), 8), 2)
            look["rotation"] = 90
        else:
            x, inset = side * 0.25, side * _BOX_HEIGHT / 2
            points = [(x, start - inset), (x, end + inset)]
            more = [f"and {len(names) - _MOST_NAMES} more"] if len(names) > _MOST_NAMES + 1 else []
            shown = [*names[:_MOST_NAMES], *more] if more else names
            label = "\n".join(wrapped(name, 36, 1) for name in shown)
        arrow = FancyArrowPatch(path=Path(points), arrowstyle="-|>", mutation_scale=11)
        arrow.set(color=colour, linestyle=dashes)
        axes.add_artist(arrow)
        axes.text(x + side * 0.07, (start + end) / 2, label, fontsize=8, **look)


def _cell(result: Study, ids: list[str]) -> _Cell:
    outcomes = [{s.outcome for s in result.scenarios if name in s.unsafe} for name in ids]
    prevented = all(each == {"prevented"} for each in outcomes)
    return some(ids, 2), _PREVENTED if prevented else _UNSAFE


def _table(axes: Axes, result: Study) -> None:
    def cell(action: Arrow, kind: str) -> _Cell:
        place = (action.source, action.name, kind)
        rows = [row for row in result.rows if (row.controller, row.action, row.kind) == place]
        if rows[0].verdict == "open":
            return f"{rows[0].id}?", _OPEN
        ids = [row.id for row in rows if row.id]
        return _cell(result, ids) if ids else ("safe", PALE)

    shown = result.actions[:_MOST_ROWS]
    names = [f"{each.source}: {each.name}" for each in shown]
    cells = [[cell(action, kind) for kind in KINDS] for action in shown]
    part = "" if shown == result.actions else f": the first {len(shown)} of {len(result.actions)}"
    _grid(axes, f"Control actions{part}", names, [kind.capitalize() for kind in KINDS], cells)


def _matrix(axes: Axes, result: Study) -> None:
    devices, columns = result.devices[:_MOST_ROWS], result.columns[:_MOST_COLUMNS]

    def cell(device: str, at: int) -> _Cell:
        if not (ids := columns[at].cells.get(device)):
            return "", "#F7F7F7"
        outcomes = {each.outcome for each in result.scenarios if columns[at].id in each.columns}
        return some(ids, 2), _PREVENTED if outcomes == {"prevented"} else _UNSAFE

    whole = (devices, columns) == (result.devices, result.columns)
    title = "Failure modes, with identical columns merged" + ("" if whole else ": the first part")
    headings = [f"{c.id}\n{wrapped(', '.join(c.modes), 120 // len(columns), 3)}" for c in columns]
    cells = [[cell(device, at) for at in range(len(columns))] for device in devices]
    _grid(axes, title, list(devices), headings, cells)


def _grid(
    axes: Axes, title: str, names: list[str], headings: list[str], cells: list[list[_Cell]]
) -> None:
    from matplotlib.patches import Rectangle

    for y, row in enumerate(cells):
        for x, (text, colour) in enumerate(row):
            axes.add_artist(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=colour, ec="white", lw=2))
            if text:
                ink, label = GREY if colour == PALE else INK, wrapped(text, 120 // len(row), 1)
                axes.text(x, y, label, ha="center", va="center", fontsize=8, color=ink)
    axes.set_yticks(range(len(names)), [wrapped(name, 44, 1) for name in names], fontsize=8)
    axes.set_xticks(range(len(headings)), headings, fontsize=8)
    axes.set(xlim=(-0.5, len(headings) - 0.5), ylim=(len(names) - 0.5, -0.5), title=title)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
