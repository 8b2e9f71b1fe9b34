"""A core with the instructor's faults around it. The core itself knows nothing of them."""

from __future__ import annotations

from collections.abc import Collection

from interlocking.core.core import Core
from interlocking.link.node import Node
from interlocking.logic.netlist import Bits, Evaluator, Words


class _Flipping:
    """Inverts one stored bit after every evaluation, and so before the digest is taken."""

    def __init__(self, sound: Evaluator) -> None:
        self._sound = sound
        self.netlist, self.stored = sound.netlist, sound.stored
        self.counts, self.words = sound.counts, sound.words
        # "The signal is open" for the first route: the bit that a comparison is there to guard.
        stored = enumerate(self.netlist.stored)
        self._bit = next((index for index, var in stored if var.family == "open"), 0)

    def restart(self, clean: bool) -> None:
        self._sound.restart(clean)

    def step(self, inputs: Bits, vectors: Words) -> None:
        self._sound.step(inputs, vectors)
        self.stored[self._bit] ^= 1


class FaultableCore(Node):
    def __init__(self, core: Core) -> None:
        super().__init__()
        self.core = core
        self.outbox, self.events, self.dropped = core.outbox, core.events, core.dropped
        self.handlers = dict(core.handlers)
        self.halted = False
        self._sound = core.processor.evaluator

    def set_faults(self, faults: Collection[str]) -> None:
        self.halted = "halt" in faults
        self.core.processor.evaluator = _Flipping(self._sound) if "flip" in faults else self._sound

    def tick(self, now_ms: int) -> None:
        if not self.halted:
            self.core.tick(now_ms)

    def receive(self, topic: str, payload: bytes, now_ms: int) -> None:
        if not self.halted:
            super().receive(topic, payload, now_ms)
