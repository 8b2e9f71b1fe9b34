"""`interlocking safety-case`"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Station
from simulator.campaign import MAX_SAMPLE, MAX_SEED
from simulator.cli.options import (
    ArchitectureOption,
    ForceOption,
    JobsOption,
    JsonOption,
    NoSelfTestOption,
    OutputFolderOption,
    StandbyOption,
    StationArgument,
    TableOption,
    chosen_architecture,
    load,
)
from simulator.cli.progress import progress_bar
from simulator.cli.prove import proof_of
from simulator.engine.processes import usual_jobs
from simulator.safety_case import SAMPLE

if TYPE_CHECKING:
    from simulator.campaign.plan import Plan


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _write_assumptions(path: Path | None) -> None:
    if path is not None:
        from simulator.safety_case.assumptions import write_assumptions

        write_assumptions(path)
        _say(f"Wrote {path}. Edit it, and give it as --assumptions.")
        raise typer.Exit


def command(
    station: StationArgument,
    output: OutputFolderOption,
    architecture: ArchitectureOption = None,
    no_self_test: NoSelfTestOption = False,
    standby: StandbyOption = False,
    table: TableOption = None,
    assumptions: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Failure rates and target, in place of the bundled."),
    ] = None,
    write_assumptions: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            callback=_write_assumptions,
            is_eager=True,
            help="Only write the bundled assumptions here, to edit.",
        ),
    ] = None,
    campaign: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Take a finished campaign, and run none.")
    ] = None,
    sample: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=MAX_SAMPLE,
            metavar="N",
            help=f"Of each single family; {SAMPLE} by default.",
        ),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Try every fault, for the tightest bounds.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(min=0, max=MAX_SEED, metavar="N", help="Varies the samples.")
    ] = None,
    jobs: JobsOption = None,
    timeout: Annotated[
        int, typer.Option(min=0, max=10**6, metavar="S", help="The time allowed for the proof.")
    ] = 600,
    force: ForceOption = False,
    as_json: JsonOption = False,
) -> None:
    """Prove, inject faults and analyse, and write one report. It certifies nothing.

    The exit status is 1 if the case does not hold.

    Example: interlocking safety-case central -o case

    Example: interlocking safety-case loop -o alone --architecture 1oo1 --sample 50

    Example: interlocking safety-case --write-assumptions mine.yaml

    Example: interlocking safety-case central -o mine --campaign case/campaign
    --assumptions mine.yaml
    """
    from simulator.campaign.folder import check_folder
    from simulator.campaign.store import holds_campaign
    from simulator.safety_case import folder
    from simulator.safety_case.assumptions import read_assumptions
    from simulator.safety_case.campaigns import own_plan, read_campaign

    chosen = chosen_architecture(architecture, not no_self_test, standby)
    _check_choices({"--campaign": campaign, "--sample": sample, "--full": full or None}, seed)
    layout, routes = load(station, table)
    if not routes.routes:
        cause = "the station has no route to assess"
        raise InputError(Problem(cause, "Add a signal that leads somewhere.", station))
    given = read_assumptions(assumptions)
    stored = read_campaign(campaign, layout, chosen) if campaign else None
    folder.prepare(output, force=force)
    plan, own = (
        own_plan(chosen, None if full else sample or SAMPLE, seed or 0),
        output / folder.CAMPAIGN,
    )
    if not stored:
        # Its campaign may be finished, if the run was cut short after that.
        again = not force and holds_campaign(own)
        check_folder(own, layout, plan, force=force, reopen=again)
    # Imported here, so that wrong input is refused before numba and scipy load.
    from simulator.safety_case.case import SafetyCase
    from simulator.safety_case.export import as_json as to_json
    from simulator.safety_case.export import as_text
    from simulator.safety_case.report import write_case
    from simulator.safety_case.verdict import verdict_of

    proof = proof_of(layout, routes, timeout)
    if not stored:
        _run_campaign(layout, station, plan, own, jobs, force)
    with progress_bar("Solving the models and writing the report"):
        results = stored or read_campaign(own, layout, chosen)
        case = SafetyCase(layout, routes, chosen, proof, results, given)
        verdict = verdict_of(case)
        write_case(output, case, verdict)
    if as_json:
        print(json.dumps(to_json(case, verdict)))
    else:
        print(f"{as_text(case, verdict)}\nReport: {output / folder.REPORT}")
    if not verdict.holds:
        raise typer.Exit(1)


def _check_choices(sizes: dict[str, object], seed: int | None) -> None:
    given = [option for option, value in sizes.items() if value is not None]
    given += ["--seed"] * (seed is not None and "--campaign" in given)
    if len(given) > 1:
        raise InputError(Problem(f"{' and '.join(given)} exclude each other", "Give one of them."))


def _run_campaign(
    station: Station, source: str, plan: Plan, place: Path, jobs: int | None, force: bool
) -> None:
    from simulator.campaign.folder import new_heading
    from simulator.campaign.running import Means, run_campaign

    heading, means = new_heading(station, source, plan), Means(jobs or usual_jobs(), force=force)
    _say(f"Running the campaign in {place}.")
    with progress_bar("Preparing", log=True) as progress:
        run_campaign(station, plan, heading, place, means, progress, _say)
