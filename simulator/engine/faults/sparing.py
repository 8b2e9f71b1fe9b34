"""Spares a sound channel the work whose result is known, in runs that only ask about other parts.

Gates are a function of the sources alone, so while no input, stored bit or "has run out" changes,
only the running timers have anything to do.
"""

from __future__ import annotations

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import Bits, Evaluator, Indexes, Words


class Sparing:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.netlist, self.stored = evaluator.netlist, evaluator.stored
        self.counts, self.words = evaluator.counts, evaluator.words
        self._evaluated = False

    def restart(self, clean: bool) -> None:
        self.evaluator.restart(clean)
        self._evaluated = False

    def step(self, inputs: Bits, vectors: Words) -> None:
        netlist = self.netlist
        timers = (netlist.timer_inputs, netlist.timer_limits, netlist.inverted)
        if not (self._evaluated and _repeat(inputs, self.stored, self.counts, self.words, *timers)):
            self.evaluator.step(inputs, vectors)
            self._evaluated = True


@kernel
def _repeat(
    inputs: Bits,
    stored: Bits,
    counts: Indexes,
    words: Words,
    timer_inputs: Indexes,
    limits: Indexes,
    inverted: bool,
) -> bool:
    """If the sources are still those in `words`, ends the cycle from `words`."""
    changed, first = np.int64(0), 1 + len(inputs)
    for index in range(len(inputs)):
        changed |= np.int64(words[1 + index]) ^ inputs[index]
    for index in range(len(stored)):
        changed |= np.int64(words[first + index]) ^ stored[index]
    first += len(stored)
    for timer in range(len(counts)):
        source = counts[timer] != 0 if inverted else counts[timer] >= limits[timer]
        changed |= np.int64(words[first + timer]) ^ np.int64(source)
    if changed & 1:
        return False
    for timer in range(len(counts)):
        literal, count, limit = timer_inputs[timer], counts[timer], limits[timer]
        high = (np.int64(words[np.uint32(literal >> 1)]) ^ literal) & 1
        if inverted:
            counts[timer] = limit if high else max(count - 1, 0)
        else:
            counts[timer] = min(count + 1, limit) if high else 0
    return True
