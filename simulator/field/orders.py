"""Orders given to a driver by word, and when they cannot be carried out."""

from __future__ import annotations

from math import inf

from simulator.field.driver import NEED_AN_ORDER, STOP_AT_BARRIERS, next_signal, vehicles_ahead
from simulator.field.network import MAX_LENGTH_M
from simulator.field.railway import Railway
from simulator.field.refusal import Refused
from simulator.field.trains import Authority, Train


def require_standing(train: Train) -> None:
    if train.speed_mps:
        raise Refused(f"train {train.name} is moving")
    if any(leg.section is None for leg, _ in train.legs):
        raise Refused(f"train {train.name} is partly outside the station")


def require_sound(train: Train) -> None:
    if train.halted and train.overran:
        raise Refused(f"train {train.name} has passed a signal at stop; authorise it first")
    if train.halted:
        raise Refused(f"train {train.name} has had an accident, and can only be removed")


def authorise(train: Train, railway: Railway) -> str | None:
    """Gives the signal that may be passed, or None if the order is to go on from here."""
    if not train.overran:
        require_sound(train)
    if train.overran or _faces_open_crossing(train, railway):
        shunts = train.authority.shunts
        train.authority = Authority.AUTHORISED_SHUNT if shunts else Authority.AUTHORISED
        train.halted = train.overran = False
        train.order, train.promised_m = None, -inf
    elif _stands_at_open_crossing(train, railway):
        train.crossing_order, train.berthed = True, False
    else:
        signal = next_signal(train, railway)
        if signal is None:
            raise Refused(f"there is no signal ahead of train {train.name}")
        if railway.signals[signal.name].aspect not in NEED_AN_ORDER:
            raise Refused(f"signal {signal.name}, ahead of train {train.name}, is not at stop")
        train.order = signal.name
    train.hold_m, train.review_tick = inf, 0
    return train.order


def attach(train: Train, railway: Railway) -> None:
    require_sound(train)
    found = vehicles_ahead(train, railway)
    if found is None:
        raise Refused(f"no vehicles stand ahead of train {train.name}, in its section or the next")
    other = found[0]
    require_standing(other)
    require_sound(other)
    if train.length_m + other.length_m > MAX_LENGTH_M:
        raise Refused(f"together they would be longer than {MAX_LENGTH_M:g} m")
    if train.authority is Authority.MAIN:
        train.authority = Authority.SIGHT
    train.joining, train.berthed, train.hold_m, train.review_tick = other, False, inf, 0


def _stands_at_open_crossing(train: Train, railway: Railway) -> bool:
    """Only the barriers hold it. An order to pass them is then no order to pass a signal."""
    leg, ahead = train.head, railway.after(train.head)
    if train.speed_mps or train.crossing_order or train.authority not in STOP_AT_BARRIERS:
        return False
    if ahead is None or ahead.section == leg.section:
        return False
    if leg.ends_block or (leg.signal and train.authority.heeds_shunt_signals):
        return False
    return railway.open_crossing(ahead.section) is not None


def _faces_open_crossing(train: Train, railway: Railway) -> bool:
    """Under a call-on, barriers that are not down come before the next main signal."""
    if train.authority is not Authority.CALL_ON:
        return False
    for leg in railway.onward_from(train.head):
        if leg.section != train.head.section and railway.open_crossing(leg.section):
            return True
        if leg.signal and leg.signal.is_main:
            break
    return False
