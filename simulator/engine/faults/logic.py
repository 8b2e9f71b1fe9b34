"""Faults in a core's gates, stored bits, timers and configuration.

They are put into a processor from outside, by exchanging its parts for faulty ones. The program,
which other cores share, is never changed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from interlocking.core.configuration import Configuration
from interlocking.core.processor import Processor
from interlocking.core.program import Program
from interlocking.core.tester import Tester
from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.logic.netlist import AND, Bits, Evaluator, Netlist, Words
from interlocking.logic.variables import Var
from simulator.engine.faults.corruption import corrupt_row, corrupted, gate_with_operand
from simulator.engine.faults.neighbours import neighbours

Part = Literal["gate", "bit", "timer", "configuration"]
MODES: dict[Part, tuple[str, ...]] = {
    "gate": ("stuck-0", "stuck-1"),
    "bit": ("stuck-0", "stuck-1", "flip"),
    "timer": ("stopped", "expired", "fast"),
    "configuration": ("corrupt",),
}
FAST = 10  # what a fast timer counts in one cycle
_MAX_DIGITS = 18
_IN_WORDS = {
    "stuck-0": "is stuck at 0",
    "stuck-1": "is stuck at 1",
    "flip": "is inverted after each evaluation",
    "stopped": "is stuck at its start",
    "expired": "is stuck at run out",
    "fast": f"runs {FAST} times too fast",
}
_TABLES = {
    "operands": "an operand of a gate",
    "operators": "the operator of a gate",
    "bounds": "the number of operands of a gate",
    "next_stored": "the choice of equation",
    "timer_inputs": "the choice of equation",
    "outputs": "the choice of equation",
    "timer_limits": "the time",
    "status_wires": "the wiring",
    "order_wires": "the wiring",
}


class LogicFault(NamedTuple):
    part: Part
    index: int  # type: ignore[assignment]  # hides tuple.index, which nobody needs here
    mode: str


def all_faults(netlist: Netlist) -> Iterator[LogicFault]:
    """Every fault of a gate, a stored bit or a timer."""
    for part, count in _counts(netlist).items():
        yield from (LogicFault(part, n, mode) for n in range(count) for mode in MODES[part])


def inject(processor: Processor, faults: Sequence[LogicFault], *, self_test: bool = True) -> None:
    """Replaces the processor's whole set of faults, and keeps its state."""
    program, present = processor.program, processor.evaluator
    counts = _counts(program.netlist)
    for part, index, mode in faults:
        if mode not in MODES.get(part, ()) or not 0 <= index < counts.get(part, index + 1):
            raise ValueError(f"this channel has no fault {part} {index} {mode}")
    distinct = dict.fromkeys(faults)
    built_in = tuple(fault for fault in distinct if fault.part in ("gate", "configuration"))
    in_cells = tuple(fault for fault in distinct if fault.part in ("bit", "timer"))

    evaluator = present.evaluator if isinstance(present, _FaultyCells) else present
    processor.configuration = program.configuration
    if built_in or evaluator.netlist is not program.netlist:
        processor.configuration, built = _built(program, built_in)
        evaluator = copy(built)
        evaluator.stored, evaluator.counts = present.stored, present.counts
        evaluator.words = present.words
    processor.evaluator = _FaultyCells(evaluator, in_cells) if in_cells else evaluator
    tester = _NoTester if not self_test else _TesterOfFaultyCells if in_cells else Tester
    syndromes, processor.tester = processor.tester.syndromes, tester(program)
    if self_test:
        processor.tester.syndromes = syndromes


@lru_cache(maxsize=16)
def _built(program: Program, faults: tuple[LogicFault, ...]) -> tuple[Configuration, Evaluator]:
    """Kept, so that an intermittent fault is built once."""
    configuration = program.configuration
    for fault in faults:
        if fault.part == "configuration":
            configuration = corrupted(configuration, fault.index, len(program.wiring.elements))
    # A stuck gate is a fault of the hardware: the tables that the core checks do not show it.
    netlist = configuration.netlist
    if gates := [fault for fault in faults if fault.part == "gate"]:
        netlist = replace(netlist, operands=netlist.operands.copy())
    for _, gate, mode in gates:
        netlist.operands[netlist.bounds[gate] : netlist.bounds[gate + 1]] = mode == "stuck-1"
    return configuration, program.evaluator(netlist)


