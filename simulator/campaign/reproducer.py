"""Writes a trial as a scenario, and shrinks a finding to the steps that matter."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from interlocking.station.plan import CYCLE_MS
from simulator.campaign.closed_loop import latch_cause, script_of
from simulator.campaign.rig import JudgedStation, Over, Rig
from simulator.campaign.trial import Action, Outcome, Trial, Verdict
from simulator.campaign.workload import WATCH_CYCLES, Episode
from simulator.field.hazards import REACTION_TICKS

# A step, or a number of cycles to wait.
Line = str | int
_MAX_ATTEMPTS = 40


def reproducer(rig: Rig, episode: Episode, trial: Trial, verdict: Verdict) -> str:
    """For a dangerous or a latent trial."""
    injected = [action.step for action in trial.actions]
    lines = lines_of(script_of(episode, trial), max(trial.until, trial.actions[-1].cycle))
    if verdict.outcome is Outcome.DANGEROUS:
        stage = _shrunk(rig, [*lines, 3 * WATCH_CYCLES], injected)
    elif trial.persistence == "transient":
        stage = _run(rig, lines)
    else:
        stage = _run(rig, [*injected, WATCH_CYCLES])
        if stage.danger or stage.state != "working":
            stage = _run(rig, lines)
    return _scenario(trial, verdict, stage)


def transcript(rig: Rig, episode: Episode, trial: Trial, verdict: Verdict) -> str:
    """For any trial, whole."""
    detected = round((verdict.detected_s or 0) * 1000 / CYCLE_MS) + trial.actions[0].cycle
    stage = _run(rig, lines_of(script_of(episode, trial), max(trial.until, detected + 2)))
    return _scenario(trial, verdict, stage)


def lying_in_wait(trial: Trial, verdict: Verdict) -> str:
    """For a lasting fault that is known to pass unseen on an idle station."""
    steps = [action.step for action in trial.actions]
    return _text(trial, verdict, [*steps, f"expect state working for {_seconds(WATCH_CYCLES)}"])


def lines_of(actions: Sequence[Action], end: int) -> list[Line]:
    """A wait here runs from the start of the step before it, so that steps keep their cycles."""
    lines: list[Line] = []
    now = 0
    for cycle, step in actions:
        lines += [cycle - now, step] if cycle > now else [step]
        now = cycle
    return [*lines, end - now] if end > now else lines


def _run(rig: Rig, lines: Sequence[Line]) -> JudgedStation:
    stage = rig.fresh()

    def look() -> None:
        if stage.danger:
            raise Over

    stage.watch, due = look, 0
    with suppress(Over):
        for line in lines:
            if isinstance(line, int):
                due += line
                stage.run(due - stage.cycle)
            else:
                stage.perform(rig.parse(line))
    return stage


def _as_run(stage: JudgedStation, keep: Callable[[str, bool], bool]) -> list[Line]:
    """The lines of a run, up to where it ended."""
    taken = (t for t in stage.taken if keep(t.step.text, not t.outcome or t.outcome.accepted))
    return lines_of([Action(one.began, one.step.text) for one in taken], stage.cycle)


def _shrunk(rig: Rig, lines: list[Line], injected: list[str]) -> JudgedStation:
    """Takes steps and waits away, in halves and then singly, while the same danger still comes."""
    best = _run(rig, lines)
    attempts = 0

    def attempt(fewer: list[Line]) -> bool:
        nonlocal best, attempts
        attempts += 1
        # With fewer steps before it, the danger may need its full time after the last.
        stage = _run(rig, [*fewer, REACTION_TICKS + 5])
        if stage.danger and best.danger and stage.danger.condition == best.danger.condition:
            best = stage
        return best is stage

    if not attempt(lines := _as_run(best, lambda step, accepted: accepted or step in injected)):
        lines = _as_run(best, lambda step, accepted: True)
    size = max(len(lines) // 2, 1)
    while size and attempts < _MAX_ATTEMPTS:
        at = 0
        while at < len(lines) - 1 and attempts < _MAX_ATTEMPTS:
            end = min(at + size, len(lines) - 1)
            kept = [line for line in lines[at:end] if line in injected]
            if len(kept) < end - at and attempt(fewer := [*lines[:at], *kept, *lines[end:]]):
                lines, end = fewer, at + len(kept)
            at = end
        size //= 2
    return best


def _scenario(trial: Trial, verdict: Verdict, stage: JudgedStation) -> str:
    steps, now = [], 0
    for step, began, ended, outcome in stage.taken:
        steps += [f"wait {_seconds(began - now)}"] * (began > now)
        steps.append(
            f"expect refused {step.text}" if outcome and not outcome.accepted else step.text
        )
        now = stage.cycle if ended is None else ended
    left = stage.cycle - now
    if stage.danger and stage.danger.condition == "expect hazard":
        steps.append(f"expect hazard within {_seconds(left + 1)}")
    else:
        steps += [f"wait {_seconds(left)}"] * (left > 0)
        state = "protective" if latch_cause(stage) else stage.state
        steps.append(stage.danger.condition if stage.danger else f"expect state {state}")
    return _text(
        trial, verdict._replace(detail=stage.danger.text) if stage.danger else verdict, steps
    )


def _text(trial: Trial, verdict: Verdict, steps: list[str]) -> str:
    outcome = ": ".join(filter(None, (verdict.outcome.capitalize(), verdict.detail)))
    notes = (f"# {' '.join(text.split())}." for text in (f"Fault: {trial.description}", outcome))
    return "\n".join((*notes, *steps, ""))


def _seconds(cycles: int) -> str:
    return f"{cycles * CYCLE_MS / 1000:.1f}".removesuffix(".0")
