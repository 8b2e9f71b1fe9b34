"""What the design of a station assumes about trains and their drivers.

Distances are whole millimetres and times whole milliseconds. The channels add them up in different
orders, and must still come to the same answer.
"""

from __future__ import annotations

from math import ceil, sqrt

from interlocking.station.plan import Piece, Points, Position, Station

BRAKING_MPS2 = 0.7  # the service brake
REACTION_S = 4.0  # from a change of aspect until the brakes act
SHUNT_KMH = 25.0
# A driver relies on the last aspect until the train has been this long below the sighting speed.
DELAYED_S = 60.0
# A driver runs on sight once the train has been this long below shunting speed.
CRAWLING_S = 15.0

KMH = 1 / 3.6  # in metres a second


def limit_kmh(station: Station, piece: Piece, position: Position | None = None) -> float:
    """The speed limit of one way through a piece."""
    limit = piece.speed_kmh or station.speed_kmh
    if isinstance(piece, Points) and position is Position.REVERSE:
        return min(limit, piece.reverse_speed_kmh)
    return limit


def length_mm(piece: Piece) -> int:
    return max(round(piece.length_m * 1000), 1)


def running_ms(piece: Piece, speed_kmh: float) -> int:
    """How long a train takes over a piece."""
    return max(int(length_mm(piece) / (speed_kmh * KMH)), 1)


def braking_mm(speed_kmh: float) -> int:
    return ceil(1000 * (speed_kmh * KMH) ** 2 / (2 * BRAKING_MPS2))


def stopping_mm(speed_kmh: float, extra_s: float = 0.0) -> int:
    """The braking distance, and what a train covers in the reaction time and `extra_s` more."""
    return braking_mm(speed_kmh) + ceil(1000 * speed_kmh * KMH * (REACTION_S + extra_s))


def stopping_s(speed_kmh: float) -> float:
    return REACTION_S + speed_kmh * KMH / BRAKING_MPS2


def sighting_kmh(station: Station) -> float:
    """The highest speed from which a driver can stop at a signal that has just come into view."""
    loss_mps = BRAKING_MPS2 * REACTION_S
    return (sqrt(loss_mps**2 + 2 * BRAKING_MPS2 * station.sighting_m) - loss_mps) / KMH
