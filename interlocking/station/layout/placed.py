"""Completes a diagram that a station file gives in whole or in part."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import copysign
from statistics import covariance, fmean
from typing import NamedTuple

from interlocking.station.drawing import TRACK_SPACING
from interlocking.station.geometry import between, meeting
from interlocking.station.layout.automatic import schematic
from interlocking.station.layout.chains import Chain, Node, Part, Port
from interlocking.station.layout.sketch import Sketch
from interlocking.station.plan import XY, Diamond, Points

# How many lanes up and down a loop looks for a free one.
_LANES_TRIED = 6


class _Gap(NamedTuple):
    """Joints `first` to `last` of a chain, between two places that are known."""

    chain: Chain
    first: int
    last: int
    ports: tuple[Port | None, Port | None]


def is_placed(sketch: Sketch, part: Part) -> bool:
    names = [joint for chain in part.chains for joint in chain.joints]
    names += [node.piece.name for node in part.nodes if isinstance(node.piece, Points)]
    return any(name in sketch.station.diagram for name in names)


def complete(sketch: Sketch, part: Part) -> None:
    diagram = sketch.station.diagram
    for chain in part.chains:
        sketch.joints.update({joint: diagram[joint] for joint in chain.joints if joint in diagram})
    for node in part.nodes:
        if (at := _given(sketch, node)) is not None:
            sketch.nodes[node] = at
    slanting = {port for node in part.nodes for port in node.ports if port.is_reverse}
    for node in part.nodes:
        if isinstance(node.piece, Diamond) and node not in sketch.nodes:
            slanting.update(_cross(sketch, node))
    if any(node not in sketch.nodes for node in part.nodes):
        _borrow(sketch, part)
    for node in part.nodes:
        if node.piece is None:
            sketch.joints[node.ports[0].joint] = sketch.nodes[node]
    _fill_gaps(sketch, part, slanting)


def _given(sketch: Sketch, node: Node) -> XY | None:
    piece, diagram = node.piece, sketch.station.diagram
    if isinstance(piece, Points) and piece.name in diagram:
        return diagram[piece.name]
    if any(port.joint not in diagram for port in node.ports):
        return None
    at = [diagram[port.joint] for port in node.ports]
    if isinstance(piece, Points):
        return _parting(*at)
    if isinstance(piece, Diamond):
        return meeting(at[:2], at[2:]) or between(at[0], at[1], 0.5)
    return at[0]


def _parting(toe: XY, normal: XY, reverse: XY) -> XY:
    """Where the legs of points part: on the level leg, at a true diagonal from the other."""
    level, other = (reverse, normal) if reverse[1] == toe[1] else (normal, reverse)
    width = level[0] - toe[0]
    if width and other[1] != level[1]:
        if level[1] == toe[1]:
            share = (other[0] - copysign(other[1] - toe[1], width) - toe[0]) / width
            return between(toe, level, share if 0.1 < share < 0.9 else 1 / 3)
        if min(toe[1], other[1]) < level[1] < max(toe[1], other[1]):
            return between(toe, other, (level[1] - toe[1]) / (other[1] - toe[1]))
    return between(toe, between(normal, reverse, 0.5), 0.4)


def _cross(sketch: Sketch, node: Node) -> list[Port]:
    """Puts a diamond where its two lines meet, and gives the ports that slant there."""

    def anchor(port: Port) -> tuple[XY, bool] | None:
        for far in port.onward():
            for joint in far.chain.joints[:: 1 if far is far.chain.end else -1]:
                if joint in sketch.joints:
                    return sketch.joints[joint], False
            if far.node in sketch.nodes:
                return sketch.nodes[far.node], far.is_reverse
        return None

    anchors = [found for port in node.ports if (found := anchor(port))]
    if len(anchors) < len(node.ports):
        return []
    lines = [_line(a, b, (one, two)) for (a, one), (b, two) in (anchors[:2], anchors[2:])]
    for first in pairwise(lines[0]):
        for second in pairwise(lines[1]):
            if at := meeting(first, second):
                sketch.nodes[node] = at
                arms = ((first, node.ports[:2]), (second, node.ports[2:]))
                return [port for (a, b), ports in arms if a[1] != b[1] for port in ports]
    return []


def _borrow(sketch: Sketch, part: Part) -> None:
    """Nodes with no place lie as in the automatic layout, shifted to suit what is near them."""
    plan = Sketch(sketch.station)
    drawn = schematic(plan, part, 0.0)
    for chain, path in drawn.paths.items():
        plan.lay(path, chain.joints, chain.tracks, (chain.start, chain.end))
    automatic: dict[Node | str, XY] = dict([*drawn.nodes.items(), *plan.joints.items()])
    given: dict[Node | str, XY] = {
        key: at
        for key in automatic
        if (at := sketch.joints.get(key) if isinstance(key, str) else sketch.nodes.get(key))
    }
    for axis in (0, 1):
        columns = [[places[key][axis] for key in given] for places in (automatic, given)]
        if len(given) > 1 and covariance(*columns) < 0:
            automatic = {key: (x, -y) if axis else (-x, y) for key, (x, y) in automatic.items()}
    shift = {key: (x - automatic[key][0], y - automatic[key][1]) for key, (x, y) in given.items()}
    near: dict[Node | str, list[Node | str]] = {key: [] for key in automatic}
    for chain in part.chains:
        stops: list[Node | str] = [chain.start.node, *chain.joints, chain.end.node]
        for one, other in pairwise(stops):
            near[one].append(other)
            near[other].append(one)
    reached = list(shift)
    for key in reached:
        for other in near[key]:
            if other not in shift:
                known = [shift[each] for each in near[other] if each in shift]
                shift[other] = (fmean(x for x, _ in known), shift[key][1])
                reached.append(other)
    for node in part.nodes:
        (x, y), (right, down) = automatic[node], shift[node]
        sketch.nodes.setdefault(node, (x + right, y + down))


def _gaps(sketch: Sketch, chain: Chain) -> Iterator[_Gap]:
    last = len(chain.joints) - 1
    known = [index for index, joint in enumerate(chain.joints) if joint in sketch.joints]
    for begin, end in pairwise([-1, *known, last + 1]):
        if end - begin > 1:
            ports = (chain.start if begin < 0 else None, chain.end if end > last else None)
            yield _Gap(chain, max(begin, 0), min(end, last), ports)


def _line(a: XY, b: XY, slants: tuple[bool, bool]) -> list[XY]:
    """Straight, except that a lone slanting end takes up all the difference in height."""
    width, height = b[0] - a[0], b[1] - a[1]
    if slants[0] == slants[1] or abs(width) <= abs(height):
        return [a, b]
    step = copysign(height, width)
    return [a, (a[0] + step, b[1]) if slants[0] else (b[0] - step, a[1]), b]


def _fill_gaps(sketch: Sketch, part: Part, slanting: set[Port]) -> None:
    def ends(gap: _Gap) -> tuple[XY, XY]:
        a, b = (
            sketch.nodes[port.node] if port else sketch.joints[gap.chain.joints[index]]
            for port, index in zip(gap.ports, (gap.first, gap.last), strict=True)
        )
        return a, b

    paths: dict[_Gap, list[XY]] = {}
    loops = []
    for gap in (gap for chain in part.chains for gap in _gaps(sketch, chain)):
        a, b = ends(gap)
        slants = (gap.ports[0] in slanting, gap.ports[1] in slanting)
        if bends := _given_bends(gap):
            before = _line(a, bends[0], (slants[0], False))
            paths[gap] = [*before, *bends, *_line(bends[-1], b, (False, slants[1]))]
        elif a == b:
            paths[gap] = _balloon(a)
        elif all(slants) and (a[1] == b[1] or not gap.chain.bare):
            loops.append(gap)
        else:
            paths[gap] = _line(a, b, slants)
    if loops:
        taken: dict[float, list[tuple[float, float]]] = {}
        for path in [*paths.values(), *(_known(sketch, chain) for chain in part.chains)]:
            _take(taken, path)
        for gap in sorted(loops, key=lambda gap: abs(ends(gap)[0][0] - ends(gap)[1][0])):
            paths[gap] = _loop(*ends(gap), taken)
            _take(taken, paths[gap])
    for gap, path in paths.items():
        chain, first, last, ports = gap
        sketch.lay(path, chain.joints[first : last + 1], chain.tracks[first:last], ports)


def _given_bends(gap: _Gap) -> list[XY]:
    steps = zip(gap.chain.tracks[gap.first : gap.last], gap.chain.joints[gap.first :], strict=False)
    return [
        at for track, joint in steps for at in track.bends[:: 1 if joint == track.ends[0] else -1]
    ]


def _known(sketch: Sketch, chain: Chain) -> list[XY]:
    joints = [sketch.joints[joint] for joint in chain.joints if joint in sketch.joints]
    return [sketch.nodes[chain.start.node], *joints, sketch.nodes[chain.end.node]] if joints else []


def _take(taken: dict[float, list[tuple[float, float]]], path: list[XY]) -> None:
    for (ax, ay), (bx, by) in pairwise(path):
        if ay == by:
            taken.setdefault(ay, []).append((min(ax, bx), max(ax, bx)))


def _balloon(at: XY) -> list[XY]:
    steps = ((0, 0), (3, 0), (3, 1), (1, 1), (0, 0))
    return [(at[0] + right * TRACK_SPACING, at[1] + down * TRACK_SPACING) for right, down in steps]


def _loop(a: XY, b: XY, taken: dict[float, list[tuple[float, float]]]) -> list[XY]:
    """A track between two reverse legs, on the free lane that it reaches over fewest others."""
    left, right = sorted((a[0], b[0]))
    middle = (left + right) / 2
    busy = [y for y, spans in taken.items() if any(p < middle < q for p, q in spans)]

    def cost(lane: float) -> tuple[bool, int, float]:
        crossed = sum(min(y, lane) < other < max(y, lane) for other in busy for y in (a[1], b[1]))
        blocked = lane == b[1] or any(abs(lane - other) < TRACK_SPACING * 0.6 for other in busy)
        return blocked, crossed, abs(lane - a[1]) + abs(lane - b[1])

    steps = [step * side for step in range(1, _LANES_TRIED + 1) for side in (1, -1)]
    lane = min((a[1] + step * TRACK_SPACING for step in steps), key=cost)
    near, far = (copysign(min(abs(lane - y), (right - left) / 2.5), b[0] - a[0]) for _, y in (a, b))
    return [a, (a[0] + near, lane), (b[0] - far, lane), b]
