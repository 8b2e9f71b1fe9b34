"""The few idioms in which channel B's inverted equations are written."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.logic.equations import Circuit, Term
from interlocking.logic.variables import Var, Variables


class Sheet:
    def __init__(self, variables: Variables) -> None:
        self.circuit = Circuit(variables, inverted=True)
        self.never, self.always = self.circuit.zero, self.circuit.one
        self.some_command = ~self.all(*(self.no(*command) for command in variables.commands))
        self._not_accepted: list[Term] = []

    def no(self, family: str, element: str = "", detail: str = "") -> Term:
        """1 when the variable is not so: `no("clear", s)` is "occupied"."""
        return self.circuit.read(family, element, detail)

    def any(self, *terms: Term) -> Term:
        return self.circuit.any_of(terms)

    def all(self, *terms: Term) -> Term:
        return self.circuit.all_of(terms)

    def forbid(self, var: Var, when: Term) -> None:
        """Turns an output off, or holds a timer back."""
        self.circuit.define(var, when)

    def store(self, var: Var, *, not_set: Term, reset: Term) -> Term:
        """Defines a stored bit, and returns "it will not be set after this cycle"."""
        unset = (self.no(*var) & not_set) | reset
        self.circuit.define(var, unset)
        return unset

    def renew(self, var: Var, *, not_set: Term, lapses: Term) -> Term:
        """As `store`, for a bit that does not lapse in a cycle that sets it."""
        unset = not_set & (self.no(*var) | lapses)
        self.circuit.define(var, unset)
        return unset

    def refuse(self, command: Var, when: Term) -> Term:
        """Defines a verdict, and returns "this command is not given, or is refused"."""
        self.circuit.verdict(command, when)
        self._not_accepted.append(self.no(*command) | when)
        return self._not_accepted[-1]

    def refuse_together(self, parts: Mapping[Var, Term]) -> dict[Var, Term]:
        """As `refuse`, for one command with several inputs: any of them can spoil it."""
        spoilt = self.any(*(~self.no(*part) & when for part, when in parts.items()))
        for part, when in parts.items():
            self.circuit.verdict(part, when)
        not_accepted = {part: self.no(*part) | spoilt for part in parts}
        self._not_accepted += not_accepted.values()
        return not_accepted

    def nothing_accepted(self) -> Term:
        return self.all(*self._not_accepted)
