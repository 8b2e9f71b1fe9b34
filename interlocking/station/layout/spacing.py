"""Positions along the x axis, from least distances between vertices."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from math import inf

from interlocking.station.layout.flow import Vertex

# Closing up one diagonal may shift this many vertices; beyond that it keeps a level stretch.
MAX_SHIFTS = 400


class Spacing:
    """Vertices are added from left to right, each with its distances from earlier ones."""

    def __init__(self) -> None:
        self.x: dict[Vertex, float] = {}
        self._after: dict[Vertex, list[tuple[Vertex, float]]] = defaultdict(list)
        self._before: dict[Vertex, list[tuple[Vertex, float]]] = defaultdict(list)

    def add(self, vertex: Vertex, gaps: Iterable[tuple[Vertex, float]]) -> None:
        self.x[vertex] = 0.0
        for earlier, gap in gaps:
            self._require(earlier, vertex, gap)
            self.x[vertex] = max(self.x[vertex], self.x[earlier] + gap)

    def close_up(self, left: Vertex, right: Vertex, gap: float) -> None:
        """Holds two vertices at their least distance, if what lies between them allows it."""
        moved: dict[Vertex, float] = {}
        queue = deque([(left, self.x[right] - gap)])
        for _ in range(MAX_SHIFTS):
            if not queue:
                self.x.update(moved)
                self._require(right, left, -gap)
                return
            vertex, x = queue.popleft()
            if x > moved.get(vertex, self.x[vertex]):
                if vertex is right:
                    return
                moved[vertex] = x
                queue.extend((later, x + least) for later, least in self._after[vertex])

    def settle(self) -> dict[Vertex, float]:
        """All is packed to the left so far. Draws what joins from the left up to its junction."""
        x, rank = self.x, {vertex: index for index, vertex in enumerate(self.x)}
        reach: dict[Vertex, float] = {}
        for vertex in reversed(x):
            reach[vertex] = max((reach[e.right] + 1 for e in vertex.outs), default=0)
        held = [max(x, key=reach.__getitem__)]
        latest = {held[0]: x[held[0]]}
        for vertex in held:
            for edge in vertex.outs:
                if edge.right not in latest:
                    latest[edge.right] = x[edge.right]
                    held.append(edge.right)
        mirrored = {vertex: -latest.get(vertex, inf) for vertex in x}
        _push(mirrored, self._before, {vertex: -index for vertex, index in rank.items()})
        x.update({vertex: -at for vertex, at in mirrored.items() if at > -inf})
        _push(x, self._after, rank)
        return x

    def _require(self, first: Vertex, second: Vertex, gap: float) -> None:
        self._after[first].append((second, gap))
        self._before[second].append((first, gap))


def _push(
    x: dict[Vertex, float], gaps: dict[Vertex, list[tuple[Vertex, float]]], rank: dict[Vertex, int]
) -> None:
    """Raises positions until every gap is kept."""
    by_rank = {index: vertex for vertex, index in rank.items()}
    heap, queued = list(by_rank), set(rank)
    heapify(heap)
    while heap:
        vertex = by_rank[heappop(heap)]
        queued.remove(vertex)
        for other, gap in gaps[vertex]:
            if x[vertex] + gap > x[other]:
                x[other] = x[vertex] + gap
                if other not in queued:
                    queued.add(other)
                    heappush(heap, rank[other])
