"""Follows the source's routes through its track, and settles which points work as pairs."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.station.ts2.network import NEXT, PREVIOUS, REVERSE, Item, Network, Port, listing
from interlocking.station.ts2.source import Route, Simulation, refuse


@dataclass(frozen=True)
class Journey:
    """A source route, item by item."""

    id: str
    entry: Item
    entered: tuple[Port, ...]  # the last is the exit's
    legs: dict[Item, int]  # points -> NEXT or REVERSE

    @property
    def exit(self) -> Item:
        return self.entered[-1].item

    @property
    def passed(self) -> list[Item]:
        """The signals between entry and exit that face its way."""
        return [item for item, slot in self.entered[:-1] if (item.kind, slot) == _FACING_SIGNAL]


_FACING_SIGNAL = ("signal", PREVIOUS)


def follow_routes(simulation: Simulation, network: Network, notes: list[str]) -> list[Journey]:
    causes = [
        f"route {route_id}: '{key}' is {item_id}, which is not a signal"
        for route_id, route in simulation.routes.items()
        for key, item_id in (("beginSignal", route.begin_signal), ("endSignal", route.end_signal))
        if getattr(simulation.track_items.get(item_id), "type", None) != "SignalItem"
    ]
    if causes:
        raise refuse(causes)
    journeys: dict[tuple[Port, ...], Journey] = {}
    for route_id, route in simulation.routes.items():
        journey = _follow(route_id, route, network)
        if journey is None:
            notes.append(
                f"Route {route_id} is left out: its directions do not lead from signal"
                f" {route.begin_signal} to signal {route.end_signal}."
            )
            continue
        notes += _oddities(journey, route, network)
        if (first := journeys.setdefault(journey.entered, journey)) is not journey:
            notes.append(f"Route {route_id} repeats route {first.id}, and is listed once.")
    return list(journeys.values())


def _follow(route_id: str, route: Route, network: Network) -> Journey | None:
    entry = network.items.get(route.begin_signal)
    if entry is None:
        return None
    entered: dict[Item, Port] = {}
    legs: dict[Item, int] = {}
    leaving = Port(entry, NEXT)
    while True:
        item, slot = port = network.across[leaving]
        if item.kind == "end" or item is entry or item in entered:
            return None
        entered[item] = port
        if item.id == route.end_signal:
            return Journey(route_id, entry, tuple(entered.values()), legs)
        if item.kind != "points":
            leaving = port.opposite
        elif slot == PREVIOUS:
            legs[item] = REVERSE if route.directions.get(item.id) else NEXT
            leaving = Port(item, legs[item])
        else:
            legs[item] = slot
            leaving = Port(item, PREVIOUS)


def _oddities(journey: Journey, route: Route, network: Network) -> list[str]:
    lie = {item.id: int(leg == REVERSE) for item, leg in journey.legs.items()}
    partners = {item.source.paired_ti_id: lie[item.id] for item in journey.legs}
    off_path, against = [], []
    for item_id, direction in route.directions.items():
        if item_id in lie:
            against += [item_id] if lie[item_id] != direction else []
        elif partners.get(item_id) != direction or item_id not in network.items:
            off_path.append(item_id)
    notes = []
    if off_path:
        notes.append(
            f"Route {journey.id} lists points off its path ({listing(off_path)}). It holds them"
            " only if the derived flank protection needs them."
        )
    if against:
        notes.append(
            f"Route {journey.id} lists trailing points set against it ({listing(against)})."
            " It sets them for its own path instead."
        )
    return notes


def pair_points(network: Network, journeys: list[Journey], notes: list[str]) -> dict[Item, Item]:
    """Each of a pair of points, with the other."""
    claims = []
    for item in network.of_kind("points"):
        if target := item.source.paired_ti_id:
            other = network.items.get(target)
            if other and other is not item and other.kind == "points":
                claims.append((item, other))
            else:
                notes.append(f"The pairing of {item} is dropped: {target} is not other points.")
    # Points that name each other come before a claim from one side.
    claims.sort(key=lambda claim: claim[1].source.paired_ti_id != claim[0].id)
    pairs: dict[Item, Item] = {}
    judged = set()
    for item, other in claims:
        if (other, item) in judged:
            continue
        judged.add((item, other))
        split = [j.id for j in journeys if {j.legs.get(item), j.legs.get(other)} >= {NEXT, REVERSE}]
        dropped = f"The pairing of {item} with {other} is dropped"
        if split:
            notes.append(f"{dropped}: route {split[0]} needs them in different positions.")
        elif item in pairs or other in pairs:
            notes.append(f"{dropped}: one of them is already paired.")
        else:
            pairs[item], pairs[other] = other, item
    return pairs
