"""A station's diagram as static SVG, for paper. It stands alone, or inline in a page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import pairwise
from typing import Literal, NamedTuple

from interlocking.station.geometry import between, heading, nearest, shift
from interlocking.station.layout import draw
from interlocking.station.plan import XY, Crossing, Diamond, Piece, Points, Signal, Station
from interlocking.station.svg_space import Box, Space, text_width

Shape = Literal["dash", "circle", "square", "diamond", "triangle", "plus"]
Element = tuple[str, str]  # signal, points, section, crossing or end; and its name

_SHAPES: dict[Shape, str] = {
    "dash": "M-5,-1.7H5V1.7H-5Z",
    "plus": "M-2,-5.5H2V-2H5.5V2H2V5.5H-2V2H-5.5V-2H-2Z",
    "circle": "M-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0",
    "square": "M-4.6,-4.6H4.6V4.6H-4.6Z",
    "diamond": "M0,-6.5L6,0L0,6.5L-6,0Z",
    "triangle": "M0,-6.5L6.5,5.5H-6.5Z",
}
_ENDS = {"buffer": "M6,-8H0V8H6", "line": "M2,-7L14,0L2,7Z"}
_INK, _RAIL, _FAINT = "#1b1f24", "#59616b", "#667085"
_PEN = f'fill="none" stroke="{_RAIL}" stroke-width="1.6" stroke-linejoin="round"'
_SIZE, _SHAPE_ROOM = 14.5, 16.0
_ASIDE = 16.0  # from a track to a signal or a name beside it
_LEAST_SCALE = 0.55  # on a screen, a smaller diagram could not be read
_EAST = (1.0, 0.0)


class Mark(NamedTuple):
    """Shown before an element's name. The shape tells it apart where the colour is lost."""

    shape: Shape
    colour: str
    title: str = ""  # the tooltip


def symbol(mark: Mark, at: XY = (0, 0)) -> str:
    """The mark alone, about 13 units across, as a legend needs it."""
    return (
        f'<path transform="translate({_xy(at)})" d="{_SHAPES[mark.shape]}" '
        f'fill="{escape(mark.colour)}" stroke="{_INK}" stroke-width=".6"/>'
    )


def to_svg(station: Station, marks: Mapping[Element, Mark] | None = None, title: str = "") -> str:
    (left, top, width, height), diagram = drawn(station, marks)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.0f} {top:.0f} {width:.0f} '
        f'{height:.0f}" role="img" aria-label="{escape(title or station.name)}" '
        f'style="min-width:{width * _LEAST_SCALE:.0f}px;max-width:{width:.0f}px" '
        f'font-family="Arial, sans-serif">\n{diagram}</svg>\n'
    )


def drawn(
    station: Station, marks: Mapping[Element, Mark] | None = None
) -> tuple[tuple[float, float, float, float], str]:
    """The diagram's left, top, width and height, and its markup."""
    sheet = _Sheet(station, marks or {})
    return sheet.space.bounds(margin=8), (
        f"<g {_PEN}>\n{''.join(sheet.shapes)}</g>\n"
        f'<g fill="{_INK}" font-size="{_SIZE:g}" text-anchor="middle">\n{"".join(sheet.names)}</g>'
    )


def samples(station: Station) -> dict[str, str]:
    """For a key: each symbol that the station's diagram has, by its meaning."""
    mains, ends = {one.is_main for one in station.signals.values()}, set(station.ends.values())
    rail, road = '<path d="M-13,0H13" stroke-width="3.5"/>', "M0,-10V10"
    end = '<path transform="translate(-6)" d="{}"/>'.format
    shown = {
        "main signal": True in mains and _head(main=True),
        "shunt signal": False in mains and _head(main=False),
        "points": station.points and f'{rail}<circle r="4.5" fill="#fff" stroke="{_INK}"/>',
        "section boundary": rail + _tick("M0,-5V5"),
        "line end": "line" in ends and end(_ENDS["line"]),
        "buffer": "buffer" in ends and end(_ENDS["buffer"]),
        "platform": station.platforms and _platform("M-13,-6H13V6H-13Z"),
        "level crossing": station.crossings and _road(road, _FAINT) + rail,
    }
    return {meaning: f"<g {_PEN}>{shape}</g>" for meaning, shape in shown.items() if shape}


