"""One channel compiled for one station, with the tables that tie its variables to telegrams."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from interlocking.collector import not_collecting
from interlocking.core.commands import Command
from interlocking.core.configuration import Configuration
from interlocking.core.selftest import SelfTest
from interlocking.link import wiring
from interlocking.link.topics import Role
from interlocking.link.wiring import Element, ElementKind, Wiring
from interlocking.logic import channel_a, channel_b
from interlocking.logic.netlist import Evaluator, Indexes, Netlist, Words
from interlocking.logic.variables import KEPT, Var, Variables
from interlocking.station.digest import full_digest_of
from interlocking.station.plan import Aspect, Lamp, Position, Station
from interlocking.station.table import ControlTable


class Program:
    """Read-only once built, so any number of cores can share it."""

    @not_collecting()
    def __init__(self, role: Role, station: Station, table: ControlTable) -> None:
        self.role, self.station = role, station
        self.wiring = Wiring(station)
        self.variables = variables = Variables(station, table.keys)
        self.evaluator: Callable[[Netlist], Evaluator]
        if role == "a":
            self.logic = channel_a.compile_logic(station, table, variables)
            self.evaluator = channel_a.Evaluator
        else:
            self.logic = channel_b.compile_logic(station, variables)
            self.evaluator = channel_b.Evaluator
        self.netlist = self.logic.netlist
        self.command_inputs = {
            var: index for index, var in enumerate(variables.commands, len(variables.statuses))
        }
        self.block_bits = {
            var: index for index, var in enumerate(variables.stored) if var.family in KEPT
        }
        self.status_wires = self._wires(variables.statuses)
        self.order_wires = self._wires(variables.orders)
        self.configuration = Configuration(self.netlist, self.status_wires, self.order_wires)
        statuses = (Var("status", *element) for element in self.wiring.elements)
        # The whole state, in the order in which the digest takes it.
        self.state = (*self.netlist.stored, *variables.outputs, *variables.timers, *statuses)

    def knows(self, command: Command) -> bool:
        several_allowed = command.verb == "release" or not command.more
        return several_allowed and all(var in self.command_inputs for var in command.inputs)

    @cached_property
    def self_test(self) -> SelfTest:
        """A core asks for it as it starts, in the full test."""
        return SelfTest(self.configuration)

    @cached_property
    def keys(self) -> Words:
        """An odd number for each variable, from its name alone, so both channels get the same."""
        names = (repr(tuple(map(str, var))).encode() for var in self.state)
        digests = b"".join(hashlib.blake2b(name, digest_size=8).digest() for name in names)
        return np.frombuffer(digests, "<u8").astype(np.uint64) | np.uint64(1)

    @cached_property
    def basis(self) -> str:
        """Stands for all that cores must share: the plan with its measures, and the variables.

        The channels' equations differ by design, so only the comparison of each cycle covers them.
        """
        variables = self.variables
        limits = [timer.limit for timer in variables.timers.values()]
        names = (*variables.inputs, *variables.stored, *variables.outputs, *variables.timers)
        text = "\n".join(map(str, (full_digest_of(self.station), limits, *names)))
        return hashlib.blake2b(text.encode(), digest_size=8).hexdigest()

    def _wires(self, variables: Iterable[Var]) -> Indexes:
        """For each variable, its controller's address and its bits in the telegram."""
        wires = []
        for var in variables:
            kind, bits = _wire(var)
            wires.append((self.wiring.address[Element(kind, var.element)], bits))
        return np.array(wires, np.int32).reshape(-1, 2)


def _wire(var: Var) -> tuple[ElementKind, int]:
    if var.family in ("detected", "drive"):
        return "points", wiring.LIE[Position(var.detail)]
    if var.family in ("light", "sound"):
        return "signal", (wiring.LIT if var.family == "light" else wiring.SOUND)[Lamp(var.detail)]
    return _PLAIN_WIRES[var.family]


_PLAIN_WIRES: dict[str, tuple[ElementKind, int]] = {
    "clear": ("section", wiring.CLEAR),
    "known": ("section", wiring.HEALTHY),
    "barriers-down": ("crossing", wiring.BARRIERS_DOWN),
    "raise": ("crossing", wiring.RAISE),
    "offer": ("end", wiring.OFFER),
    "no-offer": ("end", wiring.NO_OFFER),
    "give-line": ("end", wiring.GIVE_LINE),
    "light-call-on": ("signal", wiring.ASPECT_BITS[Aspect.CALL_ON]),
    "neighbour-open": ("end", wiring.NEIGHBOUR_OPEN),
    "healthy": ("signal", wiring.HEALTHY),
    "proceeding": ("signal", wiring.LIT[Lamp.YELLOW] | wiring.LIT[Lamp.GREEN]),
    "alight": ("signal", sum(set(wiring.LIT.values()))),
    "flash": ("signal", wiring.FLASHING),
}
