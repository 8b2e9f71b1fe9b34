"""Where people meet a running station: steps go in, and the view comes out."""

from __future__ import annotations

import os
from typing import Any, Protocol

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.console import Console
from interlocking.core.messages import Timing
from interlocking.core.picture import Picture, PointsState, SectionState
from interlocking.errors import some
from interlocking.link.topics import ROLES, Role
from interlocking.station.plan import RouteKind, Station
from interlocking.station.table import ControlTable
from simulator.scenario.steps import Step

View = dict[str, Any]

# What only the instructor sees, as it reads while the field's process is silent.
_INSTRUCTOR_ONLY: View = {
    "trains": {},
    "hazards": [],
    "hazard_count": 0,
    "faults": [],
    "test_shunts": [],
    "traffic": {"mode": "off", "offered": 0, "completed": 0},
}
# With no valid picture, everything reads as restrictive.
_NO_SECTION = SectionState(known=False, occupied=True, locked=None, releasing=False)
_NO_POINTS = PointsState(
    known=False, position=None, moving=False, locked=True, guarding=False, failed=False
)


class Outside(Protocol):
    """The site, at hand or over the network."""

    def act(self, verb: str, args: tuple[str, ...]) -> Ticket: ...

    def truth(self) -> dict[str, Any] | None:
        """None while the field's process is silent."""


class Desk:
    def __init__(
        self, station: Station, table: ControlTable, console: Console, outside: Outside
    ) -> None:
        self.station, self.table = station, table
        self._console, self._outside = console, outside
        self._drawn: tuple[Picture | None, View] | None = None

    def take(self, step: Step) -> Ticket:
        if step.role == "instructor":
            return self._outside.act(step.verb, step.args)
        match step.verb, step.args:
            case "set" | "shunt", (entry, exit, *via):
                return self._request("train" if step.verb == "set" else "shunt", entry, exit, via)
            case "open", (signal,):
                command = Command("reopen", signal)
            case "auto", (signal, switch):
                command = Command(f"auto-{switch}", signal)
            case "throw", (points, position):
                command = Command("throw", self.station.drive_of[points], position)
            case _:
                command = Command(step.verb, *step.args)
        return self._console.send(command)

    def view(self, instructor: bool) -> View:
        console, truth = self._console, self._outside.truth()
        state, cause = console.state()
        picture = console.picture
        if self._drawn is None or self._drawn[0] is not picture:
            self._drawn = (picture, self._elements(picture))
        heard = console.cores.values()
        timings = [core.health.timing or Timing(cycles=core.report.cycle) for core in heard]
        cores = {role: self._core(role) for role in ROLES}
        pids = {f"core-{role}": core.health.pid for role, core in console.cores.items()}
        pids |= {"field": (truth or {}).get("pid"), "workstation": os.getpid()}
        view = {
            "cycle": max((core.report.cycle for core in heard), default=0),
            "state": state,
            "cause": cause,
            "valid": picture is not None,
            **self._drawn[1],
            "cores": cores,
            "processes": {name: {"pid": pid} for name, pid in pids.items() if pid},
            # The worse of the two cores.
            "timing": {
                key: max((getattr(timing, key) for timing in timings), default=0)
                for key in Timing.model_fields
            },
            "dropped": {
                **{f"core-{role}": core["dropped"] for role, core in cores.items()},
                "field": (truth or {}).get("dropped", {}),
                "workstation": dict(console.dropped),
            },
        }
        return _with_truth(view, truth) if instructor else view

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

    def _core(self, role: Role) -> View:
        heard = self._console.cores.get(role)
        health = heard.health if heard else None
        return {
            "state": "silent" if not health or self._console.is_silent(role) else health.state,
            "cause": health and health.cause,
            "cycle": heard.report.cycle if heard else 0,
            "epoch": heard.stamp.epoch if heard else 0,
            "differing": list(health.differing) if health else [],
            "critical_commands": health.critical_commands if health else 0,
            "dropped": health.dropped if health else {},
        }

    def _elements(self, picture: Picture | None) -> View:
        station = self.station
        sections = picture.sections if picture else dict.fromkeys(station.sections, _NO_SECTION)
        points = picture.points if picture else dict.fromkeys(station.points, _NO_POINTS)
        signals = picture.signals if picture else dict.fromkeys(station.signals)
        return {
            "restart_hold": bool(picture and picture.restart_hold),
            "resume_asked": bool(picture and picture.resume_asked),
            "signals": {
                name: {
                    "aspect": signal.aspect.value if signal and signal.known else "unknown",
                    "known": bool(signal and signal.known),
                    "failed_lamps": list(signal.failed_lamps) if signal else [],
                }
                for name, signal in signals.items()
            },
            "points": {
                name: {
                    "position": "moving" if one.moving else str(one.position or "unknown"),
                    "locked": one.locked,
                    "guarding": one.guarding,
                    "failed": one.failed,
                    "known": one.known,
                }
                for name, one in points.items()
            },
            "sections": {
                name: {
                    "occupied": section.occupied,
                    "locked": picture is None or section.locked is not None,
                    "kind": section.locked,
                    "releasing": section.releasing,
                    "known": section.known,
                }
                for name, section in sections.items()
            },
            "routes": {
                name: {key: getattr(route, key) for key in route.__slots__}
                for name, route in (picture.routes if picture else {}).items()
            },
        }


def _with_truth(view: View, truth: dict[str, Any] | None) -> View:
    if truth is None:
        return view | _INSTRUCTOR_ONLY | {"field_silent": True}
    signals, points = truth["signals"], truth["points"]
    return view | {
        **{key: truth[key] for key in _INSTRUCTOR_ONLY},
        "field_silent": False,
        "signals": {name: one | {"aspect": signals[name]} for name, one in view["signals"].items()},
        "points": {name: one | {"blades": points[name]} for name, one in view["points"].items()},
    }
