"""How many of a channel's stuck-at faults its self-test finds, and how soon at worst."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from interlocking.core.processor import Processor
from interlocking.core.program import Program
from interlocking.core.selftest import STEPS
from interlocking.station.plan import CYCLE_MS
from simulator.campaign.parallel.circuit import tested_values
from simulator.campaign.parallel.redundancy import redundant
from simulator.engine.faults.logic import LogicFault, inject

_STUCK = ("stuck-0", "stuck-1")


class Coverage(NamedTuple):
    detected: int
    redundant: int  # undetected, and proved to be without effect
    missed: tuple[LogicFault, ...]
    worst_s: float  # from the worst moment for a detected fault to appear

    @property
    def fraction(self) -> float:
        return self.detected / (self.detected + len(self.missed))


def self_test_coverage(program: Program) -> Coverage:
    """Of every gate and stored bit, stuck either way."""
    tested = tested_values(program)
    undetected: list[LogicFault] = []
    worst = 0
    for mode, showing in zip(_STUCK, (tested & 2 != 0, tested & 1 != 0), strict=True):
        found = showing.any(axis=1)
        undetected += (LogicFault("gate", g, mode) for g in np.flatnonzero(~found).tolist())
        waited = np.zeros(len(showing), np.int32)
        for step in range(2 * STEPS):
            waited = np.where(showing[:, step % STEPS], 0, waited + 1)
            worst = max(worst, 1 + int(waited[found].max(initial=0)))

    bits = len(program.netlist.stored)
    unseen = list(_unseen_cells(program))
    undetected += unseen
    if len(unseen) < 2 * bits:
        worst = STEPS

    proved = redundant(program, undetected)
    missed = tuple(fault for fault, idle in zip(undetected, proved, strict=True) if not idle)
    detected = 2 * (len(tested) + bits) - len(undetected)
    return Coverage(detected, sum(proved), missed, worst * CYCLE_MS / 1000)


def _unseen_cells(program: Program) -> Iterator[LogicFault]:
    """Tries each cell in a real processor, in the one step that should find it."""
    processor, bits = Processor(program), len(program.netlist.stored)
    silence = np.zeros(len(processor.orders), np.uint32)

    def finds_all(step: int, faults: list[LogicFault]) -> bool:
        inject(processor, faults)
        failed = processor.evaluate(step, silence, None).signature != step
        _, cells, _ = processor.tester.syndromes
        return failed and cells == len(faults)

    for step, mode in product(range(STEPS), _STUCK):
        faults = [LogicFault("bit", bit, mode) for bit in range(step, bits, STEPS)]
        if not finds_all(step, faults):
            yield from (fault for fault in faults if not finds_all(step, [fault]))
