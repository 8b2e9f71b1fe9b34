"""Bad input, told so that a user can mend it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

MAX_PROBLEMS = 100

_QUOTED = re.compile(r"'([^']+)'")
_AS_LATIN = str.maketrans("АВСЕНІЇКМОРТХУ", "ABCEHIÏKMOPTXY")


@dataclass(frozen=True)
class Problem:
    cause: str
    mend: str = ""
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{place}: {self.cause}" if place else self.cause
        text = f"{text}. {self.mend}" if self.mend else text
        # What a file holds must not drive the terminal.
        return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


class InputError(Exception):
    """One or more problems with what the user gave. The command line exits with status 2."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


class Report:
    """Gathers the problems of one file, so that the user gets them all at once."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.problems: list[Problem] = []
        self._unparsed: dict[int, str] = {}
        self._syntax: set[Problem] = set()

    def add(self, line: int | None, cause: str, mend: str) -> None:
        if len(self.problems) == MAX_PROBLEMS:
            more = Problem(f"stopped after {MAX_PROBLEMS} errors", "Mend these first.", self.file)
            raise InputError(*self.in_order(), more)
        self.problems.append(Problem(cause, mend, self.file, line))

    def add_unparsed(self, lines: dict[int, str], cause: str, mend: str) -> None:
        """Reading goes on without these lines. What may follow from their loss is not told."""
        self.add(min(lines), cause, mend)
        self._syntax.add(self.problems[-1])
        self._unparsed |= lines

    def for_part(self) -> Report:
        """An empty report on the same file."""
        report = Report(self.file)
        report._unparsed = self._unparsed
        return report

    def raise_if_unparsed(self) -> None:
        """Before checks that need the whole file."""
        if self._unparsed:
            raise InputError(*self.in_order())

    def fatal(self, line: int | None, cause: str, mend: str) -> InputError:
        """The error to raise for a problem that nothing can be read past."""
        self.add(line, cause, mend)
        return InputError(*self.in_order())

    def raise_if_any(self) -> None:
        if self.problems:
            raise InputError(*self.in_order())

    def in_order(self) -> list[Problem]:
        """Those of other files, which this one names, come last."""
        told = [problem for problem in dict.fromkeys(self.problems) if not self._follows(problem)]
        return sorted(told, key=lambda problem: (problem.file != self.file, problem.line or 0))

    def _follows(self, problem: Problem) -> bool:
        if not self._unparsed or problem in self._syntax or problem.file != self.file:
            return False
        names = (rf"(?<!\w){re.escape(name)}(?!\w)" for name in _QUOTED.findall(problem.cause))
        lost = "\n".join(self._unparsed.values())
        return problem.line in self._unparsed or any(re.search(name, lost) for name in names)


def quoted(text: str) -> str:
    """A user's text as a message shows it: on one line, and not at any length."""
    return repr(text if len(text) <= 70 else f"{text[:40]}...")


def some(names: Iterable[object], limit: int = 6) -> str:
    """The first few of a list that may be long."""
    words = [str(name) for name in names]
    if len(words) <= limit + 1:
        return ", ".join(words)
    return f"{', '.join(words[:limit])} and {len(words) - limit} more"


def shape(word: str) -> str:
    """The same for words that differ only in case, or in Latin and Cyrillic twins."""
    return unicodedata.normalize("NFKC", word).upper().translate(_AS_LATIN)


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant."""
    by_shape: dict[str, list[str]] = {}
    for name in known:
        by_shape.setdefault(shape(name), []).append(name)
    typed = shape(word[:200])
    close = [typed] if typed in by_shape else get_close_matches(typed, by_shape, n=1)
    if not close:
        return None
    return max(by_shape[close[0]], key=lambda name: _capitals(name) == _capitals(word[:200]))


def _capitals(word: str) -> list[bool]:
    return [letter.isupper() for letter in word]


def twin_hint(word: str, known: Iterable[str]) -> str:
    """An ending for a sentence that refuses a name, if a known one looks the same."""
    twins = [name for name in known if name != word and shape(name) == shape(word)]
    return f". {suggest(word, twins).removesuffix('.')}" if twins else ""


def suggest(word: str, known: Iterable[str]) -> str:
    """A likely mend for a word that is not among the known ones."""
    names = list(known)
    if (meant := closest(word, names)) is not None:
        return f"Did you mean '{meant}'?{_twin_note(word, meant)}"
    if not names:
        return "There is none to choose from."
    return f"Use one of: {', '.join(names[:12])}{', ...' if len(names) > 12 else '.'}"


def _twin_note(typed: str, meant: str) -> str:
    if shape(typed) == shape(meant):
        for wrong, right in zip(typed, meant, strict=False):
            if wrong.isascii() != right.isascii() and shape(wrong) == shape(right):
                return f" Its {right} is {_script(right)}; this {wrong} is {_script(wrong)}."
    return ""


def _script(letter: str) -> str:
    return unicodedata.name(letter, "other").split()[0].capitalize()
