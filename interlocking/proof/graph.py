"""One graph of AND gates for both channels and all that is claimed of them.

A literal is a node's number, negative if it is negated, as SAT solvers write it. Equal gates are
one node, so whatever the channels write alike needs no solver.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Iterable, Mapping, Sequence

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

    def cone(self, literals: Iterable[int], stop: Container[int] = ()) -> list[int]:
        """The gates that the literals depend on, short of `stop`, each after its operands."""
        gates, stack = set(), list(map(abs, literals))
        while stack:
            node = stack.pop()
            if node not in gates and node not in stop and self.operands[node]:
                gates.add(node)
                stack += map(abs, self.operands[node])
        return sorted(gates)

    def substitute(self, literals: Sequence[int], swaps: Mapping[int, int]) -> list[int]:
        """The literals as they would be with some others swapped, wherever those occur."""
        copies = {**swaps, **{-old: -new for old, new in swaps.items()}}
        for node in self.cone(literals, stop=copies):
            copy = self.all_of([copies.get(each, each) for each in self.operands[node]])
            copies[node], copies[-node] = copy, -copy
        return [copies.get(literal, literal) for literal in literals]

    def _add(self, operands: tuple[int, ...]) -> int:
        self.operands.append(operands)
        self.flat.extend(operands)
        self.bounds.append(len(self.flat))
        return len(self.operands) - 1
