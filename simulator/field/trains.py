"""A train as a body on the rails: where it is, and how it speeds up and brakes."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field
from enum import Enum
from math import inf, sqrt
from typing import Any

from interlocking.station.plan import CYCLE_MS, Aspect
from simulator.field.network import KMH, Leg

TICK_S = CYCLE_MS / 1000
ACCELERATION_MPS2 = 0.6
SERVICE_BRAKE_MPS2 = 0.7
EMERGENCY_BRAKE_MPS2 = 1.2
DRIVER_REACTION_S = 2.5  # from an unexpected aspect until the brakes act
STOP_SHORT_M = 5.0
SHUNT_SPEED_MPS = 25 * KMH
CAUTION_SPEED_MPS = 20 * KMH
WALKING_PACE_MPS = 5 * KMH
CRAWL_MPS = 0.04  # slower than this is at rest

_GAIN_MPS = ACCELERATION_MPS2 * TICK_S
_SERVICE_LOSS_MPS = SERVICE_BRAKE_MPS2 * TICK_S
_EMERGENCY_LOSS_MPS = EMERGENCY_BRAKE_MPS2 * TICK_S


def braking_distance_m(speed_mps: float) -> float:
    return speed_mps * speed_mps / (2 * SERVICE_BRAKE_MPS2)


def emergency_distance_m(speed_mps: float) -> float:
    return speed_mps * speed_mps / (2 * EMERGENCY_BRAKE_MPS2)


class Authority(Enum):
    """What the last signal told the driver."""

    SIGHT = "on-sight", inf, True, False  # none has been passed yet
    MAIN = "main", inf, False, False
    SHUNT = "shunt", SHUNT_SPEED_MPS, True, True
    CALL_ON = "call-on", CAUTION_SPEED_MPS, False, False
    AUTHORISED = "authorised", CAUTION_SPEED_MPS, False, False
    AUTHORISED_SHUNT = "authorised", CAUTION_SPEED_MPS, False, True  # past a shunt signal

    def __init__(
        self, mode: str, limit_mps: float, heeds_shunt_signals: bool, shunts: bool
    ) -> None:
        self.mode = mode
        self.limit_mps = limit_mps
        self.heeds_shunt_signals = heeds_shunt_signals
        self.shunts = shunts  # it keeps within the limit of shunt


@dataclass(eq=False, slots=True)
class Train:
    """Places are metres along the train's own way, and `head_m` only ever grows."""

    name: str
    length_m: float
    top_speed_mps: float
    legs: deque[tuple[Leg, float]] = field(default_factory=deque)  # head first, with their starts
    head_m: float = 0.0
    tail_m: float = 0.0
    speed_mps: float = 0.0
    authority: Authority = Authority.SIGHT
    berthed: bool = False  # it stands until the first signal ahead clears
    halted: bool = False  # after an incident it brakes hard and stays put
    overran: bool = False  # the only incident was a signal passed, so it can go on
    driver: bool = True
    order: str | None = None  # the signal that it may pass at stop
    crossing_order: bool = False  # up to the next signal, it may pass barriers that are not down
    hold_m: float = inf  # where it has been told to stop
    joining: Train | None = None  # what it is drawing up to
    stop_leg: Leg | None = None  # its timetable has it stop at the far end
    dwelling: bool = False  # it stands at that stop, whatever the signal shows
    was: str | None = None  # the number that it had before
    left_by: str | None = None  # the line end, once it has gone

    # What the driver knows.
    promised_m: float = -inf  # by aspects that it has passed, signals before this place are open
    seen: dict[Leg, Aspect] = field(default_factory=dict)  # the signals in sight, as understood
    reacting: dict[Leg, int] = field(default_factory=dict)  # the tick of acting on a worse aspect
    first_sight_m: float = 0.0  # from a line end, it reads its first main signal from so far
    slow_ticks: int = 0  # below the sighting speed, since the last promise
    crawl_ticks: int = 0
    crawled: bool = False  # for so long that the driver looks out for vehicles
    slow_mps: float = 0.0  # below this speed, one of the two counts goes on
    crawl_mps: float = 0.0
    authority_ends_m: float = inf  # where the driver expects to have to stop

    # The driver's plan. All braking curves are the same parabola, so the lowest of them is one
    # number: the place where it would bring the train to rest.
    rest_m: float = inf
    ceiling_mps: float = 0.0
    review_tick: float = 0  # when the plan runs out
    joint_m: float = 0.0  # `head_m` at which a joint is next passed, or a signal comes into sight
    asleep: bool = False  # at rest until the plan changes

    @property
    def head(self) -> Leg:
        return self.legs[0][0]

    @property
    def stopping_m(self) -> float:
        """How far it runs if the driver meets a stop aspect now, and uses the emergency brake."""
        return self.speed_mps * DRIVER_REACTION_S + emergency_distance_m(self.speed_mps)

    @property
    def runs_in(self) -> bool:
        """It has come from a line end, and runs at line speed to its first signal."""
        return self.authority is Authority.SIGHT and self.first_sight_m > 0 and not self.crawled

    @property
    def under_orders(self) -> bool:
        """It has been told to stop, or to attach."""
        return self.hold_m < inf or self.joining is not None

    @property
    def sections(self) -> list[str]:
        """Head first."""
        return list(dict.fromkeys(leg.section for leg, _ in self.legs if leg.section is not None))

    def state(self) -> dict[str, Any]:
        """For a display. A head that is outside the plan is shown at the plan's edge."""
        leg, start_m = self.legs[0]
        fraction = (self.head_m - start_m) / leg.length_m
        if leg.section is None:
            leg, fraction = (leg.onward[0], 0.0) if leg.onward else (self.legs[1][0], 1.0)
        return {
            "sections": self.sections,
            "speed_kmh": round(self.speed_mps / KMH, 1),
            "length_m": self.length_m,
            "stopped": not self.speed_mps,
            "driver": self.driver,
            "mode": self.authority.mode,
            **({"was": self.was} if self.was else {}),
            "head": {
                "piece": leg.piece,
                "enter": leg.enter,
                "leave": leg.leave,
                "fraction": round(fraction, 4),
            },
        }

    def permitted_mps(self) -> float:
        """The speed at which one more tick still ends under the braking curve."""
        room_m = self.rest_m - self.head_m
        if room_m <= 0:
            return 0.0
        curve_mps = sqrt(_SERVICE_LOSS_MPS**2 + 2 * SERVICE_BRAKE_MPS2 * room_m) - _SERVICE_LOSS_MPS
        if curve_mps < CRAWL_MPS:
            return 0.0
        return curve_mps if curve_mps < self.ceiling_mps else self.ceiling_mps

    def roll(self) -> None:
        """Move the head on by one tick."""
        speed_mps = self.speed_mps
        reach_m = speed_mps * (speed_mps / (2 * SERVICE_BRAKE_MPS2) + TICK_S)
        if speed_mps and speed_mps == self.ceiling_mps and self.head_m + reach_m < self.rest_m:
            self.head_m += speed_mps * TICK_S  # cruising, as in most ticks
            return
        speed_mps = self.permitted_mps()
        if speed_mps > self.speed_mps + _GAIN_MPS:
            speed_mps = self.speed_mps + _GAIN_MPS
        elif speed_mps < self.speed_mps - _EMERGENCY_LOSS_MPS:
            speed_mps = self.speed_mps - _EMERGENCY_LOSS_MPS
        self.speed_mps = speed_mps
        self.head_m += speed_mps * TICK_S
        self.asleep = not speed_mps

    def halt(self, *, dead: bool = False) -> None:
        self.halted, self.overran, self.rest_m = True, False, -inf
        if dead:
            self.speed_mps = 0.0

    def turn(self) -> None:
        """The driver changes ends."""
        mirror_m = self.head_m + self.tail_m
        self.legs = deque(
            (leg.back, mirror_m - start_m - leg.length_m) for leg, start_m in reversed(self.legs)
        )
        self.start_afresh()

    def start_afresh(self) -> None:
        """What the driver was told no longer holds."""
        self.authority, self.berthed = Authority.SIGHT, True
        self.order, self.hold_m, self.joining = None, inf, None
        self.promised_m, self.first_sight_m, self.crossing_order = -inf, 0.0, False

    def is_along(self, way: Leg) -> bool:
        """It stands on this very way through a piece, facing in either direction."""
        return any(leg is way or leg is way.back for leg, _ in self.legs)

    def stretch(self, way: Leg) -> tuple[float, float]:
        """The part of a piece that it covers, in metres along one way through that piece.

        The other way through points or a diamond is foul from end to end.
        """
        for leg, start_m in self.legs:
            if leg is way or leg is way.back:
                near_m = max(self.tail_m - start_m, 0.0)
                far_m = min(self.head_m - start_m, leg.length_m)
                if leg is way:
                    return near_m, far_m
                return leg.length_m - far_m, leg.length_m - near_m
        return 0.0, way.length_m
