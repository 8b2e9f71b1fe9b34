"""A campaign's coverage, in the form that a SIL assessment takes."""

from __future__ import annotations

from pathlib import Path

from interlocking.analysis.sil import Measurement
from interlocking.analysis.sil.channel import EVERY_FAMILY
from interlocking.errors import InputError, Problem
from simulator.campaign.store import open_finished
from simulator.campaign.summary import Summary, summarise


def coverage_of(summary: Summary) -> dict[str, Measurement]:
    """By family, each at its lower 95 % bound: a short campaign earns little credit."""
    shares = {
        EVERY_FAMILY: summary.total.coverage,
        "self-test": summary.self_test.in_time,
        **{family: tally.coverage for family, tally in summary.families.items()},
    }
    with_partner = summary.heading.architecture != "1oo1"
    found = {
        family: Measurement(bounds[0], with_partner)
        for family, share in shares.items()
        if (bounds := share.bounds)
    }
    if not summary.heading.self_test:
        # Whatever found those faults, it was not the self-test.
        found["self-test"] = Measurement(0.0, False)
    return found


def measured_coverage(folder: Path) -> dict[str, Measurement]:
    with open_finished(folder) as (store, heading):
        results = [result for result in store.results() if result.is_evidence]
    summary = summarise(heading, results, (), "")
    if not summary.total.coverage.whole:
        mend = "Run one with single faults of the equipment, such as --faults logic,link."
        raise InputError(Problem("this campaign measured no coverage", mend, str(folder)))
    return coverage_of(summary)
