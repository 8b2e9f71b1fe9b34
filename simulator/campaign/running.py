"""Runs a campaign into its folder, and writes the reports."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from interlocking.collector import seldom_collecting
from interlocking.errors import InputError, Problem
from interlocking.station.plan import CYCLE_MS, Station
from simulator.campaign.conductor import Conductor, Progress
from simulator.campaign.folder import campaign_store, equations_digest, mismatch
from simulator.campaign.live import live_sample, run_live
from simulator.campaign.plan import Plan
from simulator.campaign.report import write_reports
from simulator.campaign.reproducer import transcript
from simulator.campaign.rig import Setup
from simulator.campaign.store import Heading, Store, holds_campaign, open_store
from simulator.campaign.summary import Summary, summarise
from simulator.campaign.trial import Result
from simulator.campaign.workers import Workers, hire
from simulator.campaign.workload import outlines, rehearse


class Means(NamedTuple):
    """How a campaign is run. None of it changes a result."""

    jobs: int = 1
    scheduler: str | None = None
    live: bool = False
    force: bool = False


def run_campaign(
    station: Station,
    plan: Plan,
    heading: Heading,
    folder: Path,
    means: Means,
    progress: Progress,
    say: Callable[[str], object],
) -> Summary:
    began, setup = time.perf_counter(), Setup(station, plan.architecture)
    with seldom_collecting(), hire(setup, means.jobs, means.scheduler) as workers:
        if holds_campaign(folder) and not means.force:
            with campaign_store(folder, force=False) as store:
                if (found := store.heading) and (cause := mismatch(found, workers.rig.programs)):
                    _refuse_more(cause, found, folder, means)
                    say(f"{cause.capitalize()}. They are reported as they are.")
                    return _report(station, found, folder, store, store.results())
        conductor = Conductor(plan, workers, progress)
        with campaign_store(folder, force=means.force) as store:
            if store.heading:
                say(f"Resuming: {store.count():,} results are kept.")
            rehearsed = conductor.rehearsed.values()
            store.heading = heading = (store.heading or heading)._replace(
                episodes=len(rehearsed),
                workload_s=sum(one.episode.cycles for one in rehearsed) * CYCLE_MS / 1000,
                routes_used=len(set().union(*(one.cleared for one in rehearsed))),
                routes=len(workers.rig.table.routes),
                equations=equations_digest(workers.rig.programs),
            )
            results = conductor.run(store)
            sample = live_sample(results, plan.live, plan.seed) if means.live else []
            progress.stage("Live", len(sample))
            for result in sample:
                if result.number not in {check.number for check in store.live()}:
                    store.add_live(
                        run_live(workers.rig, heading.source, conductor.episodes, result)
                    )
                progress.advance(1)
            wall_s = round(heading.wall_s + time.perf_counter() - began, 1)
            heading = heading._replace(wall_s=wall_s, finished=True)
            summary = _report(station, heading, folder, store, results)
            store.heading = heading
    return summary


def _refuse_more(cause: str, found: Heading, folder: Path, means: Means) -> None:
    """One campaign must not mix the results of two programs."""
    if means.live or not found.finished:
        undone = (
            "they cannot be checked live" if found.finished else "the campaign cannot be resumed"
        )
        mend = "Use the version that began it, name another folder, or give --force to start again."
        raise InputError(Problem(f"{cause}, so {undone}", mend, str(folder)))


def _report(
    station: Station, heading: Heading, folder: Path, store: Store, results: Sequence[Result]
) -> Summary:
    summary = summarise(heading, results, store.live(), store.digest())
    write_reports(folder, station, summary, results)
    return summary


def scenario_of(station: Station, plan: Plan, folder: Path, number: int) -> str:
    """Any stored trial, whole, as steps."""
    with open_store(folder) as store:
        found, result, count = store.heading, store.result(number), store.count()
    if result is None:
        mend = f"Take a number from results.csv; there are {count:,}."
        raise InputError(Problem(f"there is no result {number}", mend, str(folder)))
    rig = Workers(Setup(station, plan.architecture)).rig
    if found and (cause := mismatch(found, rig.programs)):
        # The workload would go another way now, so only steps that were kept are the trial's own.
        if result.verdict.scenario:
            return result.verdict.scenario
        mend = "Only dangerous and latent results keep their steps. Run the campaign again."
        raise InputError(Problem(f"{cause}, so this one cannot be repeated", mend, str(folder)))
    (outline,) = (one for one in outlines(station, plan) if one.name == result.trial.episode)
    return transcript(rig, rehearse(rig, outline).episode, result.trial, result.verdict)
