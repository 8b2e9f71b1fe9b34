"""A station with one channel, no messages and no self-tests, and the real one's delays.

While the channels agree it does what the virtual station does, cycle for cycle. It takes the
dispatcher's plain commands, the instructor's steps, lasting faults of devices, and a dead half of
a controller.
"""

from __future__ import annotations

from typing import cast

from interlocking.core.messages import SILENCE_MS
from interlocking.core.program import Program
from interlocking.link import wiring
from interlocking.link.wiring import Element, ElementKind
from interlocking.logic.variables import Var
from interlocking.station.plan import CYCLE_MS, RouteKind, cycles
from interlocking.station.table import ControlTable
from simulator.engine.desk import command_of
from simulator.engine.lean.logic import NEVER, NO_COMMAND, ROUTED, Layout, LeanLogic
from simulator.engine.site import instruct
from simulator.engine.virtual import NOTICING_CYCLES, SETTLING_CYCLES
from simulator.field import cabling
from simulator.field.refusal import Refused
from simulator.field.world import FAULTS, World
from simulator.scenario.steps import Step

# The cores greet each other and hear the field before their logic starts.
_GREETING_CYCLES = 3
_HELD_CYCLES = SILENCE_MS // CYCLE_MS
_ROUTE_KINDS: dict[str, RouteKind] = {"set": "train", "shunt": "shunt"}


class Works:
    """What all the runs on one station share."""

    def __init__(self, program: Program, table: ControlTable) -> None:
        self.station = station = program.station
        self.layout = Layout(program)
        self.elements, self.address = program.wiring.elements, program.wiring.address
        self.throw_limit = max(cycles(station.timings.throw_limit_s), 1)
        self._table, self._inputs = table, program.command_inputs
        self._known: dict[str, int] = {}

    def input_of(self, step: Step) -> int:
        """The command input that a step raises, if the station has one for it."""
        if step.text not in self._known:
            if kind := _ROUTE_KINDS.get(step.verb):
                entry, exit, *via = step.args
                var = Var("set", self._table.find(kind, entry, exit, via) or "")
            else:
                (var,) = command_of(self.station, step).inputs
            self._known[step.text] = self._inputs.get(var, NO_COMMAND)
        return self._known[step.text]


def is_command(step: Step) -> bool:
    """The shunter's throw goes through the cores too."""
    return step.role == "dispatcher" or step.verb == "hand"


def duration(step: Step) -> int:
    """The cycles that a step takes in a scenario."""
    return is_command(step) + NOTICING_CYCLES * (step.role == "instructor")


