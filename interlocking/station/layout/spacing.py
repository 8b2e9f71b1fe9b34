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
        reach: dict[Vertex, int] = {}
        for vertex in reversed(self.x):
            reach[vertex] = max((reach[edge.right] + 1 for edge in vertex.outs), default=0)
        main = {max(self.x, key=reach.__getitem__)}
        dead_ends: set[Vertex] = set()
        for vertex in self.x:
            if any(edge.left in main for edge in vertex.ins):
                main.add(vertex)
            if len(vertex.outs) == 1 and all(edge.left in dead_ends for edge in vertex.ins):
                dead_ends.add(vertex)
        feeders = set(main)
        for vertex in reversed(self.x):
            if any(edge.right in feeders for edge in vertex.outs):
                feeders.add(vertex)
        self._draw_right(feeders - main, main)
        self._draw_right(dead_ends, self.x.keys() - dead_ends)
        return self.x

    def _draw_right(self, drawn: set[Vertex], fixed: set[Vertex]) -> None:
        """Moves some vertices as far as the fixed ones allow. The rest give way."""
        rank = {vertex: index for index, vertex in enumerate(self.x)}
        mirrored = {vertex: -x if vertex in fixed else -inf for vertex, x in self.x.items()}
        _push(mirrored, self._before, {vertex: -index for vertex, index in rank.items()})
        self.x.update({vertex: -mirrored[vertex] for vertex in drawn})
        _push(self.x, self._after, rank)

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
