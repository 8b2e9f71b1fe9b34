"""Faults between a node and the network: threats, failed brokers and partitions.

They act where a message is received, so they are the same on a real broker as in virtual time.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from interlocking.link.node import Node
from simulator.engine.faults.brokers import Brokers
from simulator.engine.faults.partitions import Partitions
from simulator.engine.faults.threats import Threat
from simulator.scenario.faults import Fault


def wires_of(topic: str, receiver: str) -> tuple[str, ...]:
    """The names that a step may give to the way of this topic to a core or the `field`."""
    _, _, *words = topic.split("/")
    match words:
        case ["line", _, "status"]:
            return ("statuses", f"statuses-{receiver}")
        case ["core", sender, "bulletin"]:
            return ("bulletins", f"bulletins-{sender}")
        case ["core", sender, _] if receiver != "field":
            return ("exchange", f"exchange-{sender}")
        case ["line", _, "order", sender] | ["core", sender, "notice"]:
            return ("orders", f"orders-{sender[0]}")
    return ("commands", f"commands-{receiver}")


class Exposed(Node):
    """A node with faults on the wires that lead to it."""

    def __init__(self, node: Node, name: str, brokers: int = 1) -> None:
        super().__init__()
        self.disturbed = 0  # messages that a fault has touched
        self.real_brokers: Callable[[], tuple[str, ...]] | None = None  # a live driver's to set
        self._name = name
        self._threats: dict[str, dict[tuple[str, ...], Threat]] = {}  # by topic
        self._brokers, self._broker_count = Brokers(brokers, name, node.dropped), brokers
        self._partitions = Partitions((), name)
        self._now_ms = 0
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
        return self._brokers.are_sound and not (self._threats or self._partitions)

    def brokers(self) -> tuple[str, ...]:
        """Each broker's state, as this node finds it. Empty where there is only one."""
        real = self.real_brokers() if self.real_brokers else ()
        if self._brokers.are_sound:
            return real or (("up",) * self._broker_count if self._broker_count > 1 else ())
        found = self._brokers.states(self._now_ms)
        return tuple(real[n] if real and state == "up" else state for n, state in enumerate(found))

    def set_faults(self, faults: Sequence[Fault]) -> None:
        if self._brokers.are_sound and any(fault.kind == "broker" for fault in faults):
            self._brokers = Brokers(self._broker_count, self._name, self.dropped)
        self._brokers.set_faults(faults)
        self._partitions = Partitions(faults, self._name)
        on_links = [fault for fault in faults if fault.kind == "link"]
        for topic in self.handlers if on_links or self._threats else ():
            wires = wires_of(topic, self._name)
            here = [(*fault.place, *fault.what) for fault in on_links if fault.place[0] in wires]
            for words in here:
                threats = self._threats.setdefault(topic, {})
                if words not in threats:
                    threats[words] = Threat(topic, words, self._name)
            # One that is off stays, for the messages that it still holds.
            for words, threat in self._threats.get(topic, {}).items():
                threat.on = words in here
        self.choose_way()

    def tick(self, now_ms: int) -> None:
        self._now_ms = now_ms
        for topic, threats in self._threats.items():
            for threat in threats.values():
                for payload in threat.due(now_ms):
                    self.hand_over(topic, payload, now_ms)
        self.run(now_ms)
        self._hold_back()

    def receive(self, topic: str, payload: bytes, now_ms: int) -> None:
        if self._partitions and self._partitions.stop(topic, payload):
            self.disturbed += 1
        elif self._brokers.are_sound:
            self._meet_threats(topic, payload, now_ms)
        else:
            self.disturbed += 1
            for message in self._brokers.carry(topic, payload, now_ms):
                self._meet_threats(*message, now_ms)
        self._hold_back()

    def run(self, now_ms: int) -> None:
        self.node.tick(now_ms)

    def hand_over(self, topic: str, payload: bytes, now_ms: int) -> None:
        self.node.receive(topic, payload, now_ms)

    def _meet_threats(self, topic: str, payload: bytes, now_ms: int) -> None:
        payloads = [payload]
        for threat in self._threats.get(topic, {}).values():
            payloads = [out for each in payloads for out in threat.meddle(each, now_ms)]
        self.disturbed += payloads != [payload]
        for each in payloads:
            self.hand_over(topic, each, now_ms)

    def _hold_back(self) -> None:
        """The consoles have no faults before them, so what cannot reach them ends here."""
        if self._brokers.all_lost:
            self.disturbed += len(self.outbox)
            self.outbox.clear()
        elif self._partitions:
            self.outbox[:] = (one for one in self.outbox if not self._partitions.stop(*one))
