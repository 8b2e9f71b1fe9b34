"""When a fault is on, and what a pass says of it. Cycles are indexes into the recording."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from interlocking.logic.netlist import Indexes

NEVER = -1


class Timing(NamedTuple):
    first: int = 0
    cycles: int = 0  # 0: for good
    period: int = 0  # 0: once

    def is_on(self, cycle: int) -> bool:
        since = cycle - self.first
        phase = since % self.period if self.period else since
        return since >= 0 and (self.cycles == 0 or phase < self.cycles)


class Detector(IntEnum):
    NONE = 0
    SELF_TEST = 1  # also when both see the fault in one cycle, as in a core
    COMPARISON = 2


@dataclass(eq=False)
class PassResult:
    """An entry for each fault. A fault is followed until it is detected or has diverged."""

    # The faulty node or cell differs from the sound one, in the station's lane or under test.
    activated: Indexes
    detected: Indexes
    detector: Indexes
    # An order, or the verdict on a command, differs while nothing has been detected.
    diverged: Indexes
    # It was followed to the end, and a stored bit or a timer was then wrong.
    differs: NDArray[np.bool]
    fault_cycles: int = 0  # those that were simulated, not those that were ruled out beforehand

    @classmethod
    def blank(cls, faults: int) -> PassResult:
        never = np.full(faults, NEVER, np.int32)
        none = np.full(faults, Detector.NONE, np.int32)
        return cls(never, never.copy(), none, never.copy(), np.zeros(faults, np.bool))

    @property
    def columns(self) -> tuple[Indexes | NDArray[np.bool], ...]:
        return self.activated, self.detected, self.detector, self.diverged, self.differs
