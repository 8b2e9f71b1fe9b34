"""A channel's equations as flat arrays, and what an evaluator of them must offer.

Node 0 is constant 0. Then come the inputs, the stored bits and the timers (together the sources),
then the gates, each after its operands. A literal is a node's number times two, plus one if it is
negated.
"""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from interlocking.logic.variables import Var, Variables

Bits = NDArray[np.uint8]
Indexes = NDArray[np.int32]
Words = NDArray[np.uint64]

AND, OR = 0, 1


@dataclass(frozen=True, eq=False)
class Netlist:
    variables: Variables
    # Every input, stored bit, timer and output holds the opposite of what its name says.
    inverted: bool
    stored: tuple[Var, ...]  # `variables.stored`, then this channel's bits per section of a route
    operators: Bits  # AND or OR, for each gate
    bounds: Indexes  # gate g has operands[bounds[g]:bounds[g + 1]]
    operands: Indexes  # literals
    next_stored: Indexes  # a literal for each stored bit
    timer_inputs: Indexes  # a literal for each timer: it runs (inverted: it is held back)
    timer_limits: Indexes  # cycles
    outputs: Indexes  # a literal for each of `variables.outputs`

    @property
    def first_stored(self) -> int:
        return 1 + len(self.variables.inputs)

    @property
    def first_timer(self) -> int:
        return self.first_stored + len(self.stored)

    @property
    def first_gate(self) -> int:
        return self.first_timer + len(self.timer_limits)

    @property
    def nodes(self) -> int:
        return self.first_gate + len(self.operators)

    def checksum(self) -> bytes:
        digest = hashlib.sha256()
        for array in (
            self.operators,
            self.bounds,
            self.operands,
            self.next_stored,
            self.timer_inputs,
            self.timer_limits,
            self.outputs,
        ):
            digest.update(array.tobytes())
        return digest.digest()


class Evaluator(Protocol):
    """Runs a netlist. Bit 0 of each word is the station; the other 63 lanes are the self-test."""

    netlist: Netlist
    stored: Bits  # in the channel's own sense
    counts: Indexes  # cycles run so far; in an inverted channel, cycles still to run
    words: Words  # every node, as of the last step

    def restart(self, clean: bool) -> None:
        """Puts stored bits and timers to their start values."""

    def step(self, inputs: Bits, vectors: Words) -> None:
        """One cycle: computes `words`, then updates `stored` and `counts` from lane 0.

        `inputs` are in the channel's own sense. Source node n takes lanes 1 to 63 of `vectors[n]`
        as they are.
        """
