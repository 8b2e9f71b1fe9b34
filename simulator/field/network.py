"""The track plan as a train meets it: linked legs, each one way through one piece."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf

from interlocking.station.plan import Piece, Points, Position, Signal, Station

KMH = 1 / 3.6  # in metres a second
MAX_LENGTH_M = 5000.0  # of a train
# Beyond each line end lies a piece with no detector, which holds the rest of a train.
OUTSIDE_M = 2 * MAX_LENGTH_M


@dataclass(eq=False, slots=True)
class Leg:
    piece: int  # the index in `station.pieces`; the lines outside are numbered after them
    section: str | None  # None outside the plan
    enter: str
    leave: str
    length_m: float
    limit_mps: float
    points: str | None = None
    position: Position | None = None  # how the points must lie
    signal: Signal | None = None  # at the far joint, facing the movement
    opposing: Signal | None = None  # at the far joint, facing the other way
    ends_block: bool = False  # a main signal faces it at the far joint, or the neighbour's does
    # Nothing at a buffer; normal, then reverse, at facing points.
    onward: tuple[Leg, ...] = field(default=(), repr=False)
    back: Leg = field(init=False, repr=False)


class Network:
    def __init__(self, station: Station) -> None:
        self.legs: dict[tuple[int, str, str], Leg] = {}
        self.index = {piece: index for index, piece in enumerate(station.pieces)}
        self.piece_count = len(station.pieces) + len(station.line_ends)
        entering = {
            (piece, joint): self._through(station, piece, joint)
            for piece in station.pieces
            for joint in piece.joints
        }
        for (piece, _), legs in entering.items():
            for leg in legs:
                leg.back = self.legs[leg.piece, leg.leave, leg.enter]
                leg.opposing = station.signal_into(leg.leave, piece)
                if ahead := station.beyond(leg.leave, piece):
                    leg.signal = station.signal_into(leg.leave, ahead)
                    leg.onward = entering[ahead, leg.leave]
                    leg.ends_block = bool(leg.signal and leg.signal.is_main)
        # For each end, a leg that finishes there and leads into the plan.
        self.inbound: dict[str, Leg] = {}
        outside = len(station.pieces)
        for end, kind in station.ends.items():
            piece = station.joints[end][0]
            inbound = self.inbound[end] = Leg(-1, None, "", end, OUTSIDE_M, inf)
            inbound.signal = station.signal_into(end, piece)
            inbound.ends_block = bool(inbound.signal and inbound.signal.is_main)
            inbound.onward = entering[piece, end]
            if kind == "line":
                outbound = Leg(outside, None, end, "", OUTSIDE_M, inf)
                inbound.piece, inbound.back, outbound.back = outside, outbound, inbound
                outside += 1
                for leg in inbound.onward:
                    leg.back.onward, leg.back.ends_block = (outbound,), True

    def _through(self, station: Station, piece: Piece, joint: str) -> tuple[Leg, ...]:
        index, legs = self.index[piece], []
        for leave, position in piece.ways(joint):
            limit_kmh = piece.speed_kmh or station.speed_kmh
            leg = Leg(index, piece.section, joint, leave, piece.length_m, limit_kmh * KMH)
            if isinstance(piece, Points):
                leg.points, leg.position = piece.name, position
                if position is Position.REVERSE:
                    leg.limit_mps = min(limit_kmh, piece.reverse_speed_kmh) * KMH
            self.legs[index, joint, leave] = leg
            legs.append(leg)
        return tuple(legs)
