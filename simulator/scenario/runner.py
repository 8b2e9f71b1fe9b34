"""Plays a scenario on a station, virtual or live, and judges it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

from interlocking.core.commands import Outcome
from interlocking.errors import some, twin_hint
from interlocking.station.plan import CYCLE_MS, Aspect, cycles
from simulator.scenario.script import Scenario
from simulator.scenario.steps import NO_STANDBY, Step
from simulator.scenario.timetable.forms import state_of

View = dict[str, Any]

_PROCEED = {Aspect.WHITE, *(aspect for aspect in Aspect if aspect.is_main_proceed)}


class Stage(Protocol):
    """A settled station to play on."""

    # How long a bare `expect` may wait for news that is already on its way.
    lag_ms: int

    def now_ms(self) -> int: ...

    def advance(self) -> None:
        """Lets a cycle, or less, pass."""

    def perform(self, step: Step) -> Outcome:
        """Returns when the step has been answered."""

    def view(self) -> View:
        """The instructor's view, as the HTTP API gives it."""

    def hazard_count(self) -> int: ...


@dataclass(frozen=True)
class Failure:
    file: str
    line: int
    step: str
    cause: str
    time_s: float
    rule: str = ""  # that refused the step

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.step}: {self.cause} (at {self.time_s:g} s)"


class _Failed(Exception):
    def __init__(self, cause: str, rule: str = "") -> None:
        self.cause, self.rule = cause, rule


def play(scenario: Scenario, stage: Stage) -> Failure | None:
    return Player(stage).play(scenario)


class Player:
    """Plays one scenario after another on a stage. Each answers for its own hazards."""

    def __init__(self, stage: Stage) -> None:
        self._stage, self._start_ms = stage, stage.now_ms()
        self._expects_hazards = False
        self._hazards_seen = 0
        self._noticed_ms = 0

    @property
    def time_s(self) -> float:
        return (self._stage.now_ms() - self._start_ms) / 1000

    def play(self, scenario: Scenario) -> Failure | None:
        self._expects_hazards = any(step.verb == "expect hazard" for _, step in scenario.steps)
        failure = None
        for line, step in scenario.steps:
            try:
                self._take(step)
            except _Failed as no:
                failure = Failure(scenario.file, line, step.text, no.cause, self.time_s, no.rule)
                break
        if failure or self._expects_hazards:
            self._hazards_seen = self._stage.hazard_count()
        return failure

    def _take(self, step: Step) -> None:
        if (step.refused or step).role != "script":
            self._wait_until(self._noticed_ms)
        if step.verb == "wait":
            self._wait_until(self._in(float(step.args[0])))
        elif step.refused:
            if self._stage.perform(step.refused).accepted:
                raise _Failed("the command was accepted")
        elif step.role == "script":
            self._expect(step)
        elif not (outcome := self._stage.perform(step)).accepted:
            raise _Failed(f"refused ({outcome.rule}): {outcome.reason}", outcome.rule)
        self._judge_hazards()

    def _in(self, seconds: float) -> int:
        return self._stage.now_ms() + cycles(seconds) * CYCLE_MS

    def _wait_until(self, end_ms: int) -> None:
        while self._stage.now_ms() < end_ms:
            self._advance()

    def _advance(self) -> None:
        self._stage.advance()
        self._judge_hazards()

    def _judge_hazards(self) -> None:
        if not self._expects_hazards and (new := self._stage.hazard_count() - self._hazards_seen):
            raise _Failed(f"hazard: {self._stage.view()['hazards'][-new:][0]['text']}")

    def _expect(self, step: Step) -> None:
        mode, seconds = step.timing or ("within", 0.0)
        patience_s = seconds if mode == "within" and seconds else self._stage.lag_ms / 1000
        end_ms = self._in(patience_s)
        while (found := self._contrary(step)) is not None:
            if self._stage.now_ms() >= end_ms:
                raise _Failed(found)
            self._advance()
            if step.verb == "expect points":
                # The blades are home before the cores can know, and would refuse the next throw.
                self._noticed_ms = self._stage.now_ms() + self._stage.lag_ms + CYCLE_MS
        end_ms = self._in(seconds if mode == "for" else 0)
        while self._stage.now_ms() < end_ms:
            self._advance()
            if (found := self._contrary(step)) is not None:
                raise _Failed(found)
        if step.verb == "expect hazard":
            self._hazards_seen = self._stage.hazard_count()

    def _contrary(self, step: Step) -> str | None:
        """What is found instead, if the condition is false."""
        if step.verb == "expect hazard":
            return None if self._stage.hazard_count() > self._hazards_seen else "there is no hazard"
        return contrary(step, self._stage.view())


