"""One graph of AND gates for both channels and all that is claimed of them.

A literal is a node's number, negative if it is negated, as SAT solvers write it. Equal gates are one
node, so whatever the channels write alike needs no solver.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable

TRUE, FALSE = 1, -1


class Graph:
    def __init__(self) -> None:
        # For each node; a source has none. Node 0 is not used, and node 1 is true.
        self.operands: list[tuple[int, ...]] = [(), ()]
        # The same, flat: node n has flat[bounds[n]:bounds[n + 1]].
        self.flat, self.bounds = array("i"), array("i", [0, 0, 0])
        self._gates: dict[tuple[int, ...], int] = {}

    def __len__(self) -> int:
        return len(self.operands)

    def source(self) -> int:
        return self._add(())

    def all_of(self, literals: Iterable[int]) -> int:
        distinct = set(literals)
        distinct.discard(TRUE)
        if len(distinct) < 2:
            return distinct.pop() if distinct else TRUE
        operands = tuple(sorted(distinct))
        node = self._gates.get(operands)
        if node is None:
            if FALSE in distinct or len(set(map(abs, operands))) < len(operands):
                return FALSE
            node = self._gates[operands] = self._add(operands)
        return node

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def all(self, *literals: int) -> int:
        return self.all_of(literals)

    def any(self, *literals: int) -> int:
        return -self.all_of([-literal for literal in literals])

    def implies(self, premise: int, conclusion: int) -> int:
        return -self.all_of((premise, -conclusion))

    def same(self, one: int, other: int) -> int:
        return self.all(self.implies(one, other), self.implies(other, one))

    def at_most_one(self, literals: Iterable[int]) -> int:
        earlier, twice = FALSE, []
        for literal in literals:
            twice.append(self.all(earlier, literal))
            earlier = self.any(earlier, literal)
        return -self.any_of(twice)

    def forget(self, size: int) -> None:
        """Drops every node that came after the graph had this size."""
        for operands in self.operands[size:]:
            self._gates.pop(operands, None)
        del self.operands[size:], self.flat[self.bounds[size] :], self.bounds[size + 1 :]

    def _add(self, operands: tuple[int, ...]) -> int:
        self.operands.append(operands)
        self.flat.extend(operands)
        self.bounds.append(len(self.flat))
        return len(self.operands) - 1
