"""Takes a campaign from its plan to its last result.

The list of trials follows from the station and the plan alone, and a trial's verdict from the trial
alone. So the work can be spread in any way, and a campaign that was cut short runs what is missing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

from simulator.campaign import tasks
from simulator.campaign.families import multiple
from simulator.campaign.families.controller import controller_trials
from simulator.campaign.families.core import core_trials
from simulator.campaign.families.data import data_trials
from simulator.campaign.families.drafting import Drafting
from simulator.campaign.families.extra import extra_trials
from simulator.campaign.families.field import field_trials
from simulator.campaign.families.link import link_trials
from simulator.campaign.families.logic import Located, logic_trials
from simulator.campaign.families.operator import operator_trials
from simulator.campaign.families.standby import standby_trials
from simulator.campaign.plan import Plan
from simulator.campaign.reproducer import lying_in_wait
from simulator.campaign.store import Store
from simulator.campaign.trial import (
    EQUIPMENT,
    SINGLE_FAMILIES,
    STANDBY,
    Action,
    Engine,
    Group,
    Outcome,
    Result,
    Trial,
    Verdict,
)
from simulator.campaign.workers import Workers
from simulator.campaign.workload import Rehearsed, outlines, rehearse

_Item = TypeVar("_Item")
_LISTS: dict[str, Callable[[Drafting], Iterator[Trial]]] = {
    "core": core_trials,
    "link": link_trials,
    "controller": controller_trials,
    "field": field_trials,
    "operator": operator_trials,
    "data": data_trials,
    STANDBY: standby_trials,
}
# Small enough that a kill loses seconds, and large enough to pay for the reference run.
_BATCH = 100
_TOUR_BATCH = 4000


class Progress(Protocol):
    def stage(self, title: str, total: int) -> None: ...

    def advance(self, count: int) -> None: ...


class Conductor:
    def __init__(self, plan: Plan, workers: Workers, progress: Progress) -> None:
        """Rehearses the workload, and lists the trials."""
        self._plan, self._workers, self._progress = plan, workers, progress
        self.rehearsed = self._rehearse()
        self.episodes = {name: one.episode for name, one in self.rehearsed.items()}
        self._trials: list[Trial] = []
        self._located: dict[int, Located] = {}
        self._results: dict[int, Result] = {}
        self._list_trials()

    def run(self, store: Store) -> list[Result]:
        self._store = store
        self._results = {result.number: result for result in store.results()}
        waiting = self._run_logic() + self._sift_conflicts()
        self._run_closed_loop("Closed loop", waiting)
        if "latent-second" in self._plan.families:
            singles = [self._results[number] for number in range(len(self._trials))]
            own = [result for result in singles if result.trial.group is Group.SINGLE]
            latent = [r.trial for r in own if r.verdict.outcome is Outcome.LATENT]
            draft, first = self._draft("latent-second"), len(self._trials)
            self._trials += multiple.latent_second_trials(draft, latent, [r.trial for r in own])
            self._run_closed_loop("Second faults", self._undone(range(first, len(self._trials))))
        store.commit()
        return [self._results[number] for number in range(len(self._trials))]

    def _rehearse(self) -> dict[str, Rehearsed]:
        wanted = list(outlines(self._workers.setup.station, self._plan))
        self._progress.stage("Workload", len(wanted))
        found = {}
        for index, rehearsed in self._workers.run(rehearse, [(outline,) for outline in wanted]):
            found[index] = rehearsed
            self._progress.advance(1)
        return {outline.name: found[index] for index, outline in enumerate(wanted)}

    def _draft(self, family: str) -> Drafting:
        return Drafting(self._workers.rig, self._plan, self.episodes, family)

    def _list_trials(self) -> None:
        plan, pool = self._plan, list[Trial]()
        chosen = [family for family in SINGLE_FAMILIES if family in plan.families]
        # Where no single family is named, pairs are drawn from faults that are not run alone.
        for family in chosen or (EQUIPMENT if plan.families != (STANDBY,) else ()):
            for trial, located in self._singles(family):
                pool.append(trial)
                if chosen and located:
                    self._located[len(pool) - 1] = located
        self._trials += pool if chosen else ()
        if STANDBY in plan.families:
            self._trials += (trial for trial, _ in self._singles(STANDBY))
        self._trials += extra_trials(self._draft("extra"))
        if "double" in plan.families:
            self._trials += multiple.double_trials(self._draft("double"), pool)
        if "common-cause" in plan.families:
            self._trials += multiple.common_cause_trials(self._draft("common-cause"), pool)

    def _singles(self, family: str) -> Sequence[tuple[Trial, Located | None]]:
        draft, sample = self._draft(family), self._plan.sample
        found: Sequence[tuple[Trial, Located | None]]
        if family == "logic":
            activities = {name: self.rehearsed[name].activity for name in self._toured()}
            found = list(logic_trials(draft, activities))
        else:
            found = [(trial, None) for trial in _LISTS[family](draft)]
        if sample is None or sample >= len(found):
            return found
        return [found[index] for index in sorted(draft.random.sample(range(len(found)), sample))]

    def _toured(self) -> list[str]:
        """The episodes for logic faults, which are the same whatever other families are run."""
        return [name for name in self.episodes if not name.startswith("conditions ")]

    def _undone(self, numbers: Iterable[int]) -> list[int]:
        return [number for number in numbers if number not in self._results]

    def _keep(self, verdicts: Iterable[tuple[int, Verdict]]) -> None:
        results = [Result(number, self._trials[number], verdict) for number, verdict in verdicts]
        self._store.add(results)
        self._results.update((result.number, result) for result in results)

    def _run_logic(self) -> list[int]:
        """Returns the trials that need a closed loop."""
        located, trials = self._located, self._trials
        numbers = self._undone(located)
        batches = _grouped(numbers, lambda n: (trials[n].episode, located[n].role), len(numbers))
        jobs = [
            (self.rehearsed[trials[batch[0]].episode].recording, [located[n] for n in batch])
            for batch in batches
        ]
        escaped, unseen = [], dict[int, bool]()
        self._progress.stage("Logic faults", len(numbers))
        for index, answers in self._workers.run(tasks.run_parallel, jobs):
            pairs = list(zip(batches[index], answers, strict=True))
            self._keep((n, one.verdict) for n, one in pairs if one.verdict)
            escaped += [n for n, one in pairs if one.escaped]
            unseen |= {n: one.activated for n, one in pairs if not (one.verdict or one.escaped)}
            self._progress.advance(len(pairs))
        return escaped + self._run_tour(unseen)

    def _run_tour(self, activated: dict[int, bool]) -> list[int]:
        located, trials = self._located, self._trials
        recordings = {name: self.rehearsed[name].recording for name in self._toured()}
        batches = _grouped(activated, lambda n: located[n].role, _TOUR_BATCH)
        jobs = [
            (
                recordings,
                [located[n] for n in batch],
                [trials[n].until - located[n].timing.first for n in batch],
            )
            for batch in batches
        ]
        escaped = []
        self._progress.stage("Unseen faults", len(activated))
        for index, answers in self._workers.run(tasks.run_tour, jobs):
            verdicts = []
            for number, (verdict, stirred, got_past, name) in zip(
                batches[index], answers, strict=True
            ):
                trial, stirred = trials[number], stirred or activated[number]
                if got_past or (verdict and verdict.detected_s):
                    actions = (Action(located[number].lag, trial.actions[0].step),)
                    end = self.episodes[name].cycles
                    trials[number] = trial._replace(episode=name, actions=actions, until=end)
                if got_past:
                    escaped.append(number)
                else:
                    verdicts.append((number, verdict or _latent(trial, stirred)))
            self._keep(verdicts)
            self._progress.advance(len(answers))
        return escaped

    def _sift_conflicts(self) -> list[int]:
        """Returns all the trials but the logic's that need a closed loop."""
        trials = self._trials
        others = self._undone(n for n in range(len(trials)) if n not in self._located)
        if omitted := [number for number in others if trials[number].mode == "conflicts missing"]:
            for _, verdicts in self._workers.run(
                tasks.sift_conflicts, [([trials[n] for n in omitted],)]
            ):
                self._keep((n, one) for n, one in zip(omitted, verdicts, strict=True) if one)
        return self._undone(others)

    def _run_closed_loop(self, title: str, numbers: list[int]) -> None:
        trials = self._trials
        batches = _grouped(numbers, lambda number: trials[number].episode, _BATCH)
        jobs = [(self.episodes[trials[b[0]].episode], [trials[n] for n in b]) for b in batches]
        self._progress.stage(title, len(numbers))
        for index, verdicts in self._workers.run(tasks.run_closed_loop, jobs):
            self._keep(zip(batches[index], verdicts, strict=True))
            self._progress.advance(len(verdicts))


def _latent(trial: Trial, activated: bool) -> Verdict:
    detail = "" if activated else "it was never activated"
    verdict = Verdict(Outcome.LATENT, Engine.PARALLEL, activated, detail=detail)
    return verdict._replace(scenario=lying_in_wait(trial, verdict))


def _grouped(numbers: Iterable[int], key: Callable[[int], _Item], size: int) -> list[list[int]]:
    """The largest first, so that no worker is left alone with one at the end."""
    groups: dict[_Item, list[int]] = defaultdict(list)
    for number in sorted(numbers):
        groups[key(number)].append(number)
    batches = (g[at : at + size] for g in groups.values() for at in range(0, len(g), size))
    return sorted(batches, key=len, reverse=True)
