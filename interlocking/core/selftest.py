"""What the self-test of one program applies, and the answers that it expects.

Each step feeds the spare 63 lanes a different vector and folds every gate's value into one word.
The right folds are worked out beforehand by separate code, not by the evaluator under test.
"""

from __future__ import annotations

import numpy as np

from interlocking.core.configuration import Checksums, Configuration
from interlocking.core.vectors import TEST_LANES, directed_vectors, random_words, responses
from interlocking.jit import kernel
from interlocking.logic.netlist import Words

# 10 s, so that a round is over within the 20 s allowed even if every other cycle is missed.
STEPS = 100
_HALF = np.uint64(32)
_GATES_AT_ONCE = 2048  # keeps the working arrays in the cache


class SelfTest:
    def __init__(self, configuration: Configuration) -> None:
        netlist = configuration.netlist
        self.checksums = Checksums(configuration, STEPS)
        self.vectors = directed_vectors(netlist, STEPS)
        self._weights = random_words(np.random.default_rng(1), len(netlist.operators))
        self._weights |= np.uint64(1)
        self._expected: list[int] = []
        for gates in responses(netlist, self.vectors):
            folds = np.zeros(gates.shape[1], np.uint64)
            for first in range(0, len(gates), _GATES_AT_ONCE):
                weights = self._weights[first : first + _GATES_AT_ONCE]
                mixed = (gates[first : first + _GATES_AT_ONCE] & TEST_LANES) * weights[:, None]
                folds += np.einsum("g,gs->s", weights, mixed ^ mixed >> _HALF)
            self._expected += folds.tolist()

    def syndrome(self, step: int, words: Words) -> int:
        """Zero if every gate gave the right answer to this step's vectors."""
        return int(_fold(words, self._weights)) ^ self._expected[step]


@kernel
def _fold(words: Words, weights: Words) -> np.uint64:
    """The weights are odd, so a wrong value in any one gate always changes the fold.

    A product carries only upward. Without the shift, two errors in the top lane would cancel.
    """
    gates = words[len(words) - len(weights) :]
    fold = np.uint64(0)
    for gate in range(len(weights)):
        mixed = (gates[gate] & TEST_LANES) * weights[gate]
        fold += (mixed ^ mixed >> _HALF) * weights[gate]
    return fold