class _FaultyCells:
    """An evaluator whose stored bits or counters misbehave."""

    def __init__(self, evaluator: Evaluator, faults: tuple[LogicFault, ...]) -> None:
        self.evaluator, self._faults = evaluator, faults
        self.netlist, self.stored = evaluator.netlist, evaluator.stored
        self.counts, self.words = evaluator.counts, evaluator.words

    def restart(self, clean: bool) -> None:
        self.evaluator.restart(clean)

    def step(self, inputs: Bits, vectors: Words) -> None:
        self.stick()
        self.evaluator.step(inputs, vectors)
        for _, index, mode in self._faults:
            if mode == "flip":
                self.stored[index] ^= 1
            elif mode == "fast" and (elapsed := self._turned(index, self.counts[index])) > 0:
                elapsed = min(elapsed + FAST - 1, self.netlist.timer_limits[index])
                self.counts[index] = self._turned(index, elapsed)
        self.stick()

    def stick(self) -> None:
        """Undoes whatever was written to a stuck cell."""
        for _, index, mode in self._faults:
            if mode in ("stuck-0", "stuck-1"):
                self.stored[index] = mode == "stuck-1"
            elif mode in ("stopped", "expired"):
                elapsed = self.netlist.timer_limits[index] if mode == "expired" else 0
                self.counts[index] = self._turned(index, elapsed)

    def _turned(self, timer: int, count: int) -> int:
        """From the channel's count to the cycles elapsed, or back."""
        return int(self.netlist.timer_limits[timer] - count if self.netlist.inverted else count)


class _TesterOfFaultyCells(Tester):
    def invert_cells(self, step: int, evaluator: Evaluator) -> None:
        super().invert_cells(step, evaluator)
        if isinstance(evaluator, _FaultyCells):
            evaluator.stick()


class _NoTester(Tester):
    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self._blank: Words = np.zeros(program.netlist.first_gate, np.uint64)

    def vectors(self, cycle: int) -> Words:
        return self._blank

    def signature(self, cycle: int, evaluator: Evaluator, configuration: Configuration) -> int:
        return cycle

    def examine(self, evaluator: Evaluator, configuration: Configuration) -> str | None:
        return None


def logic_fault(netlist: Netlist, part: str, name: str, mode: str) -> LogicFault:
    """The fault that a step's words name."""
    kind = next((known for known in MODES if known == part.lower()), None)
    if kind is None:
        raise InputError(Problem(f"a core has no part {quoted(part)}", suggest(part, MODES)))
    if mode.lower() not in MODES[kind]:
        modes = ", ".join(MODES[kind])
        raise InputError(Problem(f"a {kind} has no fault {quoted(mode)}", f"Use one of: {modes}."))
    if kind in ("bit", "timer"):
        return LogicFault(kind, _cell_named(netlist, kind, name), mode.lower())
    end = len(netlist.operators) if kind == "gate" else 10**_MAX_DIGITS
    if not (name.isascii() and name.isdigit() and len(name) <= _MAX_DIGITS and int(name) < end):
        what = "gate" if kind == "gate" else "corruption"
        mend = f"Give a number from 0 to {end - 1}."
        raise InputError(Problem(f"this core has no {what} {quoted(name)}", mend))
    return LogicFault(kind, int(name), mode.lower())


def name_of(netlist: Netlist, fault: LogicFault) -> str:
    """The name that `logic_fault` takes for it."""
    return str(variable_of(netlist, fault) if fault.part in ("bit", "timer") else fault.index)


def describe(netlist: Netlist, fault: LogicFault) -> str:
    var = variable_of(netlist, fault)
    if fault.part == "configuration":
        return f"one bit is wrong in {_TABLES[corrupt_row(netlist, fault.index)[0]]} for {var}"
    if fault.part == "gate":
        operator = "AND" if netlist.operators[fault.index] == AND else "OR"
        relation = "feeds" if neighbours(netlist).feeds[fault.index] else "reads"
        what = f"gate {fault.index}, an {operator} that {relation} {var},"
    else:
        what = f"{'stored bit' if fault.part == 'bit' else 'timer'} {var}"
    return f"{what} {_IN_WORDS[fault.mode]}"


def variable_of(netlist: Netlist, fault: LogicFault) -> Var:
    """The variable that the fault is in, or is nearest to."""
    near, variables = neighbours(netlist), netlist.variables
    if fault.part == "gate":
        return near.of_gate[fault.index]
    table, row = fault.part + "s", fault.index
    if fault.part == "configuration":
        table, row = corrupt_row(netlist, fault.index)
    if table == "operands":
        row = gate_with_operand(netlist, row)
    rows: dict[str, Sequence[Var]] = {
        **dict.fromkeys(("operands", "operators", "bounds"), near.of_gate),
        **dict.fromkeys(("bits", "next_stored"), netlist.stored),
        **dict.fromkeys(("timers", "timer_inputs", "timer_limits"), near.timers),
        "outputs": variables.outputs,
        "status_wires": variables.statuses,
        "order_wires": variables.orders,
    }
    return rows[table][row]


def _counts(netlist: Netlist) -> dict[Part, int]:
    return {
        "gate": len(netlist.operators),
        "bit": len(netlist.stored),
        "timer": len(netlist.timer_limits),
    }


def _cell_named(netlist: Netlist, part: Part, name: str) -> int:
    cells = netlist.stored if part == "bit" else netlist.variables.timers
    names = [str(var) for var in cells]
    for written in (name, name.replace(", ", ",").replace(",", ", ")):
        if written in names:
            return names.index(written)
    what = "stored bit" if part == "bit" else "timer"
    raise InputError(Problem(f"this core has no {what} {quoted(name)}", suggest(name, names)))
