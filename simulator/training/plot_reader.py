"""Reads an exercise's events, objectives and hints."""

from __future__ import annotations

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.station.plan import Station
from simulator.scenario.script import trains_brought
from simulator.scenario.steps import Step, parse_step
from simulator.scenario.timetable.times import DAY_S, time_of_day
from simulator.training.conditions import Condition, parse_condition
from simulator.training.exercise import Event, Hint, Objective, Span, Trigger
from simulator.training.fields import Fields, number
from simulator.training.people.switchboard import party_named, wagons_of
from simulator.training.text import Text

MAX_S = 6 * 3600

_TRIGGER = ("at", "when", "after")
_EVENT = ("name", *_TRIGGER, "chance", "do", "one_of", "from", "say")
_OBJECTIVE = ("text", "met", "missed", "by", "points", *_TRIGGER)
_HINT = ("text", "step", *_TRIGGER)
_ABOUT_TRAINS = ("expect train", "expect timetable", "expect offer")
_NO_TEXT = Text.same("")


class PlotReader:
    def __init__(
        self,
        top: Fields,
        station: Station,
        start_s: float,
        limit_s: float,
        booked: list[str] | None,
    ) -> None:
        """`booked` is None if the timetable could not be read: then any train may come."""
        self._top, self._station = top, station
        self._start_s, self._limit_s = start_s, limit_s
        self._events = list(top.entries("events", _EVENT))
        self._names: list[str] = []
        for event in self._events:
            if (name := event.word("name") or "") and name in self._names:
                event.wrong("name", f"two events are named {quoted(name)}", "Rename one of them.")
            self._names.append(name)
        self._ways = [self._ways_of(event) for event in self._events]
        steps = [step for ways in self._ways for way in ways for step in way]
        self._trains = _trains(booked, steps)

    def events(self) -> tuple[Event, ...]:
        return tuple(map(self._event, self._events, self._names, self._ways))

    def objectives(self) -> tuple[Objective, ...]:
        found = tuple(map(self._objective, self._top.entries("objectives", _OBJECTIVE)))
        if not any(one.trigger.is_at_once and one.points is None for one in found):
            cause = "no objective has to be met from the start, so doing nothing could pass"
            mend = "List one under 'objectives:' with no 'points', 'at', 'when' or 'after'."
            self._top.wrong("objectives", cause, mend)
        return found

    def hints(self) -> tuple[Hint, ...]:
        return tuple(map(self._hint, self._top.entries("hints", _HINT)))

    def _ways_of(self, event: Fields) -> tuple[tuple[Step, ...], ...]:
        always = event.lines("do", self._instructors)
        ways = (event.parsed(way, "one_of", self._instructors) for way in event.items("one_of"))
        return tuple((*always, *way) for way in ways) or (always,)

    def _event(self, event: Fields, name: str, ways: tuple[tuple[Step, ...], ...]) -> Event:
        if not ("one_of" in event or "say" in event):
            event.need("do", "an instructor's steps, or 'say:' with a message")
        if "from" in event:
            event.need("say", "the message")
        wanted = "'control', 'technician', 'attendant', 'driver NAME' or a line end"
        party = event.value("from", lambda word: party_named(word, self._station), wanted)
        chance = event.value("chance", _chance, "a share from 0 to 1, or from 0% to 100%")
        trigger = self._trigger(event)
        return Event(name, trigger, 1 if chance is None else chance, ways, party, event.text("say"))

    def _objective(self, entry: Fields) -> Objective:
        entry.need("text", "what the trainee is to do")
        entry.need("met", "the conditions that show it is done")
        by_s = entry.value("by", self._moment, self._moments)
        text, met = entry.text("text") or _NO_TEXT, entry.lines("met", self._condition)
        missed, points = entry.lines("missed", self._condition), entry.whole("points", 0, 100)
        return Objective(text, self._trigger(entry), met, missed, by_s, points)

    def _hint(self, entry: Fields) -> Hint:
        entry.need("text", "the hint")
        steps = entry.lines("step", self._dispatchers)
        if len(steps) > 1:
            entry.wrong("step", "a hint shows one step", "Give each step its own hint.")
        text = entry.text("text") or _NO_TEXT
        return Hint(text, self._trigger(entry), steps[0].text if steps else None)

    def _trigger(self, entry: Fields) -> Trigger:
        def span(word: str, of_day: bool) -> Span:
            low, *rest = (self._moment(end, of_day) for end in word.split("..", 1))
            if rest and rest[0] < low:
                raise ValueError(word)
            return Span(low, rest[0] if rest else low)

        ranges = ", or a range such as 30..90"
        at = entry.value("at", lambda word: span(word, True), self._moments + ranges)
        seconds = f"seconds up to the time limit of {self._limit_s:g}{ranges}"
        after = entry.value("after", lambda word: span(word, False), seconds)
        return Trigger(at or Span(), entry.lines("when", self._condition), after or Span())

    @property
    def _moments(self) -> str:
        return f"seconds from the start or a time of day, within the limit of {self._limit_s:g} s"

    def _moment(self, word: str, of_day: bool = True) -> float:
        if of_day and ":" in word:
            word = f"{(time_of_day(word.strip()) - self._start_s) % DAY_S:.0f}"
        return number(word, 0, self._limit_s)

    def _condition(self, line: str) -> Condition:
        condition = parse_condition(line, self._station, [name for name in self._names if name])
        step, trains = condition.seen, self._trains
        if (
            step
            and step.verb in _ABOUT_TRAINS
            and trains is not None
            and step.args[0] not in trains
        ):
            cause = f"neither the timetable nor an event brings train {quoted(step.args[0])}"
            raise InputError(Problem(cause, suggest(step.args[0], trains)))
        return condition

    def _instructors(self, line: str) -> Step:
        step = parse_step(line, self._station)
        if step.role not in ("instructor", "technician"):
            mend = "An event takes an instructor's or a technician's steps."
            raise InputError(Problem(f"'{step.verb}' is a {step.role}'s step", mend))
        return step

    def _dispatchers(self, line: str) -> Step:
        step = parse_step(line, self._station)
        if step.role != "dispatcher":
            mend = "A hint shows a step that the trainee may take."
            raise InputError(Problem(f"'{step.verb}' is not a dispatcher's step", mend))
        return step


def _chance(word: str) -> float:
    return number(word[:-1], 0, 100) / 100 if word.endswith("%") else number(word, 0, 1)


def _trains(booked: list[str] | None, steps: list[Step]) -> list[str] | None:
    """All that can ever be in the station; None if that cannot be told."""
    if booked is None or any(step.verb == "traffic" for step in steps):
        return None
    names = [*booked, *trains_brought(steps)]
    return [*names, *map(wagons_of, names)]