class _Sheet:
    """Symbols take their room first. Then come the names, those with least choice first."""

    def __init__(self, station: Station, marks: Mapping[Element, Mark]) -> None:
        self.space = Space()
        self.shapes: list[str] = []
        self.names: list[str] = []
        self._station, self._marks, self._drawing = station, marks, draw(station)
        self._bent = dict(zip(station.tracks, self._drawing.tracks, strict=True))
        self._scenery()
        crossings = {name: self._crossing(one) for name, one in station.crossings.items()}
        sections = {name: self._section(name) for name in station.sections}
        self._joints()
        ends = {name: self._end(name) for name in station.ends}
        signals = {name: self._signal(signal) for name, signal in station.signals.items()}
        points = {name: self._points(points) for name, points in station.points.items()}
        for kind, found in zip(
            ("signal", "points", "end", "crossing", "section"),
            (signals, points, ends, crossings, sections),
            strict=True,
        ):
            for name, places in found.items():
                self._name((kind, name), places)

    def _lines(self, piece: Piece) -> list[Sequence[XY]]:
        joints = self._drawing.joints
        if isinstance(piece, Points):
            return [(joints[joint], self._drawing.points[piece.name]) for joint in piece.joints]
        if isinstance(piece, Diamond):
            return [(joints[one], joints[other]) for one, other in piece.ends]
        return [self._bent[piece]]

    def _stretches(self, section: str) -> list[tuple[XY, XY]]:
        pieces = self._station.sections[section]
        return [two for piece in pieces for line in self._lines(piece) for two in pairwise(line)]

    def _way_into(self, piece: Piece, joint: str) -> XY:
        at = self._drawing.joints[joint]
        lines = (either for line in self._lines(piece) for either in (line, line[::-1]))
        return heading(at, next(line[1] for line in lines if line[0] == at))

    def _colour(self, element: Element, plain: str) -> str:
        return escape(self._marks[element].colour) if element in self._marks else plain

    def _scenery(self) -> None:
        for (x1, y1), (x2, y2) in (platform.corners for platform in self._station.platforms):
            outline = ((x1, y1), (x2, y1), (x2, y2), (x1, y2), (x1, y1))
            self.space.claim_line(outline, 4)
            self.shapes.append(_platform(_path(outline)))
        for label in self._station.labels:
            self.space.claim(Box(label.at, text_width(label.text, _SIZE), _SIZE))
            self.names.append(_text(label.at, label.text, f' fill="{_FAINT}" font-style="italic"'))

    def _section(self, name: str) -> list[_Place]:
        stretches = self._stretches(name)
        for stretch in stretches:
            self.space.claim_line(stretch)
        self.shapes.append(
            f'<path d="{"".join(map(_path, stretches))}" stroke-width="3.5" '
            f'stroke-linecap="round" stroke="{self._colour(("section", name), _RAIL)}"/>\n'
        )
        # A long, level stretch is the best one to name.
        stretches.sort(key=lambda two: abs(two[0][1] - two[1][1]) - abs(two[0][0] - two[1][0]))
        return [
            _Place(shift(between(*stretch, part), _EAST, 0, side * far))
            for far in (_ASIDE - 2, 2 * _ASIDE)
            for stretch in stretches[:4]
            for part in (0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95)
            for side in (-1, 1)
        ]

    def _joints(self) -> None:
        for joint, (piece, *others) in self._station.joints.items():
            if others and others[0].section != piece.section:
                at, way = self._drawing.joints[joint], self._way_into(piece, joint)
                tick = _path((shift(at, way, 0, -5), shift(at, way, 0, 5)))
                self.shapes.append(_tick(tick))

    def _end(self, name: str) -> list[_Place]:
        at = self._drawing.joints[name]
        x, y = self._way_into(self._station.joints[name][0], name)
        outward, kind = (-x, -y), self._station.ends[name]
        fill = self._colour(("end", name), "none") if kind == "line" else "none"
        self.shapes.append(f'<path {_frame(at, outward)} d="{_ENDS[kind]}" fill="{fill}"/>\n')
        self.space.claim(Box(tip := shift(at, outward, 7), 16, 16))
        side = math.copysign(1, -x)
        beside = (_Place(shift(tip, _EAST, 0, down), side) for down in (-19, 19))
        return [_Place(shift(tip, _EAST, side * 11), side), *beside]

    def _signal(self, signal: Signal) -> list[_Place]:
        """It lies on the right of its track, with its head pointing the way that trains go."""
        at, first = self._drawing.joints[signal.at], self._station.first_piece(signal)
        way = ahead = self._way_into(first, signal.at)
        if approach := self._station.beyond(signal.at, first):
            x, y = self._way_into(approach, signal.at)
            way = (-x, -y)
        # Just short of its joint if there is room, or else just past it.
        stands = {
            Box(shift(at, facing, forward, _ASIDE - 1), 22, 14): facing
            for facing, forward in ((way, -12), (ahead, 12), (way, 0), (way, -26))
        }
        box = self.space.choose(stands)
        way = stands[box]
        self.shapes.append(_head(signal.is_main, _frame(box.at, way)))
        side = math.copysign(1, way[0])
        return [
            _Place(shift(box.at, _EAST, -side * 13), -side),
            _Place(shift(box.at, _EAST, side * 13), side),
            *(_Place(shift(box.at, way, 0, _ASIDE + 1), lean) for lean in (0, -side, side)),
        ]

    def _points(self, points: Points) -> list[_Place]:
        at, joints = self._drawing.points[points.name], self._drawing.joints
        fill = self._colour(("points", points.name), "#fff")
        self.shapes.append(f'<circle {_frame(at, _EAST)} r="4.5" fill="{fill}" stroke="{_INK}"/>\n')
        # The side away from the branch is the one that is usually empty.
        fall = sum(heading(at, joints[leg])[1] for leg in (points.normal, points.reverse))
        away = -1 if fall > 0 else 1
        return [
            _Place(shift(at, _EAST, 0, away * down), lean)
            for down in (_ASIDE, -_ASIDE, 2 * _ASIDE, -2 * _ASIDE)
            for lean in (0, -0.5, 0.5, -1, 1)
        ]

    def _crossing(self, crossing: Crossing) -> list[_Place]:
        crossed = [self._stretches(section) for section in crossing.sections]
        aim = crossing.at or between(*max(crossed[0], key=lambda two: math.dist(*two)), 0.5)

        def away(stretch: tuple[XY, XY]) -> float:
            return math.dist(nearest(*stretch, aim), aim)

        met = [min(some, key=away) for some in crossed]
        way = heading(*met[0])
        places = [nearest(*stretch, aim) for stretch in met]
        offsets = [(y - aim[1]) * way[0] - (x - aim[0]) * way[1] for x, y in places]
        road = [shift(aim, way, 0, far) for far in (min(offsets) - 22, max(offsets) + 22)]
        self.space.claim_line(road, 16)
        colour = self._colour(("crossing", crossing.name), _FAINT)
        self.shapes.append(_road(_path(road), colour))
        top, bottom = sorted(road, key=lambda at: at[1])
        ends = (shift(top, _EAST, 0, -17), shift(bottom, _EAST, 0, 17))
        return [_Place(at, lean) for lean in (0, -1, 1) for at in ends]

    def _name(self, element: Element, places: Iterable[_Place]) -> None:
        (kind, name), mark = element, self._marks.get(element)
        minor = kind == "section" and not self._station.is_plain(name)
        size, room = _SIZE - 2 * minor, _SHAPE_ROOM * bool(mark)
        width = text_width(name, size) + room + 4
        box = self.space.choose(
            Box(shift(at, _EAST, lean * width / 2), width, size) for at, lean in places
        )
        style = ' font-weight="bold"' * (kind == "signal") + f' font-size="{size:g}"' * minor
        style += f' fill="{_RAIL}"' * (kind in ("section", "end"))
        text = _text(shift(box.at, _EAST, room / 2), name, style)
        if mark:
            shape = symbol(mark, shift(box.at, _EAST, (room - width) / 2 + 1))
            text = f"<g><title>{escape(mark.title or f'{kind} {name}')}</title>{shape}{text}</g>"
        self.names.append(text + "\n")


