"""All that is outside the signal box, as the instructor works it: field, trains and traffic."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from interlocking.core.commands import ACCEPTED, Outcome, Ticket
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.engine.architecture import REAL, Architecture
from simulator.engine.faults.injector import Injector, element_at
from simulator.field.field import Field
from simulator.field.refusal import Refused
from simulator.field.world import World
from simulator.scenario.faults import Fault
from simulator.scenario.timetable import Shift, Timetable, Working
from simulator.scenario.traffic import Traffic
from simulator.scenario.traffic.signaller import Dispatcher

_HAZARDS_SHOWN = 50


class Site:
    def __init__(
        self,
        station: Station,
        table: ControlTable,
        dispatcher: Dispatcher,
        seed: int,
        architecture: Architecture = REAL,
        outside: Collection[int] = (),
    ) -> None:
        self.world = World(station)
        halves = 1 if architecture.is_single else 2
        self.field = Field(
            station,
            self.world,
            halves=halves,
            self_test=architecture.self_test,
            standby=architecture.standby,
            outside=outside,
        )
        self.traffic = Traffic(self.world, table, dispatcher, seed)
        self.faults = Injector(self.world, self.field, table, architecture.brokers)
        self.working: Working | None = None
        # A live exercise's timetable, seed and start. They wait until its trainee is ready.
        self.waiting: tuple[Timetable, int, int] | None = None
        self._test_shunts: dict[str, None] = {}
        layout = Wiring(station) if outside else None
        self._outside = (
            [layout.elements[at] for n in outside for at in layout.lines[n]] if layout else []
        )
        self._dispatcher = dispatcher
        self._sections: object = None  # the part of the picture that the monitor was last told
        self._standby, self._now_ms = architecture.standby, 0

    def work(self, timetable: Timetable, seed: int, start_s: int | None = None) -> Working:
        """Starts a timetable's clock."""
        self.working = Working(self.world, self.traffic, timetable, seed, start_s)
        return self.working

    def begin(self, shift: Shift, seed: int) -> None:
        self.work(shift.timetable, seed, shift.start_s)
        self.traffic.hand(self.world.signals, shift.ars)

    def tick(self, now_ms: int) -> None:
        self._now_ms = now_ms
        self._observe_locks()
        self.faults.tick()
        self.faults.port.tick(now_ms)
        if self.working:
            self.working.tick()
        self.traffic.tick()

    def act(self, verb: str, args: tuple[str, ...]) -> Ticket:
        """Takes one of the instructor's steps."""
        try:
            self._act(verb, args)
        except Refused as refused:
            return Ticket(Outcome(False, "field", str(refused)))
        return Ticket(ACCEPTED)

    def truth(self) -> dict[str, Any]:
        """What is really so, whatever the cores believe."""
        world = self.world
        return {
            "signals": {name: signal.aspect.value for name, signal in world.signals.items()},
            "points": {
                name: str(points.position or "moving") for name, points in world.points.items()
            },
            "crossings": {name: crossing.barriers for name, crossing in world.crossings.items()},
            "trains": world.train_states(),
            "hazards": [asdict(hazard) for hazard in list(world.hazards)[-_HAZARDS_SHOWN:]],
            "hazard_count": world.hazard_count,
            "faults": [_shown(fault) for fault in self.faults.register.standing],
            "test_shunts": list(self._test_shunts),
            "traffic": self.traffic.summary(),
            "stuck": self.traffic.stuck.view(),
            "dropped": dict(self.field.dropped),
            "line_dropped": [dict(line) for line in self.field.line_dropped],
            **({"brokers": list(brokers)} if (brokers := self.faults.port.brokers()) else {}),
            **({"leases": self._leases()} if self._standby else {}),
            **({"outside": self._outside} if self._outside else {}),
            **({"timetable": self.working.view()} if self.working else {}),
        }

    def _observe_locks(self) -> None:
        """A restart loses every lock, but nothing can be set or moved until its hold has ended."""
        picture = self._dispatcher.picture if self.world.trains else None
        sections = picture.sections if picture and not picture.restart_hold else None
        if sections is not self._sections:
            self._sections = sections
            locked = {name for name, state in (sections or {}).items() if state.locked}
            self.world.observe_locks(locked if sections else None)

    def _leases(self) -> list[int | None]:
        return [line.lessee(self._now_ms) for line in self.field.lines]

    def _act(self, verb: str, args: tuple[str, ...]) -> None:
        world, name = self.world, args[0]
        match verb.split():
            case ["occupy"]:
                world.occupy(name)
                self._test_shunts[name] = None
            case ["vacate"]:
                world.vacate(name)
                self._test_shunts.pop(name, None)
            case ["traffic"]:
                self.traffic.mode = name
            case ["ars"]:
                self._require_working()
                if name == "off" and self.traffic.mode == "auto":
                    raise Refused("automatic traffic works every signal; end 'traffic auto' first")
                self.traffic.hand(args[1:] or world.signals, name == "on")
            case ["timetable", "begin"] if self.waiting:
                self.work(*self.waiting)
            case ["timetable", "delay"]:
                self._require_working().delay(name, round(float(args[1]) * 60))
            case ["timetable", "hold"]:
                self._require_working().hold(name)
            case ["timetable", "release"]:
                self._require_working().release(name)
            case ["timetable", "cancel"]:
                self._require_working().cancel(name)
            case ["reset-controller"]:
                self.field.controllers.reset(element_at(args))
            case ["fault", kind]:
                self.faults.add(Fault.of(kind, args))
            case ["repair", kind]:
                self.faults.repair(kind, args)
            case _:
                if not instruct(world, verb, args):
                    raise Refused(f"'{verb}' is not an instructor's step")

    def _require_working(self) -> Working:
        if self.working is None:
            raise Refused("the station has no timetable; start it with --timetable")
        return self.working


def instruct(world: World, verb: str, args: tuple[str, ...]) -> bool:
    """Takes a step for a train or a neighbour. False if it is neither."""
    name = args[0]
    match verb.split():
        case ["train"] if len(args) == 5:
            world.stand_train(name, args[2], float(args[3]), float(args[4]))
        case ["vehicle"]:
            world.place_vehicle(name, args[1], float(args[2]))
        case ["train"]:
            world.add_train(name, args[1], float(args[2]), float(args[3]))
        case ["remove", "train"]:
            world.remove_train(name)
        case ["reverse", "train"]:
            world.reverse_train(name)
        case ["stop", "train"]:
            world.stop_train(name)
        case ["start", "train"]:
            world.start_train(name)
        case ["authorise"]:
            world.authorise(name)
        case ["attach"]:
            world.attach(name)
        case ["detach"]:
            world.detach(name, float(args[1]), args[2])
        case ["neighbour"] if args[1] in ("offer", "withdraw"):
            world.set_offer(name, args[1] == "offer")
        case ["neighbour"]:
            world.set_neighbour(name, args[1] == "open")
        case _:
            return False
    return True


def _shown(fault: Fault) -> dict[str, str]:
    name = " ".join(fault.place)
    return {"kind": fault.kind, "name": name, "fault": fault.description, "repair": fault.repair}
