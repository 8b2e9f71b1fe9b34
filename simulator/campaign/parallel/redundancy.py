"""Proves that a fault can never change a stored bit, a timer or an output.

A gate's fault is judged over every value of the inputs and the state, reachable or not. So "not
redundant" may be said of a fault that no railway could show, but never the reverse.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

from interlocking.core.program import Program
from interlocking.logic.netlist import AND
from interlocking.proof.graph import FALSE, TRUE, Graph
from interlocking.proof.solver import Deadline, Solver
from simulator.campaign.parallel.circuit import circuit_of
from simulator.engine.faults.logic import LogicFault

_SLICES = 20  # of the solver's work; a question that needs more counts as not proved
_QUESTIONS_A_SOLVER = 20  # each question leaves gates behind, which slow the next


def redundant(program: Program, faults: Sequence[LogicFault]) -> list[bool]:
    prover = _Prover(program)
    return [prover.is_redundant(fault) for fault in faults]


class _Prover:
    def __init__(self, program: Program) -> None:
        self._program, self._graph = program, Graph()
        self._netlist = netlist = program.netlist
        self._circuit = circuit_of(program)
        operands = netlist.operands.tolist()
        self._operands = [operands[start:end] for start, end in pairwise(netlist.bounds.tolist())]
        self._sound = [FALSE, *(self._graph.source() for _ in range(1, netlist.first_gate))]
        for node in range(netlist.first_gate, netlist.nodes):
            self._sound.append(self._gate(node, {}))
        ends = (netlist.next_stored, netlist.timer_inputs, netlist.outputs)
        self._ends = {literal >> 1 for literals in ends for literal in literals.tolist()}
        self._solver, self._asked = Solver(self._graph, Deadline(None)), 0

    def is_redundant(self, fault: LogicFault) -> bool:
        part, index, mode = fault
        if part == "gate":
            return self._is_unseen(self._netlist.first_gate + index, mode == "stuck-1")
        if part == "bit" and mode != "flip":
            return self._always_holds(index, mode == "stuck-1")
        if part == "timer" and mode != "expired":
            timer = list(self._netlist.variables.timers.values())[index]
            runs = self._literal(int(self._circuit.timer_runs[index]), {})
            return not any(timer.start) and self._impossible(runs)
        return False

    def _always_holds(self, bit: int, value: bool) -> bool:
        """By induction: the bit starts with this value, and keeps it."""
        netlist, sign = self._netlist, 1 if value else -1
        var = netlist.stored[bit]
        starts = {start != netlist.inverted for start in netlist.variables.start(var)}
        if starts != {value} or var in self._program.block_bits:
            return False
        now = self._sound[netlist.first_stored + bit]
        return self._impossible(
            sign * now, -sign * self._literal(int(netlist.next_stored[bit]), {})
        )

    def _is_unseen(self, node: int, value: bool) -> bool:
        graph, sound, circuit = self._graph, self._sound, self._circuit
        activated = -sound[node] if value else sound[node]
        if self._impossible(activated):
            return True
        faulty: dict[int, int] = {}
        waiting, seen, differences = [node], {node}, []
        while waiting:
            at = heappop(waiting)
            literal = (TRUE if value else FALSE) if at == node else self._gate(at, faulty)
            if literal == sound[at]:
                continue
            faulty[at] = literal
            if at in self._ends:
                differences.append(-graph.same(literal, sound[at]))
                # The nearest end nearly always settles it, and spares the rest of the cone.
                if len(differences) == 1 and not self._impossible(activated, *differences):
                    return False
            start, end = circuit.reader_bounds[at : at + 2]
            for reader in circuit.readers[start:end].tolist():
                if reader < len(sound) and reader not in seen:
                    seen.add(reader)
                    heappush(waiting, reader)
        return self._impossible(activated, graph.any_of(differences))

    def _gate(self, node: int, faulty: dict[int, int]) -> int:
        gate = node - self._netlist.first_gate
        combine = self._graph.all_of if self._netlist.operators[gate] == AND else self._graph.any_of
        return combine([self._literal(literal, faulty) for literal in self._operands[gate]])

    def _literal(self, literal: int, faulty: dict[int, int]) -> int:
        node = faulty.get(literal >> 1) or self._sound[literal >> 1]
        return -node if literal & 1 else node

    def _impossible(self, *literals: int) -> bool:
        self._asked += 1
        if self._asked % _QUESTIONS_A_SOLVER == 0:
            self._solver = Solver(self._graph, Deadline(None))
        assumptions = [self._solver.literal(literal) for literal in literals]
        return self._solver.solve(assumptions, _SLICES) is False
