"""One run: the adversary watches the station, and acts at the worst moments."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Hashable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from interlocking.station.plan import cycles
from simulator.engine.lean import LeanStation
from simulator.field.devices import CLOSED
from simulator.field.trains import SHUNT_SPEED_MPS, emergency_distance_m
from simulator.hunt.fairness import Given, failures, is_fair
from simulator.hunt.intents import Acts, Intent
from simulator.hunt.moves import Move, Moves
from simulator.hunt.outlook import Outlook, outlook_of
from simulator.hunt.survey import Survey
from simulator.scenario.script import trains_brought
from simulator.scenario.steps import Step

_GLANCE_CYCLES = cycles(3)
_LONGEST = cycles(900)  # of one run
_MOST_SEIZED = 3
_MOST_INTENTS = 12


class Moment(NamedTuple):
    """A time in a run during which one train's situation stayed the same."""

    run: Run
    train: str
    situation: Hashable
    nearness: int  # to a hazard, from 0
    sections: frozenset[str | None]  # under the train and ahead of it
    chances: dict[Move, float]
    start: int
    end: int


def give(survey: Survey, stage: LeanStation, trail: list[Given], step: Step) -> bool:
    """Takes a step if it is fair and is accepted, and adds it to the trail."""
    cycle = stage.cycles
    if not (is_fair(survey, stage, trail, step) and stage.perform(step)):
        return False
    trail.append(Given(cycle, step))
    return True


def replay(survey: Survey, stage: LeanStation, trail: Iterable[Given], until: int) -> list[Given]:
    """Gives the steps that could be taken again, in the cycles in which they were."""
    taken: list[Given] = []
    for cycle, step in trail:
        stage.run(min(cycle, until))
        if cycle >= until or stage.world.hazards:
            break
        give(survey, stage, taken, step)
    stage.run(until)
    return taken


class Run:
    """It goes on from a stage, to which `trail` has led and on which `intents` are still open."""

    def __init__(self, trail: Iterable[Given] = (), intents: tuple[Intent, ...] = ()) -> None:
        self.trail = list(trail)
        self._history = [(0, intents)]

    @property
    def intents(self) -> tuple[Intent, ...]:
        return self._history[-1][1]

    def intend(self, cycle: int, intents: Iterable[Intent]) -> None:
        self._history.append((cycle, tuple(intents)[-_MOST_INTENTS:]))

    def intents_at(self, cycle: int) -> tuple[Intent, ...]:
        """As they were before any step that began in that cycle."""
        return self._history[max(bisect(self._history, cycle - 1, key=lambda h: h[0]) - 1, 0)][1]


