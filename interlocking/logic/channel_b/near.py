"""R19: finds the track from which a train could reach a crossing within its warning time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from interlocking.logic.channel_b.reach import Entrance
from interlocking.station.braking import limit_kmh, running_ms
from interlocking.station.plan import Crossing, Piece, Station


class Place(NamedTuple):
    """Where a way out from the crossing has come to. Ways that would go on alike share one."""

    entrance: Entrance
    time_ms: int  # from the crossing
    used: frozenset[Piece]  # those pieces of the way so far that it could meet again


class Near:
    def __init__(self, station: Station, crossing: Crossing) -> None:
        self.station, self.crossing = station, crossing
        self._warning_ms = round(1000 * station.warning_s(crossing))
        self._pieces_ahead: dict[Entrance, set[Piece]] = {}
        # Each place, with those that lead straight to it. One beside the crossing has none.
        self.places: dict[Place, list[Place]] = {}
        # Each near section, with the sections inside it.
        self.inside: dict[str, dict[str, None]] = defaultdict(dict)
        self._walk()

    def outside(self, section: str) -> list[str]:
        inner = {*self.inside[section], *self.crossing.sections}
        return [name for name in self.station.neighbours(section) if name not in inner]

    def _walk(self) -> None:
        for section in self.crossing.sections:
            for piece in self.station.sections[section]:
                for joint in piece.joints:
                    if entrance := self._next(piece, joint):
                        self.places[Place(entrance, 0, frozenset())] = []
                        self.inside[entrance.piece.section][section] = None
        todo = list(self.places)
        while todo:
            here = todo.pop()
            piece = here.entrance.piece
            for entrance, time_ms in self._onward(here.entrance, here.time_ms):
                if entrance.piece in here.used:
                    continue
                place = Place(entrance, time_ms, (here.used | {piece}) & self._ahead(entrance))
                if place not in self.places:
                    todo.append(place)
                self.places.setdefault(place, []).append(here)
                if entrance.piece.section != piece.section:
                    self.inside[entrance.piece.section][piece.section] = None

    def _next(self, piece: Piece, joint: str) -> Entrance | None:
        beyond = self.station.beyond(joint, piece)
        if beyond is None or beyond.section in self.crossing.sections:
            return None
        return None if self.station.signal_into(joint, piece) else Entrance(beyond, joint)

    def _onward(self, entrance: Entrance, time_ms: int) -> Iterator[tuple[Entrance, int]]:
        piece = entrance.piece
        for joint, lie in piece.ways(entrance.joint):
            later = time_ms + running_ms(piece, limit_kmh(self.station, piece, lie))
            if later < self._warning_ms and (onward := self._next(piece, joint)):
                yield onward, later

    def _ahead(self, start: Entrance) -> set[Piece]:
        """All that any way could still meet. Forgetting the rest lets ways that parted join."""
        if start not in self._pieces_ahead:
            turn, seen = count(), set()
            todo = [(0, next(turn), start)]
            while todo:
                time_ms, _, entrance = heappop(todo)
                if entrance not in seen:
                    seen.add(entrance)
                    for onward, later in self._onward(entrance, time_ms):
                        heappush(todo, (later, next(turn), onward))
            self._pieces_ahead[start] = {entrance.piece for entrance in seen}
        return self._pieces_ahead[start]
