"""What the cores of a sound station were given, cycle by cycle."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from interlocking.core.commands import Command
from interlocking.core.processor import Processor
from interlocking.core.program import Program
from interlocking.link.telegram import Received
from interlocking.link.topics import ROLES, Role
from interlocking.logic.netlist import Bits, Indexes
from simulator.engine.virtual import VirtualStation


class State(NamedTuple):
    """A channel's memory, in its own sense."""

    stored: Bits
    counts: Indexes

    @classmethod
    def of(cls, processor: Processor) -> State:
        return cls(processor.evaluator.stored.copy(), processor.evaluator.counts.copy())

    def equals(self, other: State) -> bool:
        same_bits = np.array_equal(self.stored, other.stored)
        return same_bits and np.array_equal(self.counts, other.counts)


@dataclass(frozen=True, eq=False)
class Recording:
    first_cycle: int  # the cores' own number for it, which picks the step of the self-test
    start: dict[Role, State]
    end: dict[Role, State]
    statuses: Received  # a row for each different set of them
    rows: Indexes  # the row of each cycle
    commands: dict[int, Command]

    def __len__(self) -> int:
        return len(self.rows)

    def processor(self, program: Program) -> Processor:
        """A new one, as the recorded one was before the first cycle."""
        processor = Processor(program)
        processor.evaluator.stored[:], processor.evaluator.counts[:] = self.start[program.role]
        return processor

    def given(self, cycle: int) -> tuple[int, Received, Command | None]:
        """The arguments of `Processor.evaluate`."""
        return self.first_cycle + cycle, self.statuses[self.rows[cycle]], self.commands.get(cycle)


class Recorder:
    def __init__(self, stage: VirtualStation) -> None:
        self._stage, self._core = stage, stage.cores["a"].core
        cycle = self._core.cycle
        if cycle is None or not cycle.evaluating:
            raise ValueError("only a working station can be recorded")
        self._cycle, self._first_cycle = cycle, cycle.number + 1
        self._start = self._states()
        self._statuses: dict[bytes, int] = {}
        self._rows: list[int] = []
        self._commands: dict[int, Command] = {}

    def note(self) -> None:
        """To be called after each `advance` of the stage."""
        self._require_cycles(len(self._rows) + 1)
        if command := self._core.processor.command:
            self._commands[len(self._rows)] = command
        held = self._cycle.statuses.held.tobytes()
        self._rows.append(self._statuses.setdefault(held, len(self._statuses)))

    def recording(self) -> Recording:
        self._require_cycles(len(self._rows))
        statuses = np.frombuffer(b"".join(self._statuses), np.uint32).copy()
        return Recording(
            self._first_cycle,
            self._start,
            self._states(),
            statuses.reshape(-1, len(self._cycle.statuses.held)),
            np.array(self._rows, np.int32),
            dict(self._commands),
        )

    def _states(self) -> dict[Role, State]:
        """Of the first set. A standby set is a cycle behind."""
        cores = self._stage.cores
        return {role: State.of(cores[role].core.processor) for role in ROLES if role in cores}

    def _require_cycles(self, noted: int) -> None:
        if self._core.cycle is not self._cycle:
            raise ValueError("the cores ceased to work during the recording")
        if (run := self._cycle.number + 1 - self._first_cycle) != noted:
            raise ValueError(f"the cores have run {run} cycles, but {noted} were noted")
