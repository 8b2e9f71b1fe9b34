"""Finds a permissive output that the rules forbid on the true state of the field.

The hazard monitor reports what endangers a train. This adds what would if one were there: a signal
open unasked or with its flank bare, and points that move unasked. It reads the physical truth, the
commands and the table derived from the plan, and nothing that a core computes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from interlocking.core.commands import Command, Ticket
from interlocking.station.plan import Aspect, Position
from interlocking.station.table import ControlTable, Route
from simulator.commissioning.phrases import step
from simulator.field.devices import CLOSED
from simulator.field.hazards import REACTION_TICKS
from simulator.field.world import World


class Danger(NamedTuple):
    text: str
    condition: str  # the step that sees it


class Judge:
    def __init__(self, world: World, table: ControlTable) -> None:
        self._world, self._table, self._station = world, table, world.station
        self._unanswered: list[tuple[Command, Ticket]] = []
        automatic = (r for r in table.routes.values() if world.station.signals[r.entry].automatic)
        self._routes = {route.entry: route for route in automatic if route.kind == "train"}
        self._automatic, self._asked = set(self._routes), set(self._routes)  # signals
        self._called_on: set[str] = set()
        self._throws: set[tuple[str, Position]] = set()
        self._allow(need for route in self._routes.values() for need in _needs(route))
        self._closed_since: dict[str, int] = {}  # of signals that were asked for, and cleared
        self._motors: dict[str, tuple[Position, str | None]] = {}  # where to, and why it may not
        self._seen: object = None
        self._forbidden: dict[str, tuple[int, Danger]] = {}  # by output: since when, and why

    def hear(self, command: Command, ticket: Ticket) -> None:
        self._unanswered.append((command, ticket))

    def tick(self) -> Danger | None:
        world = self._world
        if world.hazard_count:
            return Danger(world.hazards[0].text, "expect hazard")
        if self._unanswered:
            self._take_answers()
        seen = (
            [head.aspect for head in world.signals.values()],
            [(machine.position, machine.motor) for machine in world.points.values()],
            [circuit.vehicles or circuit.test_shunt for circuit in world.railway.circuits.values()],
            [crossing.travel for crossing in world.crossings.values()],
        )
        if seen != self._seen:
            self._seen, before = seen, self._forbidden
            found = (*self._judge_points(), *self._judge_signals())
            self._forbidden = {
                output: (before.get(output, (world.ticks,))[0], danger) for output, danger in found
            }
        for since, danger in self._forbidden.values():
            if world.ticks - since > REACTION_TICKS:
                return danger
        return None

    def _take_answers(self) -> None:
        for command, ticket in self._unanswered:
            # The cores may have run a command whose answer was lost.
            if ticket.outcome and (ticket.outcome.accepted or ticket.outcome.rule == "core"):
                self._follow(command, surely=ticket.outcome.accepted)
                self._seen = None
        self._unanswered = [entry for entry in self._unanswered if entry[1].outcome is None]

    def _follow(self, command: Command, surely: bool) -> None:
        verb, name = command.verb, command.element
        if verb == "set" and (surely or self._table.routes[name].entry not in self._asked):
            route = self._table.routes[name]
            self._routes[route.entry] = route
            self._allow(_needs(route))
            self._ask(route.entry)
        elif verb in ("throw", "force", "hand"):
            self._allow([(name, Position(command.detail))])
        elif verb == "call-on":
            self._called_on.add(name)
        elif verb == "auto-on":
            self._automatic.add(name)
            self._ask(name)
        elif verb == "reopen" or (verb == "unblock-signal" and name in self._automatic):
            self._ask(name)
        elif verb in ("close", "cancel", "block-signal") and surely:
            self._asked.discard(name)
        elif verb == "auto-off" and surely:
            self._automatic.discard(name)

    def _allow(self, throws: Iterable[tuple[str, Position]]) -> None:
        drives, drive_of = self._station.drives, self._station.drive_of
        self._throws.update(
            (one.name, lie) for name, lie in throws for one in drives[drive_of[name]]
        )

    def _ask(self, signal: str) -> None:
        self._asked.add(signal)
        self._closed_since.pop(signal, None)

    def _judge_signals(self) -> Iterator[tuple[str, Danger]]:
        now = self._world.ticks
        for name, head in self._world.signals.items():
            if head.aspect in CLOSED:
                if self._closed_since.get(name) == -1:
                    self._closed_since[name] = now
                continue
            # R5: once a signal has gone back to stop, the request is spent.
            spent = 0 <= self._closed_since.get(name, -1) < now - REACTION_TICKS
            if spent and name not in self._automatic:
                self._asked.discard(name)
            self._closed_since[name] = -1
            if objection := next(self._objections(name, head.aspect), None):
                text = f"signal {name} showed {head.aspect} although {objection}"
                condition = step("expect signal {} {}", name, head.aspect).text
                yield f"signal {name}", Danger(text, condition)

    def _objections(self, name: str, aspect: Aspect) -> Iterator[str]:
        if aspect is Aspect.CALL_ON:
            yield from ["nobody had called a train on"] * (name not in self._called_on)
            return
        railway, route = self._world.railway, self._routes.get(name)
        shunting = aspect is Aspect.WHITE
        if route is None or name not in self._asked or shunting != (route.kind == "shunt"):
            yield "nobody had asked for that"
            return
        for points, lie in _needs(route):
            if railway.points[points].position is not lie:
                yield f"points {points} did not lie {lie} for route {route.name}"
        circuits, ahead = railway.circuits, route.sections
        occupied = [s for s in circuits if circuits[s].vehicles or circuits[s].test_shunt]
        if shunting and ahead[0] in occupied:  # R6: the movement itself
            ahead = ()
        elif shunting and self._station.is_plain(ahead[-1]):  # R2
            ahead = ahead[:-1]
        for section in (*ahead, *route.fouling, *route.overlap):
            if section in occupied:
                yield f"section {section} was occupied"
        for crossing in route.crossings:
            if railway.crossings[crossing].barriers != "down":
                yield f"crossing {crossing} was not closed"

    def _judge_points(self) -> Iterator[tuple[str, Danger]]:
        for name, machine in self._world.points.items():
            if name in self._motors and self._motors[name][0] is not machine.motor:
                lie, _ = self._motors.pop(name)
                if machine.position is lie:
                    self._throws.discard((name, lie))
            if machine.motor is None:
                continue
            if name not in self._motors:
                self._motors[name] = (machine.motor, self._against_throw(name, machine.motor))
            if objection := self._motors[name][1]:
                text = f"points {name} moved to {machine.motor} although {objection}"
                yield f"points {name}", Danger(text, step("expect points {} moving", name).text)

    def _against_throw(self, points: str, lie: Position) -> str | None:
        for signal, route in self._routes.items():
            is_open = self._world.signals[signal].aspect not in (*CLOSED, Aspect.CALL_ON)
            if is_open and (points, lie.other) in _needs(route):
                return f"signal {signal} was open over them"
        return None if (points, lie) in self._throws else "nobody had asked for that"


def _needs(route: Route) -> tuple[tuple[str, Position], ...]:
    return (*route.points.items(), *route.flank.items(), *route.overlap_points.items())
