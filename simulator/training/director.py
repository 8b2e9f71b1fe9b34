"""Runs an exercise at a desk. It does no I/O, reads no clock, and knows the station only by its
desk, so it serves a virtual station and a live one alike."""

from __future__ import annotations

from interlocking.core.commands import ACCEPTED, Outcome, Ticket
from interlocking.station.plan import cycles
from simulator.engine.desk import Desk
from simulator.engine.view import View
from simulator.scenario.steps import Step
from simulator.supervision.archive.journal import Journal
from simulator.training.exercise import Exercise
from simulator.training.logbook import FORMAT, Logbook
from simulator.training.observer import Observer
from simulator.training.people.attendant import Attendant
from simulator.training.people.drivers import Drivers
from simulator.training.people.neighbours import Neighbours
from simulator.training.people.switchboard import Switchboard, Unheard
from simulator.training.people.technician import Technician
from simulator.training.plot import Plot
from simulator.training.scoring import Ending, Result, Scorer
from simulator.training.timeline import entry_of

# People and conditions need no finer time, and the view is dear.
LOOK_CYCLES = cycles(1)


class Director:
    def __init__(self, exercise: Exercise, desk: Desk, seed: int = 0) -> None:
        if desk.duty is None:
            raise ValueError("an exercise needs a desk with the duty officer's aids")
        self.exercise, self._desk = exercise, desk
        self.origin_ms = desk.duty.watch.now_ms
        self.logbook = logbook = Logbook()
        self.ending: Ending | None = None
        self._scorer = Scorer(exercise)
        self._board = board = Switchboard(desk, logbook, seed)
        self._observer = Observer(desk, logbook)
        self._plot = Plot(exercise, board, logbook, seed)
        self._drivers, self._technician = Drivers(board), Technician(board)
        self._neighbours = Neighbours(board, exercise)
        self._people = (self._drivers, self._neighbours, self._technician, Attendant(board))
        self._journal: Journal | None = None
        self._archived = 0  # how many facts that journal has
        self._handed_over = False
        desk.director = self
        logbook.note("start", format=FORMAT, exercise=exercise.name, seed=seed)
        board.view = desk.view(instructor=True)
        self._look()

    @property
    def over(self) -> bool:
        return self.ending is not None

    def tick(self) -> None:
        """Once a cycle, after the station's."""
        if not self.over:
            self.logbook.cycle += 1
            self._conclude()
            if self.logbook.cycle % LOOK_CYCLES == 0 or self._handed_over:
                self._look()
        self._archive()

    def take(self, step: Step, role: str) -> Ticket | None:
        try:
            if step.verb == "ars" and role == "dispatcher" and not self.exercise.ars:
                raise Unheard("this exercise is worked without automatic route setting")
            if step.verb == "authorise" and role == "dispatcher" and not self.over:
                self._refresh()
                self._drivers.require(step.args[0])
            if not step.is_talk:
                return None
            if self.over:
                raise Unheard("the exercise is over")
            self._refresh()
            self._handed_over |= step.verb == "hand-over"
            for people in self._people:
                if step.verb in people.verbs:
                    people.take(step)
        except Unheard as unheard:
            return Ticket(Outcome(False, "talk", str(unheard)))
        return Ticket(ACCEPTED)

    def follow(self, step: Step, role: str, ticket: Ticket) -> None:
        if not (self.over or self._board.acting):
            self._observer.follow(step, role, ticket)

    def truth(self) -> View:
        """The instructor's view with the state of the talk: all that a condition can ask."""
        talk = {"waiting": self._waiting(), "offers": list(self._neighbours.offers)}
        return self._desk.view(instructor=True) | {"talk": talk}

    def view(self) -> View:
        """What the trainee may see."""
        exercise, scorer = self.exercise, self._scored()
        hint = None if self.over else self._plot.hint
        return {
            "name": exercise.name,
            "title": exercise.title.view(),
            "briefing": exercise.briefing.view(),
            "level": exercise.level,
            "pass_mark": exercise.pass_mark,
            "ars": exercise.ars,
            "at_s": self.logbook.now_s,
            "clock_s": exercise.start_s + self.logbook.now_s,
            "origin_ms": self.origin_ms,
            "time_limit_s": exercise.time_limit_s,
            "over": self.over,
            "ending": self.ending,
            "objectives": self._plot.objectives(),
            "hint": {"text": hint.text.view(), "step": hint.step} if hint else None,
            "conversation": list(self._board.conversation),
            "waiting": self._waiting(),
            "score": scorer.score,
            "passed": scorer.passed,
            "findings": [finding.as_json(exercise.start_s) for finding in scorer.findings],
        }

    def menu(self) -> list[View]:
        return [] if self.over else [party for one in self._people for party in one.menu()]

    def result(self) -> Result:
        return self._scored().result(self.logbook.now_s)

    def _waiting(self) -> int:
        return 0 if self.over else sum(people.waiting for people in self._people)

    def _scored(self) -> Scorer:
        for fact in self.logbook.facts[len(self._scorer.facts) :]:
            self._scorer.take(fact)
        return self._scorer

    def _refresh(self) -> None:
        if not (view := self._desk.view(instructor=True))["field_silent"]:
            self._board.look(view)

    def _conclude(self) -> None:
        for step in self._observer.conclude():
            if step.role == "dispatcher":
                self._plot.past.did(step)
            if step.verb == "authorise":
                self._drivers.ordered(step.args[0])
            elif step.verb == "report":
                self._technician.logged(*step.args[:2])
            elif step.verb == "work request":
                self._technician.adopt(*step.args)

    def _look(self) -> None:
        view = self.truth()
        # A silent field shows no trains, and that must meet no objective.
        if is_heard := not view["field_silent"]:
            self._board.look(view)
            self._observer.look(view)
            for people in self._people:
                people.look()
            self._plot.look(view)
        if self._scored().has_hazard:
            self._end("hazard")
        elif is_heard and self._plot.is_done:
            self._end("done")
        elif self._handed_over:
            self._end("handed-over")
        elif self.logbook.now_s >= self.exercise.time_limit_s:
            self._end("time")

    def _end(self, ending: Ending) -> None:
        self._observer.close(self._board.view)
        if ending != "hazard":
            self._plot.close()
        self.ending = ending
        self.logbook.note("end", ending=ending)

    def _archive(self) -> None:
        if (journal := self._desk.journal) is not self._journal:
            self._journal, self._archived = journal, 0
        if journal and self._archived < len(self.logbook.facts):
            for fact in self.logbook.facts[self._archived :]:
                entry = entry_of(fact)
                text = entry.text.en if entry else fact.what
                if fact.what == "talk":
                    journal.note("talk", text)
                journal.note("exercise", text, reason=fact.packed())
            self._archived = len(self.logbook.facts)
            if self.over:
                journal.flush()
