"""Where people meet a running station: steps go in, and the view comes out."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Protocol

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.core.messages import Timing
from interlocking.core.picture import Picture
from interlocking.errors import InputError, some
from interlocking.link.topics import ROLES, Role
from interlocking.station.plan import RouteKind, Station
from interlocking.station.table import ControlTable
from simulator.engine.cores_view import cores_shown, pids_shown, sets_shown
from simulator.engine.outside import Outside
from simulator.engine.risks import risks_of
from simulator.engine.view import View, shown
from simulator.scenario.grammar import CRITICAL
from simulator.scenario.steps import NO_STANDBY, Step
from simulator.supervision.notes import Answer, Refused, note

if TYPE_CHECKING:
    from interlocking.core.program import Program
    from simulator.engine.duty import Duty
    from simulator.supervision.archive.journal import Journal

_FOR_THE_FIELD = ("authorise", "reset-controller", "ars")

# What only the instructor sees, as it reads while the field's process is silent.
_INSTRUCTOR_ONLY: View = {
    "trains": {},
    "hazards": [],
    "hazard_count": 0,
    "faults": [],
    "test_shunts": [],
    "traffic": {"mode": "off", "offered": 0, "completed": 0},
    "stuck": [],
}


class Director(Protocol):
    """Runs an exercise, and plays the people in it."""

    def take(self, step: Step, role: str) -> Ticket | None:
        """None if the step is not for it to answer."""

    def follow(self, step: Step, role: str, ticket: Ticket) -> None: ...


class Desk:
    def __init__(
        self,
        station: Station,
        table: ControlTable,
        console: Console,
        outside: Outside,
        programs: Mapping[Role, Program] | None = None,
    ) -> None:
        self.station, self.table = station, table
        self._programs = programs
        self._console, self._outside = console, outside
        self._drawn: tuple[Picture | None, View] | None = None
        self.duty: Duty | None = None
        self.journal: Journal | None = None
        self.director: Director | None = None
        self.pids: Callable[[], Mapping[str, int]] = dict  # of processes that send no reports

    def tick(self, now_ms: int) -> None:
        """Only a desk with a duty needs it."""
        if self.duty:
            if self.journal:
                self.duty.watch.flag("archive-full", self.journal.trouble)
            self.duty.tick(now_ms)
            self._write_up("")

    def take(self, step: Step, role: str | None = None, reason: str = "") -> Ticket:
        reason = step.args[0] if step.verb == "confirm" and step.args else reason
        role = role or step.role
        ticket = (
            (self.director and self.director.take(step, role))
            or (self.duty and self.duty.take(step))
            or self._pass_on(step)
        )
        if self.journal:
            self.journal.command(step, role, reason, ticket)
        if self.duty:
            self.duty.follow(step, reason, ticket)
            self._write_up(role)
        if self.director:
            self.director.follow(step, role, ticket)
        return ticket

    def remarks(self, step: Step, ticket: Ticket) -> View:
        """What a page needs beside a step's outcome."""
        advice = self.duty.advice(step, ticket) if self.duty else []
        why = ticket.why if isinstance(ticket, Answer) else None
        return {"advice": [one.view() for one in advice], **(why._asdict() if why else {})}

    def _write_up(self, role: str) -> None:
        entries = self.duty.watch.entries if self.duty else []
        if self.journal:
            for kind, text, element in entries:
                self.journal.note(kind, text, element, role if kind != "alarm" else "")
        entries.clear()

    def _pass_on(self, step: Step) -> Ticket:
        if step.needs_duty:
            return Answer().refuse(Refused(note("no-duty")))
        if step.is_talk:
            return Ticket(Outcome(False, "talk", "only an exercise has people to talk to"))
        if step.verb in ("set", "shunt"):
            entry, exit, *via = step.args
            return self._request("train" if step.verb == "set" else "shunt", entry, exit, via)
        if step.needs_standby and not self._console.standby:
            return Ticket(Outcome(False, "core", NO_STANDBY))
        # The shunter's throw goes through the cores; an order to a driver does not.
        if (step.role == "instructor" and step.verb != "hand") or step.verb in _FOR_THE_FIELD:
            if step.verb == "fault logic" and (refusal := self._unknown_to_logic(*step.args[:4])):
                return Ticket(refusal)
            return self._outside.act(step.verb, step.args)
        if refusal := self._lacking(step):
            return Ticket(refusal)
        return self._console.send(command_of(self.station, step))

    def risks(self, step: Step) -> list[View]:
        picture = self._console.picture
        if picture is None or step.verb not in CRITICAL:
            return []
        command = command_of(self.station, step)
        return [risk.view() for risk in risks_of(command, self.station, picture)]

    def view(self, instructor: bool) -> View:
        console, truth = self._console, self._outside.truth()
        state, cause = console.state()
        picture = console.picture
        if self._drawn is None or self._drawn[0] is not picture:
            self._drawn = (picture, shown(self.station, picture))
        heard = console.cores.values()
        timings = [core.health.timing or Timing(cycles=core.report.cycle) for core in heard]
        cores, pids = cores_shown(console), pids_shown(console)
        pids |= {"field": (truth or {}).get("pid"), "workstation": os.getpid(), **self.pids()}
        view = {
            "cycle": max((core.report.cycle for core in heard), default=0),
            "state": state,
            "cause": cause,
            "valid": picture is not None,
            **self._drawn[1],
            **(self.duty.view() if self.duty else {}),
            **({"timetable": truth["timetable"]} if truth and "timetable" in truth else {}),
            "cores": cores,
            **sets_shown(console, truth),
            "processes": {name: {"pid": pid} for name, pid in pids.items() if pid},
            # The worse of the two cores.
            "timing": {
                key: max((getattr(timing, key) for timing in timings), default=0)
                for key in Timing.model_fields
            },
            "dropped": {
                **{f"core-{name}": core["dropped"] for name, core in cores.items()},
                "field": (truth or {}).get("dropped", {}),
                "workstation": dict(console.dropped),
            },
        }
        return _with_truth(view, truth) if instructor else view

    def _unknown_to_logic(self, role: str, *words: str) -> Outcome | None:
        # Imported here, since a workstation otherwise has no use for numba.
        from simulator.engine.faults.logic import logic_fault
        from simulator.engine.programs import compile_station

        self._programs = self._programs or compile_station(self.station, self.table)
        try:
            for each in ROLES:
                if role.rstrip("2") in (each, "both"):
                    logic_fault(self._programs[each].netlist, *words)
        except InputError as error:
            return Outcome(False, "field", str(error))
        return None

    def _lacking(self, step: Step) -> Outcome | None:
        """Refuses a command for equipment that the element does not have."""
        station, name = self.station, step.args[0] if step.args else ""
        if step.verb == "call-on" and not station.signals[name].call_on:
            return Outcome(False, "R15", f"signal {name} has no call-on lamp", name)
        if step.verb == "hand":
            local = {station.drive_of[points] for area in station.areas.values() for points in area}
            if station.drive_of[name] not in local:
                return Outcome(False, "R20", f"points {name} are in no local area", name)
        return None

    def _request(self, kind: RouteKind, entry: str, exit: str, via: list[str]) -> Ticket:
        if route := self.table.find(kind, entry, exit, via):
            return self._console.send(Command("set", route))
        reason = f"there is no {kind} route from {entry} to {exit}"
        exits = dict.fromkeys(k.exit for k in self.table.keys if (k.kind, k.entry) == (kind, entry))
        if exit in exits:
            reason += f" over points {', '.join(via)}"
        elif self.table.find("shunt" if kind == "train" else "train", entry, exit):
            reason += f"; use '{'shunt' if kind == 'train' else 'set'}'"
        elif exits:
            reason += f"; its exits are {some(exits)}"
        return Ticket(Outcome(False, "R2", reason, entry))


