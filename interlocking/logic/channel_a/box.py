"""What every equation of channel A can read, and how it stores a bit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from interlocking.logic.equations import Circuit, Term
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Position, Station


class Box:
    def __init__(self, station: Station, variables: Variables) -> None:
        self.station = station
        self.circuit = Circuit(variables, inverted=False)
        self.read, self.all_of, self.any_of = (
            self.circuit.read,
            self.circuit.all_of,
            self.circuit.any_of,
        )
        self.never, self.always = self.circuit.zero, self.circuit.one
        # Each route enters its claims here before any equation is written: (route, claim).
        self.on_section: dict[str, list[tuple[str, Term]]] = defaultdict(list)
        self.on_drive: dict[tuple[str, Position], list[tuple[str, Term]]] = defaultdict(list)
        self._free: dict[str, Term] = {}
        self._taken: list[Term] = []

    def store(self, var: Var, sets: Term, resets: Term) -> Term:
        """Defines a stored bit, reset beating set, and returns its new value."""
        new = (self.read(*var) | sets) & ~resets
        self.circuit.define(var, new)
        return new

    def accept(self, command: Var, permitted: Term) -> Term:
        """Declares when a command is permitted, and returns "it is given and permitted"."""
        self.circuit.verdict(command, permitted)
        self._taken.append(self.read(*command) & permitted)
        return self._taken[-1]

    def any_accepted(self) -> Term:
        return self.any_of(self._taken)

    def settled(self, section: str) -> Term:
        return self.read("clear", section) & self.read("settle-time", section)

    def newly_occupied(self, section: str) -> Term:
        return ~self.read("clear", section) & self.read("settle-time", section)

    def all_settled(self, sections: Iterable[str], rule: str) -> Term:
        return self.all_of(
            self.read("clear", name).because(rule, f"section {name} is occupied", name)
            & self.settled(name).because(rule, f"section {name} has only just cleared", name)
            for name in sections
        )

    def free(self, section: str) -> Term:
        """R2: no route holds the section."""
        if section not in self._free:
            self._free[section] = self.all_of(
                (~holds).because("R2", f"section {section} is locked by route {route}", section)
                for route, holds in self.on_section[section]
            )
        return self._free[section]

    @cached_property
    def released(self) -> Term:
        """R10: the restart hold is over."""
        text = "the restart hold is in force: wait, or give 'resume' and 'confirm'"
        return (~self.read("restart-hold")).because("R10", text)

    @cached_property
    def no_command(self) -> Term:
        return ~self.any_of(self.read(*var) for var in self.circuit.variables.commands)