class _Place(NamedTuple):
    at: XY
    lean: float = 0  # a name is centred there at 0, starts there at 1 and ends there at -1


def _head(main: bool, frame: str = "") -> str:
    return (
        f'<g {frame} stroke="{_INK}"><path d="M-10,-5V5M-10,0H-2"/>'
        f'<rect x="-2" y="-6" width="12" height="12" rx="{6 if main else 1}" '
        'fill="#fff"/></g>\n'  # a colour here would read as an aspect
    )


def _tick(path: str) -> str:
    return f'<path d="{path}" stroke="#fff" stroke-width="6"/><path d="{path}"/>\n'


def _platform(path: str) -> str:
    return f'<path d="{path}" fill="#e9ecf0" stroke="none"/>\n'


def _road(path: str, colour: str) -> str:
    return (
        f'<path d="{path}" stroke="{colour}" stroke-width="16"/>'
        f'<path d="{path}" stroke="#eef0f3" stroke-width="12"/>\n'
    )


def _xy(at: XY) -> str:
    return f"{at[0]:.1f},{at[1]:.1f}".replace(".0", "")


def _path(line: Iterable[XY]) -> str:
    return "M" + "L".join(map(_xy, line))


def _frame(at: XY, way: XY) -> str:
    turn = math.degrees(math.atan2(way[1], way[0]))
    return f'transform="translate({_xy(at)}) rotate({turn:.0f})"'


def _text(at: XY, text: str, style: str) -> str:
    return f'<text x="{at[0]:.1f}" y="{at[1]:.1f}" dy=".35em"{style}>{escape(text)}</text>'
