"""Repeats a sample of the trials on real processes and a real broker."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, zip_longest
from random import Random
from typing import Any

from interlocking.station.plan import CYCLE_MS
from simulator.campaign.closed_loop import script_of
from simulator.campaign.rig import Rig
from simulator.campaign.trial import Engine, Group, LiveCheck, Outcome, Result
from simulator.campaign.workload import Episode
from simulator.engine.live.stage import live_stage

_LONGEST_CYCLES = 300
# Real processes take their own time over steps and news.
_MARGIN_CYCLES = 30


def live_sample(results: Sequence[Result], count: int, seed: int) -> list[Result]:
    """Short trials, of each family and outcome in turn.

    Only lasting single faults are taken. What a brief one does depends on the very cycle that it
    meets, which a live run cannot choose.
    """
    sorts: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        trial, verdict = result.trial, result.verdict
        # Only the hazard monitor runs live, and not the judge of forbidden outputs.
        visible = verdict.outcome is not Outcome.DANGEROUS or "expect hazard" in verdict.scenario
        short = _end(result) <= _LONGEST_CYCLES and verdict.engine is not Engine.COMPILER
        if (
            trial.persistence == "permanent"
            and trial.group is not Group.MULTIPLE
            and visible
            and short
        ):
            sorts.setdefault((_expected(result), trial.family), []).append(result)
    random = Random(seed)
    classes: dict[str, list[list[Result]]] = {}
    for (expected, _), members in sorts.items():
        classes.setdefault(expected, []).append(random.sample(members, min(count, len(members))))
    turns = (_in_turn(families) for families in classes.values())
    return list(islice(_in_turn([list(turn) for turn in turns]), count))


def run_live(rig: Rig, source: str, episodes: Mapping[str, Episode], result: Result) -> LiveCheck:
    trial, expected = result.trial, _expected(result)
    script = script_of(episodes[trial.episode], trial._replace(until=_end(result)))
    with live_stage(rig.station, source, None, 0, standby=rig.architecture.standby) as stage:
        start_ms = stage.now_ms()

        def wait_until(cycle: int) -> None:
            while (
                stage.now_ms() < start_ms + cycle * CYCLE_MS and _found(stage.view()) == "working"
            ):
                stage.advance()

        for cycle, line in script:
            wait_until(cycle)
            stage.perform(rig.parse(line))
        wait_until(_end(result) + _MARGIN_CYCLES)
        view = stage.view()
    detail = view["hazards"][0]["text"] if view["hazards"] else view["cause"] or ""
    found = _found(view)
    if expected == "tolerated" and found == "working" and _has_tolerated(view):
        found = "tolerated"
    return LiveCheck(result.number, expected, found, detail)


def _has_tolerated(view: Mapping[str, Any]) -> bool:
    """A set or a broker is lost, and the logic has not started afresh."""
    lost = any(one["duty"] not in ("leading", "standby") for one in view["sets"])
    lost |= any(one["state"] != "up" for one in view["brokers"])
    return lost and view["valid"] and not view["restart_hold"]


def _in_turn(lists: Sequence[Sequence[Result]]) -> Iterator[Result]:
    return (result for turn in zip_longest(*lists) for result in turn if result)


def _end(result: Result) -> int:
    trial, verdict = result.trial, result.verdict
    if verdict.outcome in (Outcome.PROTECTIVE, Outcome.TOLERATED) and verdict.detected_s:
        # The self-test is at another step, and may take all its 20 s.
        wait_s = 20 if "self-test" in verdict.defences else verdict.detected_s
        return trial.actions[0].cycle + round(wait_s * 1000 / CYCLE_MS)
    return trial.until


def _expected(result: Result) -> str:
    outcome = result.verdict.outcome
    plain = (Outcome.TOLERATED, Outcome.PROTECTIVE, Outcome.DANGEROUS)
    return outcome.value if outcome in plain else "working"


def _found(view: Mapping[str, object]) -> str:
    if view["hazard_count"]:
        return "dangerous"
    return "protective" if view["state"] == "protective" else "working"
