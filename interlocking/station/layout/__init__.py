"""Turns a station into geometry: from its own diagram, or laid out automatically."""

from __future__ import annotations

from interlocking.station.drawing import TRACK_SPACING, Drawing
from interlocking.station.layout.automatic import schematic
from interlocking.station.layout.chains import parts_of
from interlocking.station.layout.placed import complete, is_placed
from interlocking.station.layout.sketch import Sketch
from interlocking.station.plan import XY, Points, Station

__all__ = ["draw"]

_NUDGE = 6.0


def draw(station: Station) -> Drawing:
    """What the file places stays where it is. Parts with nothing placed go below the rest."""
    sketch = Sketch(station)
    unplaced = []
    for part in parts_of(station):
        if is_placed(sketch, part):
            complete(sketch, part)
        else:
            unplaced.append(part)
    # A file's bends count only where it also places something for them to lie among.
    bent = {t: t.bends for t in station.tracks if t.bends and t.ends[0] in sketch.joints}
    sketch.bends |= {track: bends for track, bends in bent.items() if track not in sketch.bends}
    used = [*sketch.joints.values(), *sketch.nodes.values()]
    used += [corner for bends in sketch.bends.values() for corner in bends]
    top = max((y + 2 * TRACK_SPACING for _, y in used), default=0.0)
    for part in unplaced:
        drawn = schematic(sketch, part, top)
        sketch.nodes |= drawn.nodes
        for chain, path in drawn.paths.items():
            sketch.lay(path, chain.joints, chain.tracks, (chain.start, chain.end))
        top = max(y for path in drawn.paths.values() for _, y in path) + 2 * TRACK_SPACING
    return _finished(sketch)


def _finished(sketch: Sketch) -> Drawing:
    station = sketch.station
    taken = set(station.diagram.values())

    def apart(name: str, at: XY) -> XY:
        """A piece of no length has no direction, so nothing that is worked out may coincide."""
        while name not in station.diagram and at in taken:
            at = (at[0] + max(_NUDGE, abs(at[0]) * 1e-9), at[1])
        taken.add(at)
        return at

    points = {
        node.piece.name: apart(node.piece.name, at)
        for node, at in sketch.nodes.items()
        if isinstance(node.piece, Points)
    }
    joints = {joint: apart(joint, sketch.joints[joint]) for joint in station.joints}
    tracks = tuple(
        (joints[track.ends[0]], *sketch.bends.get(track, ()), joints[track.ends[1]])
        for track in station.tracks
    )
    return Drawing(joints, {name: points[name] for name in station.points}, tracks)
