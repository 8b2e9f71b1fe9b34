"""The closed-loop engine: a trial runs on the whole virtual station, beside its fault-free twin."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from simulator.campaign.rig import JudgedStation, Over, Rig
from simulator.campaign.standby_watch import StandbyWatch
from simulator.campaign.trial import Action, Trial, Verdict
from simulator.campaign.watch import Moment, Watch, moment_of
from simulator.campaign.workload import Episode
from simulator.engine.snapshot import Snapshot


def script_of(episode: Episode, trial: Trial) -> list[Action]:
    """Every step of a trial, in order."""
    own = (a for a in episode.actions if a.cycle < trial.until and a.cycle != trial.withheld)
    return sorted((*trial.actions, *own), key=lambda action: action.cycle)


class Reference:
    """An episode with no fault: its state in every cycle, and copies of it to start from."""

    def __init__(self, rig: Rig, episode: Episode, trials: Sequence[Trial]) -> None:
        self.episode = episode
        self.moments: list[Moment] = []
        self._snapshots: dict[int, Snapshot[JudgedStation]] = {}
        stage = rig.fresh()

        def note() -> None:
            if moment := moment_of(stage):
                self.moments.append(moment._replace(statuses=moment.statuses.copy()))

        note()
        end = max(trial.until for trial in trials)
        actions = [action for action in episode.actions if action.cycle < end]
        for start in (*sorted({_first_cycle(trial) for trial in trials}), end):
            stage.watch = note
            rig.play(stage, (action for action in actions if action.cycle < start))
            actions = [action for action in actions if action.cycle >= start]
            stage.run(start - stage.cycle)
            stage.watch, taken, stage.taken = None, stage.taken, []
            self._snapshots[start] = Snapshot(stage)
            stage.taken = taken

    def run(self, rig: Rig, trial: Trial) -> Verdict:
        start = _first_cycle(trial)
        stage = self._snapshots[start].restore()
        watch = (StandbyWatch if rig.architecture.standby else Watch)(
            rig, stage, trial, self.moments
        )
        stage.watch = watch.look
        with suppress(Over):
            rig.play(stage, (a for a in script_of(self.episode, trial) if a.cycle >= start))
            while stage.cycle < watch.horizon:
                stage.advance()
        return watch.verdict()


def _first_cycle(trial: Trial) -> int:
    first = trial.actions[0].cycle
    return first if trial.withheld is None else min(first, trial.withheld)
