"""Hands parts of the graph to a SAT solver."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from time import monotonic

from pysat.solvers import Cadical153

from interlocking.proof.graph import TRUE, Graph

# The solver cannot be interrupted, so it works in slices between looks at the clock.
_SLICE_CONFLICTS = 5000


class OutOfTime(Exception):
    """The deadline has passed. What is undecided by then stays unknown."""


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        self._end = None if seconds is None else monotonic() + seconds

    def check(self) -> None:
        if self._end is not None and monotonic() >= self._end:
            raise OutOfTime


class Solver:
    """Knows only the gates that its questions depend on."""

    def __init__(self, graph: Graph, deadline: Deadline, costly: Collection[int] = ()) -> None:
        """A costly gate is left loose at first: it is only known to imply its sources."""
        self._graph, self._deadline, self._costly = graph, deadline, costly
        self._loose: list[int] = []
        self._sat = Cadical153()
        self._sat.configure({"phase": 0, "elim": 0, "lucky": 0, "probe": 0, "subsume": 0})
        self._sat.add_clause([1])
        self._numbers = {TRUE: 1}
        self.size = 1
        self.sources: list[int] = []

    def fresh(self) -> int:
        """A variable of the solver's own."""
        self.size += 1
        return self.size

    def literal(self, literal: int) -> int:
        """The solver's number for a literal of the graph."""
        numbers, operands_of, add = self._numbers, self._graph.operands, self._sat.add_clause
        stack = [abs(literal)]
        while stack:
            node = stack.pop()
            if node in numbers:
                continue
            operands = operands_of[node]
            if node in self._costly and operands:
                numbers[node] = gate = self.fresh()
                self._loose.append(node)
                for each in operands:
                    if not operands_of[abs(each)]:
                        add([-gate, self.literal(each)])
                continue
            missing = [abs(each) for each in operands if abs(each) not in numbers]
            if missing:
                stack.append(node)
                stack += missing
                continue
            numbers[node] = gate = self.fresh()
            if not operands:
                self.sources.append(node)
                continue
            negated = [-numbers[each] if each > 0 else numbers[-each] for each in operands]
            for each in negated:
                add([-gate, -each])
            add([gate, *negated])
        return numbers[literal] if literal > 0 else -numbers[-literal]

    def tighten(self) -> bool:
        """Defines the loose gates. Returns whether there were any."""
        loose, self._loose, self._costly = self._loose, [], ()
        for node in loose:
            gate, operands = self._numbers[node], self._graph.operands[node]
            for each in operands:
                self.add([-gate, self.literal(each)])
            self.add([gate, *(-self.literal(each) for each in operands)])
        return bool(loose)

    def add(self, clause: Sequence[int]) -> None:
        self._sat.add_clause(clause)

    def solve(self, assumptions: Sequence[int], slices: int | None = None) -> bool | None:
        """None if so many slices of work do not decide it."""
        while slices != 0:
            self._deadline.check()
            self._sat.conf_budget(_SLICE_CONFLICTS)
            answer: bool | None = self._sat.solve_limited(assumptions)
            if answer is not None:
                return answer
            slices = None if slices is None else slices - 1
        return None

    def core(self) -> list[int]:
        """After a "no": assumptions that cannot all hold."""
        return list(self._sat.get_core())

    def true_sources(self) -> list[int]:
        model, numbers = self._sat.get_model(), self._numbers
        known = len(model)
        return [n for n in self.sources if numbers[n] <= known and model[numbers[n] - 1] > 0]


class OneCommand:
    """At most one command runs in a cycle: each forces its own code on a few shared variables."""

    def __init__(self, solver: Solver, codes: Mapping[int, int]) -> None:
        self._solver, self._codes = solver, codes
        self._bits = [solver.fresh() for _ in range(max(codes.values()).bit_length())]

    def cover(self, sources: Iterable[int]) -> None:
        for node in sources:
            if (code := self._codes.get(node)) is not None:
                given = self._solver.literal(node)
                for place, bit in enumerate(self._bits):
                    self._solver.add([-given, bit if code >> place & 1 else -bit])
