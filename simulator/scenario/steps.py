"""The step language: one line becomes a `Step`, with its names checked against the station."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station, cycles
from simulator.scenario.grammar import (
    DUTY,
    GRAMMAR,
    STANDBY_CORES,
    STANDBY_VERBS,
    STANDBY_WIRES,
    TALK,
    Form,
    StepRole,
)

__all__ = ["GRAMMAR", "Step", "parse_step", "spelt", "words_of"]

MAX_LINE_CHARS = 1000
MAX_SECONDS = 7 * 24 * 3600
INCOMPLETE = "the step is not complete"
NO_STANDBY = "the station has one set and one broker; start it with --standby"

_WORD = re.compile(
    r"""\s*(?:"(?P<double>(?:\\.|[^"\\])*)"|'(?P<single>[^']*)'|[“„«](?P<curly>[^”“»]*)[”“»]"""
    r"""|(?P<bare>[^\s#"'“„«][^\s#]*)|#.*|$|(?P<open>.))"""
)
_NUMBER_RANGES = {
    "S": (0, MAX_SECONDS),
    "M": (1, 5000),
    "KMH": (0, 400),
    "MINUTES": (0.1, 10_080),
    "DAYS": (0, 3650),
    "PERCENT": (0, 90),
}
# Only the cores, the table or the controller can tell whether these exist.
_CHECKED_LATER = ("VARIABLE", "ROUTE", "ENTRY-NAME", "OUTPUT", "INPUT")
_MAX_N = 999_999_999
_FORMS = (*GRAMMAR, *TALK)
_TALK_VERBS = frozenset(form.verb for form in TALK)


@dataclass(frozen=True)
class Step:
    verb: str  # the form's leading keywords, such as "fault signal"
    args: tuple[str, ...]  # its names, numbers and choices, in order
    role: StepRole
    text: str
    # For a condition: it must come true within, or stay true for, this long.
    timing: tuple[Literal["within", "for"], float] | None = None
    refused: Step | None = None  # for `expect refused`

    @property
    def needs_duty(self) -> bool:
        verb = (self.refused or self).verb
        return verb in DUTY or verb.split()[0] in DUTY

    @property
    def needs_standby(self) -> bool:
        subject = self.verb.removeprefix("fault ").removeprefix("repair ")
        second = {"core": STANDBY_CORES, "logic": STANDBY_CORES, "link": STANDBY_WIRES}
        if subject in second:
            return self.args[0] in second[subject]
        if subject == "broker":
            return self.args[0] != "0"
        return self.verb in STANDBY_VERBS

    @property
    def is_talk(self) -> bool:
        return self.verb in _TALK_VERBS


class _Misfit(Exception):
    """The words fit a form only up to `at`."""

    def __init__(self, at: int, what: str, known: Collection[str] = (), mend: str = "") -> None:
        self.at, self.what, self.known, self.mend = at, what, known, mend


def words_of(line: str) -> list[str]:
    """A line's words, without quotes and comment."""
    if len(line) > MAX_LINE_CHARS:
        raise _error(f"the step is over {MAX_LINE_CHARS} characters long", "Shorten it.")
    if "\n" in line.strip():
        raise _error("there is more than one line", "Give one step at a time.")
    words = []
    for match in _WORD.finditer(line.strip()):
        if match.lastgroup == "open":
            raise _error("a quotation mark is not closed", "Close it after the name.")
        if match.lastgroup:
            word = match[match.lastgroup]
            words.append(re.sub(r"\\(.)", r"\1", word) if match.lastgroup == "double" else word)
    if any(0xD800 <= ord(char) <= 0xDFFF for char in line):
        raise _error("the step is not valid Unicode", "Type it again.")
    return words


def spelt(name: str) -> str:
    """A name as a step has to write it."""
    if re.fullmatch(r"""[^\s#"'“„«][^\s#]*""", name):
        return name
    return '"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"'


def parse_step(line: str, station: Station) -> Step:
    words = words_of(line)
    if not words:
        raise _error("there is no step", "Type one, such as 'set ENTRY EXIT'.")
    text, keywords = line.strip(), [word.casefold() for word in words]
    if keywords[:2] == ["expect", "refused"]:
        rest = text[next(islice(_WORD.finditer(text), 1, None)).end() :].strip()
        command = _match(words[2:], rest, station, [f for f in _FORMS if f.role != "script"])
        return Step("expect refused", (), "script", text, refused=command)
    if keywords[0] == "expect" and len(words) > 3 and keywords[-2] in ("within", "for"):
        seconds = _seconds(words[-1])
        step = _match(words[:-2], text, station, _FORMS)
        return replace(step, timing=("for" if keywords[-2] == "for" else "within", seconds))
    return _match(words, text, station, _FORMS)


def _seconds(word: str) -> float:
    try:
        return float(_number("S", word, 0))
    except _Misfit as misfit:
        raise _error(f"{quoted(word)} is not {misfit.what}", misfit.mend) from None


