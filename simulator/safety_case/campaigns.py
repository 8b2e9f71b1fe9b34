"""The campaign that a safety case rests on: the plan for its own, and the reading of any."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from interlocking.errors import InputError, Problem, quoted
from interlocking.station.plan import Station
from simulator.campaign.plan import Plan
from simulator.campaign.store import open_finished
from simulator.campaign.summary import Summary, summarise
from simulator.campaign.trial import Result
from simulator.engine.architecture import Architecture


class Campaign(NamedTuple):
    summary: Summary
    results: Sequence[Result]


def own_plan(architecture: Architecture, sample: int | None, seed: int = 0) -> Plan:
    """Common causes rule the result, so they get the largest sample. None is every fault."""
    size = min(sample or 1000, 1000)
    return Plan(
        architecture=architecture,
        seed=seed,
        sample=sample,
        common_cause=size * 3 // 2,
        double=size // 8,
        latent_second=size // 8,
    )


def read_campaign(folder: Path, station: Station, architecture: Architecture) -> Campaign:
    """Refuses one that is unfinished, or of another station or architecture."""

    def refusal(cause: str, mend: str) -> InputError:
        return InputError(Problem(cause, mend, str(folder)))

    with open_finished(folder) as (store, heading):
        if not heading.is_of(station):
            other = "another version of" if heading.station == station.name else "the station"
            mend = f"Give one of {quoted(station.name)} as it is now, or leave out --campaign."
            raise refusal(f"this campaign is of {other} {quoted(heading.station)}", mend)
        results = store.results()
        summary = summarise(heading, results, store.live(), store.digest())
    if (ran := summary.architecture) != architecture:
        options = " ".join(ran.options)
        how = f"give just '{options}'" if options else "give no option of architecture"
        mend = f"To assess what it ran, {how}. Or leave out --campaign."
        raise refusal(f"this campaign ran {ran}, and the case is for {architecture}", mend)
    return Campaign(summary, results)
