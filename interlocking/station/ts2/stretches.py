"""The plain track between signals, points, diamonds and ends, with its drawn shape."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import dist

from interlocking.station.geometry import between
from interlocking.station.plan import XY
from interlocking.station.ts2.network import Item, Network, Port

# TS2 wants a line between any two items, and authors make the needless ones 1 m long.
CONNECTOR_M = 5.0


@dataclass
class Part:
    """Line of one speed."""

    corners: list[XY]
    length_m: float
    speed_kmh: float


@dataclass(eq=False)
class Stretch:
    ports: tuple[Port, Port]  # of the items at its two ends
    lines: list[Item]
    length_m: float = field(init=False)

    def __post_init__(self) -> None:
        self.length_m = sum(line.length_m for line in self.lines)

    @property
    def kinds(self) -> set[str]:
        return {port.item.kind for port in self.ports}


def find_stretches(network: Network) -> list[Stretch]:
    stretches = []
    done = set()
    for item in network.items.values():
        for port in item.ports if item.kind != "line" else ():
            if port not in done:
                lines, last = network.stretch(port)
                done.add(last)
                stretches.append(Stretch((port, last), [line for line, _ in lines]))
    return stretches


def parts_of(network: Network, stretch: Stretch) -> list[Part]:
    """The stretch from the centre of its first item to that of its last, split by speed."""
    first, last = stretch.ports
    start = [first.item.centre, *([first.at] if first.item.kind == "points" else [])]
    parts = [Part(start, 0, min(p.item.speed_kmh or network.speed_kmh for p in stretch.ports))]
    for entered in network.stretch(first)[0]:
        line, part = entered.item, parts[-1]
        if part.length_m <= CONNECTOR_M:
            part.speed_kmh = line.speed_kmh
        elif line.length_m > CONNECTOR_M and line.speed_kmh != part.speed_kmh:
            parts.append(part := Part(part.corners[-1:], 0, line.speed_kmh))
        part.corners += [entered.at, entered.opposite.at]
        part.length_m += line.length_m
    parts[-1].corners += [*([last.at] if last.item.kind == "points" else []), last.item.centre]
    for part in parts:
        part.corners = straightened(part.corners)
    return parts


def joined(parts: list[Part]) -> Part:
    corners = straightened(corner for part in parts for corner in part.corners)
    return Part(corners, sum(p.length_m for p in parts), min(p.speed_kmh for p in parts))


def straightened(corners: Iterable[XY]) -> list[XY]:
    """The same line with only its ends and real bends."""
    kept: list[XY] = []
    for corner in corners:
        if len(kept) > 1 and dist(kept[-2], kept[-1]) + dist(kept[-1], corner) < (
            dist(kept[-2], corner) + 0.01
        ):
            kept.pop()
        kept.append(corner)
    return kept


def halves(corners: list[XY]) -> tuple[list[XY], list[XY]]:
    left = sum(map(dist, corners, corners[1:])) / 2
    index = 1
    while index < len(corners) - 1 and left > dist(corners[index - 1], corners[index]):
        left -= dist(corners[index - 1], corners[index])
        index += 1
    a, b = corners[index - 1 : index + 1]
    middle = between(a, b, left / dist(a, b)) if a != b else a
    return straightened([*corners[:index], middle]), straightened([middle, *corners[index:]])
