"""Plays an exercise's events, and keeps its objectives and hints up to date."""

from __future__ import annotations

from random import Random

from simulator.engine.view import View
from simulator.training.conditions import Past
from simulator.training.exercise import Event, Exercise, Hint, Objective, Trigger
from simulator.training.logbook import Logbook
from simulator.training.people.switchboard import CONTROL, Switchboard


class _Fuse:
    def __init__(self, trigger: Trigger, random: Random) -> None:
        self._when = trigger.when
        self._at_s, self._after_s = trigger.at.draw(random), trigger.after.draw(random)
        self._due_s: float | None = None

    def is_due(self, now_s: float, view: View, past: Past) -> bool:
        unlit = self._due_s is None and now_s >= self._at_s
        if unlit and all(condition.holds(view, past) for condition in self._when):
            self._due_s = now_s + self._after_s
        return self._due_s is not None and now_s >= self._due_s


class Plot:
    def __init__(self, exercise: Exercise, board: Switchboard, logbook: Logbook, seed: int) -> None:
        self._exercise, self._board, self._logbook = exercise, board, logbook
        self.past = Past()
        # All is drawn now, so nothing that the trainee does changes what the seed has in store.
        random = Random(f"plot {seed}")
        drawn = [
            (event, _Fuse(event.trigger, random), random.choice(event.ways), random.random())
            for event in exercise.events
        ]
        self._events = [(event, fuse, way) for event, fuse, way, lot in drawn if lot < event.chance]
        self._objectives = [_Fuse(one.trigger, random) for one in exercise.objectives]
        self._hints = [_Fuse(one.trigger, random) for one in exercise.hints]
        self._states: dict[int, str] = {}  # of the objectives shown so far
        self._hinted = -1

    @property
    def is_done(self) -> bool:
        return "open" not in self._states.values()

    def look(self, view: View) -> None:
        now_s, past = self._logbook.now_s, self.past
        for entry in [one for one in self._events if one[1].is_due(now_s, view, past)]:
            self._events.remove(entry)
            event, _, steps = entry
            for step in steps:
                self._board.desk.take(step)
            self._announce(event)
        for index, objective in enumerate(self._exercise.objectives):
            if index not in self._states and self._objectives[index].is_due(now_s, view, past):
                self._states[index] = "open"
            if self._states.get(index) == "open":
                self._judge(index, objective, view)
        # Hints only go forward, and pass over any whose moment never came.
        for index in range(self._hinted + 1, len(self._hints)):
            if self._hints[index].is_due(now_s, view, past):
                self._hinted = index

    def close(self) -> None:
        for index, state in self._states.items():
            if state == "open":
                self._settle(index, "missed")

    def objectives(self) -> list[View]:
        texts = self._exercise.objectives
        return [{"text": texts[n].text.view(), "state": state} for n, state in self._states.items()]

    @property
    def hint(self) -> Hint | None:
        return self._exercise.hints[self._hinted] if self._hinted >= 0 else None

    def _announce(self, event: Event) -> None:
        if event.name:
            self.past.events.add(event.name)
        if event.says:
            self._board.hear(event.party or CONTROL, event.says)

    def _judge(self, index: int, objective: Objective, view: View) -> None:
        if objective.by_s is not None and self._logbook.now_s > objective.by_s:
            self._settle(index, "missed")
        elif all(condition.holds(view, self.past) for condition in objective.met):
            self._settle(index, "met")
        elif objective.missed and all(one.holds(view, self.past) for one in objective.missed):
            self._settle(index, "missed")

    def _settle(self, index: int, state: str) -> None:
        self._states[index] = state
        objective = self._exercise.objectives[index]
        text = list(objective.text)
        self._logbook.note("objective", text=text, met=state == "met", points=objective.points)
