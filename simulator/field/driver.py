"""What a driver makes of the line ahead.

A driver knows the line, and of its signals what `sighting` allows. Under a main aspect that is all:
other trains, wrong points and barriers go unseen, as at speed. Otherwise the train runs on sight.
"""

from __future__ import annotations

from math import inf

from interlocking.station.plan import Aspect, Signal
from simulator.field import sighting
from simulator.field.devices import CLOSED
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.trains import (
    CAUTION_SPEED_MPS,
    STOP_SHORT_M,
    WALKING_PACE_MPS,
    Authority,
    Train,
    braking_distance_m,
)

VEHICLE_GAP_M = 10.0
GLANCE_TICKS = 10  # how often a driver on sight looks again
NEED_AN_ORDER = (*CLOSED, Aspect.CALL_ON)  # the last does where barriers have failed
STOP_AT_BARRIERS = (Authority.SIGHT, Authority.SHUNT, Authority.CALL_ON)
_GIVES = {Aspect.WHITE: Authority.SHUNT, Aspect.CALL_ON: Authority.CALL_ON}


def authority_past(
    train: Train, signal: Signal, aspect: Aspect, held: Authority
) -> Authority | None:
    """The authority beyond a signal; None if it says stop."""
    if not (signal.is_main or held.heeds_shunt_signals):
        return held
    if signal.name == train.order and aspect in NEED_AN_ORDER:
        return Authority.AUTHORISED if signal.is_main else Authority.AUTHORISED_SHUNT
    return None if aspect in CLOSED else _GIVES.get(aspect, Authority.MAIN)


def next_signal(train: Train, railway: Railway) -> Signal | None:
    """The first signal ahead that applies to the train."""
    for leg in railway.onward_from(train.head):
        if leg.signal and (leg.signal.is_main or train.authority.heeds_shunt_signals):
            return leg.signal
    return None


def review(train: Train, railway: Railway, tick: int) -> None:
    """Make a plan that holds until a joint is passed, or the driver has something new to see."""
    train.asleep, train.review_tick = False, inf
    sighting.watch_speed(train, railway)
    if train.halted or not train.driver or train.dwelling or _stays_berthed(train, railway):
        train.rest_m, train.authority_ends_m = -inf, train.head_m
        train.seen, train.reacting = {}, {}
        return
    train.berthed = False
    train.ceiling_mps = min(
        train.top_speed_mps, train.authority.limit_mps, *(leg.limit_mps for leg, _ in train.legs)
    )
    on_sight = train.crawled or train.authority is not Authority.MAIN
    if on_sight and not train.runs_in:
        train.ceiling_mps = min(train.ceiling_mps, railway.sighting_mps)
    if train.joining and train.joining.speed_mps:
        train.joining = None
    train.rest_m = min(_look_ahead(train, railway, tick), train.hold_m)
    if train.joining:
        _draw_up(train)


def _stays_berthed(train: Train, railway: Railway) -> bool:
    if not train.berthed or train.order:
        return False
    signal = next_signal(train, railway)
    return signal is not None and railway.signals[signal.name].aspect in CLOSED


def _draw_up(train: Train) -> None:
    """The last few metres are taken at walking pace."""
    slow_m = train.rest_m - VEHICLE_GAP_M + braking_distance_m(WALKING_PACE_MPS)
    if train.head_m < train.rest_m - VEHICLE_GAP_M:
        train.rest_m, train.ceiling_mps = slow_m, min(train.ceiling_mps, CAUTION_SPEED_MPS)
    else:
        train.ceiling_mps = min(train.ceiling_mps, WALKING_PACE_MPS)
    if train.permitted_mps():
        train.review_tick = 0


