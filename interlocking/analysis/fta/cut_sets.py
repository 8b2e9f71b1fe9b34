"""Counts minimal cut sets and finds the likeliest, in their diagrams and without listing them."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Mapping
from itertools import count

from interlocking.analysis.fta.compiled import Chance, Compiled

MAX_ORDER = 8

_IMPOSSIBLE = 1e4  # dearer than the logarithm of any probability

# Linked lists, so that the many paths of a search share their tails.
_Pending = tuple[int, int, "_Pending"] | None  # a module, and a node of its diagram
_Chosen = tuple[str, "_Chosen"] | None


def count_sets(tree: Compiled) -> tuple[int, dict[int, int]]:
    """How many there are in all, and of each order up to MAX_ORDER."""
    if tree.inverted:
        return 1, {0: 1}
    total = _weigh(tree, 1, -1)
    # An event that weighs 2**width makes each order's count a field of one long number.
    width = total.bit_length()
    packed = _weigh(tree, 1 << width, (1 << width * (MAX_ORDER + 1)) - 1)
    counts = {n: packed >> n * width & (1 << width) - 1 for n in range(1, MAX_ORDER + 1)}
    return total, {order: number for order, number in counts.items() if number}


def _weigh(tree: Compiled, event_weight: int, mask: int) -> int:
    """The sum, over the cut sets, of the product of their events' weights."""
    weights = {0: 0} | dict.fromkeys(tree.events, event_weight)
    for module, diagram in tree.cut_sets.items():
        sums = [0] * diagram.size
        sums[1] = 1
        for node, variable, high, low in diagram.upwards():
            sums[node] = (weights[variable] * sums[high] + sums[low]) & mask
        weights[module] = sums[diagram.root]
    return weights[tree.top]


def likeliest_first(tree: Compiled, chances: Mapping[str, Chance]) -> Iterator[list[str]]:
    """Follows the best path to its end, and queues each turn not taken by what it would lose."""
    if tree.inverted or tree.top not in tree.cut_sets:
        if tree.inverted or tree.top:
            yield [] if tree.inverted else [tree.events[tree.top]]
        return
    costs = {0: math.inf}
    for node, name in tree.events.items():
        probability = chances[name].happens
        costs[node] = -math.log(probability) if probability else _IMPOSSIBLE
    least, rows = {}, {}
    for module, diagram in tree.cut_sets.items():
        best = least[module] = [math.inf] * diagram.size
        best[1] = 0.0
        for node, variable, high, low in diagram.upwards():
            taken = costs[variable] + best[high]
            best[node] = taken if taken < best[low] else best[low]
        costs[module] = best[diagram.root]
        rows[module] = dict(zip(diagram.nodes, count()))

    def take(module: int, row: int, pending: _Pending, chosen: _Chosen) -> tuple[_Pending, _Chosen]:
        diagram = tree.cut_sets[module]
        variable = diagram.variables[row]
        pending = module, diagram.highs[row], pending
        if variable in tree.events:
            return pending, (tree.events[variable], chosen)
        return (variable, tree.cut_sets[variable].root, pending), chosen

    turns = count()
    start: _Pending = tree.top, tree.cut_sets[tree.top].root, None
    queue: list[tuple[float, int, tuple[_Pending, _Chosen]]] = []
    if costs[tree.top] < math.inf:
        queue.append((0.0, next(turns), (start, None)))
    while queue:
        lost, _, (pending, chosen) = heapq.heappop(queue)
        while pending is not None:
            module, node, pending = pending
            if node == 1:
                continue
            diagram, best, row = tree.cut_sets[module], least[module], rows[module][node]
            low = diagram.lows[row]
            gain = best[low] - (costs[diagram.variables[row]] + best[diagram.highs[row]])
            taking, leaving = take(module, row, pending, chosen), ((module, low, pending), chosen)
            (pending, chosen), other = (taking, leaving) if gain >= 0 else (leaving, taking)
            if abs(gain) < math.inf:
                heapq.heappush(queue, (lost + abs(gain), next(turns), other))
        names = []
        while chosen is not None:
            name, chosen = chosen
            names.append(name)
        yield names
