"""Places and directions on a diagram. x grows to the right and y downwards."""

from __future__ import annotations

import math
from collections.abc import Sequence

from interlocking.station.plan import XY


def between(start: XY, end: XY, share: float = 0.5) -> XY:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def heading(start: XY, end: XY) -> XY:
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1, 0)


def shift(at: XY, way: XY, forward: float, right: float = 0) -> XY:
    """Moves ahead along `way`, and to the right of someone who faces that way."""
    return at[0] + way[0] * forward - way[1] * right, at[1] + way[1] * forward + way[0] * right


def nearest(start: XY, end: XY, to: XY) -> XY:
    way = heading(start, end)
    ahead = (to[0] - start[0]) * way[0] + (to[1] - start[1]) * way[1]
    return shift(start, way, min(max(ahead, 0), math.dist(start, end)))


def meeting_shares(first: Sequence[XY], second: Sequence[XY]) -> tuple[float, float] | None:
    """How far along each of two straight lines they meet, as a share of its length."""
    ((ax, ay), (bx, by)), ((cx, cy), (dx, dy)) = first, second
    turn = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx)
    if not turn:
        return None
    one = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / turn
    other = ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)) / turn
    return (one, other) if 0 <= one <= 1 and 0 <= other <= 1 else None


def meeting(first: Sequence[XY], second: Sequence[XY]) -> XY | None:
    """Where the second line crosses the first, short of that one's ends."""
    shares = meeting_shares(first, second)
    return between(first[0], first[1], shares[0]) if shares and 0 < shares[0] < 1 else None