def _look_ahead(train: Train, railway: Railway, tick: int) -> float:
    """Reads the line as far as the authority goes. Gives the end of the lowest braking curve."""
    authority, promised_m = train.authority, train.promised_m
    sight_m = sighting.sight_m(train, railway)
    on_sight = train.crawled or authority is not Authority.MAIN
    heeds_barriers = not (train.runs_in or train.crossing_order)
    before, train.seen = train.seen, {}
    rest_m = train.authority_ends_m = inf
    follows = False  # other vehicles stand between it and the signal
    for leg, start_m in railway.measured(*train.legs[0]):
        if on_sight and len(railway.trains) > 1:
            train.review_tick = min(train.review_tick, tick + GLANCE_TICKS)
            if railway.on_piece[leg.piece]:
                short_m = _short_of_vehicles(train, railway, leg, start_m)
                rest_m, follows = min(rest_m, short_m), follows or short_m < inf
        if leg.section is None and not leg.onward:
            break
        joint_m, ahead = start_m + leg.length_m, railway.after(leg)
        beyond: Authority | None = authority
        if leg.ends_block or (leg.signal and authority.heeds_shunt_signals):
            aspect = Aspect.YELLOW if joint_m < promised_m else Aspect.STOP
            if train.head_m >= joint_m - sight_m:
                shown, expected = railway.aspect_at(leg), before.get(leg, aspect)
                # A white or a call-on is for one movement, though it burns until that has passed.
                if shown in _GIVES and leg.signal:
                    taken = follows or railway.signals[leg.signal.name].passed
                    shown = Aspect.STOP if taken else shown
                aspect = train.seen[leg] = sighting.read(train, leg, shown, expected, tick)
            else:
                train.joint_m = min(train.joint_m, joint_m - sight_m)
            if leg.signal:
                beyond = authority_past(train, leg.signal, aspect, authority)
            elif aspect in CLOSED:
                beyond = None
            if aspect in sighting.NEXT_OPEN:
                promised_m = max(promised_m, sighting.promise_m(train, railway, leg, joint_m))
            elif not aspect.is_main_proceed:
                promised_m = -inf
            on_sight, heeds_barriers = beyond is not Authority.MAIN, True
            if leg.ends_block:
                sight_m = railway.sighting_m
        if (
            ahead is None
            or beyond is None
            or leg is train.stop_leg
            or _barred(railway, leg, ahead, beyond)
            or (heeds_barriers and _meets_open_crossing(railway, leg, ahead, beyond))
        ):
            train.authority_ends_m = joint_m
            # However short the last piece is, the train draws onto it.
            rest_m = min(rest_m, joint_m - min(STOP_SHORT_M, leg.length_m / 2))
            break
        authority = beyond
        limit_mps = min(ahead.limit_mps, authority.limit_mps)
        if limit_mps < train.top_speed_mps:
            rest_m = min(rest_m, joint_m + braking_distance_m(limit_mps))
    if train.reacting:
        train.reacting = {leg: due for leg, due in train.reacting.items() if leg in train.seen}
    return rest_m


def _barred(railway: Railway, leg: Leg, ahead: Leg, authority: Authority) -> bool:
    """Something other than a signal stops the train at the joint between two legs."""
    if ahead.section is None:
        offered = any(other.legs[-1][0] is ahead.back for other in railway.on_piece[ahead.piece])
        return offered or authority.shunts
    if authority is Authority.MAIN:
        return False
    if not railway.lies_for(ahead) or (ahead.points and railway.points[ahead.points].motor):
        return True
    return authority.shunts and is_limit_of_shunt(railway, leg)


def _meets_open_crossing(railway: Railway, leg: Leg, ahead: Leg, authority: Authority) -> bool:
    if authority not in STOP_AT_BARRIERS or ahead.section == leg.section:
        return False
    return railway.open_crossing(ahead.section) is not None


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
        if start_m + near_m > train.head_m + railway.sighting_m and not train.runs_in:
            continue
        gap_m = 0.0 if other is train.joining and other.is_along(leg) else VEHICLE_GAP_M
        room_m = start_m + near_m - gap_m - train.head_m
        if other.speed_mps and other.head is leg.back:
            room_m /= 2  # the other driver needs the rest
        rest_m = min(rest_m, train.head_m + room_m)
    return rest_m


def vehicles_ahead(train: Train, railway: Railway) -> tuple[Train, float] | None:
    """What stands first in the train's way, in its own or the next section, and how far off."""
    sections, start_m = set(), train.legs[0][1]
    for leg in railway.onward_from(train.head):
        sections.add(leg.section)
        if len(sections) > 2 or not railway.lies_for(leg):
            break
        found = [
            (other, start_m + other.stretch(leg)[0] - train.head_m)
            for other in railway.on_piece[leg.piece]
            if other is not train and start_m + other.stretch(leg)[1] >= train.head_m
        ]
        if found:
            nearest = min(found, key=lambda each: each[1])
            return nearest if nearest[0].is_along(leg) else None
        start_m += leg.length_m
    return None