def _spell(words: list[str]) -> tuple[list[str], tuple[str, ...]]:
    """Parts a fault from the `for S [every S]` that makes it transient or intermittent."""
    found: dict[str, float] = {}
    for word in ("every", "for"):
        if len(words) > 5 and (words[0].casefold(), words[-2].casefold()) == ("fault", word):
            found[word], words = _seconds(words[-1]), words[:-2]
    if found and not 0 < cycles(found.get("for", 0)) < cycles(found.get("every", 2 * MAX_SECONDS)):
        mend = "Write 'for S', or 'for S every S' with a longer second time; the least is 0.1."
        raise _error("the fault's times do not fit", mend)
    return words, tuple(part for word in reversed(found) for part in (word, repr(found[word])))


def _match(words: list[str], text: str, station: Station, forms: Sequence[Form]) -> Step:
    misfits: list[tuple[_Misfit, Form]] = []
    words, spell = _spell(words)
    for form in forms:
        try:
            return Step(form.verb, (*_arguments(form, words, station), *spell), form.role, text)
        except _Misfit as failed:
            misfits.append((failed, form))
    at = max(misfit.at for misfit, _ in misfits)
    nearest = [(misfit, form) for misfit, form in misfits if misfit.at == at]
    misfit = nearest[0][0]
    usage = " or ".join(f"'{form.usage}'" for _, form in nearest[:3])
    if at >= len(words):
        raise _error(INCOMPLETE, f"Write {usage}.")
    if not misfit.what:
        raise _error(f"{quoted(words[at])} is one word too many", f"Write {usage}.")
    known = dict.fromkeys(word for other, _ in nearest for word in other.known)
    what = "a step" if at == 0 else misfit.what
    raise _error(f"{quoted(words[at])} is not {what}", misfit.mend or suggest(words[at], known))


def _arguments(form: Form, words: list[str], station: Station) -> Iterator[str]:
    at = 0
    for index, token in enumerate(form.tokens):
        if at == len(words):
            if token.startswith("["):
                return
            raise _Misfit(at, "")
        slot = token.strip("[].")
        if slot == "REASON":
            if not (reason := " ".join(words[at:]).strip()):
                raise _Misfit(len(words), "")
            yield reason
            return
        end = len(words) if "..." in token else at + 1
        values = [_value(slot, words, each, station) for each in range(at, end)]
        # Where forms share a verb, their keywords tell them apart.
        telling = form.tokens[0] == "fault" or slot in ("behind", "on")
        if index >= form.verb_words and (slot.isupper() or "|" in slot or telling):
            yield from values
        at = end
    if at < len(words):
        raise _Misfit(at, "")


def _value(slot: str, words: list[str], at: int, station: Station) -> str:
    word = words[at]
    if slot in _CHECKED_LATER:
        return word
    if slot == "N":
        if not re.fullmatch("[0-9]{1,9}", word):
            raise _Misfit(at, f"a whole number up to {_MAX_N}", mend="Write digits alone.")
        return str(int(word))
    if slot == "ELEMENT":
        slot = words[at - 1].upper().replace("END", "LINE-END")
    if slot in _NUMBER_RANGES:
        return _number(slot, word, at)
    if slot in ("NAME", "PERSON"):
        if not (word.strip() and word.isprintable() and len(word) <= 40):
            whose = "a train's name" if slot == "NAME" else "a person's name"
            raise _Misfit(at, whose, mend="Use 1 to 40 printable characters.")
        return word
    if slot.isupper():
        what, names = _names(slot, station)
        if word not in names:
            raise _Misfit(at, what, names)
        return word
    choices = slot.split("|")
    if word.casefold() not in choices:
        raise _Misfit(at, "expected here", choices)
    return word.casefold()


def _names(slot: str, station: Station) -> tuple[str, Collection[str]]:
    if slot == "EXIT":
        return "a signal or an end", [*station.signals, *station.ends]
    if slot == "COMMAND":  # `parse_step` has taken every true command before this
        return "a command", ()
    if slot == "LINE":
        return "a line's number", [str(line) for line in range(len(Wiring(station).lines))]
    known: dict[str, tuple[str, Collection[str]]] = {
        "BROKER": ("a broker's number", ["0", "1"]),
        "ENTRY": ("a signal", station.signals),
        "SIGNAL": ("a signal", station.signals),
        "POINTS": ("the name of points", station.points),
        "SECTION": ("a section", station.sections),
        "CROSSING": ("a level crossing", station.crossings),
        "AREA": ("an area of local control", station.areas),
        "END": ("an end", station.ends),
        "LINE-END": ("a line end", station.line_ends),
    }
    return known[slot]


def _number(slot: str, word: str, at: int) -> str:
    low, high = _NUMBER_RANGES[slot]
    # "0,5" is a half, but "1,000" could be one or a thousand.
    digits = re.fullmatch(r"[0-9]*\.[0-9]+|[0-9]+(\.|,[0-9]{1,2})?", word)
    number = float(word.replace(",", ".")) if digits else math.nan
    if not low <= number <= high:
        mend = "Write digits alone, such as 12 or 0.5."
        raise _Misfit(at, f"a number from {low} to {high}", mend=mend)
    return repr(number)


def _error(cause: str, mend: str) -> InputError:
    return InputError(Problem(cause, mend))
