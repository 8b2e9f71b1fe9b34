"""Keeps track of the room that a static diagram has taken, so that names avoid each other."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from interlocking.station.geometry import between
from interlocking.station.plan import XY

_CELL = 4.0
_MAX_STEPS = 500  # along one stretch, however absurd its coordinates


class Box(NamedTuple):
    at: XY  # the centre
    width: float
    height: float

    def cells(self) -> Iterator[tuple[int, int]]:
        (x, y), across, down = self.at, self.width / 2, self.height / 2
        for column in range(round((x - across) / _CELL), round((x + across) / _CELL)):
            for row in range(round((y - down) / _CELL), round((y + down) / _CELL)):
                yield column, row


class Space:
    def __init__(self) -> None:
        self._taken: set[tuple[int, int]] = set()

    def claim(self, box: Box) -> None:
        self._taken.update(box.cells())

    def claim_line(self, line: Sequence[XY], width: float = 8) -> None:
        for start, end in pairwise(line):
            steps = min(math.ceil(math.dist(start, end) / _CELL), _MAX_STEPS) or 1
            for step in range(steps + 1):
                self.claim(Box(between(start, end, step / steps), width, width))

    def choose(self, boxes: Iterable[Box]) -> Box:
        """Claims the first that is free, or else the least crowded."""
        crowded = []
        for box in boxes:
            crowded.append((sum(cell in self._taken for cell in box.cells()), box))
            if not crowded[-1][0]:
                break
        _, best = min(crowded, key=lambda pair: pair[0])
        self.claim(best)
        return best

    def bounds(self, margin: float) -> tuple[float, float, float, float]:
        """Left, top, width and height of all that is taken."""
        columns, rows = zip(*self._taken, strict=True)
        left, top = min(columns) * _CELL - margin, min(rows) * _CELL - margin
        right, bottom = (max(columns) + 1) * _CELL + margin, (max(rows) + 1) * _CELL + margin
        return left, top, right - left, bottom - top


def text_width(text: str, size: float) -> float:
    """An estimate: the reader's font is not known."""
    return size * sum(
        1 if unicodedata.east_asian_width(c) in "WF" else 0.72 if c.isupper() else 0.56
        for c in text
    )
