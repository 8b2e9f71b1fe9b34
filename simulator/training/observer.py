"""Turns what happens at a desk and in the field into the logbook's facts."""

from __future__ import annotations

from typing import Any, NamedTuple

from interlocking.core.commands import Ticket
from simulator.engine.desk import Desk
from simulator.engine.view import View
from simulator.scenario.grammar import CRITICAL
from simulator.scenario.steps import Step
from simulator.training.checks import needs_of, overridden_by
from simulator.training.logbook import Logbook

_CHECKED = (*CRITICAL, "authorise", "cancel", "unblock section", "tell driver")
_JOURNEY = (
    *("number", "entry", "exit", "left_by", "lost_s", "calls"),
    *("planned_entry_s", "entered_s", "planned_exit_s", "left_s"),
)


class _Taken(NamedTuple):
    step: Step
    ticket: Ticket
    trainee: bool
    effect: Step  # for `confirm`, what it confirms
    checks: dict[str, Any]


class Observer:
    def __init__(self, desk: Desk, logbook: Logbook) -> None:
        self._desk, self._logbook = desk, logbook
        self._taken: list[_Taken] = []
        self._critical: Step | None = None  # the last that the cores accepted
        self._hazards: int | None = None
        self._alarms: dict[int, bool] = {}  # whether each has escalated
        self._arrivals: set[tuple[str, int]] = set()
        self._journeys: set[str] = set()

    def follow(self, step: Step, role: str, ticket: Ticket) -> None:
        effect, checks = step, dict[str, Any]()
        if step.verb == "confirm":
            # It may follow so closely that the cores have yet to answer the command itself.
            pending = [one.step for one in self._taken if one.step.verb in CRITICAL]
            effect = pending[-1] if pending else self._critical or step
        if effect.verb in _CHECKED and step.verb not in CRITICAL:
            view = self._desk.view(instructor=True)
            if not view["field_silent"]:
                checks["needs"] = [list(need) for need in needs_of(effect, self._desk, view)]
                checks["overrides"] = overridden_by(effect, self._desk, view)
        trainee = step.role == role == "dispatcher"
        self._taken.append(_Taken(step, ticket, trainee, effect, checks))

    def conclude(self) -> list[Step]:
        """Notes the steps that have been answered, and returns those that have taken effect."""
        taken, self._taken, effects = self._taken, [], []
        for one in taken:
            step, outcome = one.step, one.ticket.outcome
            if outcome is None:
                self._taken.append(one)
                continue
            refusal = None if outcome.accepted else [outcome.rule, outcome.reason]
            data = {"line": step.text, "refusal": refusal, "effect": one.effect.text}
            if one.trainee:
                self._logbook.note("step", **data, verb=step.verb, **one.checks)
            else:
                words = [*one.effect.verb.split(), *one.effect.args]
                self._logbook.note("planted", **data, words=words)
            if outcome.accepted and step.verb in CRITICAL:
                self._critical = step
            elif outcome.accepted:
                effects.append(one.effect)
        return effects

    def look(self, view: View) -> None:
        count = view["hazard_count"]
        new, self._hazards = count - (count if self._hazards is None else self._hazards), count
        for hazard in view["hazards"][-new:] if new > 0 else ():
            about = {"kind": str(hazard["kind"]), "elements": list(hazard["elements"])}
            self._logbook.note("hazard", **about, text=hazard["text"])
        for alarm in view["alarms"]:
            about = {key: alarm[key] for key in ("number", "code", "name", "text")}
            if alarm["number"] not in self._alarms:
                self._logbook.note("alarm", **about)
            if alarm["escalated"] and not self._alarms.get(alarm["number"]):
                self._logbook.note("escalated", **about)
            self._alarms[alarm["number"]] = alarm["escalated"]
        for train in view.get("timetable", {}).get("trains", ()):
            self._follow_train(train, final=train["state"] == "finished")

    def close(self, view: View) -> None:
        for train in view.get("timetable", {}).get("trains", ()):
            self._follow_train(train, final=train["state"] != "cancelled")

    def _follow_train(self, train: View, final: bool) -> None:
        number = train["number"]
        for index, call in enumerate(train["calls"]):
            if call["used_track"] and (number, index) not in self._arrivals:
                self._arrivals.add((number, index))
                self._logbook.note(
                    "arrived", train=number, booked=call["track"], used=call["used_track"]
                )
        if final and number not in self._journeys:
            self._journeys.add(number)
            self._logbook.note("journey", **{key: train[key] for key in _JOURNEY})
