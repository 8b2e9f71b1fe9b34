"""A decision diagram as plain arrays, which are quick to walk."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Diagram:
    """Nodes 0 and 1 are the ends. The others are listed from the root down."""

    root: int
    nodes: Sequence[int]
    variables: Sequence[int]  # the circuit's node that each one asks about
    highs: Sequence[int]
    lows: Sequence[int]

    @property
    def size(self) -> int:
        return len(self.nodes) + 2

    def downwards(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(self.nodes, self.variables, self.highs, self.lows, strict=True)

    def upwards(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(self.nodes[::-1], self.variables[::-1], self.highs[::-1], self.lows[::-1])  # noqa: B905
