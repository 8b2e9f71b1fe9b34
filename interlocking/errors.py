"""Bad input, told so that a user can mend it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    cause: str
    mend: str = ""
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{place}: {self.cause}" if place else self.cause
        return f"{text}. {self.mend}" if self.mend else text


class InputError(Exception):
    """One or more problems with what the user gave. The command line exits with status 2."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


def suggest(word: str, known: Iterable[str]) -> str:
    """A likely mend for a word that is not among the known ones."""
    names = list(known)
    by_fold = {name.casefold(): name for name in names}
    close = get_close_matches(word.casefold(), by_fold, n=1)
    if close:
        return f"Did you mean '{by_fold[close[0]]}'?"
    if not names:
        return "There is none to choose from."
    return f"Use one of: {', '.join(names[:12])}{', ...' if len(names) > 12 else ''}."
