"""The induction step: claims about one cycle, from any state in which the hypotheses hold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from interlocking.logic.variables import KEPT
from interlocking.proof.graph import FALSE, TRUE
from interlocking.proof.machine import Values, indexes
from interlocking.proof.model import Channel, Model
from interlocking.proof.solver import Deadline, OneCommand, Solver
from interlocking.proof.words import Claim, Claims, Cycle, State

# A question costs time in proportion to all that the solver knows. So it is replaced when it has
# grown by this much since its first topic.
_GROWTH = 12_000


class Invariant(NamedTuple):
    """A candidate, said of the state before a cycle and of the state after it."""

    now: Claim
    new: Claim


class Induction:
    def __init__(self, model: Model, deadline: Deadline) -> None:
        self._model, self.deadline = model, deadline
        # For each literal shown so far, the hypotheses that the solver had been given.
        self._shown: dict[int, frozenset[int]] = {TRUE: frozenset()}

    def invariants(self, pairs: Sequence[Invariant]) -> list[Claim]:
        """Of candidates that are true at every start, the most that together stay true."""
        while True:
            hypotheses = [pair.now for pair in pairs]
            failed = {c.literal for c in self.failures([pair.new for pair in pairs], hypotheses)}
            if not failed:
                return hypotheses
            pairs = [pair for pair in pairs if pair.new.literal not in failed]

    def is_shown(self, claim: Claim, hypotheses: Collection[int]) -> bool:
        given = self._shown.get(claim.literal)
        return given is not None and given.issubset(hypotheses)

    def failures(self, claims: Iterable[Claim], hypotheses: Sequence[Claim]) -> Iterator[Claim]:
        """The claims that some cycle breaks, from a state that may or may not be reachable."""
        assumed = {each.literal for each in hypotheses}
        topics: dict[str, list[Claim]] = defaultdict(list)
        for claim in claims:
            if not self.is_shown(claim, assumed):
                topics[claim.topic].append(claim)
        if not topics:
            return
        shared = _Hypotheses(self._model, hypotheses)
        step, limit = None, 0
        for topic, open_claims in topics.items():
            self.deadline.check()
            if step is None or step.solver.size > limit:
                step, limit = _Step(self._model, shared, self.deadline), 0
            step.assume([*shared.of_topic[""], *shared.of_topic[topic]])
            while open_claims and (broken := step.break_any(open_claims)):
                yield from (claim for claim in open_claims if claim.literal in broken)
                open_claims = [claim for claim in open_claims if claim.literal not in broken]
            given = frozenset(step.given)
            self._shown |= {claim.literal: given for claim in open_claims}
            limit = limit or step.solver.size + _GROWTH


class _Hypotheses:
    def __init__(self, model: Model, hypotheses: Sequence[Claim]) -> None:
        self.values = Values(model.graph)
        self.literals = indexes(each.literal for each in hypotheses)
        self.of_topic: dict[str, list[int]] = defaultdict(list)
        for each in hypotheses:
            self.of_topic[each.topic].append(each.literal)


class _Step:
    """One solver. It is given a hypothesis of another topic only when an answer breaks it."""

    def __init__(self, model: Model, hypotheses: _Hypotheses, deadline: Deadline) -> None:
        self.solver = Solver(model.graph, deadline, model.costly)
        self.given: set[int] = set()
        self._hypotheses = hypotheses
        self._one_command = OneCommand(self.solver, model.command_codes)
        self._covered = 0

    def assume(self, literals: Iterable[int]) -> None:
        for literal in literals:
            if literal not in self.given:
                self.given.add(literal)
                self.solver.add([self.solver.literal(literal)])

    def break_any(self, claims: Sequence[Claim]) -> set[int]:
        """The literals that one cycle breaks; none if all of the claims hold."""
        solver, values, hypotheses = self.solver, self._hypotheses.values, self._hypotheses.literals
        literals = indexes(claim.literal for claim in claims)
        asked = solver.fresh()
        solver.add([-asked, *(-solver.literal(claim.literal) for claim in claims)])
        broken: set[int] = set()
        while not broken and self._solve(asked):
            values.words[:] = 0
            values.words[solver.true_sources()] = 1
            values.evaluate()
            ignored = hypotheses[values.read(hypotheses) & 1 == 0].tolist()
            if not self.given.issuperset(ignored):
                self.assume(ignored)
            elif not solver.tighten():
                broken = set(literals[values.read(literals) & 1 == 0].tolist())
                if ignored or not broken:
                    raise RuntimeError("the solver's answer does not fit its question")
        solver.add([-asked])
        return broken

    def _solve(self, asked: int) -> bool | None:
        self._one_command.cover(self.solver.sources[self._covered :])
        self._covered = len(self.solver.sources)
        return self.solver.solve([asked])


def true_at_start(
    model: Model, channel: Channel, cycle: Cycle, template: Callable[[State], Claims]
) -> list[Invariant]:
    """The template's candidates that hold at both kinds of start, whatever bits are kept."""
    states = [cycle.now, cycle.new]
    for clean in (False, True):
        bits = {var: TRUE if model.variables.start(var)[clean] else FALSE for var in channel.new}
        bits |= {var: channel.now[var] for var in channel.new if var.family in KEPT}
        states.append(State(model.graph, cycle.survey, bits))
    return [
        Invariant(now, new)
        for now, new, *starts in zip(*map(template, states), strict=True)
        if now.literal != TRUE and all(claim.literal == TRUE for claim in starts)
    ]
