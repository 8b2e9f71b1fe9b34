"""What lies ahead of a train, and how near it is to a hazard."""

from __future__ import annotations

from bisect import bisect
from math import inf
from typing import NamedTuple

from interlocking.station.braking import REACTION_S
from interlocking.station.plan import Signal
from simulator.engine.lean import LeanStation
from simulator.field.devices import CLOSED
from simulator.field.network import Leg
from simulator.field.trains import Train, braking_distance_m

_MOST_SIGNALS = 4
_MARGINS_M = (0, 300)


class Outlook(NamedTuple):
    train: Train
    way: list[Leg]  # from its head to the first signal at stop that it can still stop at
    committed: int  # how many of these it will reach, whatever it is shown from now on
    signals: list[Signal]  # that apply to it on the way
    held_at: Signal | None  # the signal at the end of the way
    # Of the service and the emergency brake, how many are too late for the first signal.
    brakes_too_late: int
    # What it has to spare if it brakes now, short of the first points, crossing or vehicle.
    margin_m: float

    @property
    def nearness(self) -> int:
        """To a hazard, from 0 for a train at rest. At the top, only a lock is keeping it safe."""
        if not self.train.speed_mps:
            return 0
        return 1 + len(_MARGINS_M) - bisect(_MARGINS_M, self.margin_m) + self.brakes_too_late


def outlook_of(stage: LeanStation, train: Train) -> Outlook:
    railway = stage.world.railway
    leg, start_m = train.legs[0]
    braking_m = braking_distance_m(train.speed_mps)
    rest_m = train.head_m + braking_m + train.speed_mps * REACTION_S
    way, committed, margin_m = [leg], 1, inf
    signals: list[Signal] = []
    held_at, too_late = None, 0
    for _ in range(len(railway.on_piece)):
        start_m += leg.length_m
        ahead, signal = railway.after(leg), leg.signal
        if ahead is None or ahead.section is None:
            break
        if margin_m == inf and (
            ahead.points or railway.on_piece[ahead.piece] or ahead.section in railway.crossings_in
        ):
            margin_m = start_m - rest_m
        if signal and (signal.is_main or train.authority.heeds_shunt_signals):
            signals.append(signal)
            closed = railway.signals[signal.name].aspect in CLOSED
            # A driver who expects the signal at stop needs no time to react.
            if start_m < (train.head_m + braking_m if closed else rest_m):
                too_late = max(too_late, 1 + (start_m < train.head_m + train.stopping_m))
            elif closed or len(signals) >= _MOST_SIGNALS:
                held_at = signal if closed else None
                break
        leg = ahead
        way.append(leg)
        committed += start_m < rest_m
    return Outlook(train, way, committed, signals, held_at, too_late, margin_m)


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
