"""Writes a trial as a scenario, and shrinks a finding to the steps that matter."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress

from interlocking.station.plan import CYCLE_MS
from simulator.campaign.closed_loop import script_of
from simulator.campaign.rig import JudgedStation, Over, Rig
from simulator.campaign.trial import Action, Outcome, Trial, Verdict
from simulator.campaign.watch import REACTION_CYCLES, latch_cause
from simulator.campaign.workload import WATCH_CYCLES, Episode

# A step, or a number of cycles to wait.
Line = str | int
_MAX_ATTEMPTS = 60
_SHORT = 24  # lines; a longer script is cut in quarters first
_BRIEF_CYCLES = 5  # a wait that is not worth a run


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


def _as_run(stage: JudgedStation, kept: Collection[str] | None = None) -> list[Line]:
    """The lines of a run, up to where it ended. With `kept`, other refused steps are left out."""
    actions = [
        Action(began, step.text)
        for step, began, _, outcome in stage.taken
        if kept is None or step.text in kept or not outcome or outcome.accepted
    ]
    return lines_of(actions, stage.cycle + 1)


def _shrunk(rig: Rig, lines: list[Line], injected: list[str]) -> JudgedStation:
    """Takes steps and waits away while the same danger still comes, and only with the fault."""
    whole = best = _run(rig, lines)
    attempts = 0

    def attempt(fewer: list[Line]) -> bool:
        nonlocal best, attempts
        attempts += 1
        # With fewer steps before it, the danger may need its full time after the last.
        stage = _run(rig, [*fewer, REACTION_CYCLES])
        if stage.danger == whole.danger and _injections(stage, injected) == needed:
            best = stage
        return best is stage

    needed = _injections(whole, injected)
    lines = _as_run(whole, injected)
    size = len(lines) // 4 if len(lines) > _SHORT else 1
    while size and attempts < _MAX_ATTEMPTS:
        at = 0
        while at < len(lines) - 1 and attempts < _MAX_ATTEMPTS:
            end = min(at + size, len(lines) - 1)
            kept = [line for line in lines[at:end] if line in injected]
            brief = all(isinstance(line, int) and line <= _BRIEF_CYCLES for line in lines[at:end])
            fewer = [*lines[:at], *kept, *lines[end:]]
            if len(kept) < end - at and not brief and attempt(fewer):
                lines, end = fewer, at + len(kept)
            at = end
        size //= 2
    # With less time between them, steps can be dangerous in themselves.
    control = _run(rig, [line for line in _as_run(best) if line not in injected])
    return whole if control.danger else best


def _injections(stage: JudgedStation, injected: list[str]) -> int:
    return sum(taken.step.text in injected for taken in stage.taken)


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
        if not stage.danger and stage.architecture.standby:
            steps += (f"expect set {one['number']} {one['duty']}" for one in stage.view()["sets"])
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
