"""Finds the flat crossings, and puts an arm of a diamond into each track that takes part."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import dist

from interlocking.station.geometry import between, meeting_shares
from interlocking.station.ts2.journeys import Journey
from interlocking.station.ts2.network import NEXT, PREVIOUS, Item, Network, Port, listing
from interlocking.station.ts2.source import refuse

# No flyover fits between two sets of points that are this close.
FLAT_CROSSING_M = 150.0
MAX_CROSSINGS = 1000

Crossing = tuple[Item, Item]


def insert_diamonds(network: Network, journeys: list[Journey], notes: list[str]) -> list[Crossing]:
    """Returns the two arms of each diamond."""
    crossings = _declared(network, notes)
    crossings += _undeclared(network, crossings, notes)
    paths = [{journey.entry, *(item for item, _ in journey.entered)} for journey in journeys]
    cuts: dict[Item, list[tuple[float, Item]]] = defaultdict(list)
    diamonds = []
    for one, other in crossings:
        in_line = {item for port in one.ports for item, _ in network.plain_line(port)}
        if other in in_line or any(one in path and other in path for path in paths):
            notes.append(
                f"The conflict of {one} with {other} is dropped, as one leads to the other."
                " Check that the routes over them exclude each other."
            )
            continue
        shares = _intersection(one, other)
        if shares is None:
            notes.append(f"The conflict of {one} with {other} is a diamond drawn in two parts.")
        arms = []
        for item, share in zip((one, other), shares or (0.5, 0.5), strict=True):
            at = between(item.tips[0], item.tips[1], share) if item.kind == "line" else item.tips[0]
            arm = Item(f"{item.id}/arm", "arm", item.source, (at, at), at, item.speed_kmh)
            arms.append(network.add(arm))
            cuts[item].append((share, arm))
        diamonds.append((arms[0], arms[1]))
    for item, places in cuts.items():
        _insert(network, item, sorted(places, key=lambda place: place[0]))
    return diamonds


def _declared(network: Network, notes: list[str]) -> list[Crossing]:
    found: dict[frozenset[Item], Crossing] = {}
    for item in network.items.values():
        if item.kind != "end" and (target := item.source.conflict_ti_id):
            other = network.items.get(target)
            if other and other is not item and other.kind != "end":
                found.setdefault(frozenset((item, other)), (item, other))
            else:
                notes.append(f"The conflict of {item} is dropped: {target} is not other track.")
    return list(found.values())


def _undeclared(network: Network, declared: list[Crossing], notes: list[str]) -> list[Crossing]:
    """Lines that cross only in the drawing, as those inside a slip often do."""
    flat, bridged = [], []
    known = {frozenset(_stretch_of(network, item) for item in pair) for pair in declared}
    drawn = list(islice(_drawn_crossings(network), MAX_CROSSINGS + 1))
    if len(drawn) > MAX_CROSSINGS:
        raise refuse([f"the drawn lines cross over {MAX_CROSSINGS} times"])
    for crossing in drawn:
        stretches = frozenset(_stretch_of(network, line) for line in crossing)
        if stretches in known or len(stretches) == 1:
            continue
        known.add(stretches)
        if all(_joins_close_points(network, line) for line in crossing):
            flat.append(crossing)
        else:
            bridged.append(crossing)
    for crossings, verdict in ((flat, "diamonds, as points lie close by"), (bridged, "flyovers")):
        if crossings:
            pairs = listing([f"{one.id} with {other.id}" for one, other in crossings])
            notes.append(
                f"Lines that cross with no 'conflictTiId' are taken as {verdict}: {pairs}."
            )
    return flat


def _stretch_of(network: Network, item: Item) -> frozenset[Port]:
    """Identifies the unbroken line that an item is part of, by the ports at its ends."""
    if item.kind != "line":
        return frozenset(item.ports)
    return frozenset(network.stretch(port)[1] for port in item.ports)


def _joins_close_points(network: Network, line: Item) -> bool:
    sides = [network.stretch(port) for port in line.ports]
    length_m = line.length_m + sum(port.item.length_m for lines, _ in sides for port in lines)
    return length_m <= FLAT_CROSSING_M and all(last.item.kind == "points" for _, last in sides)


def _drawn_crossings(network: Network) -> Iterator[Crossing]:
    lines = [line for line in network.of_kind("line") if line.source.type == "LineItem"]
    reaching: list[Item] = []
    for line in sorted(lines, key=lambda line: min(line.tips)):
        left = min(line.tips)[0]
        reaching = [other for other in reaching if max(other.tips)[0] > left]
        for other in reaching:
            shares = _intersection(other, line)
            if shares and all(0 < share < 1 for share in shares):
                yield other, line
        reaching.append(line)


def _intersection(one: Item, other: Item) -> tuple[float, float] | None:
    return meeting_shares(one.tips, other.tips) if one.kind == other.kind == "line" else None


def _insert(network: Network, item: Item, places: list[tuple[float, Item]]) -> None:
    behind = network.across[Port(item, PREVIOUS)]
    chain: list[Item] = []
    if item.kind == "line":
        ahead = network.across[Port(item, NEXT)]
        network.remove(item)
        start, end = item.tips
        done = 0.0
        for share, arm in (*places, (1.0, None)):
            tips = between(start, end, done), between(start, end, share)
            part = replace(item, tips=tips, length_m=item.length_m * (share - done))
            chain += [network.add(part), *([arm] if arm else [])]
            done = share
    else:
        # Every movement over points passes their toe, so the arm goes there.
        ahead = Port(item, PREVIOUS)
        chain = [arm for _, arm in places]
        if behind.item.kind == "line" and dist(*behind.item.tips):
            near = between(behind.at, behind.opposite.at, 0.25)
            behind.item.tips = (near, behind.opposite.at)[:: -1 if behind.slot else 1]
            for arm in chain:
                arm.centre, arm.tips = near, (near, near)
    for link in chain:
        network.link(behind, Port(link, PREVIOUS))
        behind = Port(link, NEXT)
    network.link(behind, ahead)
