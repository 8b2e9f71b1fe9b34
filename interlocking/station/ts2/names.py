"""Hands out readable names that differ from each other, whatever their case."""

from __future__ import annotations

from itertools import chain, count

MAX_NAME = 24


class Names:
    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, *wishes: str) -> str:
        """The first wish that is free, or else the last with a number added."""
        tidy = [name for wish in wishes if (name := "_".join(wish.split())[:MAX_NAME])]
        numbered = (f"{tidy[-1]}.{number}" for number in count(2))
        name = next(name for name in chain(tidy, numbered) if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name

    def reserve(self, name: str) -> None:
        self._taken.add(name.casefold())
