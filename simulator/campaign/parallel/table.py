"""The faults of a pass as one array of records, and what the sound run alone says of each."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from interlocking.core.selftest import STEPS
from interlocking.jit import kernel, subkernel
from interlocking.logic.netlist import Bits, Netlist
from simulator.campaign.parallel.circuit import Circuit
from simulator.campaign.parallel.results import NEVER, Timing
from simulator.campaign.parallel.trace import Trace
from simulator.engine.faults.logic import LogicFault

Table = NDArray[np.void]

GATE_0, GATE_1, BIT_0, BIT_1, FLIP, STOPPED, EXPIRED, RACING, CORRUPT = range(9)
_KINDS = {
    ("gate", "stuck-0"): GATE_0,
    ("gate", "stuck-1"): GATE_1,
    ("bit", "stuck-0"): BIT_0,
    ("bit", "stuck-1"): BIT_1,
    ("bit", "flip"): FLIP,
    ("timer", "stopped"): STOPPED,
    ("timer", "expired"): EXPIRED,
    ("timer", "fast"): RACING,
    ("configuration", "corrupt"): CORRUPT,
}
_FIELDS = (
    *("kind", "index", *Timing._fields),
    "tested",  # when the self-test would find it
    "activated",  # in the station's lane
    *("start", "end"),  # the cycles that are still to be simulated
    *("mismatched", "diverged", "differs", "simulated"),
)
_RECORD = np.dtype([(name, np.int64) for name in _FIELDS])


def table_of(netlist: Netlist, faults: Sequence[LogicFault], timings: Sequence[Timing]) -> Table:
    if len(faults) != len(timings):
        raise ValueError("each fault needs a timing")
    table = np.zeros(len(faults), _RECORD)
    table["kind"] = [_KINDS.get((part, mode), -1) for part, _, mode in faults]
    table["index"] = [0 if part == "configuration" else index for part, index, _ in faults]
    numbers = np.fromiter(chain.from_iterable(timings), np.int64).reshape(len(faults), 3)
    table["first"], table["cycles"], table["period"] = numbers.T
    for name in ("tested", "activated", "mismatched", "diverged"):
        table[name] = NEVER
    # The kernels check no bounds.
    gates, bits, timers = len(netlist.operators), len(netlist.stored), len(netlist.timer_limits)
    ends = np.array([gates, gates, bits, bits, bits, timers, timers, timers, 1, 0])
    wrong = (table["index"] < 0) | (table["index"] >= ends[table["kind"]]) | (numbers < 0).any(1)
    for number in np.flatnonzero(wrong)[:1]:
        raise ValueError(f"this channel cannot have {faults[number]} at {timings[number]}")
    return table


@kernel
def foresee_tests(table: Table, tested_values: Bits, first_cycle: int, cycles: int) -> None:
    """The self-test does not depend on the station's state, so its findings can be worked out."""
    for number in range(len(table)):
        fault = table[number]
        kind, index = fault["kind"], fault["index"]
        if kind in (FLIP, RACING, CORRUPT):
            continue
        for cycle in range(fault["first"], cycles):
            step = (first_cycle + cycle) % STEPS
            if kind <= GATE_1:
                shows = tested_values[index, step] & (2 if kind == GATE_0 else 1) != 0
            else:
                shows = index % STEPS == step
            if shows and _is_on(fault, cycle):
                fault["tested"] = cycle
                break


@kernel
def foresee_activation(table: Table, circuit: Circuit, trace: Trace, always: Bits) -> None:
    """Until a fault is activated, its channel is the sound one.

    `always` has each node's value if that never changes, and otherwise 2.
    """
    values, frames, elapsed = trace.values, trace.frames, trace.elapsed
    for number in range(len(table)):
        fault = table[number]
        kind, index = fault["kind"], fault["index"]
        if kind == CORRUPT or (kind <= GATE_1 and always[circuit.first_gate + index] == kind):
            continue
        end = len(frames) if fault["tested"] == NEVER else fault["tested"]
        for cycle in range(fault["first"], end):
            frame = frames[cycle]
            if kind <= GATE_1:
                active = values[frame, circuit.first_gate + index] != kind - GATE_0
            elif kind <= BIT_1:
                literal = circuit.next_stored[index]
                read = values[frame, circuit.first_stored + index]
                written = values[frame, literal >> 1] ^ literal & 1
                active = read != kind - BIT_0 or written != kind - BIT_0
            elif kind == FLIP:
                active = True
            elif kind == RACING:
                active = 0 < elapsed[cycle + 1, index] < circuit.timer_limits[index]
            else:
                stuck = circuit.timer_limits[index] if kind == EXPIRED else 0
                active = elapsed[cycle, index] != stuck or elapsed[cycle + 1, index] != stuck
            if active and _is_on(fault, cycle):
                fault["activated"], fault["start"], fault["end"] = cycle, cycle, end
                break


@subkernel
def _is_on(fault: np.void, cycle: int) -> bool:
    since = cycle - fault["first"]
    phase = since % fault["period"] if fault["period"] else since
    return bool(fault["cycles"] == 0 or phase < fault["cycles"])
