"""Scores a run from its facts, whether they come as they happen or out of the archive."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any, Literal

from simulator.scenario.faults import WRONG_SIDE
from simulator.scenario.timetable import clock
from simulator.supervision.alarms import PATIENCE_MS, PRIORITIES
from simulator.training import rules
from simulator.training.checks import EVERYTHING
from simulator.training.exercise import Exercise
from simulator.training.logbook import Fact
from simulator.training.text import Text
from simulator.training.timeline import Entry, entry_of, hazard_text

Ending = Literal["done", "time", "hazard", "handed-over"]

# A refusal that averted something. Others say only that a command was needless or early.
_UNSAFE = re.compile(
    r"is occupied|conflicts|(is|are) (locked|blocked)|in the overlap|a call-on holds"
    r"|the neighbour|may be offered|is not clear|is on section|is open, or has a route"
    r"|cannot be unblocked"
)
# What can deceive the interlocking, or go round it, when the exercise or the instructor does it.
_DECEIVING = {*WRONG_SIDE, "trailed", "both"}
_BEYOND_THE_LOGIC = {
    *("train", "vehicle", "start", "hand", "neighbour", "authorise"),
    *("call-on", "force", "release", "resume", "open-crossing"),
}


@dataclass(frozen=True)
class Finding:
    at_s: float
    rule: rules.Rule
    points: int
    fails: bool
    what: Text
    should: Text

    def as_json(self, start_s: float) -> dict[str, Any]:
        return {
            **_when(self.at_s, start_s),
            "rule": self.rule.number,
            "name": self.rule.name,
            "points": self.points,
            "fails": self.fails,
            "text": self.what.en,
            "should": self.should.en,
            "what": self.what.view(),
            "advice": self.should.view(),
        }


@dataclass(frozen=True)
class Result:
    score: int
    passed: bool
    pass_mark: int
    ending: Ending | None
    start_s: int
    at_s: float
    findings: tuple[Finding, ...]
    timeline: tuple[Entry, ...]
    trains: tuple[dict[str, Any], ...]

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "findings": [finding.as_json(self.start_s) for finding in self.findings],
            "timeline": [
                {**_when(at_s, self.start_s), "kind": kind, "text": text.view()}
                for at_s, kind, text in self.timeline
            ],
            "trains": list(self.trains),
        }


class Scorer:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self.facts: list[Fact] = []
        self.findings: list[Finding] = []
        self.has_hazard = False
        self._ending: Ending | None = None
        # Each of these keeps when it last happened.
        self._assured_s: dict[tuple[str, str], float] = {}
        self._overridden_s: dict[str, float] = {}
        self._planted_s: dict[str, float] = {}
        self._deceived = False

    @property
    def score(self) -> int:
        return max(100 - sum(finding.points for finding in self.findings), 0)

    @property
    def passed(self) -> bool:
        failed = any(finding.fails for finding in self.findings)
        return self._ending is not None and not failed and self.score >= self._exercise.pass_mark

    def take(self, fact: Fact) -> None:
        self.facts.append(fact)
        data = fact.data
        match fact.what:
            case "step":
                self._step(fact)
            case "planted" if not data["refusal"]:
                self._planted(fact)
            case "assured":
                self._assured_s[data["need"], data["name"]] = fact.at_s
            case "lapsed":
                self._assured_s.pop((data["need"], data["name"]), None)
            case "hazard" if self._is_the_trainees(fact):
                self.has_hazard = True
                self._deduct(
                    fact, rules.HAZARD, rules.HAZARD_POINTS, True, hazard=hazard_text(fact)
                )
            case "escalated" if priority := PRIORITIES.get(data["code"]):
                seconds = PATIENCE_MS[priority] // 1000
                self._deduct(fact, rules.ALARM, rules.ALARM_POINTS[priority], seconds=seconds)
            case "arrived":
                allowed = (data["booked"], *self._exercise.diversions.get(data["train"], ()))
                if data["used"] not in allowed:
                    self._deduct(fact, rules.WRONG_TRACK, rules.WRONG_TRACK_POINTS)
            case "journey":
                self._journey(fact)
            case "objective" if not data["met"]:
                essential = data["points"] is None
                points = rules.ESSENTIAL_POINTS if essential else data["points"]
                self._deduct(
                    fact, rules.OBJECTIVE, points, essential, objective=Text(*data["text"])
                )
            case "sent" if not data["agreed"]:
                self._deduct(fact, rules.UNOFFERED, rules.UNOFFERED_POINTS)
            case "end":
                self._ending = data["ending"]

    def result(self, at_s: float) -> Result:
        exercise = self._exercise
        journeys = (fact.data for fact in self.facts if fact.what == "journey")
        return Result(
            score=self.score,
            passed=self.passed,
            pass_mark=exercise.pass_mark,
            ending=self._ending,
            start_s=exercise.start_s,
            at_s=at_s,
            findings=tuple(self.findings),
            timeline=tuple(filter(None, map(entry_of, self.facts))),
            trains=tuple(_graph(journey, exercise.start_s) for journey in journeys),
        )

    def _deduct(
        self, fact: Fact, rule: rules.Rule, points: int, fails: bool = False, **more: object
    ) -> None:
        params = fact.data | more
        what, should = rule.what.fill(**params), rule.should.fill(**params)
        self.findings.append(Finding(fact.at_s, rule, points, fails, what, should))

    def _step(self, fact: Fact) -> None:
        data = fact.data
        if data["refusal"]:
            rule, reason = data["refusal"]
            if rule not in ("talk", "field", "core") and _UNSAFE.search(reason):
                about = {"step": data["line"], "rule": rule, "reason": reason}
                what, should = rules.REFUSAL.what.fill(**about), rules.REFUSAL.should
                points = rules.REFUSAL_POINTS
                self.findings.append(Finding(fact.at_s, rules.REFUSAL, points, False, what, should))
            return
        self._overridden_s |= dict.fromkeys(data.get("overrides", ()), fact.at_s)
        if missing := [need for need in data.get("needs", ()) if not self._is_sure(fact, *need)]:
            checks = Text.joined(rules.CHECKS[need].fill(name=name) for need, name in missing)
            points = rules.UNCHECKED_POINTS
            self._deduct(fact, rules.UNCHECKED, points, step=data["effect"], checks=checks)

    def _is_sure(self, fact: Fact, need: str, name: str) -> bool:
        holds_s = rules.INSPECTION_S if need in ("clear", "lying") else math.inf
        at_s = self._assured_s.get((need, name))
        return at_s is not None and fact.at_s - at_s <= holds_s

    def _planted(self, fact: Fact) -> None:
        verb, *words = fact.data["words"]
        if verb in _BEYOND_THE_LOGIC or (verb == "fault" and _DECEIVING.intersection(words)):
            self._deceived = True
            self._planted_s |= dict.fromkeys(words, fact.at_s)

    def _is_the_trainees(self, hazard: Fact) -> bool:
        names = (*hazard.data["elements"], EVERYTHING)
        planted_s = max(self._planted_s.get(name, -math.inf) for name in names)
        overridden_s = max(self._overridden_s.get(name, -math.inf) for name in names)
        if planted_s > overridden_s and hazard.at_s - planted_s <= rules.SURPRISE_S:
            return False
        return hazard.at_s - overridden_s <= rules.OVERRIDE_S or not self._deceived

    def _journey(self, fact: Fact) -> None:
        data, allowance_s = fact.data, self._exercise.allowance_s
        train, booked, used = data["number"], data["exit"], data["left_by"]
        if (over_s := data["lost_s"] - allowance_s) > 0:
            points = min(math.ceil(over_s / rules.DELAY_S_A_POINT), rules.MAX_DELAY_POINTS)
            times = {"seconds": round(data["lost_s"]), "allowance": round(allowance_s)}
            self._deduct(fact, rules.DELAY, points, False, train=train, **times)
        if booked and used and used not in (booked, *self._exercise.diversions.get(train, ())):
            points = rules.WRONG_TRACK_POINTS
            self._deduct(fact, rules.WRONG_TRACK, points, train=train, booked=booked, used=used)


def _when(at_s: float, start_s: float) -> dict[str, Any]:
    return {"at_s": at_s, "time": clock(start_s + at_s)}


def _graph(journey: dict[str, Any], start_s: float) -> dict[str, Any]:
    came_by = None if journey["entered_s"] is None else journey["entry"]
    calls = [(journey["entry"], came_by, journey["planned_entry_s"], journey["entered_s"])]
    for call in journey["calls"]:
        calls.append((call["track"], call["used_track"], call["arrival_s"], call["arrived_s"]))
        calls.append((call["track"], call["used_track"], call["departure_s"], call["departed_s"]))
    calls.append(
        (journey["exit"], journey["left_by"], journey["planned_exit_s"], journey["left_s"])
    )
    return {
        "name": journey["number"],
        "calls": [
            {
                "place": place,
                "used": used,
                "planned_s": round(planned_s - start_s, 1),
                "actual_s": None if actual_s is None else round(actual_s - start_s, 1),
            }
            for place, used, planned_s, actual_s in calls
            if place and planned_s is not None
        ],
    }