def command_of(station: Station, step: Step) -> Command:
    match step.verb, step.args:
        case "confirm", _:
            return Command("confirm")
        case "open", (signal,):
            return Command("reopen", signal)
        case "auto" | "local", (name, switch):
            return Command(f"{step.verb}-{switch}", name)
        case "release", (section, *more):
            return Command("release", section, more=tuple(more))
        case "throw" | "force" | "hand" | "block points" | "unblock points", (points, *lie):
            args = (station.drive_of[points], *lie)
        case _:
            args = step.args
    element, detail = (*args, "", "")[:2]
    return Command(step.verb.replace(" ", "-"), element, detail)


def _with_truth(view: View, truth: dict[str, Any] | None) -> View:
    if truth is None:
        return view | _INSTRUCTOR_ONLY | {"field_silent": True}
    # Nothing is known of the devices on an outside line but what their controllers report.
    outside = set(map(tuple, truth.get("outside", ())))

    def laid_over(group: str, kind: str, key: str) -> View:
        real = truth[group]
        return {
            name: one if outside and (kind, name) in outside else one | {key: real[name]}
            for name, one in view[group].items()
        }

    return view | {
        **{key: truth[key] for key in _INSTRUCTOR_ONLY},
        "field_silent": False,
        "signals": laid_over("signals", "signal", "aspect"),
        "crossings": laid_over("crossings", "crossing", "actual"),
        "points": laid_over("points", "points", "blades"),
    }
