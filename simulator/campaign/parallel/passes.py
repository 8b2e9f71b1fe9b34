"""One pass: many faults of one channel against one recording.

The sound run says when each fault is first activated and when the self-test would find it. Only
the cycles between the two are simulated.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interlocking.core.program import Program
from simulator.campaign.parallel.circuit import Circuit, circuit_of, tested_values
from simulator.campaign.parallel.lanes import LANES, Lanes, run_block
from simulator.campaign.parallel.recording import Recording
from simulator.campaign.parallel.results import NEVER, Detector, PassResult, Timing
from simulator.campaign.parallel.serial import run_singly
from simulator.campaign.parallel.table import (
    CORRUPT,
    Table,
    foresee_activation,
    foresee_tests,
    table_of,
)
from simulator.campaign.parallel.trace import Trace, trace_of
from simulator.engine.faults.logic import LogicFault


def run_pass(
    program: Program,
    recording: Recording,
    faults: Sequence[LogicFault],
    timings: Sequence[Timing],
    *,
    self_test: bool,
    compared: bool,
) -> PassResult:
    """`compared`: there is a sound partner, and not none or one with the same fault."""
    table = table_of(program.netlist, faults, timings)
    circuit, trace = circuit_of(program), trace_of(program, recording)
    if self_test:
        foresee_tests(table, tested_values(program), recording.first_cycle, len(recording))
    lowest, highest = trace.values.min(axis=0, initial=1), trace.values.max(axis=0, initial=0)
    foresee_activation(table, circuit, trace, np.where(lowest == highest, lowest, np.uint8(2)))
    _simulate(circuit, trace, table, compared)
    result = _result(table)
    # A corrupt table is another circuit, which cannot share words with the rest.
    if corrupt := np.flatnonzero(table["kind"] == CORRUPT).tolist():
        some = [faults[n] for n in corrupt], [timings[n] for n in corrupt]
        singly = run_singly(program, recording, *some, self_test=self_test, compared=compared)
        for column, values in zip(result.columns, singly.columns, strict=True):
            column[corrupt] = values
        result.fault_cycles += singly.fault_cycles
    return result


def _simulate(circuit: Circuit, trace: Trace, table: Table, compared: bool) -> None:
    """In rounds: a block that has thinned out hands its faults back, to be packed afresh."""
    lanes = Lanes.for_circuit(circuit)
    while len(pending := np.flatnonzero(table["start"] < table["end"])):
        # Faults that start together and lie together stir up the same gates.
        pending = pending[np.lexsort((table["index"][pending], table["start"][pending]))]
        for first in range(0, len(pending), LANES):
            chosen = pending[first : first + LANES]
            block = table[chosen]
            repack_at = len(block) // 3 if len(pending) > LANES else 0
            run_block(circuit, trace, lanes, block, compared, repack_at)
            table[chosen] = block


def _result(table: Table) -> PassResult:
    result = PassResult.blank(len(table))
    mismatched = table["mismatched"] != NEVER
    tested = (table["tested"] != NEVER) & ~mismatched & (table["diverged"] == NEVER)
    result.activated[:] = np.where(table["activated"] == NEVER, table["tested"], table["activated"])
    result.detected[:] = np.where(tested, table["tested"], table["mismatched"])
    result.detector[tested], result.detector[mismatched] = Detector.SELF_TEST, Detector.COMPARISON
    result.diverged[:], result.differs[:] = table["diverged"], table["differs"]
    result.fault_cycles = int(table["simulated"].sum())
    return result
