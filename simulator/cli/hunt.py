"""`interlocking hunt`"""

from __future__ import annotations

import json
import textwrap
import time
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.textfile import write_text
from simulator.cli.options import JobsOption, JsonOption, StationArgument, load, make_folder
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from simulator.hunt import Finding, Result

_INDENT = " " * 4


def command(
    station: StationArgument,
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="The same seed gives the same result.")
    ] = 0,
    runs: Annotated[
        int | None,
        typer.Option(
            min=1, max=10_000_000, metavar="N", help="By default more, the larger the station."
        ),
    ] = None,
    jobs: JobsOption = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Write the findings here as scenarios."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Search for a hazard with real trains, legal commands and at most one right-side failure.

    Example: interlocking hunt central

    Example: interlocking hunt junction --seed 7 --runs 20000 -o found
    """
    plan, table = load(station, None)
    if output:
        make_folder(output)
    # Imported here, so that a wrong file is refused before numba loads.
    from simulator.cli.hunt_warnings import Warnings
    from simulator.engine.lean import Subject
    from simulator.engine.processes import usual_jobs
    from simulator.hunt import hunt, usual_runs

    start = time.perf_counter()
    with progress_bar("Compiling the channels") as bar:

        def progress(title: str, done: int, total: int) -> None:
            bar.stage(title, total, lambda: done)

        subject = Subject(plan, table)
        result = hunt(subject, seed, runs or usual_runs(plan), jobs or usual_jobs(), progress)
        warnings = Warnings(plan, table) if result.findings else None
        notes = {one: warnings.about(one) for one in result.findings if warnings}
    wall_s = time.perf_counter() - start
    files = _files(result.findings, output) if output else {}
    for finding, path in files.items():
        write_text(path, finding.scenario)
    if as_json:
        report = _as_json(result, notes, files)
        print(json.dumps({"station": plan.name, "seed": seed, **report, "wall_s": wall_s}))
    else:
        for finding in result.findings:
            print(_describe(finding, notes[finding], files.get(finding)), end="\n\n")
        print(f"{plan.name}: {_tally(result)}, in {wall_s:.1f} s.{_remarks(result)}")
    if result.findings:
        raise typer.Exit(1)


def _files(findings: list[Finding], folder: Path) -> dict[Finding, Path]:
    """An element's name may not be fit for a file's, so findings of one kind are numbered."""
    files, counts = {}, Counter[str]()
    for finding in findings:
        counts[finding.kind] += 1
        files[finding] = folder / f"{finding.kind}-{counts[finding.kind]}.scenario"
    return files


def _as_json(
    result: Result, notes: dict[Finding, list[str]], files: dict[Finding, Path]
) -> dict[str, Any]:
    return {
        "runs": result.runs,
        "hazards": [
            {
                "kind": finding.kind,
                "elements": finding.elements,
                "text": finding.text,
                "failure": finding.failure,
                "warnings": notes[finding],
                "scenario": finding.scenario,
                "scenario_file": str(files[finding]) if finding in files else None,
            }
            for finding in result.findings
        ],
        "unconfirmed": [place._asdict() for place in result.unconfirmed],
        "unexamined": [place._asdict() for place in result.unexamined],
        "situations": result.situations,
        "simulated_s": result.simulated_s,
    }


def _describe(finding: Finding, notes: list[str], file: Path | None) -> str:
    steps = [line for line in finding.scenario.splitlines() if not line.startswith("#")]
    body = [f"Scenario: {file}"] if file else steps
    for note in notes:
        body += textwrap.wrap(f"check warns: {note}", 96)
    return "\n".join([f"{finding.kind}: {finding.text}", *(_INDENT + line for line in body)])


def _tally(result: Result) -> str:
    count = len(result.findings)
    found = f"{count} hazard{'s' * (count > 1)}" if count else "no hazard"
    hours = result.simulated_s / 3600
    return f"{found} in {result.runs:,} run{'s' * (result.runs > 1)} and {hours:,.1f} virtual hours"


def _remarks(result: Result) -> str:
    text = ""
    if result.unexamined:
        text += (
            f"\nFurther places with a hazard that was not examined: {len(result.unexamined)}."
            " Mend the others first, or give more runs."
        )
    for kind, elements in result.unconfirmed:
        text += (
            f"\nChannel A alone came to {kind} at {', '.join(elements)}, but the full station did"
            " not. Use 'interlocking prove' to see whether the channels agree."
        )
    return text
