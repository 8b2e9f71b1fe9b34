"""Signals, points, barriers and track circuits as pieces of hardware, with their faults."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from interlocking.station.plan import Aspect, Lamp, Position, Signal
from simulator.field.network import Leg

_LAMPS_FOR = {
    Aspect.WHITE: (Lamp.WHITE,),
    Aspect.CALL_ON: (Lamp.RED, Lamp.WHITE),
    Aspect.YELLOW: (Lamp.YELLOW,),
    Aspect.FLASHING_YELLOW: (Lamp.YELLOW,),
    Aspect.GREEN: (Lamp.GREEN,),
    Aspect.YELLOW_YELLOW: (Lamp.YELLOW, Lamp.SECOND_YELLOW),
    Aspect.FLASHING_YELLOW_YELLOW: (Lamp.YELLOW, Lamp.SECOND_YELLOW),
}
CLOSED = (Aspect.STOP, Aspect.DARK)

Barriers = Literal["up", "down", "moving"]
_RISES_FASTER = 2  # times
_SLOW_THROW = 1.75  # times as long


@dataclass(eq=False, slots=True)
class SignalHead:
    plan: Signal
    lit: Aspect = Aspect.STOP  # what is switched on
    aspect: Aspect = Aspect.STOP  # what burns
    failed: set[Lamp] = field(default_factory=set)
    passed: bool = False  # by a movement, since it began to show this aspect

    def burn(self) -> None:
        """Half an aspect could read as a better one, so a missing lamp gives stop."""
        sound = [lamp for lamp in self.plan.lamps if lamp not in self.failed]
        if self.lit is not Aspect.STOP and all(n in sound for n in _LAMPS_FOR.get(self.lit, ())):
            self.aspect = self.lit
        else:
            self.aspect = Aspect.STOP if self.plan.stop_lamp in sound else Aspect.DARK


@dataclass(eq=False, slots=True)
class PointsMachine:
    stroke: int  # ticks from one position to the other
    position: Position | None = Position.NORMAL
    motor: Position | None = None
    lie: Position = Position.NORMAL  # where the blades were last home
    travel: int = 0  # ticks away from `lie`
    faults: set[str] = field(default_factory=set)
    effort: float = 0.0  # ticks that a slow motor has run since the blades last moved
    sliding: bool = False  # the blades moved in the last tick

    @property
    def detected(self) -> Position | None:
        return None if "no-detection" in self.faults else self.position

    def run(self) -> None:
        """One tick of the motor. An obstruction stalls the blades halfway."""
        back = self.motor is self.lie
        jammed = "jammed" in self.faults and not back and self.travel >= self.stroke // 2
        if jammed or "trailed" in self.faults:
            self.sliding = False
            return
        if "slow" in self.faults:
            self.effort += 1
            if self.effort < _SLOW_THROW:
                return
            self.effort -= _SLOW_THROW
        self.travel += -1 if back else 1
        if self.travel == self.stroke:
            self.lie, self.travel = self.lie.other, 0
        self.sliding = self.travel != 0
        if self.sliding:
            self.position = None
        else:
            self.position, self.motor = self.lie, None

    def force_open(self) -> None:
        self.position, self.travel = None, self.stroke // 2


@dataclass(eq=False, slots=True)
class LevelCrossing:
    stroke: int  # ticks from up to down
    raised: bool = True  # what is ordered
    travel: int = 0  # ticks away from up
    faults: set[str] = field(default_factory=set)

    @property
    def barriers(self) -> Barriers:
        if not self.travel:
            return "up"
        return "down" if self.travel == self.stroke else "moving"

    @property
    def reported(self) -> Barriers | None:
        if "no-detection" in self.faults:
            return None
        return "down" if "false-closed" in self.faults else self.barriers

    @property
    def working(self) -> bool:
        return "stuck" not in self.faults and self.travel != (0 if self.raised else self.stroke)

    def run(self) -> None:
        if self.working:
            self.travel = max(self.travel - _RISES_FASTER, 0) if self.raised else self.travel + 1


@dataclass(eq=False, slots=True)
class TrackCircuit:
    vehicles: int = 0  # one for each piece under each train
    test_shunt: bool = False
    faults: set[str] = field(default_factory=set)
    unbonded: frozenset[Leg] = frozenset()  # the current does not reach these
    hidden: int = 0  # those of `vehicles` that are on them

    @property
    def clear(self) -> bool:
        if "false-occupied" in self.faults:
            return False
        if "false-clear" in self.faults:
            return True
        shunted = self.vehicles > self.hidden and "loss-of-shunt" not in self.faults
        return not (shunted or self.test_shunt)
