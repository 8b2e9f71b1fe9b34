"""Netlists as literals of one graph, by name and in the sense of the name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from interlocking.logic.netlist import AND, Netlist
from interlocking.logic.variables import Var, Variables
from interlocking.proof.graph import FALSE, TRUE, Graph


@dataclass(frozen=True, eq=False)
class Channel:
    """One cycle of one channel."""

    name: str
    now: dict[Var, int]  # its stored bits, and "has run out" for its timers
    new: dict[Var, int]  # the stored bits that the cycle leaves
    runs: dict[Var, int]
    limits: dict[Var, int]
    outputs: dict[Var, int]
    # The output `accepted`, in a cycle with that command. It spares the solver all the others.
    accepts: dict[Var, int]
    accepts_otherwise: int  # the part of that output which is tied to no one command


class Model:
    """Both channels read the same sources. A cycle is thus compared from an agreed state."""

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.graph = Graph()
        self.inputs = {var: self.graph.source() for var in variables.inputs}
        self.state = {var: self.graph.source() for var in (*variables.stored, *variables.timers)}
        # Gates that depend on most of the station and matter to few claims: `confirm` is accepted.
        self.costly: set[int] = set()
        # Commands with different codes never run in one cycle. All of `release` has one code.
        self.command_codes = {
            self.inputs[var]: 0 if var.family == "release" else code
            for code, var in enumerate(variables.commands, 1)
        }

    def load(self, name: str, netlist: Netlist) -> Channel:
        graph, variables = self.graph, self.variables
        for var in netlist.stored:
            if var not in self.state:
                self.state[var] = graph.source()
        now = {var: self.state[var] for var in (*netlist.stored, *variables.timers)}
        sense = -1 if netlist.inverted else 1
        literals = [FALSE, TRUE]  # indexed by the netlist's own literals
        for source in (*self.inputs.values(), *now.values()):
            literals += (sense * source, -sense * source)
        operands, bounds = netlist.operands.tolist(), netlist.bounds.tolist()
        for gate, operator in enumerate(netlist.operators.tolist()):
            read = [literals[each] for each in operands[bounds[gate] : bounds[gate + 1]]]
            literal = graph.all_of(read) if operator == AND else graph.any_of(read)
            literals += (literal, -literal)

        def named(names: tuple[Var, ...], own: list[int]) -> dict[Var, int]:
            return {var: sense * literals[each] for var, each in zip(names, own, strict=True)}

        timers = tuple(variables.timers)
        outputs = named(variables.outputs, netlist.outputs.tolist())
        parts: dict[int | None, list[int]] = defaultdict(list)
        for part in self._alternatives(outputs[Var("accepted")]):
            for code in self._codes_needed(part) or (None,):
                parts[code].append(part)
        accepts = {
            var: graph.any(*parts[self.command_codes[self.inputs[var]]], *parts[None])
            for var in variables.commands
        }
        if accepts[Var("confirm")] > 0:
            self.costly.add(accepts[Var("confirm")])
        return Channel(
            name,
            now,
            new=named(netlist.stored, netlist.next_stored.tolist()),
            runs=named(timers, netlist.timer_inputs.tolist()),
            limits=dict(zip(timers, netlist.timer_limits.tolist(), strict=True)),
            outputs=outputs,
            accepts=accepts,
            accepts_otherwise=graph.any_of(parts[None]),
        )

    def _alternatives(self, literal: int) -> Iterator[int]:
        """The operands of a tree of OR gates."""
        stack, seen = [literal], {literal}
        while stack:
            literal = stack.pop()
            if literal < 0 and (operands := self.graph.operands[-literal]):
                stack += [-each for each in operands if -each not in seen]
                seen.update(-each for each in operands)
            else:
                yield literal

    def _codes_needed(self, literal: int, depth: int = 4) -> set[int] | None:
        """The codes of commands, without one of which the literal is plainly false."""
        operands = self.graph.operands[abs(literal)]
        if not operands or not depth:
            return {self.command_codes[literal]} if literal in self.command_codes else None
        if literal > 0:
            found = (self._codes_needed(each, depth - 1) for each in operands)
            return next(filter(None, found), None)
        codes: set[int] = set()
        for each in operands:
            if (more := self._codes_needed(-each, depth - 1)) is None:
                return None
            codes |= more
        return codes
