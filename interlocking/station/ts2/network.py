"""The source's track items as a graph in which every port is linked to exactly one other."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import dist
from typing import Literal, NamedTuple

from interlocking.errors import some
from interlocking.station.connected import connected_parts
from interlocking.station.geometry import between
from interlocking.station.plan import XY
from interlocking.station.ts2.source import Simulation, TrackItem, refuse

Kind = Literal["line", "signal", "points", "arm", "end"]
# On points, PREVIOUS is the toe and NEXT the normal leg. A signal faces from PREVIOUS to NEXT.
PREVIOUS, NEXT, REVERSE = range(3)
SIGNAL_WIDTH = 10.0  # in TS2's drawing units
DEFAULT_SPEED_KMH = 100
MAX_SPEED_KMH = 400

_MOST_IN_A_NOTE = 30
_KINDS: dict[str, Kind] = {
    "LineItem": "line",
    "InvisibleLinkItem": "line",
    "SignalItem": "signal",
    "PointsItem": "points",
}
_SCENERY = ("EndItem", "Place", "TextItem", "PlatformItem")
_LINK_KEYS = ("previousTiId", "nextTiId", "reverseTiId")


@dataclass(eq=False)
class Item:
    id: str
    kind: Kind
    source: TrackItem
    tips: tuple[XY, ...]  # where each port is drawn
    centre: XY
    speed_kmh: float
    length_m: float = 0.0

    @property
    def ports(self) -> list[Port]:
        return [Port(self, slot) for slot in range(len(self.tips))]

    def __str__(self) -> str:
        named = self.source.name not in ("", self.id)
        return f"{self.kind} {self.id}" + (f" ('{self.source.name}')" if named else "")


class Port(NamedTuple):
    item: Item
    slot: int

    @property
    def at(self) -> XY:
        return self.item.tips[self.slot]

    @property
    def opposite(self) -> Port:
        """The other port of an item that has two."""
        return Port(self.item, 1 - self.slot)


@dataclass
class Network:
    speed_kmh: float
    items: dict[str, Item] = field(default_factory=dict)
    across: dict[Port, Port] = field(default_factory=dict)

    def of_kind(self, kind: Kind) -> list[Item]:
        return [item for item in self.items.values() if item.kind == kind]

    def add(self, item: Item) -> Item:
        while item.id in self.items:
            item.id += "'"
        self.items[item.id] = item
        return item

    def remove(self, item: Item) -> None:
        del self.items[item.id]
        for port in item.ports:
            self.across.pop(port, None)

    def link(self, one: Port, other: Port) -> None:
        self.across[one], self.across[other] = other, one

    def plain_line(self, port: Port) -> Iterator[Port]:
        """The ports entered on leaving by a port, up to and with the first points or end."""
        start = port
        while True:
            entered = self.across[port]
            yield entered
            if entered.item.kind in ("points", "end") or entered.opposite == start:
                return
            port = entered.opposite

    def stretch(self, port: Port) -> tuple[list[Port], Port]:
        """The lines entered on leaving by a port, and the port of whatever follows them."""
        lines = []
        while (entered := self.across[port]).item.kind == "line":
            lines.append(entered)
            port = entered.opposite
        return lines, entered


def listing(things: list[str]) -> str:
    return some(things, _MOST_IN_A_NOTE)


def build_network(simulation: Simulation, notes: list[str]) -> Network:
    network = Network(_kmh(simulation.options.default_max_speed) or DEFAULT_SPEED_KMH)
    for item_id, source in simulation.track_items.items():
        if kind := _KINDS.get(source.type):
            speed_kmh = _kmh(source.max_speed) or network.speed_kmh
            network.add(_item(item_id, kind, source, speed_kmh))
        elif source.type not in _SCENERY:
            notes.append(f"Item {item_id} is left out: its type, {source.type}, is not known.")
    faults = _link(network, simulation)
    leftovers = _leftovers(network)
    # A stray item may claim any neighbour; only the links of the layout itself have to be sound.
    causes = [cause for item, cause in faults if item not in leftovers]
    if causes or len(leftovers) == len(network.items):
        raise refuse(causes or [c for _, c in faults] or ["there is no track with a signal on it"])
    if leftovers:
        strays = listing([item.id for item in network.items.values() if item in leftovers])
        notes.append(f"Items that are joined to no signalled track are left out: {strays}.")
    for item in leftovers:
        network.remove(item)
    for item in list(network.items.values()):
        for port in item.ports:
            if port not in network.across:
                end = Item(f"{item.id}/end", "end", item.source, (port.at,), port.at, 0)
                network.link(port, Port(network.add(end), PREVIOUS))
    return network


def _kmh(speed_mps: float) -> float:
    return min(max(round(speed_mps * 3.6), 5), MAX_SPEED_KMH) if speed_mps else 0


def _item(item_id: str, kind: Kind, source: TrackItem, speed_kmh: float) -> Item:
    x, y = origin = source.x, source.y
    if kind == "points":
        offsets = (source.xf, source.yf), (source.xn, source.yn), (source.xr, source.yr)
        tips = tuple((x + dx, y + dy) for dx, dy in offsets)
        return Item(item_id, kind, source, tips, origin, speed_kmh)
    if kind == "signal":
        far = x + (-SIGNAL_WIDTH if source.reverse else SIGNAL_WIDTH), y
        return Item(item_id, kind, source, (origin, far), between(origin, far), speed_kmh)
    far = source.xf, source.yf
    ends = origin, far
    return Item(item_id, kind, source, ends, between(*ends), speed_kmh, source.real_length)


def _target(port: Port) -> str:
    source = port.item.source
    return (source.previous_ti_id, source.next_ti_id, source.reverse_ti_id)[port.slot]


def _link(network: Network, simulation: Simulation) -> list[tuple[Item, str]]:
    """Joins the ports that name each other, and returns the links that are not sound."""
    faults = []
    for item in network.items.values():
        for port in item.ports:
            target = _target(port)
            source = simulation.track_items.get(target)
            if port in network.across or not target or (source and source.type == "EndItem"):
                continue
            other = network.items.get(target)
            answers = [
                answer
                for answer in (other.ports if other else [])
                if answer != port and answer not in network.across and _target(answer) == item.id
            ]
            if answers:
                network.link(port, min(answers, key=lambda answer: dist(answer.at, port.at)))
                continue
            why = f"is a {source.type}" if source else "does not exist"
            why = "does not link back" if other else why
            faults.append((item, f"{item}: '{_LINK_KEYS[port.slot]}' is {target}, which {why}"))
    return faults


def _leftovers(network: Network) -> set[Item]:
    """The items of every connected part that lacks signals, or has nothing else."""

    def neighbours(item: Item) -> Iterator[Item]:
        return (network.across[port].item for port in item.ports if port in network.across)

    leftovers: set[Item] = set()
    for part in connected_parts(network.items.values(), neighbours):
        signals = [item for item in part if item.kind == "signal"]
        if len(signals) == len(part) or all(s.source.signal_type == "BUFFER" for s in signals):
            leftovers.update(part)
    return leftovers
