"""A station's diagram as geometry, ready to be drawn. x grows to the right and y downwards."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from interlocking.station.plan import XY

# Parallel tracks lie about this far apart, so that symbols can have a fixed size.
TRACK_SPACING = 60.0


@dataclass(frozen=True)
class Drawing:
    joints: Mapping[str, XY]
    # Where the legs part. Points are three straight lines, from here to their joints.
    points: Mapping[str, XY]
    # The corners of each of `Station.tracks`, in order, from ends[0] to ends[1] inclusive.
    tracks: tuple[tuple[XY, ...], ...]
