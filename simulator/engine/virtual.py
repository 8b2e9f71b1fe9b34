"""The virtual driver: one process, an in-memory network, and as many cycles as the CPU gives."""

from __future__ import annotations

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from random import Random

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.core.latch import Store
from interlocking.core.picture import Picture
from interlocking.core.program import Program
from interlocking.core.reports import SetState
from interlocking.link.node import Message, Node
from interlocking.link.topics import Role, cores
from interlocking.station.plan import CYCLE_MS, Station
from interlocking.station.table import ControlTable
from simulator.engine.architecture import REAL, Architecture
from simulator.engine.desk import Desk
from simulator.engine.duty import Duty
from simulator.engine.faults.core import FaultableCore
from simulator.engine.faults.wrong_tables import WrongTables
from simulator.engine.mirror import Mirror
from simulator.engine.programs import compile_station
from simulator.engine.site import Site
from simulator.engine.view import View
from simulator.scenario.steps import Step, parse_step
from simulator.scenario.timetable import Timetable, Working

__all__ = ["Network", "VirtualStation", "compile_station"]

# The cores greet, hear the field, and automatic signals clear one after another.
SETTLING_CYCLES = 20
# The first set also listens for the other for 1 s, and the second then follows it for 2 s.
STANDBY_SETTLING_CYCLES = 40
# A change in the field is reported in one cycle and evaluated in the next.
NOTICING_CYCLES = 2


class Network:
    """Delivers every message at once. Only the order among senders is left to chance."""

    def __init__(self, seed: int) -> None:
        # Stands between sender and receivers, to watch or to meddle.
        self.tap: Callable[[str, bytes], Iterable[Message]] | None = None
        self._random = Random(seed)
        self._nodes: list[Node] = []
        self._receivers: dict[str, list[Node]] = defaultdict(list)

    def connect(self, node: Node) -> None:
        self._nodes.append(node)
        for topic in node.handlers:
            self._receivers[topic].append(node)

    def disconnect(self, node: Node) -> None:
        self._nodes.remove(node)
        for topic in node.handlers:
            self._receivers[topic].remove(node)

    def deliver(self, topic: str, payload: bytes, now_ms: int) -> None:
        for node in self._receivers[topic]:
            node.receive(topic, payload, now_ms)

    def settle(self, now_ms: int) -> None:
        """Delivers until nobody has anything more to say."""
        first = int(self._random.random() * len(self._nodes))
        senders = self._nodes[first:] + self._nodes[:first]
        busy = True
        while busy:
            busy = False
            for node in senders:
                if node.outbox:
                    busy, messages = True, node.outbox.copy()
                    node.outbox.clear()
                    if self.tap:
                        messages = [out for message in messages for out in self.tap(*message)]
                    for topic, payload in messages:
                        for receiver in self._receivers[topic]:
                            receiver.receive(topic, payload, now_ms)


class _TrafficConsole:
    """Traffic shares the desk's console, so the archive has to be told which commands are its."""

    def __init__(self, stage: VirtualStation) -> None:
        self._stage = stage

    @property
    def picture(self) -> Picture | None:
        return self._stage.console.picture

    def send(self, command: Command) -> Ticket:
        ticket = self._stage.console.send(command)
        if journal := self._stage.desk.journal:
            journal.traffic(command, ticket)
        return ticket


class VirtualStation:
    """A whole station in virtual time. It starts settled, unless a store holds a latch."""

    lag_ms = 0

    def __init__(
        self,
        station: Station,
        table: ControlTable,
        seed: int = 0,
        *,
        programs: Mapping[Role, Program] | None = None,
        stores: Mapping[str, Store] | None = None,
        architecture: Architecture = REAL,
        duty: bool = False,
        timetable: Timetable | None = None,
        start_s: int | None = None,
        epoch_ms: int = 0,
    ) -> None:
        self.station, self.architecture = station, architecture
        self.cycles = 0
        standby = architecture.standby
        settling = STANDBY_SETTLING_CYCLES if standby else SETTLING_CYCLES
        self._clock_offset_ms = epoch_ms - settling * CYCLE_MS if epoch_ms else 0
        self.stores = stores or {name: Store() for name in cores(standby)}
        self.network = Network(seed)
        self.console = Console(station, table, "workstation", standby=standby)
        self.cores: dict[str, FaultableCore] = {}
        self.site = Site(station, table, _TrafficConsole(self), seed, architecture)
        self._core_faults = self.site.faults.core_faults
        self.world, self.traffic = self.site.world, self.site.traffic
        self.programs = programs or compile_station(station, table, architecture)
        self.desk = Desk(station, table, self.console, self.site, self.programs)
        self.tables = WrongTables(station, table)
        if duty:
            self.desk.duty = Duty(station, table, self.console, self.site)
        self._history = hashlib.blake2b(digest_size=16)
        self.network.connect(self.site.faults.port)
        self.network.connect(self.console)
        for name in ["a"] if architecture.is_single else cores(standby):
            self.start_core(name, empty_field=True)
        if architecture.is_single:
            self.network.connect(Mirror(station.code))
        self.run(settling)
        if timetable:
            self.site.work(timetable, seed, start_s)

    @property
    def working(self) -> Working | None:
        return self.site.working

    @property
    def state(self) -> SetState:
        return self.console.state()[0]

    def start_core(self, name: str, *, empty_field: bool = False) -> None:
        """Starts a core's process afresh; one that was running ends without a word."""
        if name in self.cores:
            self.network.disconnect(self.cores[name])
        role, set_number = cores(self.architecture.standby)[name]
        node = self.cores[name] = FaultableCore(
            self.programs[role], self.tables, self.stores[name], self.architecture, set_number
        )
        node.core.start(empty_field=empty_field)
        self.network.connect(node)

    def run(self, cycles: int) -> None:
        for _ in range(cycles):
            self.advance()

    def advance(self) -> None:
        self.cycles += 1
        now_ms = self.now_ms()
        self.site.tick(now_ms)
        if self._core_faults is not self.site.faults.core_faults:
            self._core_faults = self.site.faults.core_faults
            for node in self.cores.values():
                node.set_faults(self._core_faults)
        self.console.tick(now_ms)
        if self.console.outbox:
            self.network.settle(now_ms)
        for node in self.cores.values():
            node.tick(now_ms)
        self.network.settle(now_ms)
        for node in self.cores.values():
            cycle = node.core.cycle
            self._history.update((cycle.result.digest if cycle else 0).to_bytes(8))
        if self.desk.duty:
            self.desk.tick(self._clock_offset_ms + now_ms)

    def now_ms(self) -> int:
        return self.cycles * CYCLE_MS

    def clock_ms(self) -> int:
        """The desk's clock, which stamps alarms. It reads `epoch_ms` when settling ends."""
        return self._clock_offset_ms + self.now_ms()

    def take(self, line: str) -> Outcome:
        return self.perform(parse_step(line, self.station))

    def perform(self, step: Step) -> Outcome:
        ticket = self.desk.take(step)
        while ticket.outcome is None:
            self.advance()
        if step.role == "instructor":
            self.run(NOTICING_CYCLES)
        return ticket.outcome

    def view(self) -> View:
        return self.desk.view(instructor=True)

    def hazard_count(self) -> int:
        return self.world.hazard_count

    def digest(self) -> str:
        """Stands for both cores' whole state in every cycle so far, and for the field as it is."""
        history = self._history.copy()
        history.update(json.dumps(self.site.truth(), sort_keys=True).encode())
        return history.hexdigest()
