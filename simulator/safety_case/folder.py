"""The files of a safety case, and the checks of their folder before any work."""

from __future__ import annotations

from pathlib import Path

from interlocking.errors import InputError, Problem
from interlocking.folder import prepare_folder
from simulator.campaign.store import holds_campaign

REPORT, SUMMARY, WORKSHEET = "report.html", "safety-case.json", "fmeca.csv"
CAMPAIGN = "campaign"  # the subfolder for its own
OUTDATED = r"trees/route-\d+\.yaml|fmeca\.csv"  # a case may have fewer trees, and no worksheet


def tree_file(rank: int) -> str:
    """By rank, since a route's name need not be fit for a file."""
    return f"trees/route-{rank}.yaml"


def prepare(folder: Path, *, force: bool) -> None:
    """A run that was cut short has left only its campaign, and may go on."""
    if holds_campaign(folder):
        cause = "the folder holds a campaign, whose report this would replace"
        raise InputError(Problem(cause, "Name another with -o.", str(folder)))
    try:
        cut_short = [path.name for path in folder.iterdir()] == [CAMPAIGN]
    except OSError:  # there is none yet, or the next step will say what is wrong
        cut_short = False
    prepare_folder(folder, force or cut_short, (REPORT, SUMMARY, WORKSHEET, tree_file(1)))
