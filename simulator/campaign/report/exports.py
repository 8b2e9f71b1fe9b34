"""Every result, for programs and spreadsheets."""

from __future__ import annotations

import csv
import io
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from interlocking.markup import guarded
from simulator.campaign.report.replay import Replay, file_of
from simulator.campaign.summary import Summary
from simulator.campaign.trial import Group, LiveCheck, Outcome, Result
from simulator.scenario.junit import Entry, suites_xml

FORMAT = 1
_COLUMNS = (
    *("number", "group", "family", "mode", "persistence", "element_kind", "element"),
    *("description", "episode", "cycle", "steps", "outcome", "activated", "detected_s"),
    *("defences", "detail", "engine", "scenario", "format"),
)
_BATCH = 200  # rows that live so briefly cost the garbage collector nothing


def to_csv(results: Sequence[Result]) -> bytes:
    """The byte-order mark makes a spreadsheet read names in any script."""
    out = io.StringIO()
    writer, text = csv.writer(out), cache(guarded)
    writer.writerow(_COLUMNS)
    for result in results:
        number, trial, verdict = result
        writer.writerow(
            (
                *(number, trial.group, trial.family, text(trial.mode), trial.persistence),
                *(trial.element[0], text(trial.element[1]), guarded(trial.description)),
                *(text(trial.episode), _cycle(result), guarded(trial.steps), verdict.outcome),
                *("true" if verdict.activated else "false", verdict.detected_s),
                *("; ".join(verdict.defences), text(verdict.detail), verdict.engine),
                *(file_of(result), FORMAT),
            )
        )
    return out.getvalue().encode("utf-8-sig", errors="backslashreplace")


def to_json(summary: Summary, results: Sequence[Result]) -> str:
    encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
    batches = (results[start : start + _BATCH] for start in range(0, len(results), _BATCH))
    rows = ",\n".join(encode(list(map(_as_json, batch)))[1:-1] for batch in batches)
    head = encode({"format": FORMAT, **summary.as_json()})[:-1]
    return f'{head},"results":[\n{rows}]}}\n'


def _as_json(result: Result) -> dict[str, Any]:
    number, trial, verdict = result
    return {
        "number": number,
        "group": trial.group,
        "family": trial.family,
        "mode": trial.mode,
        "persistence": trial.persistence,
        "element_kind": trial.element[0],
        "element": trial.element[1],
        "description": trial.description,
        "episode": trial.episode,
        "cycle": _cycle(result),
        "steps": [step for _, step in trial.actions],
        "outcome": verdict.outcome,
        "activated": verdict.activated,
        "detected_s": verdict.detected_s,
        "defences": verdict.defences,
        "detail": verdict.detail,
        "engine": verdict.engine,
        "scenario": file_of(result) or None,
    }


def _cycle(result: Result) -> int | None:
    actions = result.trial.actions
    return actions[0].cycle if actions else result.trial.withheld


def to_junit(summary: Summary, results: Sequence[Result], replay: Replay) -> str:
    """A suite for each family, but for the wrong-side faults, which a build may want to ignore."""
    dangerous: dict[tuple[Group, str], dict[str, list[Result]]] = defaultdict(dict)
    for result in results:
        trial = result.trial
        found = dangerous[trial.group, trial.family].setdefault(trial.mode, [])
        if result.verdict.outcome is Outcome.DANGEROUS:
            found.append(result)
    suites: dict[str, list[Entry]] = defaultdict(list)
    for group, family in summary.parts:
        suite = suites[group if group is Group.WRONG_SIDE else family]
        for mode, found in sorted(dangerous[group, family].items()):
            suite += _cases(f"{family}: {mode}", found, replay)
    if summary.live:
        suites["live"] = list(map(_live_case, summary.live))
    return suites_xml({f"{summary.heading.station}: {name}": s for name, s in suites.items()})


def _cases(name: str, dangerous: Sequence[Result], replay: Replay) -> Iterator[Entry]:
    """The first finding fails the mode's own case, whose name is the same in every run."""
    if not dangerous:
        yield Entry(name, 0)
    for place, result in enumerate(dangerous):
        number, trial, verdict = result
        how = replay.command(file) if (file := file_of(result)) else trial.steps
        title = f"{name}, finding {number}" if place else name
        yield Entry(title, 0, "failure", f"{trial.description}: {verdict.detail}", how)


def _live_case(check: LiveCheck) -> Entry:
    name = f"fault {check.number}"
    if check.found == check.expected:
        return Entry(name, 0)
    return Entry(name, 0, "failure", f"{check.found}, not {check.expected}", check.detail)
