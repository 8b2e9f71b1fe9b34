"""A search at one place: it runs a train there, and goes back to try the telling moments again.

A moment is kept when a train is in a situation that this search has not seen. A move at a moment is
the likelier the nearer the train was to a hazard, and the less often it has been tried there.
"""

from __future__ import annotations

from collections.abc import Hashable
from random import Random

from interlocking.station.plan import cycles
from simulator.engine.lean import LeanStation, Subject
from simulator.hunt.findings import Sighting, sighting_of
from simulator.hunt.run import Adversary, Moment, Run, replay
from simulator.hunt.survey import Path, Survey

RUNS_A_SEARCH = 50
_OPENING_EVERY = 13  # runs
_RUNS_A_MOMENT = 3
_OPENING_PATIENCE = cycles(600)
_PATIENCE = tuple(map(cycles, (20, 20, 70, 70, 200, 400)))


class Search:
    def __init__(self, subject: Subject, survey: Survey, aim: Path | str, random: Random) -> None:
        self._subject, self._survey, self._aim, self._random = subject, survey, aim, random
        self._seen: set[Hashable] = set()
        self._moments: list[Moment] = []
        self._weights: list[float] = []
        self._runs = 0
        self.sightings: list[Sighting] = []
        self.cycles = 0

    @property
    def situations(self) -> int:
        return len(self._seen)

    def make(self, runs: int) -> None:
        while self._runs < runs:
            if self._runs % _OPENING_EVERY and self._moments:
                self._go_back(min(_RUNS_A_MOMENT, runs - self._runs))
            else:
                self._open()

    def _open(self) -> None:
        stage, run = self._subject.start(), Run()
        adversary = Adversary(self._survey, stage, self._random, run)
        adversary.add(adversary.moves.opening(self._aim, fastest=not self._runs))
        adversary.play(_OPENING_PATIENCE, moves=0)
        self._learn(stage, run, adversary.moments, 1.0)

    def _go_back(self, runs: int) -> None:
        random = self._random
        (index,) = random.choices(range(len(self._moments)), self._weights)
        self._weights[index] *= 0.7
        moment = self._moments[index]
        # A rule is likeliest to be wrong just after something has happened, or just before.
        last = max(moment.end - random.choice((1, 3, 5, 10)), moment.start)
        cycle = random.choice((moment.start, last, random.randint(moment.start, last)))
        stage = self._subject.start()
        trail = replay(self._survey, stage, moment.run.trail, cycle)
        kept, intents = self._subject.keep(stage), moment.run.intents_at(cycle)
        for number in range(runs):
            stage, run = kept.restore() if number else stage, Run(trail, intents)
            (move,) = random.choices(list(moment.chances), list(moment.chances.values()))
            moment.chances[move] /= 2
            adversary = Adversary(self._survey, stage, random, run)
            adversary.move(moment.train, move)
            if random.random() < 0.15:
                adversary.move(moment.train)
            adversary.play(random.choice(_PATIENCE), random.choice((0, 0, 0, 1, 1, 3)))
            self._learn(stage, run, adversary.moments, 0.15)

    def _learn(self, stage: LeanStation, run: Run, moments: list[Moment], worth: float) -> None:
        self._runs += 1
        self.cycles += stage.cycles
        if sighting := sighting_of(stage, run.trail):
            self.sightings.append(sighting)
            # What follows its last step leads to the same hazard, whatever else is tried.
            moments = [moment for moment in moments if moment.end <= run.trail[-1].cycle]
        for moment in moments:
            if moment.situation not in self._seen:
                self._seen.add(moment.situation)
                self._moments.append(moment)
                self._weights.append(worth * 2**moment.nearness * self._relevance(moment))

    def _relevance(self, moment: Moment) -> float:
        """Other searches attend to the rest of the station."""
        if isinstance(self._aim, str):
            return 1.0
        return 1.0 if moment.sections.intersection(leg.section for leg in self._aim.legs) else 0.15
