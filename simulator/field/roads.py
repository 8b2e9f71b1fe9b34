"""The hazard monitor's own walk: where an open signal really leads, as the blades lie."""

from __future__ import annotations

from dataclasses import dataclass, field

from interlocking.station.plan import Aspect, Piece, Points, Position, Signal, Way
from simulator.field.railway import Railway


@dataclass
class Road:
    ways: dict[int, tuple[str, str]] = field(default_factory=dict)  # piece -> enter, leave
    sections: list[str] = field(default_factory=list)
    positions: list[Position] = field(default_factory=list)
    astray: str | None = None  # the points, not home for it, where the road gives out
    next_signal: str | None = None
    end: str | None = None
    elements: set[tuple[str, str]] = field(default_factory=set)  # all that it depends on


def road_from(railway: Railway, signal: Signal, aspect: Aspect) -> Road:
    station, road = railway.station, Road()
    shunting = aspect is Aspect.WHITE
    piece, joint = station.first_piece(signal), signal.at
    limit_of_shunt = None
    while (index := railway.network.index[piece]) not in road.ways:
        road.sections.append(piece.section)
        road.elements.add(("section", piece.section))
        for crossing in railway.crossings_in.get(piece.section, ()):
            road.elements.add(("crossing", crossing))
        way = _way(railway, road, piece, joint)
        if way is None:
            break
        road.ways[index] = (joint, way.joint)
        joint = way.joint
        opposing = station.signal_into(joint, piece)
        if shunting and opposing and opposing.is_main:
            limit_of_shunt = len(road.ways)
        ahead = station.beyond(joint, piece)
        if ahead is None:
            road.end = joint
            road.elements.add(("end", joint))
            if station.ends[joint] == "line":
                road.ways = dict(list(road.ways.items())[:limit_of_shunt])
            break
        facing = station.signal_into(joint, ahead)
        if facing and (facing.is_main or shunting):
            road.next_signal = facing.name
            road.elements.add(("signal", facing.name))
            break
        piece = ahead
    return road


def _way(railway: Railway, road: Road, piece: Piece, joint: str) -> Way | None:
    if not isinstance(piece, Points):
        return piece.ways(joint)[0]
    road.elements.add(("points", piece.name))
    position = railway.points[piece.name].position
    for way in piece.ways(joint):
        if position and way.position is position:
            road.positions.append(position)
            return way
    road.astray = piece.name
    return None
