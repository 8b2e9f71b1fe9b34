"""Bounded model checking: looks for a short run, with any inputs, that breaks a claim.

A step is one cycle, or a wait: the station stands still until the running timers with the least
limit run out. That is only near enough to real timers, so whatever is found has to be replayed.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from interlocking.logic.variables import KEPT, Var
from interlocking.proof.graph import FALSE, TRUE, Graph
from interlocking.proof.machine import Machine, Values
from interlocking.proof.solver import Deadline, OneCommand, Solver
from interlocking.proof.trace import Spell, Trace, at_rest, input_words

MAX_STEPS = 24
MAX_GATES = 60_000
_SLICES = 3
_TAMING_ROUNDS = 200


class _Step(NamedTuple):
    inputs: dict[Var, int]
    waits: dict[int, int]  # for each limit, the timers that have it run out


class Search:
    def __init__(self, machine: Machine, deadline: Deadline) -> None:
        self._machine, self._model, self._channel = machine, machine.model, machine.channel
        self._graph = Graph()
        self._solver = Solver(self._graph, deadline)
        self._clean = self._graph.source()
        self._kept = {var: self._graph.source() for var in self._channel.new if var.family in KEPT}
        self._steps: list[_Step] = []

    def traces(self, targets: Collection[int]) -> Iterator[Trace]:
        """Runs that seem to break one of the literals. The caller may remove targets meanwhile."""
        channel, variables = self._channel, self._model.variables
        starts = {var: variables.start(var) for var in channel.new}
        starts |= {var: timer.start for var, timer in variables.timers.items()}
        clean = self._clean
        state = {var: ((FALSE, clean), (-clean, TRUE))[a][b] for var, (a, b) in starts.items()}
        state |= self._kept
        cone = self._model.graph.cone([*targets, *channel.new.values(), *channel.runs.values()])
        while targets and len(self._steps) < MAX_STEPS and len(self._graph) < MAX_GATES:
            state, copies = self._unroll(state, cone)
            while targets:
                count = len(targets)
                asked = self._solver.literal(-self._graph.all_of(copies[t] for t in targets))
                answer = self._solver.solve([asked], _SLICES)
                if answer is None:
                    return
                if answer:
                    yield self._trace(self._tamed(asked))
                if len(targets) == count:
                    break

    def _unroll(
        self, state: dict[Var, int], cone: list[int]
    ) -> tuple[dict[Var, int], dict[int, int]]:
        graph, model, channel, solver = self._graph, self._model, self._channel, self._solver
        inputs = {var: graph.source() for var in model.inputs}
        sources = dict.fromkeys(model.state.values(), FALSE) | {TRUE: TRUE}
        sources |= {model.inputs[var]: literal for var, literal in inputs.items()}
        sources |= {channel.now[var]: literal for var, literal in state.items()}
        copies = sources | {-node: -literal for node, literal in sources.items()}
        for node in cone:
            copy = graph.all_of([copies[each] for each in model.graph.operands[node]])
            copies[node], copies[-node] = copy, -copy
        codes = {copies[node]: code for node, code in model.command_codes.items()}
        OneCommand(solver, codes).cover(codes)

        new = {var: copies[literal] for var, literal in channel.new.items()}
        still = graph.all_of(graph.same(state[var], literal) for var, literal in new.items())
        waiting, waits = graph.all(graph.source(), still, -graph.any_of(codes)), {}
        for limit in sorted(set(channel.limits.values())):
            runs = {v: copies[it] for v, it in channel.runs.items() if channel.limits[v] == limit}
            counting = graph.any_of(graph.all(it, -state[var]) for var, it in runs.items())
            new |= {var: graph.all(it, graph.any(state[var], waiting)) for var, it in runs.items()}
            waits[limit] = graph.all(waiting, counting)
            waiting = graph.all(waiting, -counting)
        self._steps.append(_Step(inputs, waits))
        return new, copies

    def _tamed(self, asked: int) -> list[int]:
        """The true sources of an answer in which as little happens as is easy to arrange."""
        graph, solver, variables = self._graph, self._solver, self._model.variables
        wild, resting = solver.true_sources(), at_rest(variables)
        before = {var: TRUE if var in resting else FALSE for var in variables.inputs}
        wishes = [self._clean, *(-literal for literal in self._kept.values())]
        for step in self._steps:
            wishes += [graph.same(literal, before[var]) for var, literal in step.inputs.items()]
            before |= {var: step.inputs[var] for var in variables.statuses}
        kept = dict.fromkeys(map(solver.literal, wishes))
        for _ in range(_TAMING_ROUNDS):
            answer = solver.solve([asked, *kept], _SLICES)
            if answer:
                return solver.true_sources()
            if answer is None:
                break
            core = set(solver.core())
            del kept[next(wish for wish in reversed(kept) if wish in core)]
        return wild

    def _trace(self, true_sources: list[int]) -> Trace:
        values, machine = Values(self._graph), self._machine
        values.words[true_sources] = 1
        values.evaluate()
        clean, spells = values.is_true(self._clean), []
        kept = frozenset(var for var, literal in self._kept.items() if values.is_true(literal))
        machine.start(clean, kept)
        for step in self._steps:
            inputs = frozenset(var for var, it in step.inputs.items() if values.is_true(it))
            words = input_words(self._model.variables, inputs)
            machine.step(words)
            limits = [limit for limit, it in step.waits.items() if values.is_true(it)]
            more = machine.cycles_left(limits[0]) if limits else 0
            machine.hold(words, more)
            spells.append(Spell(1 + more, inputs))
        return Trace(clean, tuple(spells), kept)
