"""The indices of a block graph, and what the loss of each block does to it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from interlocking.analysis.reader import refuse
from interlocking.analysis.structure.graph import BlockGraph
from interlocking.errors import Problem, quoted, some


@dataclass(frozen=True)
class Block:
    name: str
    load: int  # arcs in and out
    distance_sum: int
    paths_broken: int  # ordered pairs of other blocks that have no path without it
    sinks_lost: tuple[str, ...]  # other blocks that no source reaches without it


@dataclass(frozen=True)
class Structure:
    name: str
    block_count: int
    arc_count: int
    redundancy: float
    compactness: float
    cycles: int
    centralisation: float
    diameter: int
    unreachable_pairs: int  # each counts as a distance of n
    most_loaded: tuple[str, ...]
    single_points: tuple[str, ...]
    single_links: tuple[tuple[str, str], ...]
    worst_loss: float | None  # the greatest share of the sinks that one other block takes away
    blocks: tuple[Block, ...]
    arcs: tuple[tuple[str, str], ...]


def measure(model: BlockGraph) -> Structure:
    import networkx as nx

    refuse(model.problems())
    graph: Any = nx.DiGraph()
    graph.add_nodes_from(model.names())
    graph.add_edges_from(model.pairs())
    refuse(_gaps(model, graph))
    n, m = len(graph), graph.number_of_edges()
    distances = dict(nx.all_pairs_shortest_path_length(graph))
    sums = {name: sum(row.values()) + n * (n - len(row)) for name, row in distances.items()}
    total, broken = sum(sums.values()), _paths_broken(graph)
    blocks = tuple(
        Block(name, graph.degree(name), sums[name], broken[name], _sinks_lost(model, graph, name))
        for name in graph
    )
    most_load = max(block.load for block in blocks)
    most_lost = max(len(block.sinks_lost) for block in blocks)
    return Structure(
        name=model.name,
        block_count=n,
        arc_count=m,
        redundancy=(m - (n - 1)) / (n - 1) ** 2,
        compactness=(n * n * (n - 1) - total) / (n * (n - 1) ** 2),
        cycles=m - n + 1,
        centralisation=2 * (n - 1) / (n - 2) * (1 - n * min(sums.values()) / total),
        diameter=max(max(row.values()) for row in distances.values()),
        unreachable_pairs=sum(n - len(row) for row in distances.values()),
        most_loaded=tuple(block.name for block in blocks if block.load == most_load),
        single_points=tuple(b.name for b in blocks if b.paths_broken or b.sinks_lost),
        single_links=tuple(_single_links(graph)),
        worst_loss=most_lost / len(set(model.sinks)) if model.sinks else None,
        blocks=blocks,
        arcs=tuple(graph.edges),
    )


def _gaps(model: BlockGraph, graph: Any) -> Iterator[Problem]:
    import networkx as nx

    parts = sorted(nx.weakly_connected_components(graph), key=len, reverse=True)
    for part in parts[1:]:
        names = [name for name in graph if name in part]
        cause = f"nothing joins {some(map(quoted, names))} to the other blocks"
        yield model.problem(cause, "Add a link, or check the spelling.", *model.place_of(names[0]))
    reached = _reached(graph, model.sources)
    for at, sink in enumerate(model.sinks if len(parts) == 1 else ()):
        if sink not in reached:
            mend = "Check the direction of the arcs."
            yield model.problem(f"no source reaches {quoted(sink)}", mend, "sinks", at)


def _paths_broken(graph: Any) -> Counter[str]:
    """A block breaks the paths from a start to all that it dominates."""
    import networkx as nx

    broken: Counter[str] = Counter()
    for start in graph:
        above = nx.immediate_dominators(graph, start)
        for end in above:
            block = above[end]
            while block != start:
                broken[block] += 1
                block = above[block]
    return broken


def _single_links(graph: Any) -> Iterator[tuple[str, str]]:
    """Those whose loss, both ways if they work both ways, leaves some pair with no path."""
    told = set[tuple[str, str]]()
    for one, other in graph.edges:
        # A path round it does not use the arc back, so that need not be taken out.
        round_it = (name for name in graph[one] if name != other)
        if (other, one) not in told and other not in _reached(graph, round_it, one, other):
            told.add((one, other))
            yield one, other


def _sinks_lost(model: BlockGraph, graph: Any, failed: str) -> tuple[str, ...]:
    reached = _reached(graph, model.sources, failed) | {failed}
    return tuple(sink for sink in dict.fromkeys(model.sinks) if sink not in reached)


def _reached(graph: Any, sources: Iterable[str], failed: str = "", goal: str = "") -> set[str]:
    """With no path through `failed`. The search ends early at `goal`."""
    reached = set(sources) - {failed}
    waiting = list(reached)
    while waiting and goal not in reached:
        found = set(graph[waiting.pop()]) - reached - {failed}
        reached |= found
        waiting += found
    return reached
