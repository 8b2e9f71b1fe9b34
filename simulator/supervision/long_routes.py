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
from interlocking.station.plan import Position, RouteKind, Station
from interlocking.station.table import ControlTable, Route
from simulator.supervision.notes import Note, Refused, note

MAX_PARTS = 8
MAX_EXITS = 32  # listed for one entry, the nearest first
MAX_LISTED = 10_000  # for the whole station
_MAX_TRIED = 5000

Chain = tuple[str, ...]


class LongRoutes:
    def __init__(self, station: Station, table: ControlTable) -> None:
        self._station, self._table = station, table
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
        for name in chain:
            route, state = self._table.routes[name], picture.routes.get(name)
            if state is None:
                if found := next(self._obstacles(route, picture, settling), None):
                    rule, why = found
                    raise Refused(why, str(why.params["name"]), rule)
                parts.append(route)
            elif not state.whole or state.cancelling or not (state.open or state.called):
                raise Refused(note("route.in-use", route=name), route.entry, "R2")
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

    def _obstacles(
        self, route: Route, picture: Picture, settling: Container[str]
    ) -> Iterator[tuple[str, Note]]:
        station, sections = self._station, picture.sections

        def against(rule: str, code: str, kind: str, name: str) -> tuple[str, Note]:
            return rule, note(f"route.{code}", route=route.name, kind=kind, name=name)

        def is_busy(section: str) -> bool:
            return sections[section].occupied or section in settling

        last = route.sections[-1]
        spared = last if route.kind == "shunt" and station.is_plain(last) else None
        own_overlap = station.signals[route.entry].overlap
        onward = [self._table.routes[name] for name in picture.routes]
        ahead = {s for other in onward if other.entry == route.exit for s in other.sections}
        if picture.signals[route.entry].blocked:
            yield against("R16", "blocked", "signal", route.entry)
        for rule, names in ("R2", route.sections), ("R17", route.fouling), ("R18", route.overlap):
            for name in names:
                if is_busy(name) and name != spared:
                    yield against(rule, "occupied", "section", name)
                if rule != "R17" and sections[name].blocked:
                    yield against("R16", "blocked", "section", name)
                if sections[name].locked and (
                    rule == "R2" or (rule == "R18" and name not in ahead)
                ):
                    yield against(rule, "locked", "section", name)
        for name in route.sections:
            if sections[name].overlap and not (own_overlap and name in own_overlap.sections):
                yield against("R18", "locked", "section", name)
        for name, lie in {**route.overlap_points, **route.flank, **route.points}.items():
            drive = station.drives[station.drive_of[name]]
            states = [picture.points[points.name] for points in drive]
            if states[0].local:
                yield against("R20", "points", "points", name)
            if all(state.position is lie and not state.moving for state in states):
                continue
            if states[0].blocked:
                yield against("R16", "blocked", "points", name)
            held = states[0].locked and not self._is_coming(name, lie, onward)
            if held or any(is_busy(points.section) for points in drive):
                yield against("R2", "points", "points", name)
        line = picture.lines.get(route.exit) if route.kind == "train" else None
        if line and (line.offered or line.given or not line.known):
            yield against("R21", "line", "end", route.exit)

    def _is_coming(self, points: str, lie: Position, active: list[Route]) -> bool:
        """Another route has already sent the points this way."""
        pair = {one.name for one in self._station.drives[self._station.drive_of[points]]}
        needs = (column for r in active for column in (r.points, r.flank, r.overlap_points))
        return any(column.get(name) is lie for column in needs for name in pair)
