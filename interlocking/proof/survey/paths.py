"""The ways that lead forward from a signal: the path of a route, and the reach of a call-on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import NamedTuple

from interlocking.station.plan import Piece, Points, Position, RouteKey, Signal, Station

Entry = tuple[Piece, str]  # a piece, and the joint that a movement enters it by


class Leg(NamedTuple):
    piece: Piece
    enter: str
    leave: str
    position: Position | None


@dataclass(frozen=True, eq=False)
class Reach:
    """Every way from a call-on signal, as far as the next main signal."""

    first: str
    legs: tuple[Leg, ...]  # each after all that lead to it
    behind: Mapping[str, Sequence[str]]  # for each section, those that it follows
    exits: Mapping[str, str]  # for each signal or end at which a way ends, its last section

    @property
    def terminal(self) -> set[str]:
        return set(self.exits.values())


def path_of(station: Station, key: RouteKey) -> list[Leg]:
    """With the key's choices made, one way alone leads to the exit."""
    chosen = dict(key.choices)
    entry = station.signals[key.entry]
    start = (station.first_piece(entry), entry.at)
    came_by: dict[Entry, Leg | None] = {start: None}
    stack = [start]
    while stack:
        piece, joint = stack.pop()
        for leave, position in piece.ways(joint):
            if isinstance(piece, Points) and chosen.get(piece.name, position) != position:
                continue
            leg: Leg | None = Leg(piece, joint, leave, position)
            onward = station.beyond(leave, piece)
            signal = station.signal_into(leave, onward) if onward else None
            stops = signal is not None and (signal.is_main or key.kind == "shunt")
            if key.at_limit:
                opposing = station.signal_into(leave, piece)
                met = opposing.name if opposing else None
            else:
                met = signal.name if signal and stops else None if onward else leave
            if met == key.exit:
                legs = []
                while leg:
                    legs.append(leg)
                    leg = came_by[leg.piece, leg.enter]
                return legs[::-1]
            if onward and not stops and (onward, leave) not in came_by:
                came_by[onward, leave] = leg
                stack.append((onward, leave))
    raise ValueError(f"the plan has no path for route {key.name}")


def reach_of(station: Station, signal: Signal) -> Reach:
    start = (station.first_piece(signal), signal.at)
    before: dict[Entry, list[Entry]] = {start: []}
    behind: dict[str, dict[str, None]] = {signal.into: {}}
    exits: dict[str, str] = {}
    stack = [start]
    while stack:
        piece, joint = here = stack.pop()
        for leave, _ in piece.ways(joint):
            onward = station.beyond(leave, piece)
            met = station.signal_into(leave, onward) if onward else None
            if onward is None or (met and met.is_main):
                exits[met.name if met else leave] = piece.section
                continue
            if onward.section != piece.section:
                behind.setdefault(onward.section, {})[piece.section] = None
            if (onward, leave) not in before:
                stack.append((onward, leave))
            before.setdefault((onward, leave), []).append(here)
    order = TopologicalSorter(before).static_order()
    return Reach(
        signal.into,
        legs=tuple(Leg(piece, joint, *way) for piece, joint in order for way in piece.ways(joint)),
        behind={name: tuple(sections) for name, sections in behind.items()},
        exits=exits,
    )
