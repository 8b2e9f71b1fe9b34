"""The floor under the live cycle: one process that sends a real run's messages, and does no more.

python -m tests.benchmarks.bare PROCESS FILE
"""

import asyncio
import pickle
import sys
from collections import Counter
from pathlib import Path

from interlocking.core.messages import Kind
from interlocking.link.client import Link
from interlocking.link.frame import HEADER_SIZE
from interlocking.link.node import Node
from simulator.engine.live.pacing import slots
from simulator.engine.live.process import run_until, tidy
from simulator.engine.live.stopping import stop_event

_CYCLE = slice(8, HEADER_SIZE)


def cycle_of(payload):
    return int.from_bytes(payload[_CYCLE])


def kind_of(topic, payload):
    """With the topic, this tells a cycle's messages apart."""
    return None if "/line/" in topic else payload[HEADER_SIZE]


class Bare(Node):
    def __init__(self, name, rights, recording):
        super().__init__()
        self.handlers = dict.fromkeys(rights["subscribe"], self._hear)
        self._name = name
        self.hurry = None
        self._own = {key: each for key, each in recording.items() if key[0] in rights["publish"]}
        self._cycle, self._said, self._heard = 0, None, Counter()

    def tick(self):
        if self._name == "field":
            self._cycle += 1
            self._say("/truth", self._cycle)
        elif self._name != "workstation":
            # As a core does, it repeats itself while it is kept waiting.
            if self._said is None:
                self._cycle, self._said = self._cycle + 1, Kind.ALIGN
            for kind in {Kind.ALIGN, self._said}:
                self._say("/exchange", self._cycle, kind)
            self._advance()

    def _hear(self, topic, payload, now_ms):
        cycle = cycle_of(payload)
        if topic.endswith("/exchange"):
            self._heard[cycle, payload[HEADER_SIZE]] = 1
            self._advance()
        elif self._name == "field" and "/order/" in topic:
            line = topic.partition("/order/")[0]
            if self._heard.pop((line, cycle), 0):
                self._say(f"{line}/status", cycle)
            else:
                self._heard[line, cycle] = 1

    def _advance(self):
        if self._said is Kind.ALIGN and self._heard.pop((self._cycle, Kind.ALIGN), 0):
            self._said = Kind.COMPARE
            self._say("/exchange", self._cycle, Kind.COMPARE)
        if self._said is Kind.COMPARE and self._heard.pop((self._cycle, Kind.COMPARE), 0):
            self._said = None
            self._say(f"/order/{self._name[-1]}", self._cycle)
            self.hurry()
            self._say("/report", self._cycle)

    def _say(self, ending, cycle, only=None):
        for (topic, kind), payloads in self._own.items():
            if topic.endswith(ending) and only in (None, kind):
                payload = payloads[cycle % len(payloads)]
                self.outbox.append((topic, payload[:8] + cycle.to_bytes(4) + payload[HEADER_SIZE:]))


async def _run(name, brokers, rights, recording):
    node = Bare(name, rights, recording)
    link = Link(brokers, [node])
    node.hurry = link.send

    async def tick():
        async for _ in slots(50 * (name == "field")):
            node.tick()
            link.flush()

    await run_until(stop_event(False), link, tick(), tidy())


if __name__ == "__main__":
    asyncio.run(_run(sys.argv[1], *pickle.loads(Path(sys.argv[2]).read_bytes())))
