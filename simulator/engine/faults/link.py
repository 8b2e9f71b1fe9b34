"""The threats of EN 50159, put between a node and the network.

They act where a message is received, so they are the same on a real broker as in virtual time.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from random import Random

from interlocking.link import telegram
from interlocking.link.frame import HEADER_SIZE
from interlocking.link.node import Message, Node
from interlocking.station.plan import CYCLE_MS
from simulator.engine.faults import forgery
from simulator.scenario.faults import Fault

_REPLAY_CYCLES = telegram.COUNTER + 1
_MAX_HELD = 4096
_MAX_BURST_BITS = 32


def wires_of(topic: str, receiver: str) -> tuple[str, ...]:
    """The names that a step may give to the way of this topic to `a`, `b` or the `field`."""
    _, _, *words = topic.split("/")
    match words:
        case ["line", _, "status"]:
            return ("statuses", f"statuses-{receiver}")
        case ["core", sender, _] if receiver != "field":
            return ("exchange", f"exchange-{sender}")
        case ["line", _, "order", sender] | ["core", sender, "notice"]:
            return ("orders", f"orders-{sender}")
    return ("commands", f"commands-{receiver}")


class Exposed(Node):
    """A node with faults on the wires that lead to it."""

    def __init__(self, node: Node, name: str) -> None:
        super().__init__()
        self.disturbed = 0  # messages that a threat has touched
        self._name = name
        self._threats: dict[str, dict[tuple[str, ...], _Threat]] = {}  # by topic
        self._cut_off = False
        self.wrap(node)

    def wrap(self, node: Node) -> None:
        self.node = node
        self.outbox, self.events, self.dropped = node.outbox, node.events, node.dropped
        self.handlers = node.handlers
        self.choose_way()

    def choose_way(self) -> None:
        """While nothing is in their way, messages and ticks go straight to the node."""
        for method in ("receive", "tick"):
            vars(self).pop(method, None)
            if self.is_undisturbed():
                setattr(self, method, getattr(self.node, method))

    def is_undisturbed(self) -> bool:
        return not (self._threats or self._cut_off)

    def set_faults(self, faults: Sequence[Fault]) -> None:
        self._cut_off = any(fault.kind == "broker" for fault in faults)
        on_links = [fault for fault in faults if fault.kind == "link"]
        for topic in self.handlers if on_links or self._threats else ():
            wires = wires_of(topic, self._name)
            here = [(*fault.place, *fault.what) for fault in on_links if fault.place[0] in wires]
            for words in here:
                threats = self._threats.setdefault(topic, {})
                if words not in threats:
                    threats[words] = _Threat(topic, words, self._name)
            # One that is off stays, for the messages that it still holds.
            for words, threat in self._threats.get(topic, {}).items():
                threat.on = words in here
        self.choose_way()

    def tick(self, now_ms: int) -> None:
        for topic, threats in self._threats.items():
            for threat in threats.values():
                for payload in threat.due(now_ms):
                    self.hand_over(topic, payload, now_ms)
        self.run(now_ms)
        if self._cut_off:
            self.disturbed += len(self.outbox)
            self.outbox.clear()

    def receive(self, topic: str, payload: bytes, now_ms: int) -> None:
        if self._cut_off:
            return
        if topic not in self._threats:
            self.hand_over(topic, payload, now_ms)
            return
        payloads = [payload]
        for threat in self._threats[topic].values():
            payloads = [out for each in payloads for out in threat.meddle(each, now_ms)]
        self.disturbed += payloads != [payload]
        for each in payloads:
            self.hand_over(topic, each, now_ms)

    def run(self, now_ms: int) -> None:
        self.node.tick(now_ms)

    def hand_over(self, topic: str, payload: bytes, now_ms: int) -> None:
        self.node.receive(topic, payload, now_ms)


class _Threat:
    """One threat on one topic."""

    def __init__(self, topic: str, words: tuple[str, ...], receiver: str) -> None:
        wire, self._name, *rest = words
        self.on = True
        self._topic = topic
        self._delay_ms = round(float(rest[0]) * 1000) if rest else _REPLAY_CYCLES * CYCLE_MS
        self._is_command = wire.startswith("commands")
        # The same damage reaches both cores only on `statuses`, where it is done before the broker.
        self._random = Random(" ".join((topic, *words, receiver * (wire != "statuses"))))
        self._last: bytes | None = None
        self._held: deque[tuple[int, bytes]] = deque(maxlen=_MAX_HELD)
        self._recorded: dict[tuple[int, int], bytes] = {}

    def due(self, now_ms: int) -> Iterable[bytes]:
        while self._held and self._held[0][0] <= now_ms:
            yield self._held.popleft()[1]

    def meddle(self, payload: bytes, now_ms: int) -> list[bytes]:
        """What arrives in place of a message."""
        if len(payload) <= HEADER_SIZE:
            return [payload]
        if self._name == "replay-64" and not self._is_command:
            return [self._replay(payload)]
        if self._name == "re-sequencing" and self._held:
            return [payload, self._held.pop()[1]]
        if not self.on:
            return [payload]
        message: Message = (self._topic, payload)
        match self._name:
            case "repetition":
                last, self._last = self._last, payload
                return [payload, payload] + ([last] if last else [])
            case "insertion":
                return [forgery.foreign(*message), payload]
            case "masquerade":
                return [forgery.impostor(*message), payload]
            case "corruption":
                return [self._flip(payload, 1)]
            case "burst":
                return [self._flip(payload, self._random.randint(2, _MAX_BURST_BITS))]
            case "valid-crc":
                return [forgery.damaged(*message, self._random)]
            case "re-sequencing":
                # It waits to be overtaken, but not for ever.
                self._held.append((now_ms + 3 * CYCLE_MS, payload))
            case "delay":
                self._held.append((now_ms + self._delay_ms, payload))
            case "replay-64":
                self._held.append((now_ms + self._delay_ms, payload))
                return [payload]
        return []

    def _replay(self, payload: bytes) -> bytes:
        """A message comes again in place of the one whose telegrams have the same counter."""
        cycle, kind = forgery.cycle_and_kind(self._topic, payload)
        if self.on and len(self._recorded) < _MAX_HELD:
            self._recorded[cycle, kind] = payload
        return self._recorded.pop((cycle - _REPLAY_CYCLES, kind), payload)

    def _flip(self, payload: bytes, span: int) -> bytes:
        """The first and last bit of the span are inverted, and those between by chance."""
        pattern = self._random.getrandbits(span) | 1 | 1 << span - 1
        shift = self._random.randrange(8 * len(payload) - span + 1)
        return (int.from_bytes(payload) ^ pattern << shift).to_bytes(len(payload))
