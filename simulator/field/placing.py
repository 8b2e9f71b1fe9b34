"""Finds room for a train that is put straight onto the rails, over the points as they lie."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

from interlocking.station.plan import Position, Signal
from simulator.field.driver import VEHICLE_GAP_M
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.refusal import Refused
from simulator.field.trains import STOP_SHORT_M, Train, braking_distance_m

_MARGIN_M = 0.25  # from a joint or a buffer


class Place(NamedTuple):
    """Metres are counted along the legs, from the start of the first."""

    legs: list[Leg]
    head_m: float

    def under(self, length_m: float) -> Iterator[tuple[Leg, float]]:
        """The legs that a train covers, tail first, with their starts."""
        for leg, start_m in _measured(self.legs):
            if start_m < self.head_m and start_m + leg.length_m >= self.head_m - length_m:
                yield leg, start_m


def behind_signal(railway: Railway, signal: Signal, length_m: float) -> Place:
    """Where a driver would stop, or nearer the signal if only that leaves room."""
    where = f"no room at signal {signal.name}"
    piece = railway.network.index[railway.station.first_piece(signal)]
    out = next(way for key, way in railway.network.legs.items() if key[::2] == (piece, signal.at))
    rear: list[Leg] = []  # away from the signal
    room_m, limit = 0.0, "the track ends"
    for leg in islice(railway.onward_from(out), 1, None):
        if room_m > length_m + STOP_SHORT_M + VEHICLE_GAP_M:
            break
        if not railway.lies_for(leg):
            limit = f"points {leg.points} do not lie that way"
            break
        if any(leg.piece == each.piece for each in rear):
            break
        rear.append(leg)
        room_m += leg.length_m
    for other, near_m, _ in _taken(railway, rear):
        if near_m < room_m:
            room_m, limit = max(near_m, 0), f"train {other.name} is there"
    if room_m < length_m + 2 * _MARGIN_M:
        raise Refused(f"{where}: {room_m:.0f} m are free behind it, and then {limit}")
    gap_m = min(STOP_SHORT_M, rear[0].length_m / 2, room_m - length_m - _MARGIN_M)
    return Place([leg.back for leg in reversed(rear)], sum(leg.length_m for leg in rear) - gap_m)


def within_section(railway: Railway, section: str, length_m: float) -> Place:
    """On points that lie reverse, or else on any, or else amid the longest free stretch."""
    stretches = list(_free_stretches(railway, section))
    places: list[tuple[tuple[int, float], Place]] = []
    for legs, from_m, to_m in stretches:
        least_m, most_m = from_m + _MARGIN_M + length_m, to_m - _MARGIN_M
        if least_m > most_m:
            continue
        middles = [(0, (from_m + to_m) / 2)] + [
            (2 if leg.position is Position.REVERSE else 1, start_m + leg.length_m / 2)
            for leg, start_m in _measured(legs)
            if leg.points and from_m < start_m + leg.length_m / 2 < to_m
        ]
        for rank, middle_m in middles:
            head_m = min(max(middle_m + length_m / 2, least_m), most_m)
            places.append(((rank, to_m - from_m), Place(legs, head_m)))
    if not places:
        room_m = max((to_m - from_m for _, from_m, to_m in stretches), default=0)
        raise Refused(f"no room in section {section}: its longest free stretch is {room_m:.0f} m")
    return max(places, key=lambda ranked: ranked[0])[1]


def _free_stretches(railway: Railway, section: str) -> Iterator[tuple[list[Leg], float, float]]:
    for first in railway.network.legs.values():
        if first.section != section:
            continue
        onward = takewhile(lambda leg: leg.section == section, railway.onward_from(first))
        legs = list(dict.fromkeys(takewhile(railway.lies_for, onward)))
        end_m, from_m = sum(leg.length_m for leg in legs), 0.0
        taken = sorted((near_m, far_m) for _, near_m, far_m in _taken(railway, legs))
        for near_m, far_m in (*taken, (end_m, end_m)):
            if near_m > from_m:
                yield legs, from_m, near_m
            from_m = max(from_m, far_m)


def _measured(legs: list[Leg]) -> Iterator[tuple[Leg, float]]:
    return zip(legs, accumulate((leg.length_m for leg in legs), initial=0.0), strict=False)


def _taken(railway: Railway, legs: list[Leg]) -> Iterator[tuple[Train, float, float]]:
    """What trains take of some legs, with a gap and the room to stop on either side."""
    for leg, start_m in _measured(legs):
        for other in railway.on_piece[leg.piece]:
            near_m, far_m = other.stretch(leg)
            gap_m = VEHICLE_GAP_M + braking_distance_m(other.speed_mps)
            yield other, start_m + near_m - gap_m, start_m + far_m + gap_m
