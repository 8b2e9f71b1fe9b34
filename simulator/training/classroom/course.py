"""Where the present rules change the course of a save that was made under other ones.

While the save is replayed, its own equations run beside core A, on the same statuses and commands.
The first cycle in which they order or answer otherwise is where the course changes.
"""

from __future__ import annotations

from base64 import b64decode
from typing import Any, Literal, NamedTuple

import numpy as np

from interlocking.core.commands import Command, Outcome, Ticket
from interlocking.core.countdowns import CYCLES_PER_S
from interlocking.core.cycle import Cycle
from interlocking.errors import some
from simulator.engine.virtual import SETTLING_CYCLES
from simulator.supervision.archive.equations import Equations
from simulator.supervision.archive.first_release import equations_by_station
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.archive.records import Plan
from simulator.supervision.replay.machine import Machine
from simulator.training.classroom.save import Heading, Save, Taken
from simulator.training.run import Run

OTHER_RULES = "the save was made under other rules"
_MAX_REFUSALS = 3


class Change(NamedTuple):
    # `refusal` is a step that a rule refuses now, where its earlier answer is not known.
    kind: Literal["answer", "orders", "refusal"]
    step: int  # counted from 1 in the save; 0 before the first
    line: str
    cycle: int
    at_step: bool  # the step itself is answered otherwise; if not, the change follows it
    what: str

    @property
    def text(self) -> str:
        place = f"{'at' if self.at_step else 'after'} step {self.step} ({self.line})"
        minutes, seconds = divmod(self.cycle // CYCLES_PER_S, 60)
        verb = "may change" if self.kind == "refusal" else "changes"
        place = place if self.step else "before the first step"
        return f"its course {verb} {place}, at {minutes}:{seconds:02}: {self.what}"


class _Step(NamedTuple):
    number: int
    line: str
    ticket: Ticket


def stored_equations(heading: Heading) -> Equations | None:
    try:
        return Equations.unpack(b64decode(heading.equations)) if heading.equations else None
    except ValueError as error:
        raise Damaged(f"{Equations.called} cannot be read") from error


def course_of(save: Save, plan: Plan, run: Run) -> Course | None:
    """None if the save was made under the present rules, or holds nothing yet."""
    if not save.cycle or (save.heading.format > 1 and not save.heading.equations):
        return None
    earlier = stored_equations(save.heading) or equations_by_station(run.exercise.station)
    # Format 1 has a digest of other variables, even where a station's equations are the same.
    if save.heading.format > 1 and earlier == plan.known_equations:
        return None
    elements = run.stage.programs["a"].wiring.address
    usable = earlier and all(element in elements for element in earlier.elements)
    return Course(run, earlier if usable else None)


class Course:
    def __init__(self, run: Run, earlier: Equations | None) -> None:
        """The run must be at its start. With no equations, only refusals can be named."""
        self.changes: list[Change] = []
        self._run = run
        self._earlier = _EarlierRules(run, earlier) if earlier else None
        self._last = _Step(0, "", Ticket())
        self._unanswered: list[_Step] = []

    def taken(self, entry: Taken, ticket: Ticket) -> None:
        self._last = _Step(self._last.number + 1, entry.step, ticket)
        self._unanswered.append(self._last)

    def follow(self, *, loading: bool) -> None:
        """After each cycle. Once the save is loaded, only its last answers are of interest."""
        if not (loading or self._unanswered):
            return
        answered = [step for step in self._unanswered if step.ticket.outcome]
        self._unanswered = [step for step in self._unanswered if not step.ticket.outcome]
        if self._earlier is None:
            self._note_refusals(answered)
        # After another answer the two have different states, and nothing more can be learnt.
        elif not any(change.kind == "answer" for change in self.changes):
            self._compare(self._earlier, answered)

    def texts(self) -> list[str]:
        if self.changes:
            return [OTHER_RULES, *(change.text for change in self.changes)]
        if self._earlier:
            return [f"{OTHER_RULES}, which give the same answers and orders here"]
        return [f"{OTHER_RULES}, and no rule refuses any of its steps now"]

    def view(self) -> dict[str, Any]:
        changes = [change._asdict() for change in self.changes]
        return {"compared": self._earlier is not None, "changes": changes, "texts": self.texts()}

    def _compare(self, earlier: _EarlierRules, answered: list[_Step]) -> None:
        answer, elements = earlier.compare()
        if answer:
            command, outcome = answer
            what = f"'{command}' was refused, and is now accepted"
            if not outcome.accepted:
                what = f"'{command}' was accepted, and is now refused {_why(outcome)}"
            # The command may also be one of automatic route setting, or a part of a long route.
            own = next((step for step in answered if step.ticket.outcome == outcome), None)
            self._note("answer", own, what)
        elif elements and not self.changes:
            self._note("orders", None, f"the cores now give other orders to {some(elements)}")

    def _note_refusals(self, answered: list[_Step]) -> None:
        for step in answered:
            outcome = step.ticket.outcome
            if outcome and outcome.rule.startswith("R") and len(self.changes) < _MAX_REFUSALS:
                self._note("refusal", step, f"it is refused now {_why(outcome)}")

    def _note(
        self, kind: Literal["answer", "orders", "refusal"], own: _Step | None, what: str
    ) -> None:
        number, line, _ = own or self._last
        self.changes.append(Change(kind, number, line, self._run.cycle, own is not None, what))


def _why(outcome: Outcome) -> str:
    return f"({outcome.rule}): {outcome.reason}"


class _EarlierRules:
    """Channel A of the earlier equations, kept in step with core A."""

    def __init__(self, run: Run, equations: Equations) -> None:
        self._stage, self._equations = run.stage, equations
        self._machine = Machine(equations, 0)
        address = run.stage.programs["a"].wiring.address
        self._addresses = np.array([address[element] for element in equations.elements], np.intp)
        core = run.stage.cores["a"].core
        self._cycle: Cycle | None = core.cycle
        self._completed = core.completed
        # The station has settled before the exercise begins, so these have to settle too.
        self._machine.begin(equations.clean_start)
        for _ in range(SETTLING_CYCLES):
            if core.cycle:
                self._machine.run(core.cycle.statuses.held[self._addresses], None)

    def compare(self) -> tuple[tuple[Command, Outcome] | None, list[str]]:
        """Runs the cycle that the core has just completed, if it has.

        Gives the command and its present outcome if that differs, and the elements whose orders do.
        """
        core = self._stage.cores["a"].core
        cycle, processor = core.cycle, core.processor
        is_new, self._completed = core.completed != self._completed, core.completed
        if not (is_new and cycle and cycle.evaluating):
            return None, []
        if cycle is not self._cycle:  # the logic has started again
            self._cycle, equations, kept = cycle, self._equations, processor.blocks()
            self._machine.begin(
                equations.restart, (at for at in equations.kept if equations.stored[at] in kept)
            )
        command = processor.command
        known = command if command and self._machine.knows(command) else None
        result = self._machine.run(cycle.statuses.held[self._addresses], known)
        answer = None
        if command and (outcome := processor.outcome(command)).accepted != result.accepted:
            answer = (command, outcome)
        differing = np.frombuffer(result.orders, "<u2") != processor.orders[self._addresses]
        elements = (self._equations.elements[at] for at in np.flatnonzero(differing).tolist())
        return answer, [f"{kind} {name}" for kind, name in elements]
