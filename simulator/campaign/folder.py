"""A campaign's folder: new, resumed or replaced, and never overwritten unasked."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from interlocking.errors import InputError, Problem
from interlocking.folder import prepare_folder
from interlocking.link.topics import Role
from interlocking.station.digest import full_digest_of
from interlocking.station.plan import Station
from simulator.campaign.plan import Plan
from simulator.campaign.store import FILE, Heading, Store, holds_campaign, open_store

if TYPE_CHECKING:
    from interlocking.core.program import Program

_LOCK = ".lock"
_OTHER_FOLDER = "Name another folder, or give --force to replace them."


def new_heading(station: Station, source: str, plan: Plan) -> Heading:
    """Its `equations` are left for whoever compiles the station."""
    version = metadata.version("interlocking")
    return Heading(
        *(station.name, source, station.digest, plan.architecture.channels.value),
        *(plan.architecture.self_test, plan.seed, list(plan.families)),
        _plan_digest(station, plan, version),
        *(version, datetime.now().astimezone().isoformat(timespec="seconds"), plan.sample),
        standby=plan.architecture.standby,
        full_digest=full_digest_of(station),
    )


def _plan_digest(station: Station, plan: Plan, version: str) -> str:
    steps = [[step.text for _, step in scenario.steps] for scenario in plan.workload]
    facts = ascii((version, station.digest, replace(plan, workload=(), live=0), steps))
    # Results that were stored before there was any standby keep their digest.
    facts = facts.replace(", standby=False)", ")", 1) if not plan.architecture.standby else facts
    return hashlib.blake2b(facts.encode(), digest_size=16).hexdigest()


def equations_digest(programs: Mapping[Role, Program]) -> str:
    facts = b"".join(one.basis.encode() + one.logic.checksum for one in programs.values())
    return hashlib.blake2b(facts, digest_size=8).hexdigest()


def check_folder(folder: Path, station: Station, plan: Plan, *, force: bool, reopen: bool) -> None:
    """Refuses before any work. An unfinished campaign with the same plan will be resumed."""
    if force or not holds_campaign(folder):
        if reopen and not force:
            raise InputError(Problem("there is no campaign here", "Run it first.", str(folder)))
        only_ours = folder.is_dir() and {path.name for path in folder.iterdir()} <= {_LOCK}
        prepare_folder(folder, force or only_ours, (FILE,))
        return
    with open_store(folder) as store:
        found = store.heading
    if found is None:
        return
    if not found.is_of(station) or found.plan_digest != _plan_digest(station, plan, found.version):
        cause = "the folder holds results of another station, plan or version"
        same = "Give the station and the options that it was run with, or name another folder."
        raise InputError(Problem(cause, same if reopen else _OTHER_FOLDER, str(folder)))
    if found.finished and not reopen:
        cause = "the folder holds this campaign's finished results"
        raise InputError(Problem(cause, _OTHER_FOLDER, str(folder)))


def mismatch(found: Heading, programs: Mapping[Role, Program]) -> str:
    """Why new results would not belong with the stored ones. Empty if they would."""
    if found.equations != equations_digest(programs):
        return "the results in the folder were found under other equations"
    if found.version != metadata.version("interlocking"):
        return f"the results in the folder were found by version {found.version}"
    return ""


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
