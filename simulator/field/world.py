"""The physical railway: what object controllers switch and read, and what an instructor does."""

from __future__ import annotations

from collections.abc import Set
from math import inf
from typing import Any

from interlocking.station.plan import Aspect, Lamp, Position, Station
from simulator.field import orders, placing
from simulator.field.devices import LevelCrossing, PointsMachine
from simulator.field.driver import review
from simulator.field.hazards import HazardMonitor
from simulator.field.movement import Movement
from simulator.field.network import KMH, MAX_LENGTH_M, Leg
from simulator.field.railway import Railway
from simulator.field.reach import reach_m
from simulator.field.refusal import Refused, named
from simulator.field.trains import Train, braking_distance_m

MAX_TRAINS = 100
MAX_SPEED_KMH = 400.0
FAULTS = {
    "section": ("false-occupied", "false-clear", "loss-of-shunt"),
    "points": ("jammed", "no-detection", "broken-bond", "trailed", "slow"),
    "signal": ("lamp-out",),
    "crossing": ("stuck", "no-detection", "false-closed"),
}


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
        self.crossings = self.railway.crossings
        self.offering = self.railway.offering
        self.line_given = self.railway.line_given
        self._monitor = HazardMonitor(self.railway)
        self.hazards = self._monitor.hazards
        self.records = self._monitor.records
        self._movement = Movement(self.railway, self._monitor, self._detect)
        self._clear = dict.fromkeys(station.sections, True)
        self._cleared_tick: dict[str, int] = {}
        self._occupied_tick: dict[str, int] = {}
        self._running: dict[str, PointsMachine] = {}
        self._swinging: dict[str, LevelCrossing] = {}

    @property
    def hazard_count(self) -> int:
        return self._monitor.count

    def tick(self) -> None:
        self._monitor.tick()
        self.ticks += 1
        if self._running:
            for name, machine in tuple(self._running.items()):
                self._run(name, machine)
        if self._swinging:
            for name, crossing in tuple(self._swinging.items()):
                self._swing(name, crossing)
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

    def work_crossing(self, name: str, raised: bool) -> None:
        crossing = self._swinging[name] = self.crossings[name]
        crossing.raised = raised

    def give_line(self, end: str, given: bool) -> None:
        if self.line_given[end] != given:
            self.line_given[end] = given
            self._monitor.changed("end", end)

    def detects_clear(self, section: str) -> bool:
        return self._clear[section]

    def clear_for(self, section: str, ticks: int) -> bool:
        """The detector has said clear for this long, or ever since the start."""
        since = self._cleared_tick.get(section)
        return self._clear[section] and (since is None or self.ticks - since >= ticks)

    # What an observer tells and asks

    def observe_locks(self, locked: Set[str] | None) -> None:
        """The sections that the cores show as locked; None while they show nothing to go by."""
        self._monitor.observe_locks(locked)

    def reach_m(self, train: Train) -> float:
        """The place, in the metres of `train.head_m`, that the train is sure to come to."""
        return reach_m(train, self.railway)

    # What the instructor does

    def set_neighbour(self, end: str, open: bool) -> None:
        if named("line end", end, self.neighbour_open) != open:
            self.neighbour_open[end] = open
            self.changed.add(("end", end))
            self._monitor.neighbour_changed(end)
            self._movement.alert_drivers()

    def set_offer(self, end: str, offering: bool) -> None:
        if named("single line", end, self.offering) != offering:
            self.offering[end] = offering
            self.changed.add(("end", end))

    def add_train(self, name: str, end: str, length_m: float, speed_kmh: float) -> None:
        kind = named("end", end, self.station.ends)
        train = self._new_train(name, length_m, speed_kmh)
        if kind == "line":
            self._movement.run_in(train, end)
        else:
            self._movement.stand(train, end)

    def stand_train(self, name: str, signal: str, length_m: float, speed_kmh: float) -> None:
        """It stands just in rear of the signal, and leaves when that clears."""
        plan = named("signal", signal, self.station.signals)
        train = self._new_train(name, length_m, speed_kmh)
        self._movement.put(train, placing.behind_signal(self.railway, plan, length_m))

    def place_vehicle(self, name: str, section: str, length_m: float) -> None:
        """It has no driver, and stays until it is attached or removed."""
        named("section", section, self.station.sections)
        vehicle = self._new_train(name, length_m, MAX_SPEED_KMH)
        vehicle.driver = False
        self._movement.put(vehicle, placing.within_section(self.railway, section, length_m))

    def remove_train(self, name: str) -> None:
        self._movement.remove(named("train", name, self.trains))

    def reverse_train(self, name: str) -> None:
        """The driver changes ends, and waits for the first signal that way."""
        train = self._driven(name)
        orders.require_standing(train)
        self._movement.turn(train)

    def stop_train(self, name: str) -> None:
        """It brakes, and stands until it is started, reversed, authorised or told to attach."""
        train = self._driven(name)
        train.hold_m = min(train.hold_m, train.head_m + braking_distance_m(train.speed_mps))
        train.review_tick = 0

    def start_train(self, name: str) -> None:
        """It goes on as far as its signals allow."""
        train = self._driven(name)
        train.hold_m, train.berthed, train.review_tick = inf, False, 0

    def authorise(self, name: str) -> None:
        train = self._driven(name)
        had_crossing_order = train.crossing_order
        signal = orders.authorise(train, self.railway)
        if train.crossing_order and not had_crossing_order:
            self._monitor.ordered_over_crossing(train)
        else:
            self._monitor.authorised(train, signal)

    def attach(self, name: str) -> None:
        orders.attach(self._driven(name), self.railway)

    def detach(self, name: str, length_m: float, new_name: str) -> None:
        train = named("train", name, self.trains)
        orders.require_standing(train)
        orders.require_sound(train)
        self._check_room_for(new_name)
        if not 1 <= length_m <= train.length_m - 1:
            raise Refused(f"train {name} is {train.length_m:g} m long, and each part needs 1 m")
        self._movement.divide(train, Train(new_name, length_m, train.top_speed_mps, driver=False))

    def occupy(self, section: str) -> None:
        named("section", section, self.railway.circuits).test_shunt = True
        self._detect(section)

    def vacate(self, section: str) -> None:
        named("section", section, self.railway.circuits).test_shunt = False
        self._detect(section)

    def fault(self, kind: str, name: str, fault: str, detail: str = "") -> None:
        """An element's faults add up."""
        named(f"{kind} fault", fault, dict.fromkeys(named("kind of element", kind, FAULTS)))
        if kind == "signal":
            head = named(kind, name, self.signals)
            lamps: dict[str, Lamp] = {lamp.value: lamp for lamp in head.plan.lamps}
            head.failed.add(named(f"lamp on signal {name} called", detail, lamps))
        else:
            self._faults_of(kind, name).add(fault)
        if fault == "trailed" and self.points[name].position:
            self.points[name].force_open()
            self._blades_started(name)
            self._blades_changed(name)
        self._faults_changed(kind, name)

    def repair(self, kind: str, name: str) -> None:
        """Ends all of an element's faults. Trailed blades stay where they are until thrown."""
        named("kind of element", kind, FAULTS)
        if kind == "signal":
            named(kind, name, self.signals).failed.clear()
        else:
            self._faults_of(kind, name).clear()
        self._faults_changed(kind, name)

    def train_states(self) -> dict[str, dict[str, Any]]:
        return {name: train.state() for name, train in self.trains.items()}

    # What a timetable does

    def book_stop(self, train: Train, leg: Leg | None, *, entering: bool = False) -> None:
        """A train that is only now entering has already slowed for the stop."""
        if leg is not train.stop_leg:
            train.stop_leg, train.review_tick = leg, 0
            if entering:
                review(train, self.railway, self.ticks)
                train.speed_mps = min(train.speed_mps, train.permitted_mps())

    def dwell(self, train: Train, dwelling: bool) -> None:
        if dwelling != train.dwelling:
            train.dwelling, train.review_tick = dwelling, 0

    def renumber(self, train: Train, name: str) -> None:
        self.trains[name] = self.trains.pop(train.name)
        train.was, train.name = train.name, name

    def _faults_of(self, kind: str, name: str) -> set[str]:
        if kind == "section":
            return named(kind, name, self.railway.circuits).faults
        if kind == "points":
            return named(kind, name, self.points).faults
        return named(kind, name, self.crossings).faults

    def _faults_changed(self, kind: str, name: str) -> None:
        if kind == "signal":
            self._burn(name)
        elif kind == "section":
            self._detect(name)
        elif kind == "points":
            section = self.station.points[name].section
            self.railway.rebond(section)
            self._detect(section)
            self.changed.add((kind, name))
        else:
            self._swinging[name] = self.crossings[name]
            self.changed.add((kind, name))

    def _new_train(self, name: str, length_m: float, speed_kmh: float) -> Train:
        self._check_room_for(name)
        if not 1 <= length_m <= MAX_LENGTH_M:
            raise Refused(f"a train is 1 to {MAX_LENGTH_M:g} m long")
        if not 1 <= speed_kmh <= MAX_SPEED_KMH:
            raise Refused(f"a train's speed is 1 to {MAX_SPEED_KMH:g} km/h")
        return Train(name, length_m, speed_kmh * KMH)

    def _driven(self, name: str) -> Train:
        train = named("train", name, self.trains)
        if not train.driver:
            raise Refused(f"{name} has no driver; attach a train to it")
        return train

    def _check_room_for(self, name: str) -> None:
        if name in self.trains:
            raise Refused(f"there is already a train {name}")
        if len(self.trains) >= MAX_TRAINS:
            raise Refused(f"there are already {MAX_TRAINS} trains")

    def _swing(self, name: str, crossing: LevelCrossing) -> None:
        before = crossing.barriers
        crossing.run()
        if crossing.barriers != before:
            self.changed.add(("crossing", name))
            self._monitor.changed("crossing", name)
            if before == "down":
                self._monitor.barriers_rose(name)
            self._movement.alert_drivers()
        if not crossing.working:
            del self._swinging[name]

    def _burn(self, signal: str) -> None:
        head = self.signals[signal]
        before = head.aspect
        head.burn()
        self.changed.add(("signal", signal))
        if head.aspect is not before:
            head.passed = False
            self._monitor.signal_changed(signal, before)
            self._movement.alert_drivers()

    def _run(self, name: str, machine: PointsMachine) -> None:
        position, travel, was_sliding = machine.position, machine.travel, machine.sliding
        machine.run()
        if machine.travel != travel and not was_sliding:
            self._monitor.blades_driven(name)
            self._blades_started(name)
        if machine.position is not position:
            self._blades_changed(name)
        if machine.motor is None:
            del self._running[name]

    def _blades_started(self, name: str) -> None:
        trains = self.railway.on_piece[self.railway.network.index[self.station.points[name]]]
        self._monitor.blades_started(name, trains)
        for train in trains:
            train.halt()

    def _blades_changed(self, name: str) -> None:
        self.changed.add(("points", name))
        self._monitor.changed("points", name)
        self._movement.alert_drivers()

    def _detect(self, section: str) -> None:
        clear, element = self.railway.circuits[section].clear, ("section", section)
        if clear == self._clear[section]:
            return
        self._clear[section] = clear
        if not clear:
            self._occupied_tick[section] = self.ticks
        # An occupancy that came and went before anything read it does not count.
        elif self._occupied_tick[section] != self.ticks or element not in self.changed:
            self._cleared_tick[section] = self.ticks
        self.changed.add(element)
