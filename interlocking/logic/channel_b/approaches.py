"""R8, R19: finds the track from which a train could not stop at a signal."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf

from interlocking.logic.channel_b.paths import Passage, passages_to
from interlocking.station.braking import SHUNT_KMH, length_mm, limit_kmh, stopping_mm
from interlocking.station.plan import RouteKind, Signal, Station


def approach_sections(
    station: Station, signal: Signal, kind: RouteKind, warning_s: float = 0.0
) -> list[str]:
    """The nearest comes first. With a crossing's warning time, this is the outer approach."""
    if signal.approach is not None:
        return list(signal.approach)
    at_most_kmh = SHUNT_KMH if kind == "shunt" else inf

    def needed_mm(speed_kmh: float) -> int:
        return stopping_mm(min(speed_kmh, at_most_kmh), warning_s)

    behind = list(_behind(station, signal, needed_mm(station.top_speed_kmh)))
    length = 0
    for distance, step in behind:
        needed = needed_mm(limit_kmh(station, step.piece, step.position))
        if distance < needed:
            length = max(length, needed)
    return list(dict.fromkeys(step.piece.section for distance, step in behind if distance < length))


def _behind(station: Station, signal: Signal, within_mm: int) -> Iterator[tuple[int, Passage]]:
    """Each passage that leads to the signal, once, with its least distance."""
    turn = count()
    todo = [(0, next(turn), station.first_piece(signal), signal.at)]
    seen = set()
    while todo and todo[0][0] < within_mm:
        distance, _, ahead, joint = heappop(todo)
        if (ahead, joint) in seen:
            continue
        seen.add((ahead, joint))
        for step in passages_to(station.beyond(joint, ahead), joint):
            yield distance, step
            heappush(todo, (distance + length_mm(step.piece), next(turn), step.piece, step.way_in))