def contrary(step: Step, view: View) -> str | None:
    """What the instructor's view shows instead, if the condition is false."""
    if step.verb == "expect hazard":
        return None if view["hazard_count"] else "there is no hazard"
    if step.is_talk:
        return _unsaid(step, view.get("talk"))
    if step.needs_standby and "sets" not in view:
        return NO_STANDBY
    if step.needs_duty and "alarms" not in view:
        return "this station runs without alarms, maintenance and long routes"
    found, text = _observe_duty(step, view) if step.needs_duty else _observe(step, view)
    if step.args[-1] in found:
        return None
    return f"{text}; the cores are {view['state']}: {view['cause']}" if view["cause"] else text


def _unsaid(step: Step, talk: View | None) -> str | None:
    if talk is None:
        return "only an exercise has people to talk to"
    if step.verb == "expect answer":
        return "an answer is still to come" if talk["waiting"] else None
    return None if step.args[0] in talk["offers"] else f"nobody offers train {step.args[0]}"


def _observe_duty(step: Step, view: View) -> tuple[tuple[str, ...], str]:
    first, name, *_ = step.args
    if step.verb == "expect alarm":
        alarms = [alarm for alarm in view["alarms"] if first in ("any", alarm["code"])]
        found = ["acknowledged" if alarm["acknowledged"] else "raised" for alarm in alarms]
        found += ["escalated" for alarm in alarms if alarm["escalated"]]
        listed = (f"{alarm['code']} ({alarm['text']})" for alarm in view["alarms"])
        return tuple(found or ["absent"]), f"the alarms are: {some(listed) or 'none'}"
    if step.verb == "expect number":
        on = [s for one in view["train_numbers"] if one["number"] == first for s in one["sections"]]
        return tuple(on), f"number {first} is shown {'in ' + some(on) if on else 'nowhere'}"
    if step.verb == "expect block":
        blocked = view["points" if first == "points" else f"{first}s"][name]["blocked"]
        block = "on" if blocked else "off"
        return (block,), f"the block of {first} {name} is {block}"
    if step.verb == "expect work":
        # An order on a pair of points has the name of the first.
        pairs = (one for one in view["conditions"] if one["kind"] == first)
        names = next((one["names"] for one in pairs if name in one["names"]), [name])
        orders = (one for one in view["work_orders"] if one["kind"] == first)
        stage = next((one["stage"] for one in orders if one["name"] in names), "none")
        return (stage,), f"the work on {first} {name} is at the stage '{stage}'"
    own = (one for one in view["conditions"] if one["kind"] == first and name in one["names"])
    state = next((one["state"] for one in own), "normal")
    return (state,), f"the state of {first} {name} is {state}"


def _observe(step: Step, view: View) -> tuple[tuple[str, ...], str]:
    """The words that are true of the condition's subject, and a sentence that says so."""
    name = step.args[0]
    if step.verb == "expect signal":
        aspect = view["signals"][name]["aspect"]
        proceed = ("proceed",) if aspect in _PROCEED else ()
        return (aspect, *proceed), f"signal {name} shows {aspect}"
    if step.verb == "expect points":
        blades = view["points"][name].get("blades", "unknown")
        return (blades,), f"points {name} are {blades}"
    if step.verb == "expect section":
        section = view["sections"][name]
        found = (
            "occupied" if section["occupied"] else "clear",
            "locked" if section["locked"] else "free",
        )
        return found, f"section {name} is {' and '.join(found)}"
    if step.verb == "expect crossing":
        barriers = view["crossings"][name].get("actual", "unknown")
        state = {"down": "closed", "up": "open"}.get(barriers, barriers)
        return (state,), f"crossing {name} is {state}"
    if step.verb == "expect line":
        state = "given" if view["lines"].get(name, {}).get("given") else "kept"
        return (state,), f"the line at {name} is {state}"
    if step.verb == "expect set":
        duty = view["sets"][int(name) - 1]["duty"]
        return (duty,), f"the duty of set {name} is '{duty}'"
    if step.verb == "expect timetable":
        state = state_of(view, name)
        return (state,), f"train {name} is {state}"
    if step.verb == "expect train":
        if (train := view["trains"].get(name)) is None:
            return (), f"there is no train {name}{twin_hint(name, view['trains'])}"
        if step.args[1] == "on":
            return tuple(train["sections"]), f"train {name} is on {some(train['sections'])}"
        motion = "stopped" if train["stopped"] else "moving"
        return (motion,), f"train {name} runs at {train['speed_kmh']} km/h"
    return (view["state"],), f"the state is {view['state']}"
