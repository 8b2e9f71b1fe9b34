"""A long route is a chain of routes, each beginning at the exit of the one before.

The cores decide on each part. `to_set` only foresees their refusal, so that a chain that
cannot be had whole is seldom begun.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from itertools import count, islice

from interlocking.core.picture import Picture
from interlocking.station.plan import RouteKind, Station
from interlocking.station.table import ControlTable, Route
from simulator.scenario.foresight import Foresight
from simulator.supervision.notes import Refused, note

MAX_PARTS = 8
MAX_EXITS = 32  # listed for one entry, the nearest first
MAX_LISTED = 10_000  # for the whole station
_MAX_TRIED = 5000

Chain = tuple[str, ...]


class LongRoutes:
    def __init__(self, station: Station, table: ControlTable) -> None:
        self._table, self._foresight = table, Foresight(station, table)
        # The default route to each exit, with what it adds to a chain's cost.
        self._from: dict[tuple[RouteKind, str], dict[str, tuple[str, int]]] = defaultdict(dict)
        for name, path in table.paths.items():
            self._from[path.kind, path.entry].setdefault(path.exit, (name, path.rank[0]))

    def listing(self) -> Iterator[tuple[RouteKind, str, str, Chain]]:
        """The exits that only a chain reaches, with the chain that `find` gives."""
        share = max(1, min(MAX_EXITS, MAX_LISTED // max(len(self._from), 1)))
        for (kind, entry), direct in list(self._from.items()):
            further = (one for one in self._chains(kind, entry, (), None) if one[0] not in direct)
            for exit, chain in islice(further, share):
                yield kind, entry, exit, chain

    def find(
        self,
        kind: RouteKind,
        entry: str,
        exit: str,
        via: Sequence[str] = (),
        usable: Container[str] | None = None,
    ) -> Chain | None:
        """The chain past the `via` signals with fewest points reverse, and then fewest parts."""
        chains = self._chains(kind, entry, via, usable)
        return next((chain for end, chain in chains if end == exit), None)

    def to_set(self, chain: Chain, picture: Picture, settling: Container[str]) -> list[Route]:
        """The parts that are not set yet. Refuses if any of them cannot be."""
        if picture.restart_hold:
            raise Refused(note("route.restart-hold"), rule="R10")
        parts = []
        routes = [self._table.routes[name] for name in chain]
        for at, route in enumerate(routes, 1):
            if (state := picture.routes.get(route.name)) is None:
                # The far end is set first, so a later part may serve as this one's overlap.
                obstacles = self._foresight.obstacles(route, picture, settling, routes[at:])
                if found := next(obstacles, None):
                    rule, cause, kind, name = found
                    why = note(f"route.{cause}", route=route.name, kind=kind, name=name)
                    raise Refused(why, name, rule)
                parts.append(route)
            elif not state.whole or state.cancelling or not (state.open or state.called):
                raise Refused(note("route.in-use", route=route.name), route.entry, "R2")
        return parts

    def free(self, picture: Picture, settling: Container[str]) -> set[str]:
        """The routes that could be part of a chain now."""
        found = set()
        for name in self._table.routes:
            with suppress(Refused):
                self.to_set((name,), picture, settling)
                found.add(name)
        return found

    def _chains(
        self, kind: RouteKind, entry: str, via: Sequence[str], usable: Container[str] | None
    ) -> Iterator[tuple[str, Chain]]:
        order = count()
        queue: list[tuple[int, int, int, str, int, Chain]] = [(0, 0, next(order), entry, 0, ())]
        reached: set[tuple[str, int]] = set()
        while queue and len(reached) < _MAX_TRIED:
            reversed_points, parts, _, at, passed, chain = heapq.heappop(queue)
            if (at, passed) in reached:
                continue
            reached.add((at, passed))
            if chain and passed == len(via):
                yield at, chain
            # A movement that ends at an opposing signal cannot go on from it.
            if parts == MAX_PARTS or (chain and self._table.paths[chain[-1]].at_limit):
                continue
            for exit, (name, cost) in self._from.get((kind, at), {}).items():
                conflicts = self._table.routes[name].conflicts
                if (usable is None or name in usable) and not any(p in conflicts for p in chain):
                    further = passed + (passed < len(via) and via[passed] == exit)
                    rank = (reversed_points + cost, parts + 1, next(order))
                    heapq.heappush(queue, (*rank, exit, further, (*chain, name)))
