"""A campaign's coverage, in the form that a SIL assessment takes."""

from __future__ import annotations

import os
from pathlib import Path

from interlocking.analysis.sil import Measurement
from interlocking.analysis.sil.channel import EVERY_FAMILY
from interlocking.errors import InputError, Problem
from simulator.campaign.store import FILE, open_store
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
    def refusal(cause: str, mend: str) -> InputError:
        return InputError(Problem(cause, mend, str(folder)))

    # Opening a store would make one.
    if not os.path.isfile(folder / FILE):  # noqa: PTH113 (it never raises)
        mend = "Name the folder that 'interlocking campaign STATION -o DIR' wrote."
        raise refusal("there are no results of a campaign here", mend)
    with open_store(folder) as store:
        if (heading := store.heading) is None or not heading.finished:
            raise refusal("this campaign is not finished", "Run its command again to finish it.")
        summary = summarise(heading, store.results(), (), "")
    if not summary.total.coverage.whole:
        mend = "Run one with single faults of the equipment, such as --faults logic,link."
        raise refusal("this campaign measured no coverage", mend)
    return coverage_of(summary)
