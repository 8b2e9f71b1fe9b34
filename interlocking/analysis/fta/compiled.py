"""A fault tree as the decision diagrams of its modules, ready for any probabilities."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from interlocking.analysis.fta.absorption import absorb
from interlocking.analysis.fta.arrays import Diagram
from interlocking.analysis.fta.circuit import Circuit
from interlocking.analysis.fta.diagrams import Builder
from interlocking.analysis.fta.limits import Budget
from interlocking.analysis.fta.modules import split
from interlocking.analysis.fta.tree import FaultTree


class Chance(NamedTuple):
    """Both are kept, since 1 - p loses a small complement."""

    happens: float
    does_not: float


class Evaluation(NamedTuple):
    top: Chance
    birnbaum: dict[str, float]


class Compiled:
    def __init__(self, tree: FaultTree, budget: Budget, *, cut_sets: bool = False) -> None:
        circuit = Circuit(tree)
        absorb(circuit, budget)
        builder = Builder(budget)
        self.events = circuit.events
        self.diagrams: dict[int, Diagram] = {}  # by module, each after those that it holds
        self.cut_sets: dict[int, Diagram] = {}
        for module in split(circuit):
            diagram, order = builder.diagram(module)
            self.diagrams[module.root] = diagram
            if cut_sets:
                self.cut_sets[module.root] = builder.cut_sets(module, diagram, order)
        self.top = circuit.top >> 1
        # Whether the top event happens while nothing has failed. Node 0 is the constant true.
        self.inverted = bool(circuit.top & 1) != (self.top in builder.inverted or not self.top)

    def evaluate(self, chances: Mapping[str, Chance], *, importance: bool = False) -> Evaluation:
        """One pass up for the probability, and one down for its slope in every event."""
        of = {0: Chance(0.0, 1.0)} | {node: chances[name] for node, name in self.events.items()}
        passes = {}
        for module, diagram in self.diagrams.items():
            yes, no = [0.0] * diagram.size, [0.0] * diagram.size
            yes[1] = no[0] = 1.0
            for node, variable, high, low in diagram.upwards():
                p, q = of[variable]
                yes[node] = p * yes[high] + q * yes[low]
                no[node] = p * no[high] + q * no[low]
            of[module] = Chance(min(yes[diagram.root], 1.0), min(no[diagram.root], 1.0))
            passes[module] = yes, no
        top = Chance(*reversed(of[self.top])) if self.inverted else of[self.top]
        if not importance:
            return Evaluation(top, {})
        slope = dict.fromkeys(of, 0.0) | {self.top: -1.0 if self.inverted else 1.0}
        for module, diagram in reversed(self.diagrams.items()):
            yes, no = passes[module]
            reach = [0.0] * diagram.size
            reach[diagram.root] = slope[module]
            for node, variable, high, low in diagram.downwards():
                p, q = of[variable]
                here = reach[node]
                reach[high] += here * p
                reach[low] += here * q
                # The smaller pair loses fewer digits.
                rise = yes[high] - yes[low] if yes[low] < 0.5 else no[low] - no[high]
                slope[variable] += here * rise
        return Evaluation(top, {name: slope[node] for node, name in self.events.items()})
