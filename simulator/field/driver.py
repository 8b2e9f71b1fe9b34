"""What a driver makes of the line ahead.

A driver knows the line and reads every signal within braking distance. Under a main aspect that is
all: other trains and wrong points go unseen, as at speed. Otherwise the train runs on sight.
"""

from __future__ import annotations

from math import inf

from interlocking.station.plan import Aspect, Signal
from simulator.field.devices import CLOSED
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.trains import SHUNT_SPEED_MS, Authority, Train, braking_distance_m

STOP_SHORT_M = 5.0
VEHICLE_GAP_M = 10.0
GLANCE_TICKS = 10  # how often a driver on sight looks again
_SPARE_SIGHT_M = 50.0


def authority_past(signal: Signal, aspect: Aspect, held: Authority) -> Authority | None:
    """The authority beyond a signal; None if it says stop."""
    if held is Authority.MAIN and not signal.is_main:
        return held
    if aspect in CLOSED:
        return None
    return Authority.MAIN if aspect.is_main_proceed else Authority.SHUNT


def review(train: Train, railway: Railway, tick: int) -> None:
    """Make a plan that holds until a joint is passed, or a signal or points change."""
    train.asleep, train.review_tick = False, inf
    if train.halted:
        return
    train.ceiling_ms = min(train.top_speed_ms, *(leg.limit_ms for leg, _ in train.legs))
    if train.authority is Authority.SHUNT:
        train.ceiling_ms = min(train.ceiling_ms, SHUNT_SPEED_MS)
    if train.berthed:
        signal = next((leg.signal for leg in railway.onward_from(train.head) if leg.signal), None)
        if signal and railway.signals[signal.name].aspect in CLOSED:
            train.rest_m = -inf
            return
        train.berthed = False
    train.rest_m, on_sight = _look_ahead(train, railway)
    if on_sight and len(railway.trains) > 1:
        train.review_tick = tick + GLANCE_TICKS


def _look_ahead(train: Train, railway: Railway) -> tuple[float, bool]:
    """The end of the lowest braking curve, and whether it rests on where other trains are."""
    leg, start_m = train.legs[0]
    horizon_m = start_m + leg.length_m + braking_distance_m(train.top_speed_ms) + _SPARE_SIGHT_M
    authority, rest_m, on_sight = train.authority, inf, False
    while start_m < horizon_m:
        if authority is not Authority.MAIN:
            on_sight = True
            if railway.on_piece[leg.piece]:
                rest_m = min(rest_m, _short_of_vehicles(train, railway, leg, start_m))
        if leg.section is None and not leg.onward:
            break
        start_m += leg.length_m
        ahead = railway.after(leg)
        beyond: Authority | None = authority
        if leg.signal:
            beyond = authority_past(leg.signal, railway.signals[leg.signal.name].aspect, authority)
        if ahead is None or beyond is None or _barred(railway, leg, ahead, beyond):
            # However short the last piece is, the train draws onto it.
            return min(rest_m, start_m - min(STOP_SHORT_M, leg.length_m / 2)), on_sight
        leg, authority = ahead, beyond
        limit_ms = leg.limit_ms
        if authority is Authority.SHUNT:
            limit_ms = min(limit_ms, SHUNT_SPEED_MS)
        if limit_ms < train.top_speed_ms:
            rest_m = min(rest_m, start_m + braking_distance_m(limit_ms))
    return rest_m, on_sight


def _barred(railway: Railway, leg: Leg, ahead: Leg, authority: Authority) -> bool:
    """Something other than a signal stops the train at the joint between two legs."""
    if ahead.section is None:
        offered = any(other.legs[-1][0] is ahead.back for other in railway.on_piece[ahead.piece])
        return offered or authority is Authority.SHUNT or not railway.neighbour_open[ahead.enter]
    if authority is Authority.MAIN:
        return False
    if not railway.lies_for(ahead) or (ahead.points and railway.points[ahead.points].motor):
        return True
    return authority is Authority.SHUNT and is_limit_of_shunt(railway, leg)


def is_limit_of_shunt(railway: Railway, leg: Leg) -> bool:
    """The leg ends at the last opposing main signal before a line end."""
    ahead = railway.after(leg)
    if ahead is None or leg.signal or not (leg.opposing and leg.opposing.is_main):
        return False
    for further in railway.onward_from(ahead):
        if further.section is None:
            return True
        if further.signal or (further.opposing and further.opposing.is_main):
            return False
    return False


def _short_of_vehicles(train: Train, railway: Railway, leg: Leg, start_m: float) -> float:
    rest_m = inf
    for other in railway.on_piece[leg.piece]:
        if other is train:
            continue
        near_m, far_m = other.stretch(leg)
        if start_m + far_m < train.head_m:
            continue
        room_m = start_m + near_m - VEHICLE_GAP_M - train.head_m
        if other.speed_ms and other.head is leg.back:
            room_m /= 2  # the other driver needs the rest
        rest_m = min(rest_m, train.head_m + room_m)
    return rest_m
