"""Signals, points, barriers and track circuits as pieces of hardware, with their faults."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from interlocking.station.plan import Aspect, Lamp, Position, Signal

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


@dataclass(eq=False, slots=True)
class SignalHead:
    plan: Signal
    lit: Aspect = Aspect.STOP  # what is switched on
    aspect: Aspect = Aspect.STOP  # what burns
    failed: set[Lamp] = field(default_factory=set)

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
    jammed: bool = False
    contacts_broken: bool = False
    sliding: bool = False  # the blades moved in the last tick

    @property
    def detected(self) -> Position | None:
        return None if self.contacts_broken else self.position

    def run(self) -> None:
        """One tick of the motor. An obstruction stalls the blades halfway."""
        if self.motor is self.lie:
            self.travel -= 1
        elif self.jammed and self.travel >= self.stroke // 2:
            self.sliding = False
            return
        else:
            self.travel += 1
        if self.travel == self.stroke:
            self.lie, self.travel = self.lie.other, 0
        self.sliding = self.travel != 0
        if self.sliding:
            self.position = None
        else:
            self.position, self.motor = self.lie, None


@dataclass(eq=False, slots=True)
class LevelCrossing:
    stroke: int  # ticks from up to down
    raised: bool = True  # what is ordered
    travel: int = 0  # ticks away from up
    stuck: bool = False
    contacts_broken: bool = False

    @property
    def barriers(self) -> Barriers:
        if not self.travel:
            return "up"
        return "down" if self.travel == self.stroke else "moving"

    @property
    def reported(self) -> Barriers | None:
        return None if self.contacts_broken else self.barriers

    @property
    def working(self) -> bool:
        return not self.stuck and self.travel != (0 if self.raised else self.stroke)

    def run(self) -> None:
        if self.working:
            self.travel = max(self.travel - _RISES_FASTER, 0) if self.raised else self.travel + 1


@dataclass(eq=False, slots=True)
class TrackCircuit:
    vehicles: int = 0  # one for each piece under each train
    test_shunt: bool = False
    stuck_at: bool | None = None  # what a failed detector says to "clear?"

    @property
    def clear(self) -> bool:
        if self.stuck_at is not None:
            return self.stuck_at
        return not (self.vehicles or self.test_shunt)
