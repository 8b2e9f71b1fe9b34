"""The pieces of work that a worker is given. Each depends on nothing but its arguments."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from interlocking.link.topics import Role
from interlocking.logic import channel_a
from interlocking.station.plan import CYCLE_MS, cycles
from simulator.campaign.closed_loop import Reference
from simulator.campaign.defences import COMPARISON, SELF_TEST
from simulator.campaign.families.logic import Located
from simulator.campaign.parallel import Detector, Recording, Timing, redundant, run_pass
from simulator.campaign.reproducer import reproducer
from simulator.campaign.rig import Rig
from simulator.campaign.trial import Engine, Outcome, Trial, Verdict
from simulator.campaign.watch import faults_of
from simulator.campaign.workload import Episode
from simulator.engine.faults.table import spoilt

_SAME_EQUATIONS = "the wrong table gives the very same equations"


class Followed(NamedTuple):
    """What the parallel engine made of a fault."""

    verdict: Verdict | None  # None: it was neither detected nor has it gone
    activated: bool
    escaped: bool = False  # it got past the comparison, so only a closed loop can tell the rest
    episode: str = ""  # where that was, if on its tour


def run_closed_loop(rig: Rig, episode: Episode, trials: Sequence[Trial]) -> list[Verdict]:
    reference = Reference(rig, episode, trials)
    verdicts = []
    for trial in trials:
        verdict = reference.run(rig, trial)
        if verdict.outcome is Outcome.LATENT and _changes_nothing(rig, [trial]):
            verdict = Verdict(Outcome.MASKED, Engine.COMPILER, False, detail=_SAME_EQUATIONS)
        if verdict.outcome in (Outcome.DANGEROUS, Outcome.LATENT):
            verdict = verdict._replace(scenario=reproducer(rig, episode, trial, verdict))
        verdicts.append(verdict)
    return verdicts


def sift_conflicts(rig: Rig, trials: Sequence[Trial]) -> list[Verdict | None]:
    """A listed conflict adds a term only if nothing else enforces it, whatever else is listed.

    So if the equations stay the same with many left out at once, they do for each alone.
    """
    if _changes_nothing(rig, trials):
        return [Verdict(Outcome.MASKED, Engine.COMPILER, False, detail=_SAME_EQUATIONS)] * len(
            trials
        )
    if len(trials) == 1:
        return [None]
    half = len(trials) // 2
    return sift_conflicts(rig, trials[:half]) + sift_conflicts(rig, trials[half:])


def _changes_nothing(rig: Rig, trials: Sequence[Trial]) -> bool:
    faults = [fault for trial in trials for _, fault in faults_of(rig, trial.actions)]
    if not faults or any(fault.kind != "table" for fault in faults):
        return False
    sound, table = rig.programs["a"], spoilt(rig.station, rig.table, faults)
    logic = channel_a.compile_logic(rig.station, table, sound.variables)
    return logic.checksum == sound.logic.checksum


def run_parallel(rig: Rig, recording: Recording, faults: Sequence[Located]) -> list[Followed]:
    """Faults of one channel, each from its own moment in one episode."""
    followed = list(_followed(rig, recording, faults))
    if rig.architecture.standby:
        # A takeover is most delicate with a command in hand, so each such moment is run once.
        untried = set(recording.commands)
        for index, (fault, (verdict, *_)) in enumerate(zip(faults, followed, strict=True)):
            if verdict and verdict.detected_s and not fault.lag:
                tripped = fault.timing.first + cycles(verdict.detected_s) - 1
                if tripped in untried:
                    untried.remove(tripped)
                    followed[index] = Followed(None, True, escaped=True)
    return followed


def run_tour(
    rig: Rig,
    recordings: Mapping[str, Recording],
    faults: Sequence[Located],
    waited: Sequence[int],
) -> list[Followed]:
    """Lasting faults of one channel that their own episode did not reveal meet all the others."""
    proofs = redundant(rig.programs[faults[0].role], [each.fault for each in faults])
    masked = Verdict(Outcome.MASKED, Engine.PARALLEL, False, detail="it is provably redundant")
    found = [Followed(masked if proved else None, False) for proved in proofs]
    elapsed = 0
    for name, recording in recordings.items():
        waiting = [n for n, each in enumerate(found) if not (each.verdict or each.escaped)]
        if not waiting:
            break
        from_start = [faults[n]._replace(timing=Timing(0, *faults[n].timing[1:])) for n in waiting]
        for n, followed in zip(waiting, _followed(rig, recording, from_start), strict=True):
            verdict = followed.verdict
            if verdict and verdict.detected_s is not None:
                before_s = (waited[n] + elapsed) * CYCLE_MS / 1000
                detail = f"it had first lain unseen through {before_s:g} s of the workload"
                verdict = verdict._replace(
                    detected_s=round(before_s + verdict.detected_s, 1), detail=detail
                )
            found[n] = Followed(
                verdict, found[n].activated or followed.activated, followed.escaped, name
            )
        elapsed += len(recording)
    return found


def _followed(rig: Rig, recording: Recording, faults: Sequence[Located]) -> Iterator[Followed]:
    role: Role = faults[0].role
    result = run_pass(
        rig.programs[role],
        recording,
        [each.fault for each in faults],
        [each.timing for each in faults],
        self_test=rig.architecture.self_test,
        compared=not rig.architecture.is_single,
    )
    # A set that trips has sent nothing of that cycle, so the other carries on from the one before.
    latched = Outcome.TOLERATED if rig.architecture.standby else Outcome.PROTECTIVE
    columns = (column.tolist() for column in result.columns)
    for (_, _, timing, _), *row in zip(faults, *columns, strict=True):
        activated_at, detected_at, detector, diverged_at, differs = row
        activated, gone = activated_at >= 0, timing.cycles and not timing.period
        if diverged_at >= 0 or (gone and differs):
            yield Followed(None, True, escaped=True)
        elif detected_at >= 0:
            seconds = (detected_at - timing.first + 1) * CYCLE_MS / 1000
            defence = SELF_TEST if detector == Detector.SELF_TEST else COMPARISON
            yield Followed(Verdict(latched, Engine.PARALLEL, True, seconds, (defence,)), True)
        else:
            yield Followed(
                Verdict(Outcome.MASKED, Engine.PARALLEL, activated) if gone else None, activated
            )