class Adversary:
    def __init__(self, survey: Survey, stage: LeanStation, random: Random, run: Run) -> None:
        self._survey, self._stage, self._random, self._run = survey, stage, random, run
        self.moves = Moves(survey, stage, random, self._new_names())
        self.moments: list[Moment] = []
        self._current: dict[str, Moment] = {}
        self._failure = next((given.step.verb for given in failures(run.trail)), "")
        # Points that nothing protects would otherwise end every run before it got any further.
        self._seizures_left = _MOST_SEIZED * (random.random() < 0.9)
        # A driver on sight still stops for points that move too soon, so some runs wait longer.
        self._seizes_within = random.choice((2.0, 1.0, 0.5))

    def add(self, lists: Iterable[Acts]) -> None:
        now = self._stage.cycles
        new = [Intent(tuple(acts), now) for acts in lists if acts]
        self._run.intend(now, (*self._run.intents, *new))

    def move(self, name: str = "", move: Move | None = None) -> None:
        """Against the named train, or any."""
        trains = [train for train in self._stage.world.trains.values() if train.driver]
        if trains:
            train = self._random.choice([t for t in trains if t.name == name] or trains)
            outlook = outlook_of(self._stage, train)
            chances = self.moves.chances(outlook, not self._failure)
            if move not in chances:
                (move,) = self._random.choices(list(chances), list(chances.values()))
            self.add(move(self.moves, outlook))

    def play(self, patience: int, moves: int) -> None:
        """Makes up to `moves` more on the way.

        It ends with a hazard, when all is still, or `patience` cycles after its last step.
        """
        stage, trains = self._stage, self._stage.world.trains.values()
        looked, lingered = -_GLANCE_CYCLES, -1
        start, trail = stage.cycles, self._run.trail
        while not stage.world.hazards:
            if self._pursue():
                continue
            until = min(max(start, trail[-1].cycle if trail else 0) + patience, start + _LONGEST)
            if stage.cycles >= until:
                if not moves or until == start + _LONGEST:
                    break
                moves -= 1
                self.move()
                patience += _GLANCE_CYCLES
                continue
            now = stage.cycles
            if not stage.is_busy or now >= looked + _GLANCE_CYCLES:
                looked = now
                if self._look() and moves and self._random.random() < 0.25:
                    moves -= 1
                    self.move()
                    continue
            wakes = [intent.due for intent in self._run.intents if intent.due > stage.cycles]
            if not all(train.asleep for train in trains):
                wakes.append(stage.cycles + _GLANCE_CYCLES)
            if wakes or not stage.is_still:
                stage.run_to_news(min([*wakes, until]))
            elif moves:
                moves -= 1
                self.move()
            elif lingered != len(self._run.trail):
                # The monitor gives a signal that lies some time to go out.
                lingered = len(self._run.trail)
                stage.run_to_news(stage.cycles + _GLANCE_CYCLES)
            else:
                break
        self.moments += [moment._replace(end=stage.cycles) for moment in self._current.values()]

    def _new_names(self) -> Iterator[str]:
        steps = [given.step for given in self._run.trail]
        steps += [act.step for intent in self._run.intents for act in intent.acts]
        used = trains_brought(steps)
        return (name for name in self._survey.train_names() if name not in used)

    def _give(self, step: Step) -> bool:
        given = give(self._survey, self._stage, self._run.trail, step)
        if given and step.verb.startswith("fault"):
            self._failure = step.verb
        return given

    def _pursue(self) -> bool:
        """Does, or gives up, the first act that it can."""
        now, intents = self._stage.cycles, self._run.intents
        for index, intent in enumerate(intents):
            if intent.due > now:
                continue
            first, *rest = intent.acts
            if self._give(first.step):
                left = [Intent(tuple(rest), self._stage.cycles)] if rest else []
            elif now >= intent.due + first.patience:
                left = []
            else:
                continue
            self._run.intend(now, (*left, *intents[:index], *intents[index + 1 :]))
            return True
        return False

    def _look(self) -> bool:
        """Notes each train's situation, and takes any chance. True if one has changed."""
        stage, changed = self._stage, False
        for train in tuple(stage.world.trains.values()):
            if not (train.driver and train.legs):
                continue
            outlook = outlook_of(stage, train)
            situation, before = self._situation(outlook), self._current.get(train.name)
            if before is None or before.situation != situation:
                changed = True
                self._current[train.name] = self._moment(outlook, situation)
                if before:
                    self.moments.append(before._replace(end=stage.cycles))
            if self._seizures_left and train.speed_mps:
                self._seizures_left -= self._seize(outlook)
        return changed

    def _moment(self, outlook: Outlook, situation: Hashable) -> Moment:
        train, now = outlook.train, self._stage.cycles
        legs = (train.legs[-1][0], *outlook.way[: outlook.committed + 2], *train.head.onward)
        sections = frozenset(leg.section for leg in legs)
        chances = self.moves.chances(outlook, not self._failure)
        return Moment(
            self._run, train.name, situation, outlook.nearness, sections, chances, now, now
        )

    def _situation(self, outlook: Outlook) -> Hashable:
        stage, train = self._stage, outlook.train
        world, tail = stage.world, train.legs[-1][0]
        reach = outlook.way[outlook.committed - 1]
        return (
            *(train.head, tail, reach, outlook.way[-1], train.authority, train.under_orders),
            *(train.speed_mps > SHUNT_SPEED_MPS, outlook.nearness),
            *(world.signals[signal.name].aspect in CLOSED for signal in outlook.signals[:1]),
            *(leg.section in stage.locked for leg in (tail, reach)),
            self._failure,
            min(len(world.trains), 3),
        )

    def _seize(self, outlook: Outlook) -> bool:
        """Uses track that the train is sure to run over, and that nothing has locked."""
        stage, survey, train = self._stage, self._survey, outlook.train
        within_m = emergency_distance_m(train.speed_mps) * self._seizes_within
        sure_m = max(stage.world.reach_m(train), train.head_m + min(within_m, train.stopping_m))
        start_m = train.legs[0][1]
        for leg in outlook.way:
            if start_m >= sure_m:
                break
            start_m += leg.length_m
            if leg.section is None or leg.section in stage.locked:
                continue
            rivals = survey.rivals(leg)
            steps = [path.step for path in self._random.sample(rivals, min(len(rivals), 3))]
            if leg.points and leg.position and stage.world.railway.lies_for(leg):
                steps.insert(0, survey.step("throw", leg.points, leg.position.other))
            if any(map(self._give, steps)):
                return True
        return False
