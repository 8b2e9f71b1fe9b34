"""The track that a moving train can no longer avoid, given what its driver knows.

Every doubt is settled in the train's favour, so the reach is never more than it will really cover.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

from simulator.field.devices import CLOSED
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.sighting import sight_m
from simulator.field.trains import (
    DRIVER_REACTION_S,
    SERVICE_BRAKE_MPS2,
    STOP_SHORT_M,
    Authority,
    Train,
    braking_distance_m,
    emergency_distance_m,
)


class Reached(NamedTuple):
    leg: Leg
    distance_m: float  # from the train's head to the start of the leg; below 0 for the head's own
    overrun: bool  # it lies beyond a signal at which the train cannot stop


def reach(train: Train, railway: Railway) -> Iterator[Reached]:
    """In order, from the leg that its head is on. Nothing for a train that stands."""
    if not train.speed_mps:
        return
    end_m, overrun = reach_m(train, railway), train.halted
    for leg, start_m in railway.measured(*train.legs[0]):
        if start_m >= end_m:
            return
        yield Reached(leg, start_m - train.head_m, overrun)
        overrun = overrun or leg.ends_block


def reach_m(train: Train, railway: Railway) -> float:
    """The place, along the train's own way, that its head is sure to come to."""
    braked_m = train.head_m + emergency_distance_m(train.speed_mps)
    if train.halted or not train.speed_mps:
        return braked_m
    # Under a main aspect the driver sees no reason to stop before the next main signal.
    unaware, end_m = train.authority is Authority.MAIN, train.head_m
    for leg, start_m in railway.measured(*train.legs[0]):
        joint_m = start_m + leg.length_m
        if unaware:
            end_m = joint_m
        if leg.ends_block and railway.aspect_at(leg) in CLOSED:
            overrun_m = _stops_at_m(train, railway, joint_m)
            end_m = overrun_m if overrun_m > joint_m else end_m
            break
        unaware = unaware and not leg.ends_block
        if leg is train.stop_leg or not (unaware or joint_m < train.promised_m):
            break
    return max(braked_m, min(end_m, train.hold_m))


def _stops_at_m(train: Train, railway: Railway, signal_m: float) -> float:
    """Where it stops, if the driver has yet to see that a signal which was promised is closed."""
    sees_m = signal_m - sight_m(train, railway)
    if signal_m >= train.promised_m or train.head_m >= sees_m:
        return train.head_m
    # The lowest speed that limits and stops can have brought it to by the time that it reacts.
    speed_mps = min(train.speed_mps, train.ceiling_mps)
    reacts_m = sees_m + speed_mps * DRIVER_REACTION_S
    stop_m = min(train.authority_ends_m, train.hold_m) - STOP_SHORT_M
    speed_mps = min(speed_mps, sqrt(2 * SERVICE_BRAKE_MPS2 * max(stop_m - reacts_m, 0)))
    for leg, start_m in railway.measured(*train.legs[0]):
        room_m = max(start_m - reacts_m, 0)
        if room_m > braking_distance_m(speed_mps):
            break
        speed_mps = min(speed_mps, sqrt(leg.limit_mps**2 + 2 * SERVICE_BRAKE_MPS2 * room_m))
    # Passing the signal applies the brakes, whether or not the driver has reacted.
    return min(sees_m + speed_mps * DRIVER_REACTION_S, signal_m) + emergency_distance_m(speed_mps)
