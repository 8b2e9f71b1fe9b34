"""A campaign's folder: new, resumed or replaced, and never overwritten unasked."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from importlib import metadata
from pathlib import Path

from filelock import FileLock, Timeout

from interlocking.errors import InputError, Problem
from interlocking.folder import prepare_folder
from interlocking.station.plan import Station
from simulator.campaign.plan import Plan
from simulator.campaign.store import FILE, Heading, Store, holds_campaign, open_store

_LOCK = ".lock"
_OTHER_FOLDER = "Name another folder, or give --force to replace them."


def new_heading(station: Station, source: str, plan: Plan) -> Heading:
    version = metadata.version("interlocking")
    steps = [[step.text for _, step in scenario.steps] for scenario in plan.workload]
    facts = ascii((version, station.digest, replace(plan, workload=(), live=0), steps))
    # Results that were stored before there was any standby keep their digest.
    facts = facts.replace(", standby=False)", ")", 1) if not plan.architecture.standby else facts
    return Heading(
        *(station.name, source, station.digest, plan.architecture.channels.value),
        *(plan.architecture.self_test, plan.seed, list(plan.families)),
        hashlib.blake2b(facts.encode(), digest_size=16).hexdigest(),
        *(version, datetime.now().astimezone().isoformat(timespec="seconds"), plan.sample),
        standby=plan.architecture.standby,
    )


def check_folder(folder: Path, wanted: Heading, *, force: bool, reopen: bool) -> None:
    """Refuses before any work. An unfinished campaign with the same plan will be resumed."""
    if force or not holds_campaign(folder):
        if reopen and not force:
            raise InputError(Problem("there is no campaign here", "Run it first.", str(folder)))
        only_ours = folder.is_dir() and {path.name for path in folder.iterdir()} <= {_LOCK}
        prepare_folder(folder, force or only_ours, (FILE,))
        return
    with open_store(folder) as store:
        found = store.heading
    if found and found.plan_digest != wanted.plan_digest:
        cause = "the folder holds results of another station, plan or version"
        same = "Give the station and the options that it was run with, or name another folder."
        raise InputError(Problem(cause, same if reopen else _OTHER_FOLDER, str(folder)))
    if found and found.finished and not reopen:
        cause = "the folder holds this campaign's finished results"
        raise InputError(Problem(cause, _OTHER_FOLDER, str(folder)))


@contextmanager
def campaign_store(folder: Path, *, force: bool) -> Iterator[Store]:
    try:
        lock = FileLock(folder / _LOCK).acquire(blocking=False)
    except Timeout as error:
        cause = "another campaign is running in this folder"
        raise InputError(Problem(cause, "Wait for it, or name another.", str(folder))) from error
    with lock:
        for name in (FILE, f"{FILE}-journal") if force else ():
            (folder / name).unlink(missing_ok=True)
        with open_store(folder) as store:
            yield store
