"""Takes the instructor's faults, and switches those in the field on and off."""

from __future__ import annotations

from typing import cast

from interlocking.errors import InputError
from interlocking.link.wiring import Element, ElementKind
from interlocking.station.table import ControlTable
from simulator.engine.faults.link import Exposed
from simulator.engine.faults.register import Register
from simulator.engine.faults.table import spoilt
from simulator.field.field import Field
from simulator.field.refusal import Refused
from simulator.field.world import FAULTS, World
from simulator.scenario.faults import Fault

_IN_CORES = ("core", "logic", "table", "link", "broker", "set")


def element_at(place: tuple[str, ...]) -> Element:
    return Element(cast(ElementKind, place[0]), place[1])


class Injector:
    def __init__(self, world: World, field: Field, table: ControlTable, brokers: int) -> None:
        self.register = Register()
        self.port = Exposed(field, "field", brokers)  # the field, as the network reaches it
        # The cores are elsewhere; the driver carries these to them. Replaced, never changed.
        self.core_faults: tuple[Fault, ...] = ()
        self._world, self._field, self._table = world, field, table
        self._applied: tuple[Fault, ...] = ()

    def add(self, fault: Fault) -> None:
        for each in fault.in_each_channel():
            self._add(each)

    def _add(self, fault: Fault) -> None:
        if fault.what == ("restart",):  # an event, and not a state
            fault = fault._replace(on_cycles=fault.on_cycles or 1)
        self.register.require_room()
        # A fault that cannot be is refused before it changes anything.
        if fault.kind == "table":
            errors = [old for old in self.register.standing if old.kind == "table"]
            try:
                spoilt(self._world.station, self._table, [*errors, fault])
            except InputError as error:
                raise Refused(str(error)) from error
        elif fault.kind == "controller":
            self._put(fault.kind, fault.place, (*self._applied, fault))
        elif fault.kind in FAULTS:
            self._world.fault(fault.kind, *fault.place, *fault.what)
        self.register.add(fault)
        self._apply()

    def repair(self, kind: str, place: tuple[str, ...]) -> None:
        for each in Fault(kind, place, ()).in_each_channel():
            self.register.repair(kind, each.place)
        self._apply()

    def tick(self) -> None:
        self.register.tick()
        if self.register.active is not self._applied:
            self._apply()

    def _apply(self) -> None:
        before, active = self._applied, self.register.active
        self._applied = active
        changed = [f for f in (*before, *active) if (f in before) != (f in active)]
        for kind, place in dict.fromkeys(fault[:2] for fault in changed):
            self._put(kind, place, active)
        self._field.cut = {int(fault.place[0]) for fault in active if fault.kind == "line"}
        self.port.set_faults(active)
        if (theirs := tuple(f for f in active if f.kind in _IN_CORES)) != self.core_faults:
            self.core_faults = theirs

    def _put(self, kind: str, place: tuple[str, ...], active: tuple[Fault, ...]) -> None:
        here = [fault.what for fault in active if fault[:2] == (kind, place)]
        if kind == "controller":
            self._field.controllers.set_faults(element_at(place), here)
        elif kind in FAULTS:
            self._world.repair(kind, *place)
            for what in here:
                self._world.fault(kind, *place, *what)