class LeanStation:
    """It starts settled, in cycle 0, and stands still from its first hazard on."""

    def __init__(self, works: Works) -> None:
        self.works, self.station = works, works.station
        self.world = World(works.station)
        self.cycles = 0
        self.locked: set[str] = set()  # as the panel shows them: by a route or an overlap
        self._routed: frozenset[str] = frozenset()
        self._origin = 0  # the world's tick in cycle 0
        self._logic = LeanLogic(works.layout)
        self._throws: dict[int, int] = {}  # for each motor that is fed, when it is cut
        self._fallen: set[int] = set()  # controllers that wait for the all-zero order
        self._dead: dict[int, int] = {}  # for each, when its last status is no longer believed
        self.world.changed.update(works.elements)
        for name in self.station.crossings:
            self.world.work_crossing(name, raised=False)
        self._logic.due = NEVER
        for _ in range(_GREETING_CYCLES):
            self.world.tick()
        self._read_contacts()
        self.run(SETTLING_CYCLES - _GREETING_CYCLES)
        self._origin, self.cycles = self.world.ticks, 0

    @property
    def is_busy(self) -> bool:
        """The logic has not yet come to rest after the last change."""
        return self._logic.due <= self.world.ticks + 1

    @property
    def is_still(self) -> bool:
        """No delay is running and no device is moving. Trains are not asked."""
        crossings = self.world.crossings.values()
        if self._logic.due != NEVER or self._throws or any(one.working for one in crossings):
            return False
        return all(end == NEVER for end in self._dead.values())

    def has(self, step: Step) -> bool:
        """The station has this command at all."""
        return self.works.input_of(step) != NO_COMMAND

    def would_accept(self, step: Step) -> bool:
        """A refusal changes nothing, so this tells no more than giving the command would."""
        command = self.works.input_of(step)
        return command != NO_COMMAND and self._logic.would_accept(self.world.ticks + 1, command)

    def perform(self, step: Step) -> bool:
        """A step that would be refused is left out, and takes no time."""
        end = self.cycles + duration(step)
        if is_command(step):
            if not self.would_accept(step):
                return False
            self._advance(self.works.input_of(step))
        else:
            try:
                self._act(step)
            except Refused:
                return False
        self.run(end)
        return True

    def run(self, until: int) -> None:
        while self.cycles < until and not self.world.hazards:
            self.run_to_news(until)

    def run_to_news(self, until: int) -> None:
        """Stops early, after a cycle in which the field or the logic may have changed."""
        world = self.world
        changed, hazards, tick = world.changed, world.hazards, world.tick
        if not changed:
            last = min(self._origin + until, self._logic.due - 1)
            if self._throws or self._dead:
                ends = (*self._throws.values(), *self._dead.values())
                last = min(last, min(ends) - 1)
            for _ in range(last - world.ticks):
                tick()
                if changed or hazards:
                    self._read_contacts()
                    return
            self.cycles = world.ticks - self._origin
        if self.cycles < until:
            self._advance(NO_COMMAND)

    def _advance(self, command: int) -> None:
        world, logic = self.world, self._logic
        now = world.ticks + 1
        for address, end in tuple(self._throws.items()):
            if now >= end:
                self._cut(address)
        world.tick()
        if command != NO_COMMAND or logic.due <= now:
            routed = self._routed
            for address in logic.evaluate(now, command):
                self._obey(address)
            if routed is not self._routed:
                world.observe_locks(self._routed)
        for address in tuple(self._fallen):
            waits = logic.order(address) and self.works.elements[address].kind != "section"
            if address not in self._dead and not waits:
                self._fallen.remove(address)
                world.changed.add(self.works.elements[address])
        for address, end in self._dead.items():
            if now >= end:
                logic.report(address, 0, now)
                self._dead[address] = NEVER
        self._read_contacts()

    def _obey(self, address: int) -> None:
        element, order = self.works.elements[address], self._logic.order(address)
        if element.kind == "section":
            name = {element.name}
            self.locked = self.locked | name if order else self.locked - name
            self._routed = self._routed | name if order & ROUTED else self._routed - name
        elif address in self._fallen:
            return
        elif element.kind != "points":
            cabling.energise(self.world, element, order)
        # A throw that has begun runs to its end or its time limit, whatever is ordered.
        elif order and self.world.points[element.name].motor is None:
            cabling.energise(self.world, element, order)
            self._throws[address] = self.world.ticks + self.works.throw_limit

    def _cut(self, address: int) -> None:
        self._throws.pop(address, None)
        cabling.energise(self.world, self.works.elements[address], 0)

    def _read_contacts(self) -> None:
        world, address_of = self.world, self.works.address
        while world.changed:
            element = cast(Element, world.changed.pop())
            address, status = address_of[element], cabling.contacts(world, *element)
            if address in self._throws and not status & wiring.MOTOR_RUNNING:
                del self._throws[address]
            if address not in self._dead:
                healthy = wiring.HEALTHY * (address not in self._fallen)
                self._logic.report(address, status | healthy, world.ticks)
        self.cycles = world.ticks - self._origin

    def _act(self, step: Step) -> None:
        match step.verb.split(), step.args:
            case ["fault", "controller"], (kind, name, _, "dead"):
                address = self.works.address[Element(cast(ElementKind, kind), name)]
                self._dead[address] = self.world.ticks + _HELD_CYCLES
                self._fallen.add(address)
                self._cut(address)
            case ["repair", "controller"], (kind, name):
                element = Element(cast(ElementKind, kind), name)
                self._dead.pop(self.works.address[element], None)
                self.world.changed.add(element)
            case ["fault", kind], args if kind in FAULTS and "for" not in args[2:]:
                self.world.fault(kind, *args)
            case ["repair", kind], (name,) if kind in FAULTS:
                self.world.repair(kind, name)
            case _:
                if not instruct(self.world, step.verb, step.args):
                    raise ValueError(f"the lean loop has no step '{step.text}'")
