"""The physical railway: what object controllers switch and read, and what an instructor does."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from interlocking.errors import suggest
from interlocking.station.plan import Aspect, Lamp, Position, Station
from simulator.field.devices import PointsMachine
from simulator.field.hazards import HazardMonitor
from simulator.field.movement import Movement, Refused
from simulator.field.network import KMH, MAX_LENGTH_M
from simulator.field.railway import Railway
from simulator.field.trains import Train

__all__ = ["FAULTS", "Refused", "World"]

MAX_TRAINS = 100
MAX_SPEED_KMH = 400.0
FAULTS = {
    "section": ("false-occupied", "false-clear"),
    "points": ("jammed", "no-detection"),
    "signal": ("lamp-out",),
}

T = TypeVar("T")


class World:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.ticks = 0
        self.changed: set[tuple[str, str]] = set()
        self.railway = Railway(station)
        self.signals = self.railway.signals
        self.points = self.railway.points
        self.trains = self.railway.trains
        self.neighbour_open = self.railway.neighbour_open
        self._monitor = HazardMonitor(self.railway)
        self.hazards = self._monitor.hazards
        self.records = self._monitor.records
        self._movement = Movement(self.railway, self._monitor, self._detect)
        self._clear = dict.fromkeys(station.sections, True)
        self._cleared_tick: dict[str, int] = {}
        self._running: dict[str, PointsMachine] = {}

    @property
    def hazard_count(self) -> int:
        return self._monitor.count

    def tick(self) -> None:
        self._monitor.tick()
        self.ticks += 1
        if self._running:
            for name, machine in tuple(self._running.items()):
                self._run(name, machine)
        if self.trains:
            self._movement.tick(self.ticks)

    # What the object controllers do

    def light(self, signal: str, aspect: Aspect) -> None:
        head = self.signals[signal]
        if head.lit is not aspect:
            head.lit = aspect
            self._burn(signal)

    def drive(self, points: str, position: Position | None) -> None:
        machine = self.points[points]
        motor = None if position is machine.position else position
        if motor is machine.motor:
            return
        machine.motor, machine.sliding = motor, False
        if motor is None:
            del self._running[points]
        else:
            self._running[points] = machine
        self.changed.add(("points", points))
        self._movement.alert_drivers()

    def detects_clear(self, section: str) -> bool:
        return self._clear[section]

    def clear_for(self, section: str, ticks: int) -> bool:
        """The detector has said clear for this long, or ever since the start."""
        since = self._cleared_tick.get(section)
        return self._clear[section] and (since is None or self.ticks - since >= ticks)

    # What the instructor does

    def set_neighbour(self, end: str, open: bool) -> None:
        if _named("line end", end, self.neighbour_open) != open:
            self.neighbour_open[end] = open
            self.changed.add(("end", end))
            self._monitor.changed("end", end)
            self._movement.alert_drivers()

    def add_train(self, name: str, end: str, length_m: float, speed_kmh: float) -> None:
        kind = _named("end", end, self.station.ends)
        if name in self.trains:
            raise Refused(f"there is already a train {name}")
        if len(self.trains) >= MAX_TRAINS:
            raise Refused(f"there are already {MAX_TRAINS} trains")
        if not 1 <= length_m <= MAX_LENGTH_M:
            raise Refused(f"a train is 1 to {MAX_LENGTH_M:g} m long")
        if not 1 <= speed_kmh <= MAX_SPEED_KMH:
            raise Refused(f"a train's speed is 1 to {MAX_SPEED_KMH:g} km/h")
        train = Train(name, length_m, speed_kmh * KMH)
        if kind == "line":
            self._movement.run_in(train, end)
        else:
            self._movement.stand(train, end)

    def remove_train(self, name: str) -> None:
        self._movement.remove(_named("train", name, self.trains))

    def reverse_train(self, name: str) -> None:
        """The driver changes ends, and waits for the first signal that way."""
        train = _named("train", name, self.trains)
        if train.speed_ms:
            raise Refused(f"train {name} is moving")
        if any(leg.section is None for leg, _ in train.legs):
            raise Refused(f"train {name} is partly outside the station")
        self._movement.turn(train)

    def occupy(self, section: str) -> None:
        _named("section", section, self.railway.circuits).test_shunt = True
        self._detect(section)

    def vacate(self, section: str) -> None:
        _named("section", section, self.railway.circuits).test_shunt = False
        self._detect(section)

    def fault(self, kind: str, name: str, fault: str, detail: str = "") -> None:
        _named(f"{kind} fault", fault, dict.fromkeys(_named("kind of element", kind, FAULTS)))
        if kind == "section":
            _named(kind, name, self.railway.circuits).stuck_at = fault == "false-clear"
            self._detect(name)
        elif kind == "points":
            machine = _named(kind, name, self.points)
            machine.jammed |= fault == "jammed"
            machine.contacts_broken |= fault == "no-detection"
            self.changed.add((kind, name))
        else:
            head = _named(kind, name, self.signals)
            lamps: dict[str, Lamp] = {lamp.value: lamp for lamp in head.plan.lamps}
            head.failed.add(_named(f"lamp on signal {name} called", detail, lamps))
            self._burn(name)

    def repair(self, kind: str, name: str) -> None:
        _named("kind of element", kind, FAULTS)
        if kind == "section":
            _named(kind, name, self.railway.circuits).stuck_at = None
            self._detect(name)
        elif kind == "points":
            machine = _named(kind, name, self.points)
            machine.jammed = machine.contacts_broken = False
            self.changed.add((kind, name))
        else:
            _named(kind, name, self.signals).failed.clear()
            self._burn(name)

    def train_states(self) -> dict[str, dict[str, Any]]:
        return {
            name: {
                "sections": train.sections,
                "speed_kmh": round(train.speed_ms / KMH, 1),
                "length_m": train.length_m,
                "stopped": not train.speed_ms,
                "head": _head_state(train),
            }
            for name, train in self.trains.items()
        }

    def _burn(self, signal: str) -> None:
        head = self.signals[signal]
        before = head.aspect
        head.burn()
        self.changed.add(("signal", signal))
        if head.aspect is not before:
            self._monitor.signal_changed(signal, before)
            self._movement.alert_drivers()

    def _run(self, name: str, machine: PointsMachine) -> None:
        position, travel, was_sliding = machine.position, machine.travel, machine.sliding
        machine.run()
        if machine.travel != travel and not was_sliding:
            piece = self.railway.network.index[self.station.points[name]]
            self._monitor.blades_started(name, self.railway.on_piece[piece])
            for train in self.railway.on_piece[piece]:
                train.halt()
        if machine.position is not position:
            self.changed.add(("points", name))
            self._monitor.changed("points", name)
            self._movement.alert_drivers()
        if machine.motor is None:
            del self._running[name]

    def _detect(self, section: str) -> None:
        clear = self.railway.circuits[section].clear
        if clear != self._clear[section]:
            self._clear[section] = clear
            self._cleared_tick[section] = self.ticks
            self.changed.add(("section", section))


def _named(what: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        raise Refused(f"there is no {what} '{name}'. {suggest(name, known)}")
    return known[name]


def _head_state(train: Train) -> dict[str, Any]:
    """A head that is outside the plan is shown at the plan's edge."""
    leg, start_m = train.legs[0]
    fraction = (train.head_m - start_m) / leg.length_m
    if leg.section is None:
        leg, fraction = (leg.onward[0], 0.0) if leg.onward else (train.legs[1][0], 1.0)
    return {
        "piece": leg.piece,
        "enter": leg.enter,
        "leave": leg.leave,
        "fraction": round(fraction, 4),
    }
