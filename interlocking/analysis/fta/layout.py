"""Where each box of a fault tree's drawing goes. Lengths are in inches, and y runs down."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from interlocking.analysis.fta.tree import FaultTree

MAX_BOXES = 120
MAX_INPUTS = 16
WIDTH, HEIGHT = 1.5, 0.56  # of a box
SYMBOL = 0.34  # the room that a gate's symbol takes below its box
INDENT = 0.3
GAP = 0.12

_PITCH = WIDTH + 0.34  # an event's symbol stands beside its box
_WIDEST = 15.0
_DEEPEST = 12


@dataclass
class Box:
    name: str
    copies: int = 1
    more: int = 0  # it stands for so many inputs that are left out
    below: list[Box] = field(default_factory=list)
    spread: bool = False  # those below stand side by side, and not in a column
    x: float = 0.0
    y: float = 0.0

    def walk(self) -> Iterator[Box]:
        yield self
        for box in self.below:
            yield from box.walk()


def lay_out(tree: FaultTree, *, narrow: bool = False) -> tuple[Box, float, float]:
    """The top box, the width and the height. As many levels are spread as suit a page.

    Unless it must be `narrow`, a large tree may grow wider as it grows taller.
    """
    top = _chosen(tree)
    for levels in range(_DEEPEST, -1, -1):
        width, height = _place(top, 0, 0, levels)
        if width <= max(_WIDEST, 0 if narrow else 1.5 * height):
            break
    return top, width, height


def _chosen(tree: FaultTree) -> Box:
    """Level by level while there is room. A gate is opened only where it is first met."""
    top, room, opened = Box(tree.top), MAX_BOXES - 1, set()
    waiting = deque([(top, 0)])
    while waiting:
        box, depth = waiting.popleft()
        if box.more or box.name not in tree.gates or box.name in opened or depth == _DEEPEST:
            continue
        below = _inputs(tree, box.name)
        if len(below) <= room:
            opened.add(box.name)
            box.below, room = below, room - len(below)
            waiting.extend((each, depth + 1) for each in below)
    return top


def _inputs(tree: FaultTree, gate: str) -> list[Box]:
    """Copies of one original share a box."""
    boxes: dict[tuple[str, bool], Box] = {}
    for name in dict.fromkeys(tree.gates[gate].inputs):
        key = tree.copies.get(name, name), name in tree.copies
        boxes.setdefault(key, Box(name, copies=0)).copies += 1
    shown = list(boxes.values())
    if len(shown) > MAX_INPUTS:
        shown[MAX_INPUTS - 1 :] = [Box("", more=sum(box.copies for box in shown[MAX_INPUTS - 1 :]))]
    return shown


def _place(box: Box, left: float, top: float, levels: int) -> tuple[float, float]:
    """Returns the right and the bottom edge of all that it placed."""
    box.x, box.y = left, top
    right, bottom = left + _PITCH, top + HEIGHT
    if not box.below:
        return right, bottom
    box.spread = levels > 0 and (len(box.below) <= 3 or any(each.below for each in box.below))
    bottom += SYMBOL
    if box.spread:
        right, row = left, bottom + 2 * GAP
        for each in box.below:
            right, end = _place(each, right, row, levels - 1)
            bottom = max(bottom, end)
        box.x = (box.below[0].x + box.below[-1].x) / 2
    else:
        bottom -= GAP
        for each in box.below:
            edge, bottom = _place(each, left + INDENT, bottom + GAP, 0)
            right = max(right, edge)
    return right, bottom
