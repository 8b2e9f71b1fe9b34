"""What events, objectives and hints wait for: the step language's conditions, and two more."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.station.plan import Station
from simulator.engine.view import View
from simulator.scenario.grammar import GRAMMAR, TALK
from simulator.scenario.runner import contrary
from simulator.scenario.steps import INCOMPLETE, Step, parse_step, spelt, words_of

Words = tuple[str, ...]

_DISPATCHERS = {form.tokens[0] for form in (*GRAMMAR, *TALK) if form.role == "dispatcher"}


@dataclass
class Past:
    events: set[str] = field(default_factory=set)
    # Every beginning of every step that the dispatcher has had accepted.
    deeds: set[Words] = field(default_factory=set)

    def did(self, step: Step) -> None:
        words = _folded(words_of(step.text))
        self.deeds.update(words[:size] for size in range(1, len(words) + 1))


@dataclass(frozen=True)
class Condition:
    wanted: bool  # false after `not`
    seen: Step | None = None
    deed: Words | None = None
    event: str | None = None

    def holds(self, view: View, past: Past) -> bool:
        if self.seen:
            return (contrary(self.seen, view) is None) == self.wanted
        return (self.deed in past.deeds or self.event in past.events) == self.wanted


def parse_condition(line: str, station: Station, events: Collection[str]) -> Condition:
    words = words_of(line)
    wanted = _folded(words[:1]) != ("not",)
    words = words if wanted else words[1:]
    match _folded(words[:1]), words[1:]:
        case ("event",), [name]:
            if name not in events:
                raise _error(f"no event is named {quoted(name)}", suggest(name, events))
            return Condition(wanted, event=name)
        case ("did",), [first, *_]:
            _check_beginning(first, " ".join(map(spelt, words[1:])), station)
            return Condition(wanted, deed=_folded(words[1:]))
        case ("expect",), rest:
            words = rest
    step = parse_step(" ".join(("expect", *map(spelt, words))), station)
    if step.timing or step.refused:
        mend = "Leave out 'within', 'for' and 'refused'; 'after:' gives a delay."
        raise _error("this condition belongs in a scenario", mend)
    if step.verb == "expect alarm" and step.args[1] == "raised":
        # Or a trainee who acknowledged it at once would never set the trigger off.
        return Condition(not wanted, seen=replace(step, args=(step.args[0], "absent")))
    return Condition(wanted, seen=step)


def _check_beginning(first: str, line: str, station: Station) -> None:
    if first.casefold() not in _DISPATCHERS:
        mend = suggest(first, sorted(_DISPATCHERS))
        raise _error(f"{quoted(first)} is not a dispatcher's step", mend)
    try:
        parse_step(line, station)
    except InputError as error:
        if error.problems[0].cause != INCOMPLETE:
            raise


def _folded(words: list[str]) -> Words:
    return tuple(word.casefold() for word in words)


def _error(cause: str, mend: str) -> InputError:
    return InputError(Problem(cause, mend))
