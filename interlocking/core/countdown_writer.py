"""Lists a core's running timers for its report. Apart from the reader, which needs no numba."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from interlocking.core.countdowns import CYCLES_PER_S, REPORTED
from interlocking.core.messages import little_endian
from interlocking.jit import kernel
from interlocking.logic.netlist import Indexes, Netlist


class CountdownWriter:
    def __init__(self, netlist: Netlist) -> None:
        timers = enumerate(netlist.variables.timers)
        self._timers = np.array([n for n, var in timers if var.family in REPORTED], np.uint32)
        self._limits, self._counts_down = netlist.timer_limits, netlist.inverted
        self._entries = np.zeros((len(self._timers), 2), np.uint32)
        self.pack(self._limits)  # the kernel must not load inside a live cycle

    def pack(self, counts: Indexes) -> bytes:
        running = _running(counts, self._limits, self._counts_down, self._timers, self._entries)
        return little_endian(self._entries[:running]) if running else b""


@kernel
def _running(
    counts: Indexes,
    limits: Indexes,
    counts_down: bool,
    timers: NDArray[np.uint32],
    entries: NDArray[np.uint32],
) -> int:
    running = 0
    for timer in timers:
        left = counts[timer] if counts_down else limits[timer] - counts[timer]
        if left < limits[timer]:
            entries[running, 0] = timer
            entries[running, 1] = (left + CYCLES_PER_S - 1) // CYCLES_PER_S
            running += 1
    return running
