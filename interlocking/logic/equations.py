"""The equation builder: terms with reasons go in, a netlist comes out.

A term is a literal of the netlist together with the way it was written. The written form is kept
so that a refusal can be explained by the very term that caused it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import NamedTuple, cast

import numpy as np

from interlocking.logic.netlist import AND, OR, Indexes, Netlist, Words
from interlocking.logic.variables import PER_SECTION_OF_ROUTE, Var, Variables

# Gates are numbered from here until `compile` knows how many sources there are.
_GATE = 1 << 29


class Reason(NamedTuple):
    rule: str
    text: str
    element: str = ""


class Term:
    __slots__ = ("circuit", "literal", "parts", "reason")

    def __init__(
        self,
        circuit: Circuit,
        literal: int,
        parts: tuple[Term, ...] = (),
        reason: Reason | None = None,
    ) -> None:
        self.circuit, self.literal, self.parts, self.reason = circuit, literal, parts, reason

    def __invert__(self) -> Term:
        return Term(self.circuit, self.literal ^ 1)

    def __and__(self, other: Term) -> Term:
        return self.circuit.pair(AND, self, other)

    def __or__(self, other: Term) -> Term:
        return self.circuit.pair(OR, self, other)

    def __bool__(self) -> bool:
        raise TypeError("a term has no value yet: use &, | and ~, not and, or and not")

    def because(self, rule: str, text: str, element: str = "") -> Term:
        """The reason to give when this term refuses: a permission at 0, a prohibition at 1.

        Negating a term drops its reasons.
        """
        return self.circuit.explained(self.literal, rule, text, element)


@dataclass(frozen=True, eq=False)
class Logic:
    """A compiled channel."""

    netlist: Netlist
    checksum: bytes
    verdicts: Mapping[Var, Term]
    _places: Indexes  # of each source in the netlist, by its number in the circuit

    def reasons(self, command: Var, words: Words) -> Iterator[Reason]:
        """Why the cycle that left `words` refused a command; the first is the one to give."""
        stack = [self.verdicts[command]]
        while stack:
            term = stack.pop()
            node = term.literal >> 1
            node = self._places[node] if node < _GATE else node - _GATE + len(self._places)
            if (int(words[node]) ^ term.literal) & 1 == self.netlist.inverted:
                if term.reason:
                    yield term.reason
                stack += reversed(term.parts)

    def explain(self, command: Var, words: Words) -> Reason | None:
        return next(self.reasons(command, words), None)


class Circuit:
    """Collects one channel's equations. In an inverted circuit, 1 means "not so" throughout."""

    def __init__(self, variables: Variables, *, inverted: bool) -> None:
        self.variables = variables
        self.inverted = inverted
        self.zero, self.one = Term(self, 0), Term(self, 1)
        shared = (*variables.inputs, *variables.stored, *variables.timers)
        self._sources = {var: node for node, var in enumerate(shared, start=1)}
        self._own_stored: list[Var] = []
        self._gates: dict[tuple[int, tuple[int, ...]], int] = {}
        self._defined: dict[Var, int] = {}
        self._verdicts: dict[Var, Term] = {}
        self._explained: dict[tuple[int, str, str, str], Term] = {}

    def read(self, family: str, element: str = "", detail: str = "") -> Term:
        """An input of this cycle, or a stored bit or "has run out" as the last cycle left it."""
        # A plain tuple finds the same entry, and is much quicker to make.
        node = self._sources.get(cast(Var, (family, element, detail)))
        return Term(self, 2 * (node or self._source(Var(family, element, detail))))

    def define(self, var: Var, term: Term) -> None:
        """Gives a stored bit its next value, a timer its "runs", or an output its value."""
        if var in self._defined:
            raise ValueError(f"{var} is defined twice")
        if var.family in PER_SECTION_OF_ROUTE:
            self._source(var)
        self._defined[var] = term.literal

    def verdict(self, command: Var, term: Term) -> None:
        """Names the term, with its reasons, that says a command would be accepted."""
        self._verdicts[command] = term

    def explained(self, literal: int, rule: str, text: str, element: str) -> Term:
        """Made once, since every route over an element gives the same reason."""
        key = (literal, rule, text, element)
        if key not in self._explained:
            self._explained[key] = Term(self, literal, reason=Reason(rule, text, element))
        return self._explained[key]

    def all_of(self, terms: Iterable[Term]) -> Term:
        return self._gate(AND, tuple(terms))

    def any_of(self, terms: Iterable[Term]) -> Term:
        return self._gate(OR, tuple(terms))

    def pair(self, operator: int, left: Term, right: Term) -> Term:
        """As `all_of` or `any_of`, but quicker for two plain operands, which most gates have."""
        low, high = left.literal, right.literal
        if low > high:
            low, high = high, low
        explains = left.reason or right.reason or left.parts or right.parts
        if low < 2 or low >> 1 == high >> 1 or explains:
            return self._gate(operator, (left, right))
        gates = self._gates
        return Term(self, 2 * gates.setdefault((operator, (low, high)), _GATE + len(gates)))

    def undefined(self) -> list[Var]:
        """The shared variables that have no equation yet."""
        shared = (*self.variables.stored, *self.variables.timers, *self.variables.outputs)
        return [var for var in shared if var not in self._defined]

    def compile(self) -> Logic:
        """Leaves the circuit empty: verdicts keep it alive, and it is ten times the netlist."""
        variables = self.variables
        stored = (*variables.stored, *self._own_stored)
        wrong = self._defined.keys() ^ {*stored, *variables.timers, *variables.outputs}
        wrong |= self._verdicts.keys() ^ set(variables.commands)
        if wrong:
            raise ValueError(f"undefined or unknown: {', '.join(sorted(map(str, wrong)))}")
        sources = (*variables.inputs, *stored, *variables.timers)
        places = np.argsort([0, *(self._sources[var] for var in sources)]).astype(np.int32)

        def renumbered(literals: Iterable[int]) -> Indexes:
            old = np.fromiter(literals, np.int64)
            as_source = places[np.minimum(old >> 1, len(sources))]
            new = np.where(old >= 2 * _GATE, (old >> 1) - _GATE + len(places), as_source)
            return np.asarray(2 * new | old & 1, np.int32)

        netlist = Netlist(
            variables,
            self.inverted,
            stored,
            operators=np.array([operator for operator, _ in self._gates], np.uint8),
            bounds=np.array([0, *accumulate(len(ins) for _, ins in self._gates)], np.int32),
            operands=renumbered(chain.from_iterable(ins for _, ins in self._gates)),
            next_stored=renumbered(self._defined[var] for var in stored),
            timer_inputs=renumbered(self._defined[var] for var in variables.timers),
            timer_limits=np.array([timer.limit for timer in variables.timers.values()], np.int32),
            outputs=renumbered(self._defined[var] for var in variables.outputs),
        )
        self._sources, self._gates, self._defined, self._explained = {}, {}, {}, {}
        return Logic(netlist, netlist.checksum(), self._verdicts, places)

    def _source(self, var: Var) -> int:
        if var not in self._sources and var.family in PER_SECTION_OF_ROUTE:
            self._sources[var] = len(self._sources) + 1
            self._own_stored.append(var)
        return self._sources[var]

    def _gate(self, operator: int, terms: tuple[Term, ...]) -> Term:
        deciding, neutral = (0, 1) if operator == AND else (1, 0)
        literals = {term.literal for term in terms}
        literals.discard(neutral)
        if deciding in literals or len({literal >> 1 for literal in literals}) < len(literals):
            literal = deciding  # a constant decides it, or an operand together with its negation
        elif len(literals) <= 1:
            literal = literals.pop() if literals else neutral
        else:
            gate = (operator, tuple(sorted(literals)))
            literal = 2 * self._gates.setdefault(gate, _GATE + len(self._gates))
        return Term(self, literal, tuple([term for term in terms if term.reason or term.parts]))
