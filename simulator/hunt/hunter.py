"""Shares the runs among searches and the searches among processes, and gathers what they find."""

from __future__ import annotations

import pickle
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import zip_longest
from random import Random
from typing import Any, NamedTuple, TypeVar

from interlocking.station.plan import CYCLE_MS, Station
from simulator.engine.lean import Subject
from simulator.engine.processes import process_pool
from simulator.hunt.findings import Finding, Place, Sighting, confirmed
from simulator.hunt.search import RUNS_A_SEARCH, Search
from simulator.hunt.survey import Path, Survey

T = TypeVar("T")
Progress = Callable[[str, int, int], None]

_LEAST_RUNS, _MOST_RUNS = 2000, 4000
_TRIED_AT_A_PLACE = 3
# Shrinking a finding costs as much as a search, so their number is held in step with the runs.
_LEAST_PLACES, _RUNS_A_PLACE = 20, 50


@dataclass(frozen=True)
class Result:
    runs: int
    findings: list[Finding]
    unconfirmed: list[Place]  # seen with one channel, and not repeated by the full station
    unexamined: list[Place]  # beyond the number that is shrunk and confirmed
    situations: int
    simulated_s: float


class _Outcome(NamedTuple):
    sightings: list[Sighting]
    situations: int
    cycles: int


def usual_runs(station: Station) -> int:
    """A search for each signal and each line end, within bounds."""
    searches = len(station.signals) + len(station.line_ends)
    return min(max(searches * RUNS_A_SEARCH, _LEAST_RUNS), _MOST_RUNS)


def hunt(
    subject: Subject, seed: int, runs: int, jobs: int = 1, progress: Progress | None = None
) -> Result:
    """Each search draws its own lots, so the result does not depend on `jobs`."""
    starts = range(0, runs, RUNS_A_SEARCH)
    searches = [(seed, number, min(RUNS_A_SEARCH, runs - at)) for number, at in enumerate(starts)]
    with ExitStack() as stack:
        work = _workers(stack, subject, min(jobs, len(searches)))
        outcomes = _reported("Searching", work("search", searches), len(searches), progress)
        seen: dict[Place, list[Sighting]] = defaultdict(list)
        for outcome in outcomes:
            for sighting in outcome.sightings:
                seen[sighting.place].append(sighting)
        places, most = _kinds_in_turn(seen), max(_LEAST_PLACES, runs // _RUNS_A_PLACE)
        tasks = [(sorted(seen[place], key=_size)[:_TRIED_AT_A_PLACE],) for place in places[:most]]
        findings = _reported("Shrinking", work("confirm", tasks), len(tasks), progress)
    return Result(
        runs,
        sorted(filter(None, findings), key=lambda finding: (finding.kind, finding.elements)),
        [place for place, finding in zip(places, findings, strict=False) if finding is None],
        places[most:],
        sum(outcome.situations for outcome in outcomes),
        sum(outcome.cycles for outcome in outcomes) * CYCLE_MS / 1000,
    )


def _size(sighting: Sighting) -> tuple[bool, int, int]:
    """A hazard that needs no failure comes first, since it is the worse."""
    steps = [step for _, step in sighting.trail]
    return any(step.verb.startswith("fault") for step in steps), len(steps), sighting.cycle


def _kinds_in_turn(places: Iterable[Place]) -> list[Place]:
    by_kind: dict[str, list[Place]] = defaultdict(list)
    for place in places:
        by_kind[place.kind].append(place)
    return [place for row in zip_longest(*by_kind.values()) for place in row if place]


def _reported(title: str, results: Iterator[T], total: int, progress: Progress | None) -> list[T]:
    done = []
    for result in results:
        done.append(result)
        if progress:
            progress(title, len(done), total)
    return done


class _Worker:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._survey = subject, Survey(subject.start())
        self._aims: dict[int, list[Path | str]] = {}

    def search(self, seed: int, number: int, runs: int) -> _Outcome:
        if seed not in self._aims:
            self._aims[seed] = _aims_in_turn(self._survey, Random(seed))
        if not (aims := self._aims[seed]):
            return _Outcome([], 0, 0)
        random = Random(f"{seed} {number}")
        search = Search(self._subject, self._survey, aims[number % len(aims)], random)
        search.make(runs)
        return _Outcome(search.sightings, search.situations, search.cycles)

    def confirm(self, sightings: list[Sighting]) -> Finding | None:
        return confirmed(self._subject, self._survey, sightings)


def _aims_in_turn(survey: Survey, random: Random) -> list[Path | str]:
    """Every signal and line end has a turn before any has a second, and its fastest path first."""
    groups: list[list[Path | str]] = [[end] for end in survey.entrances]
    for paths in filter(None, survey.starting.values()):
        shuffled = random.sample(paths, len(paths))
        fastest = max(shuffled, key=lambda path: (not path.is_shunt, path.limit_mps))
        groups.append([fastest, *(path for path in shuffled if path is not fastest)])
    random.shuffle(groups)
    return [aim for row in zip_longest(*groups) for aim in row if aim]


def _workers(
    stack: ExitStack, subject: Subject, jobs: int
) -> Callable[[str, Iterable[tuple[Any, ...]]], Iterator[Any]]:
    """Gives a function that calls one method of a worker for each task, and keeps their order."""
    if jobs <= 1:
        worker = _Worker(subject)
        return lambda method, tasks: (getattr(worker, method)(*task) for task in tasks)
    pool, packed = stack.enter_context(process_pool(jobs)), pickle.dumps(subject)
    return lambda method, tasks: pool.map(partial(_call, packed, method), tasks)


def _call(packed: bytes, method: str, task: tuple[Any, ...]) -> Any:
    return getattr(_worker_for(packed), method)(*task)


@lru_cache(maxsize=1)
def _worker_for(packed: bytes) -> _Worker:
    return _Worker(pickle.loads(packed))
