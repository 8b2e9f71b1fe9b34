"""What the adversary means to do: steps that it gives as soon as they are fair and accepted."""

from __future__ import annotations

from typing import NamedTuple

from interlocking.station.plan import cycles
from simulator.scenario.steps import Step


class Act(NamedTuple):
    step: Step
    delay: int  # cycles after the act before it
    patience: int  # cycles for which it is tried after that


class Intent(NamedTuple):
    """Acts in order. If one cannot be done in time, the rest are given up too."""

    acts: tuple[Act, ...]
    since: int  # the cycle of the last act that was done

    @property
    def due(self) -> int:
        return self.since + self.acts[0].delay


Acts = list[Act]


def act(step: Step, after_s: float = 0.0, within_s: float = 600.0) -> Act:
    return Act(step, cycles(after_s), cycles(within_s))
