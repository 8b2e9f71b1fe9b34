"""What a driver knows of the signals ahead: what earlier aspects promised, and what is in sight.

A signal is named here by the leg at whose far end it stands, so that the neighbour's signal at a
line end is one like the others.
"""

from __future__ import annotations

from itertools import islice
from math import inf

from interlocking.station.braking import CRAWLING_S, DELAYED_S, REACTION_S
from interlocking.station.plan import Aspect, cycles
from simulator.field.devices import CLOSED
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.trains import (
    DRIVER_REACTION_S,
    SHUNT_SPEED_MPS,
    STOP_SHORT_M,
    TICK_S,
    Train,
    braking_distance_m,
)

NEXT_OPEN = (Aspect.FLASHING_YELLOW, Aspect.GREEN, Aspect.FLASHING_YELLOW_YELLOW)
_ON_SIGHT = (Aspect.WHITE, Aspect.CALL_ON)
_REACTION_TICKS = cycles(DRIVER_REACTION_S)
_DELAYED_TICKS = cycles(DELAYED_S)
_CRAWLING_TICKS = cycles(CRAWLING_S)
_ROUNDING_M = 0.05  # a signal at just the braking distance is not promised to be open
# How much each aspect permits. A driver needs time to react when it is less than was expected.
_PERMITS = {
    **dict.fromkeys(Aspect, 2),
    **dict.fromkeys(CLOSED, 0),
    **dict.fromkeys(_ON_SIGHT, 1),
    **dict.fromkeys(NEXT_OPEN, 3),
}


def sight_m(train: Train, railway: Railway) -> float:
    """From how far the driver reads the signals up to the next main one."""
    return max(train.first_sight_m, railway.sighting_m)


def read(train: Train, leg: Leg, shown: Aspect, expected: Aspect, tick: int) -> Aspect:
    """The aspect that the driver acts on, of a signal in sight."""
    if train.speed_mps and _PERMITS[shown] < _PERMITS[expected]:
        reacts_tick = train.reacting.setdefault(leg, tick + _REACTION_TICKS)
        if tick < reacts_tick:
            train.review_tick = min(train.review_tick, reacts_tick)
            return expected
    train.reacting.pop(leg, None)
    return shown


def promise_m(train: Train, railway: Railway, leg: Leg, joint_m: float) -> float:
    """The end of the open track, if the signal of this leg says that the next one is open."""
    end_m = inf
    for further, start_m in islice(railway.measured(leg, joint_m - leg.length_m), 1, None):
        if start_m >= end_m:
            break
        braking_m = braking_distance_m(min(train.top_speed_mps, further.limit_mps))
        if end_m < inf:  # past a lower limit, less track is needed
            end_m = min(end_m, start_m + braking_m)
        elif further.ends_block:
            end_m = start_m + further.length_m + braking_m
    return end_m - _ROUNDING_M if end_m < inf else -inf


def enter(train: Train, railway: Railway, outside: Leg) -> None:
    """Tells the driver of a train from a line end what the signals outside the plan would have."""
    ahead = list(railway.measured(outside, -outside.length_m))
    first = next((n for n, (leg, _) in enumerate(ahead) if leg.ends_block), len(ahead))
    fastest_mps = max(leg.limit_mps for leg, _ in ahead[1 : max(first, 1) + 1])
    fastest_mps = min(fastest_mps, train.top_speed_mps)
    train.first_sight_m = braking_distance_m(fastest_mps) + fastest_mps * REACTION_S + STOP_SHORT_M
    speed_mps = min(train.top_speed_mps, ahead[1][0].limit_mps)
    train.promised_m = braking_distance_m(speed_mps) + speed_mps * TICK_S + STOP_SHORT_M
    for number, (leg, start_m) in enumerate(ahead):
        applies = leg.ends_block or (leg.signal and number < first)
        if applies and not railway.aspect_at(leg).is_main_proceed:
            train.promised_m = min(train.promised_m, start_m + leg.length_m - _ROUNDING_M)
            return


def pass_main_signal(train: Train, railway: Railway, leg: Leg, joint_m: float) -> None:
    aspect = railway.aspect_at(leg)
    train.first_sight_m, train.crawl_ticks, train.crawled = 0.0, 0, False
    if aspect in NEXT_OPEN:
        train.slow_ticks = 0
        train.promised_m = max(train.promised_m, promise_m(train, railway, leg, joint_m))
    elif aspect in _ON_SIGHT or (leg.signal and leg.signal.name == train.order):
        train.promised_m = -inf


def watch_speed(train: Train, railway: Railway) -> None:
    """Sets the speeds below which a tick counts as delay, or as crawling."""
    limit_mps = min(leg.limit_mps for leg, _ in train.legs)
    train.crawl_mps = 0.0 if train.crawled else min(SHUNT_SPEED_MPS, limit_mps)
    relies = train.promised_m > train.head_m
    train.slow_mps = max(train.crawl_mps, railway.sighting_mps if relies else 0.0)


def count_slow_tick(train: Train, railway: Railway) -> None:
    if train.speed_mps < railway.sighting_mps and train.promised_m > -inf:
        train.slow_ticks += 1
        if train.slow_ticks >= _DELAYED_TICKS or not train.speed_mps:
            train.promised_m, train.review_tick = -inf, 0
    if train.speed_mps < train.crawl_mps:
        train.crawl_ticks += 1
        if train.crawl_ticks >= _CRAWLING_TICKS:
            train.crawled, train.review_tick = True, 0
