"""All that a channel carries from one cycle to the next, in its own sense."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from interlocking.link.node import Packed

if TYPE_CHECKING:
    from interlocking.logic.netlist import Bits, Evaluator, Indexes

COUNT = np.dtype("<u2")  # no timer is longer than an hour


class Memory(Packed):
    stored: bytes
    counts: bytes

    @classmethod
    def of(cls, evaluator: Evaluator) -> Memory:
        return cls.packed(evaluator.stored, evaluator.counts)

    @classmethod
    def packed(cls, stored: Bits, counts: Indexes) -> Memory:
        return cls(stored=np.packbits(stored).tobytes(), counts=counts.astype(COUNT).tobytes())

    def fits(self, evaluator: Evaluator) -> bool:
        own = Memory.of(evaluator)
        return (len(self.stored), len(self.counts)) == (len(own.stored), len(own.counts))

    def put_into(self, evaluator: Evaluator) -> None:
        bits = np.frombuffer(self.stored, np.uint8)
        evaluator.stored[:] = np.unpackbits(bits, count=len(evaluator.stored))
        evaluator.counts[:] = np.frombuffer(self.counts, COUNT)
