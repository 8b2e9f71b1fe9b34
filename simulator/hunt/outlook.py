"""What lies ahead of a train, and how near it is to a hazard."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from interlocking.station.braking import REACTION_S
from interlocking.station.plan import Signal
from simulator.engine.lean import LeanStation
from simulator.field.devices import CLOSED
from simulator.field.network import Leg
from simulator.field.trains import Train, braking_distance_m

_MOST_SIGNALS = 4


class Outlook(NamedTuple):
    train: Train
    way: list[Leg]  # from its head to the first signal at stop that it can still stop at
    committed: int  # how many of these it will reach, whatever it is shown from now on
    signals: list[Signal]  # that apply to it on the way
    held_at: Signal | None  # the signal at the end of the way
    # What it has to spare if it brakes now, to the first thing that nothing keeps out of its way.
    margin_m: float


def outlook_of(stage: LeanStation, train: Train) -> Outlook:
    railway = stage.world.railway
    leg, start_m = train.legs[0]
    rest_m = train.head_m + braking_distance_m(train.speed_mps) + train.speed_mps * REACTION_S
    way, committed, margin_m = [leg], 1, inf
    signals: list[Signal] = []
    for _ in range(len(railway.on_piece)):
        start_m += leg.length_m
        ahead, signal = railway.after(leg), leg.signal
        if ahead is None or ahead.section is None:
            break
        if margin_m == inf and (
            (ahead.points and not stage.is_locked(ahead.section))
            or railway.on_piece[ahead.piece]
            or railway.open_crossing(ahead.section)
        ):
            margin_m = start_m - rest_m
        if signal and (signal.is_main or train.authority.heeds_shunt_signals):
            signals.append(signal)
            if start_m >= rest_m:
                if railway.signals[signal.name].aspect in CLOSED:
                    return Outlook(train, way, committed, signals, signal, margin_m)
                if len(signals) >= _MOST_SIGNALS:
                    break
        leg = ahead
        way.append(leg)
        committed += start_m < rest_m
    return Outlook(train, way, committed, signals, None, margin_m)


def plain_way_to_signal(stage: LeanStation, leg: Leg) -> list[Leg] | None:
    """From a leg to the next signal of any kind, if only plain track lies between."""
    way: list[Leg] = []
    for ahead in stage.world.railway.onward_from(leg):
        if ahead.section is None or (way and len(stage.station.pieces[ahead.piece].joints) > 2):
            break
        way.append(ahead)
        if ahead.signal:
            return way
    return None
