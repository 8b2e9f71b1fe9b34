"""Records what a sound channel met, and finds where a mutant would have acted otherwise.

Until its first difference a mutant is in the sound channel's state. So it needs no run of its own:
it is evaluated on the recorded cycles, 64 to a word.
"""

from functools import cached_property

import numpy as np

from interlocking.jit import kernel
from interlocking.logic.netlist import AND
from tests.logic.bench import Channel


class Tape:
    """The different cycles of one channel on one station, each as the values of its sources."""

    def __init__(self, netlist):
        self._netlist, self._rows = netlist, {}

    def add(self, words):
        sources = words[: self._netlist.first_gate].astype(np.uint8).tobytes()
        return self._rows.setdefault(sources, len(self._rows))

    def words(self, netlist):
        """A row for each node, and a bit for each cycle."""
        if netlist.stored != self._netlist.stored:
            raise ValueError("the netlist has other sources than the one that was recorded")
        words = np.empty((netlist.nodes, self._sources.shape[1]), np.uint64)
        words[: netlist.first_gate] = self._sources
        _evaluate(words, netlist.operators != AND, netlist.bounds, netlist.operands)
        return words

    def differences(self, netlist):
        """For each cycle, whether this netlist gives another stored bit, timer or output."""
        odd = np.bitwise_or.reduce(self._results(netlist) ^ self._sound)
        return np.unpackbits(odd.view(np.uint8), count=len(self._rows), bitorder="little")

    @cached_property
    def _sources(self):
        rows = np.frombuffer(b"".join(self._rows), np.uint8).reshape(len(self._rows), -1)
        padded = np.pad(rows, ((0, -len(rows) % 64), (0, 0)))
        return np.packbits(padded.T, axis=1, bitorder="little").copy().view(np.uint64)

    @cached_property
    def _sound(self):
        return self._results(self._netlist)

    def _results(self, netlist):
        literals = np.concatenate([netlist.next_stored, netlist.timer_inputs, netlist.outputs])
        return self.words(netlist)[literals >> 1] ^ (-(literals & 1)).astype(np.uint64)[:, None]


class Recorded(Channel):
    """A channel that adds its cycles to a tape, and notes which they are and what it refused."""

    def __init__(self, design, name, clean, tape):
        super().__init__(design, name, clean)
        self.tape, self.rows, self.reasons_given, self.cycles = tape, set(), {}, 0

    def step(self, inputs):
        outputs = super().step(inputs)
        self._row = self.tape.add(self.evaluator.words)
        self.rows.add(self._row)
        self.cycles += 1
        return outputs

    def explain(self, command):
        reason = super().explain(command)
        if reason:
            self.reasons_given[self._row, command] = reason
        return reason


@kernel
def _evaluate(words, is_or, bounds, operands):
    first = len(words) - len(is_or)
    for gate in range(len(is_or)):
        # An OR is the AND of its negated operands, negated.
        result, sense = words[first + gate], np.uint64(-np.int64(is_or[gate]))
        result[:] = ~np.uint64(0)
        for literal in operands[bounds[gate] : bounds[gate + 1]]:
            operand, flip = words[literal >> 1], np.uint64(-np.int64(literal & 1)) ^ sense
            for index in range(len(result)):
                result[index] &= operand[index] ^ flip
        for index in range(len(result)):
            result[index] ^= sense
