"""The times that follow from lengths and speeds. docs/distances.md explains each."""

from __future__ import annotations

from interlocking.station import braking
from interlocking.station.approaches import Step, approach_behind, steps_behind
from interlocking.station.braking import SHUNT_KMH, limit_kmh, running_ms, stopping_s
from interlocking.station.plan import Signal, Station, Timings, Track

LONGEST_S = 3600.0
SLOW_STOP_S = 15.0  # for a movement at shunting speed to stop once its signal has gone out
_PASSING_S = (1.0, 4.0)  # longer than a joint takes to drop both its sections; below `settle`
_PASSING_SHARE = 0.8
_LEAST_RECEDING_S = 180.0


def warning_distance_mm(station: Station, signal: Signal) -> int:
    """How far back a driver who cannot stop on sight may have been told that the signal is open.

    It is zero if no main signal stands behind it, or no train there is that fast.
    """
    # A signal that is nearer than this has its warning repeated further back.
    least_mm = braking.braking_mm(approach_behind(station, signal).speed_kmh)

    def begins_at_signal(step: Step) -> bool:
        behind = station.signal_into(step.far_joint, step.piece)
        return behind is not None and behind.is_main

    def goes_on(step: Step) -> bool:
        return not begins_at_signal(step) or step.far_mm < least_mm

    steps = list(steps_behind(station, signal, goes_on))
    if all(step.limit_kmh <= braking.sighting_kmh(station) for step in steps):
        return 0
    return max((step.far_mm for step in steps if begins_at_signal(step)), default=0)


def time_to_stop_s(station: Station, signal: Signal) -> float:
    """How long after a main signal is put back a train may still be unable to stop at it."""
    seen_s = stopping_s(approach_behind(station, signal).speed_kmh)
    told_mm, sighting_kmh = warning_distance_mm(station, signal), braking.sighting_kmh(station)
    if not told_mm:
        return seen_s
    running_s = told_mm / 1000 / (sighting_kmh * braking.KMH)
    return max(seen_s, braking.DELAYED_S + running_s + stopping_s(sighting_kmh))


def cancel_s(station: Station, signal: Signal) -> float:
    """R8: the delay of a cancel when a train has approached."""
    stated_s = station.timings.cancel_train_s
    return _at_least(stated_s, Timings.cancel_train_s, time_to_stop_s(station, signal))


def running_in_s(station: Station, signal: Signal) -> float:
    """R25: until a train that is wholly in the signal's berth must have stopped."""
    berth = station.approach(signal)
    if berth is None or not station.is_plain(berth):
        return 0.0  # such a berth stays locked for as long as the train is in it
    return min(_slowly_s(station, berth) + braking.CRAWLING_S + stopping_s(SHUNT_KMH), LONGEST_S)


def overlap_s(station: Station, signal: Signal) -> float:
    """R18: how long the signal's overlap stays once the train is in."""
    return _at_least(station.timings.overlap_s, Timings.overlap_s, running_in_s(station, signal))


def passing_s(station: Station, section: str) -> float:
    """R7: a section has been occupied for this long before any real train reaches the next."""
    pieces = station.sections[section]
    times_ms = [(piece, running_ms(piece, limit_kmh(station, piece))) for piece in pieces]
    forks_ms = [time_ms for piece, time_ms in times_ms if not isinstance(piece, Track)]
    least_ms = min(forks_ms, default=sum(time_ms for _, time_ms in times_ms))
    return min(max(_PASSING_SHARE * least_ms / 1000, _PASSING_S[0]), _PASSING_S[1])


def receding_s(station: Station, section: str) -> float:
    """R19: a train that stays near a crossing for longer than this may be coming back."""
    return min(max(_slowly_s(station, section), _LEAST_RECEDING_S), LONGEST_S)


def _slowly_s(station: Station, section: str) -> float:
    pieces = station.sections[section]
    return sum(running_ms(p, min(limit_kmh(station, p), SHUNT_KMH)) for p in pieces) / 1000


def _at_least(stated_s: float, default_s: float, needed_s: float) -> float:
    """A file that states less than the default means it, and `check` reports the consequence."""
    return stated_s if stated_s < default_s else min(max(stated_s, needed_s), LONGEST_S)
