"""All that is outside the signal box, as the instructor works it: field, trains and traffic."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from interlocking.core.commands import ACCEPTED, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.link.topics import ROLES, Role
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.field.field import Field
from simulator.field.world import Refused, World
from simulator.scenario.traffic import Traffic

_HAZARDS_SHOWN = 50


class Site:
    def __init__(
        self,
        station: Station,
        table: ControlTable,
        console: Console,
        seed: int,
    ) -> None:
        self.world = World(station)
        self.field = Field(station, self.world)
        self.traffic = Traffic(self.world, table, console, seed)
        # The cores are elsewhere; the driver carries these to them. Replaced, never changed.
        self.core_faults: dict[Role, list[str]] = {role: [] for role in ROLES}
        self._faults: dict[tuple[str, str, str], None] = {}  # kind, name, fault
        self._test_shunts: dict[str, None] = {}

    def tick(self, now_ms: int) -> None:
        self.field.tick(now_ms)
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
            "faults": [{"kind": k, "name": name, "fault": f} for k, name, f in self._faults],
            "test_shunts": list(self._test_shunts),
            "traffic": self.traffic.summary(),
            "dropped": dict(self.field.dropped),
        }

    def _act(self, verb: str, args: tuple[str, ...]) -> None:
        world, name = self.world, args[0]
        match verb.split():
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
            case ["occupy"]:
                world.occupy(name)
                self._test_shunts[name] = None
            case ["vacate"]:
                world.vacate(name)
                self._test_shunts.pop(name, None)
            case ["neighbour"]:
                world.set_neighbour(name, args[1] == "open")
            case ["traffic"]:
                self.traffic.mode = name
            case ["fault", kind]:
                # A signal's only fault and a line's are keywords, which are no arguments.
                fault = {"signal": ("lamp-out",), "line": ("cut",)}.get(kind, ()) + args[1:]
                if kind not in ("core", "line"):
                    world.fault(kind, name, *fault)
                self._faults[kind, name, " ".join(fault)] = None
                self._apply_faults()
            case ["repair", kind]:
                if kind not in ("core", "line"):
                    world.repair(kind, name)
                self._faults = {key: None for key in self._faults if key[:2] != (kind, name)}
                self._apply_faults()
            case _:
                raise Refused(f"'{verb}' is not an instructor's step")

    def _apply_faults(self) -> None:
        self.field.cut = {int(name) for kind, name, _ in self._faults if kind == "line"}
        self.core_faults = {
            role: [fault for *element, fault in self._faults if element == ["core", role]]
            for role in ROLES
        }
