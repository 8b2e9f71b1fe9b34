"""Finds what hangs together in a graph."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def connected_parts(
    members: Iterable[T], neighbours: Callable[[T], Iterable[T]]
) -> Iterator[list[T]]:
    """Each part begins with its earliest member, and goes on breadth first."""
    seen: set[T] = set()
    for first in members:
        if first in seen:
            continue
        seen.add(first)
        part = [first]
        for member in part:
            for other in neighbours(member):
                if other not in seen:
                    seen.add(other)
                    part.append(other)
        yield part
