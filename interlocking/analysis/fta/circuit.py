"""A fault tree reduced to three kinds of gate, with house events and repeated gates gone.

Nodes are numbered so that a gate follows its inputs. A literal is twice a node's number, plus 1
where the node is negated. OR is a negated AND of negated inputs.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from interlocking.analysis.fta.tree import FaultTree, Gate, House

TRUE, FALSE = 0, 1
ALL, ODD = -1, -2


class Vote(NamedTuple):
    need: int  # so many of the inputs, or ALL, or an ODD number
    inputs: tuple[int, ...]


class Circuit:
    def __init__(self, tree: FaultTree) -> None:
        self.events: dict[int, str] = {}
        self.gates: dict[int, Vote] = {}
        self.size = 1  # node 0 is the constant
        self._known: dict[Vote, int] = {}
        literals: dict[str, int] = {}
        for name in tree.bottom_up():
            if (gate := tree.gates.get(name)) is not None:
                literals[name] = self._gate(gate, [literals[below] for below in gate.inputs])
            elif isinstance(event := tree.events[name], House):
                literals[name] = TRUE if event.state else FALSE
            else:
                literals[name] = 2 * self.size
                self.events[self.size] = name
                self.size += 1
        self.top = literals[tree.top]

    def rebuild(self, gates: dict[int, Vote]) -> None:
        """From gates that may take constants, or be alike. The events keep their numbers."""
        self.gates, self._known = {}, {}
        self.size = max(self.events, default=0) + 1
        literals: dict[int, int] = {}

        def renamed(literal: int) -> int:
            return literals.get(literal >> 1, literal & ~1) ^ literal & 1

        for node, (need, written) in gates.items():
            inputs = [renamed(literal) for literal in written]
            if need == ALL:
                literals[node] = self._all(inputs)
            else:
                literals[node] = self._odd(inputs) if need == ODD else self._at_least(need, inputs)
        self.top = renamed(self.top)

    def _gate(self, gate: Gate, inputs: list[int]) -> int:
        match gate.kind:
            case "and" | "inhibit" | "nand":
                return self._all(inputs) ^ (gate.kind == "nand")
            case "or" | "nor" | "not":
                return self._all([each ^ 1 for each in inputs]) ^ (gate.kind == "or")
            case "xor":
                return self._odd(inputs)
            case "atleast":
                return self._at_least(gate.k or 0, inputs)

    def _all(self, inputs: Iterable[int]) -> int:
        kept = dict.fromkeys(inputs)
        if FALSE in kept:
            return FALSE
        kept.pop(TRUE, None)
        return self._node(ALL, list(kept)) if kept else TRUE

    def _odd(self, inputs: list[int]) -> int:
        kept = [each for each in inputs if each > FALSE]
        return (self._node(ODD, kept) if kept else FALSE) ^ (inputs.count(TRUE) & 1)

    def _at_least(self, need: int, inputs: list[int]) -> int:
        need -= inputs.count(TRUE)
        kept = [each for each in inputs if each > FALSE]
        if need <= 0 or need > len(kept):
            return TRUE if need <= 0 else FALSE
        if need == 1:
            return self._all([each ^ 1 for each in kept]) ^ 1
        return self._all(kept) if need == len(kept) else self._node(need, kept)

    def _node(self, need: int, inputs: list[int]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        node = self._known.setdefault(Vote(need, tuple(sorted(inputs))), self.size)
        if node == self.size:
            self.gates[node] = Vote(need, tuple(inputs))
            self.size += 1
        return 2 * node
