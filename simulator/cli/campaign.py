"""`interlocking campaign`"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Station
from simulator.campaign import MAX_SAMPLE, MAX_SEED
from simulator.campaign.trial import FAMILIES, SINGLE_FAMILIES, STANDBY
from simulator.cli.options import (
    ArchitectureOption,
    ForceOption,
    JobsOption,
    JsonOption,
    NoSelfTestOption,
    OutputFolderOption,
    StandbyOption,
    StationArgument,
    chosen_architecture,
    load,
)
from simulator.cli.progress import progress_bar
from simulator.engine.architecture import REAL
from simulator.engine.processes import usual_jobs

if TYPE_CHECKING:
    from simulator.campaign.plan import Plan
    from simulator.campaign.rig import Rig
    from simulator.scenario.steps import Step


def command(
    station: StationArgument,
    output: OutputFolderOption,
    faults: Annotated[
        str | None,
        typer.Option(
            metavar="FAMILY,...",
            help=f"By default all of: {', '.join(FAMILIES)}; and with --standby, {STANDBY}.",
        ),
    ] = None,
    architecture: ArchitectureOption = None,
    no_self_test: NoSelfTestOption = False,
    standby: StandbyOption = False,
    plan_file: Annotated[
        Path | None, typer.Option("--plan", metavar="FILE", help="A plan. Options override it.")
    ] = None,
    sample: Annotated[
        int | None,
        typer.Option(min=1, max=MAX_SAMPLE, metavar="N", help="At most N of a single family."),
    ] = None,
    seed: Annotated[
        int | None,
        typer.Option(min=0, max=MAX_SEED, metavar="N", help="Varies the moments and the samples."),
    ] = None,
    jobs: JobsOption = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="URL", help="Run on this Dask scheduler's workers.")
    ] = None,
    live: Annotated[
        bool, typer.Option("--live", help="Also repeat a sample on real processes.")
    ] = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on with the folder's campaign, even if finished.")
    ] = False,
    force: ForceOption = False,
    scenario: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Only print the steps of the folder's result N."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Inject faults, and report which are detected, how fast, and which are dangerous.

    The exit status is 1 if any is dangerous. With all the families some are, such as a track
    circuit that lies. A campaign that was cut short goes on when the command is given again.

    Example: interlocking campaign loop -o results

    Example: interlocking campaign central -o quick --faults core,link --sample 50

    Example: interlocking campaign central -o alone --faults logic --architecture 1oo1
    """
    from simulator.campaign.folder import check_folder, new_heading
    from simulator.campaign.plan import Plan, load_plan, parse_families

    layout, _ = load(station, None)
    plan = load_plan(plan_file, layout, _vetter(layout)) if plan_file else Plan()
    given: dict[str, Any] = {
        "families": None if faults is None else parse_families(faults),
        "sample": sample,
        "seed": seed,
        "architecture": chosen_architecture(
            architecture or plan.architecture.channels,
            plan.architecture.self_test and not no_self_test,
            plan.architecture.standby or standby,
        ),
    }
    plan = replace(plan, **{key: value for key, value in given.items() if value is not None})
    reopen = resume or scenario is not None
    _check_choices(plan, live=live, force_and_reopen=force and reopen)
    _check_standby(plan, layout)
    heading = new_heading(layout, station, plan)
    check_folder(output, layout, plan, force=force, reopen=reopen)
    # Imported here, so that wrong input is refused before numba loads.
    from simulator.campaign.report.terminal import to_text
    from simulator.campaign.running import Means, run_campaign, scenario_of

    if scenario is not None:
        print(scenario_of(layout, plan, output, scenario), end="")
        return
    means, say = (
        Means(jobs or usual_jobs(), scheduler, live, force),
        partial(print, file=sys.stderr),
    )
    with progress_bar("Preparing", log=True) as progress:
        summary = run_campaign(layout, plan, heading, output, means, progress, say)
    if as_json:
        print(json.dumps(summary.as_json()))
    else:
        print(to_text(summary, output))
    if summary.total.dangerous or summary.live_differing:
        raise typer.Exit(1)


def _check_choices(plan: Plan, *, live: bool, force_and_reopen: bool) -> None:
    if force_and_reopen:
        cause = "--force would replace the results that are asked for"
        raise InputError(Problem(cause, "Give it without --resume and --scenario."))
    if live and plan.architecture._replace(standby=False) != REAL:
        raise InputError(Problem("only 2oo2d with its self-tests runs live", "Leave out --live."))
    if "latent-second" in plan.families and not set(plan.families) & set(SINGLE_FAMILIES):
        cause = "'latent-second' starts from the faults that a single family finds latent"
        raise InputError(Problem(cause, "Add one, as in: --faults logic,latent-second"))
    if plan.families == ("common-cause",) and plan.architecture.is_single:
        raise InputError(Problem("one channel has no common-cause faults", "Choose other faults."))


def _check_standby(plan: Plan, station: Station) -> None:
    from simulator.scenario.steps import parse_step

    needy = [f"the family '{STANDBY}'"] * (STANDBY in plan.families)
    needy += [f"'{line}'" for line in plan.extra if parse_step(line, station).needs_standby]
    if needy and not plan.architecture.standby:
        mend = "Give --standby, or 'standby: true' in the plan."
        raise InputError(Problem(f"{needy[0]} needs two sets and two brokers", mend))


def _vetter(station: Station) -> Callable[[Step], None]:
    """Only a running station can tell whether it has a gate, a variable or a terminal."""

    @cache
    def rig(standby: bool) -> Rig:
        from simulator.campaign.rig import Rig, Setup

        return Rig(Setup(station, REAL._replace(standby=standby)))

    def vet(step: Step) -> None:
        outcome = rig(step.needs_standby).fresh().desk.take(step).outcome
        if outcome and not outcome.accepted:
            raise InputError(Problem(outcome.reason))

    return vet
