"""`interlocking prove`"""

from __future__ import annotations

import json
import math
import textwrap
import time
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Station
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption, StationArgument, TableOption, load, make_folder
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.proof import Proof, Verdict
    from interlocking.station.table import ControlTable

_INDENT = " " * 9


def command(
    station: StationArgument,
    table: TableOption = None,
    as_json: JsonOption = False,
    timeout: Annotated[
        float, typer.Option(metavar="S", help="What is undecided after this long is unknown.")
    ] = 600,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Write refutations here as scenarios."),
    ] = None,
) -> None:
    """Prove that a station's equations keep the stated rules.

    "Proved" means that both channels agree, and keep those rules in every run. It does not mean
    that the rules are enough for real trains: `check` and `hunt` test that.

    Example: interlocking prove central

    Example: interlocking prove central --table edited.csv -o found
    """
    if math.isnan(timeout) or timeout < 0:
        raise InputError(Problem(f"--timeout cannot be {timeout:g}", "Give seconds, such as 60."))
    plan, routes = load(station, table)
    if output:
        make_folder(output)
    start = time.perf_counter()
    proof = proof_of(plan, routes, timeout)
    wall_s = time.perf_counter() - start
    files = {
        verdict.name: output / f"{verdict.name}.scenario"
        for verdict in proof.properties
        if output and verdict.scenario
    }
    if as_json:
        print(json.dumps({"station": plan.name, **_as_json(proof, files), "wall_s": wall_s}))
    else:
        print(_describe(proof, files, f"{plan.name}: {_tally(proof)}, in {wall_s:.1f} s."))
    for name, path in files.items():
        write_text(path, proof[name].scenario or "")
    if not proof.proved:
        raise typer.Exit(1)


def proof_of(station: Station, table: ControlTable, timeout_s: float) -> Proof:
    # Imported here, so that a wrong file is refused before numba loads.
    from interlocking.logic import channel_a, channel_b
    from interlocking.logic.variables import Variables
    from interlocking.proof import prove

    with progress_bar("Compiling the channels") as progress:
        variables = Variables(station, table.keys)
        return prove(
            station,
            table,
            channel_a.compile_logic(station, table, variables).netlist,
            channel_b.compile_logic(station, variables).netlist,
            timeout_s=timeout_s,
            progress=progress.stage,
        )


def _as_json(proof: Proof, files: dict[str, Path]) -> dict[str, Any]:
    return {
        "proved": proof.proved,
        "properties": [
            {
                "name": verdict.name,
                "statement": verdict.statement,
                "status": verdict.status,
                "channels": verdict.channels,
                "claims": verdict.claims,
                "claims_proved": verdict.claims_proved,
                "explanation": verdict.explanation or None,
                "trace": verdict.story if verdict.trace else None,
                "scenario": verdict.scenario,
                "scenario_file": str(files[verdict.name]) if verdict.name in files else None,
            }
            for verdict in proof.properties
        ],
        "invariants": proof.invariants,
        "assumptions": proof.assumptions,
    }


def _tally(proof: Proof) -> str:
    if proof.proved:
        total = f"all {len(proof.properties)} properties proved, with {proof.invariants} invariants"
        return f"the equations keep the stated rules: {total}"
    counts = Counter(verdict.status for verdict in proof.properties)
    return "NOT proved: " + ", ".join(f"{counts[status]} {status}" for status in sorted(counts))


def _describe(proof: Proof, files: dict[str, Path], summary: str) -> str:
    lines = ["Assumptions"]
    for text in proof.assumptions:
        lines += textwrap.wrap(text, 100, initial_indent="- ", subsequent_indent="  ")
    lines.append("")
    for verdict in proof.properties:
        lines += _verdict_lines(verdict, files.get(verdict.name))
    return "\n".join([*lines, "", summary])


def _verdict_lines(verdict: Verdict, file: Path | None) -> list[str]:
    status = verdict.status if verdict.status == "proved" else verdict.status.upper()
    count = f"{verdict.claims} claims" if verdict.claims else "nothing to show here"
    head = f"{status:8} {verdict.name}" + (f" ({count})" if verdict.status == "proved" else "")
    body = textwrap.wrap(verdict.statement, 90) + textwrap.wrap(verdict.explanation, 90)
    body += [f"  {line}" for line in verdict.story]
    if file:
        body.append(f"Scenario: {file}")
    elif verdict.scenario:
        steps = [line for line in verdict.scenario.splitlines() if not line.startswith("#")]
        body += ["Scenario:", *(f"  {step}" for step in steps)]
    return [head, *(_INDENT + line for line in body)]
