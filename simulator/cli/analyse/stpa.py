"""`interlocking analyse stpa`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.analysis.bundled import locate
from interlocking.errors import InputError, some
from interlocking.textfile import write_text
from simulator.cli.analyse.output import (
    FigureOption,
    JsonOption,
    ModelArgument,
    keep_inputs,
    plain,
    print_json,
    print_table,
    say,
    write_figure,
)
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis import stpa


@dataclass(frozen=True)
class _Run:
    scenario: str
    outcome: str
    hazards: list[str]
    failure: str | None


def command(
    source: ModelArgument = None,
    run: Annotated[
        bool, typer.Option("--run", help="Play the scenarios' files, and check their outcomes.")
    ] = False,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the table of control actions.")
    ] = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Unsafe control actions, causal scenarios and the failure matrix of a control structure.

    Example: interlocking analyse stpa interlocking --run --figure stpa.svg
    """
    from interlocking.analysis import stpa

    path = locate("stpa", source)
    model = stpa.read_structure(path)
    named = [model.station, *(each.file for each in model.scenarios)]
    keep_inputs([path, *filter(os.path.isfile, named)], [csv, figure])
    result = stpa.study(model)
    with progress_bar("Running the scenarios"):
        runs = list(_play(model)) if run else []
    if csv:
        write_text(csv, stpa.to_csv(result.rows))
    write_figure(figure, lambda: stpa.draw(result))
    if as_json:
        print_json(plain(result) | {"runs": runs})
    else:
        _actions(result)
        _causes(result)
        _report(runs)
    if any(each.failure for each in runs):
        raise typer.Exit(1)


def _play(model: stpa.ControlStructure) -> Iterator[_Run]:
    # Imported here, since nothing else needs a station.
    from simulator.cli.options import load
    from simulator.scenario.runner import play
    from simulator.scenario.script import load_scenario

    playable = [each for each in model.scenarios if each.file]
    if not (model.station and playable):
        mend = "Name a 'station', and give a scenario a 'file' of steps."
        raise InputError(model.problem("there is nothing to run", mend))
    station, table = load(model.station, None)
    scripts = [load_scenario(Path(each.file), station) for each in playable]

    from simulator.engine.virtual import VirtualStation, compile_station

    programs = compile_station(station, table)
    for each, script in zip(playable, scripts, strict=True):
        stage = VirtualStation(station, table, programs=programs, duty=script.needs_duty)
        failed = play(script, stage)
        hazards = [hazard["text"] for hazard in stage.view()["hazards"]]
        outcome = "hazard" if hazards else "unknown" if failed else "prevented"
        failure = str(failed) if failed else None
        if not failure and each.outcome not in (None, outcome):
            failure = f"the model gives its outcome as '{each.outcome}'"
        yield _Run(each.name, outcome, hazards, failure)


def _actions(result: stpa.Study) -> None:
    say(result.name)
    if result.losses:
        print_table(("Loss", ""), result.losses.items(), "Losses")
    hazards = [(h, text, ", ".join(result.hazard_losses[h])) for h, text in result.hazards.items()]
    print_table(("Hazard", "", "Losses"), hazards, "Hazards")

    def worded(row: stpa.Row) -> str:
        context = f"when {row.context}" if row.context else "(not yet judged)"
        return f"{row.controller}: {row.action}, {row.kind} {context}"

    rows = [
        (
            row.id,
            worded(row),
            ", ".join(row.hazards),
            row.cause + " *" * ("cause" in row.drafted),
            row.constraint + " *" * ("constraint" in row.drafted),
        )
        for row in result.rows
        if row.verdict != "safe"
    ]
    headings = ("Id", "Unsafe action", "Hazards", "Cause", "Constraint")
    print_table(headings, rows, "Unsafe control actions")
    if any(row.drafted for row in result.rows):
        say("* drafted from the structure, for you to replace")
    if safe := len(result.rows) - len(rows):
        say(f"Judged safe: {safe} more. --csv and --json give the reasons.")


def _causes(result: stpa.Study) -> None:
    if result.columns:
        columns = [
            (
                column.id,
                ", ".join(column.modes),
                "; ".join(f"{name}: {', '.join(ids)}" for name, ids in column.cells.items()),
            )
            for column in result.columns
        ]
        title = "Failure modes, with identical columns merged"
        print_table(("Column", "Modes", "Devices, and the unsafe actions"), columns, title)
    if result.scenarios:
        scenarios = [
            (
                each.name + " *" * each.drafted,
                each.text,
                ", ".join((*each.unsafe, *each.columns)),
                ", ".join(each.hazards),
                each.outcome,
            )
            for each in result.scenarios
        ]
        headings = ("Scenario", "What happens", "Covers", "Hazards", "Stated outcome")
        print_table(headings, scenarios, "Causal scenarios")
        if any(each.drafted for each in result.scenarios):
            say("* drafted from a column that no scenario plays")
    say()
    for gap in result.gaps:
        say(f"gap: {gap}")
    if not result.gaps:
        say("No gaps: every action is judged, every loop closed and every unsafe action explained.")


def _report(runs: list[_Run]) -> None:
    if runs:
        say()
    for each in runs:
        say(f"{'FAILED' if each.failure else 'passed'} {each.scenario}: {each.outcome}")
        for line in filter(None, (some(each.hazards, 2), each.failure)):
            say(f"  {line}")
