"""From a run that ended in a hazard to a short scenario that the full station confirms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.station.plan import CYCLE_MS, cycles
from simulator.engine.lean import LeanStation, Subject, duration
from simulator.field.hazards import Hazard
from simulator.hunt.fairness import Given
from simulator.hunt.run import replay
from simulator.hunt.survey import Survey
from simulator.scenario.script import trains_brought
from simulator.scenario.steps import Step

_SECOND = cycles(1)
# Without one of its steps, a run may come to the same hazard a little later.
_SPARE_CYCLES = cycles(60)


class Place(NamedTuple):
    """A kind of hazard, and the elements of the station at which it arose."""

    kind: str
    elements: tuple[str, ...]


class Sighting(NamedTuple):
    """A run that ended in a hazard on the lean loop."""

    place: Place
    trail: tuple[Given, ...]
    cycle: int


@dataclass(frozen=True)
class Finding:
    kind: str
    elements: tuple[str, ...]  # of the station, without the trains
    trains: tuple[str, ...]
    text: str
    steps: tuple[Step, ...]  # without the waits
    scenario: str  # it passes if the hazard is there

    @property
    def failure(self) -> list[str]:
        """The steps of the field failure that it needs, if any."""
        return [step.text for step in self.steps if step.verb.startswith("fault")]


def sighting_of(stage: LeanStation, trail: Sequence[Given]) -> Sighting | None:
    if not stage.world.hazards:
        return None
    return Sighting(_place(stage.world.hazards[0], trail), tuple(trail), stage.cycles)


def confirmed(subject: Subject, survey: Survey, sightings: Iterable[Sighting]) -> Finding | None:
    """The first of these that the full station repeats, shrunk if it does so then too."""
    for sighting in sightings:
        for one in dict.fromkeys((shrunk(subject, survey, sighting), sighting)):
            script = "".join(f"{line}\n" for line in _lines(one))
            for hazard in subject.hazards_of(script):
                if _place(hazard, one.trail) == one.place:
                    trains = tuple(n for n in hazard.elements if n not in one.place.elements)
                    steps = tuple(step for _, step in one.trail)
                    heading = f"# {hazard.text[0].upper()}{hazard.text[1:]}.\n"
                    return Finding(*one.place, trains, hazard.text, steps, heading + script)
    return None


def shrunk(subject: Subject, survey: Survey, sighting: Sighting) -> Sighting:
    """It has no step to spare. Every trial is held to the same rules of fair play as a run."""

    def trial(trail: Sequence[Given]) -> Sighting | None:
        stage = subject.start()
        taken = replay(survey, stage, trail, sighting.cycle + _SPARE_CYCLES)
        seen = sighting_of(stage, taken)
        return seen if seen and seen.place == sighting.place else None

    best, size = sighting, None
    while size != len(best.trail):
        size = len(best.trail)
        for name in trains_brought(step for _, step in best.trail):
            best = trial([given for given in best.trail if name not in given.step.args]) or best
        for index in reversed(range(len(best.trail))):
            if index < len(best.trail):
                best = trial(best.trail[:index] + best.trail[index + 1 :]) or best
        for index in range(len(best.trail)):
            best = next(filter(None, map(trial, _sooner(best.trail, index))), best)
    return best


def _sooner(trail: Sequence[Given], index: int) -> Iterator[list[Given]]:
    """With no wait before one step, or else with a wait of whole seconds."""
    if index >= len(trail):
        return
    wait = trail[index].cycle - _end_of(trail[:index])
    for cut in dict.fromkeys((wait, wait % _SECOND)):
        if cut > 0:
            yield [*trail[:index], *(Given(cycle - cut, step) for cycle, step in trail[index:])]
    if wait > 0 and index + 1 < len(trail):
        early = Given(trail[index].cycle - wait, trail[index].step)
        yield [*trail[:index], early, *trail[index + 1 :]]


def _end_of(trail: Sequence[Given]) -> int:
    return trail[-1].cycle + duration(trail[-1].step) if trail else 0


def _lines(sighting: Sighting) -> Iterator[str]:
    trail = sighting.trail
    for index, (cycle, step) in enumerate(trail):
        if wait := cycle - _end_of(trail[:index]):
            yield f"wait {wait * CYCLE_MS / 1000:g}"
        yield step.text
    yield f"expect hazard within {max(sighting.cycle - _end_of(trail), 0) // _SECOND + 2}"


def _place(hazard: Hazard, trail: Sequence[Given]) -> Place:
    trains = trains_brought(step for _, step in trail)
    return Place(hazard.kind.value, tuple(name for name in hazard.elements if name not in trains))
