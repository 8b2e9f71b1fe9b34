"""Turns a station into geometry: from its own diagram, or laid out automatically."""

from __future__ import annotations

from interlocking.station.drawing import TRACK_SPACING, Drawing
from interlocking.station.plan import XY, Station

__all__ = ["draw"]


def draw(station: Station) -> Drawing:
    at: dict[str, XY] = dict(station.diagram)
    for row, root in enumerate([*station.ends, *station.joints]):
        queue = [(root, 0)]
        for joint, depth in queue:
            if joint not in at:
                at[joint] = (depth * 120.0, (row + len(at) % 2) * TRACK_SPACING)
                queue += [(j, depth + 1) for p in station.joints[joint] for j in p.joints]
    for name, p in station.points.items():
        at.setdefault(name, ((at[p.toe][0] + at[p.normal][0]) / 2, at[p.toe][1]))
    return Drawing(
        {joint: at[joint] for joint in station.joints},
        {name: at[name] for name in station.points},
        tuple((at[t.ends[0]], *t.bends, at[t.ends[1]]) for t in station.tracks),
    )
