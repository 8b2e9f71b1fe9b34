"""A run from a start state, as the inputs of every cycle, and its story in railway words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from interlocking.logic.netlist import Words
from interlocking.logic.variables import Var, Variables
from interlocking.proof.machine import ALL, Breach, Machine
from interlocking.station.plan import CYCLE_MS, Position

# How a status reads when it turns true, and when it turns false.
_CHANGES = {
    "clear": ("section {0} clears", "section {0} is occupied"),
    "known": ("section {0} reports again", "section {0} gives no status"),
    "detected": ("points {0} are detected {1}", "points {0} are no longer detected {1}"),
    "healthy": ("signal {0} reports again", "signal {0} gives no status"),
    "proceeding": ("signal {0} reports proceed", "signal {0} reports stop"),
    "alight": ("signal {0} is lit again", "signal {0} is dark"),
    "sound": ("the {1} lamp of {0} is replaced", "the {1} lamp of {0} fails"),
    "barriers-down": ("crossing {0} reports closed", "crossing {0} no longer reports closed"),
    "neighbour-open": ("the signal beyond {0} opens", "the signal beyond {0} closes"),
    "offer": ("the neighbour at {0} offers a train", "the offer at {0} ends"),
    "no-offer": ("the neighbour at {0} offers none", "{0} no longer says that it offers none"),
}


class Spell(NamedTuple):
    cycles: int
    inputs: frozenset[Var]  # those that are true


@dataclass(frozen=True)
class Trace:
    clean: bool  # which kind of start
    spells: tuple[Spell, ...]
    kept: frozenset[Var] = frozenset()  # the stored bits that are set from before the start

    @property
    def cycles(self) -> int:
        return sum(spell.cycles for spell in self.spells)

    def replay(self, machine: Machine) -> list[Breach]:
        machine.start(self.clean, self.kept)
        for cycles, inputs in self.spells:
            machine.hold(input_words(machine.model.variables, inputs), cycles)
        return machine.breaches

    def changes(self, variables: Variables) -> Iterator[tuple[int, Var, bool]]:
        """Each command, and each status that differs from the cycle before, with its cycle."""
        before, clock, commands = at_rest(variables), 0, set(variables.commands)
        for cycles, inputs in self.spells:
            for var in sorted(before ^ inputs, key=lambda var: (var in commands, var)):
                if var not in commands:
                    yield clock, var, var in inputs
            for cycle in range(clock, clock + cycles) if inputs & commands else ():
                yield from ((cycle, var, True) for var in sorted(inputs & commands))
            before, clock = inputs, clock + cycles

    def story(self, variables: Variables) -> list[str]:
        lines = [f"0 s: {var} is kept from before the start" for var in sorted(self.kept)]
        for cycle, var, value in self.changes(variables):
            if var.family in _CHANGES:
                event = _CHANGES[var.family][not value].format(*var[1:])
            else:
                event = f"the command '{' '.join(filter(None, var))}'"
            lines.append(f"{seconds(cycle):g} s: {event}")
        return lines


def seconds(cycles: int) -> float:
    return cycles * CYCLE_MS / 1000


def at_rest(variables: Variables) -> frozenset[Var]:
    """The true statuses of a sound, empty station with its points normal."""
    unset = ("proceeding", "barriers-down", "offer")
    return frozenset(
        var
        for var in variables.statuses
        if var.family not in unset and (var.family, var.detail) != ("detected", Position.REVERSE)
    )


def input_words(variables: Variables, inputs: frozenset[Var]) -> Words:
    return np.array([ALL * (var in inputs) for var in variables.inputs], np.uint64)
