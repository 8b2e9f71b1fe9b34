"""Orders of a module's variables. A diagram's size hangs on the order, and no rule always wins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from interlocking.analysis.fta.modules import Module

Ordering = Callable[[Module], list[int]]

_GREEDY_INPUTS = 300  # choosing among a gate's inputs takes the square of their number
_MOST_BITS = 20_000  # and the sets of variables take the square of theirs


def as_written(module: Module) -> list[int]:
    return _depth_first(module, lambda inputs: inputs)


def largest_first(module: Module) -> list[int]:
    sizes = _sizes(module)
    return _depth_first(module, lambda inputs: sorted(inputs, key=lambda n: -sizes.get(n, 1)))


def smallest_first(module: Module) -> list[int]:
    sizes = _sizes(module)
    return _depth_first(module, lambda inputs: sorted(inputs, key=lambda n: sizes.get(n, 1)))


def most_shared_first(module: Module) -> list[int]:
    uses = Counter(literal >> 1 for gate in module.gates.values() for literal in gate.inputs)
    return _depth_first(module, lambda inputs: sorted(inputs, key=lambda n: -uses[n]))


def nearest_first(module: Module) -> list[int]:
    """Next comes the input with the greatest share of its variables placed already."""
    if len(written := as_written(module)) > _MOST_BITS:
        return written
    below = {node: 1 << bit for bit, node in enumerate(written)}
    for node, gate in module.gates.items():
        below[node] = 0
        for literal in gate.inputs:
            below[node] |= below[literal >> 1]
    placed = 0

    def nearness(node: int) -> tuple[float, int]:
        size = below[node].bit_count()
        return (below[node] & placed).bit_count() / size, size

    def arrange(inputs: list[int]) -> Iterator[int]:
        nonlocal placed
        greedy = len(inputs) <= _GREEDY_INPUTS
        if not greedy:
            inputs.sort(key=nearness, reverse=True)
        while inputs:
            inputs.remove(node := max(inputs, key=nearness) if greedy else inputs[0])
            yield node
            placed |= below[node]

    return _depth_first(module, arrange)


def heaviest_first(module: Module) -> list[int]:
    """Each gate shares its weight among its inputs (Minato, 1990), and the walk follows weight."""
    weights = dict.fromkeys([*as_written(module), *module.gates], 0.0) | {module.root: 1.0}
    for node, gate in reversed(module.gates.items()):
        for literal in gate.inputs:
            weights[literal >> 1] += weights[node] / len(gate.inputs)
    return _depth_first(module, lambda inputs: sorted(inputs, key=lambda n: -weights[n]))


def interleaved(module: Module) -> list[int]:
    """A new variable goes beside the one last met, and not at the end (Fujii et al., 1993)."""
    sizes = _sizes(module)
    after: dict[int, int] = {0: 0}  # a ring, which starts at 0
    ends: dict[int, int] = {}  # of each gate, the variable last met in it
    last = 0

    def arrange(inputs: list[int]) -> Iterator[int]:
        nonlocal last
        for node in sorted(inputs, key=lambda n: -sizes.get(n, 1)):
            if node not in module.gates and node not in after:
                after[node], after[last] = after[last], node
                ends[node] = node
            yield node
            last = ends.setdefault(node, last)

    _depth_first(module, arrange)
    order = [after[0]]
    while after[order[-1]]:
        order.append(after[order[-1]])
    return order


ORDERINGS: tuple[Ordering, ...] = (
    most_shared_first,
    nearest_first,
    largest_first,
    smallest_first,
    heaviest_first,
    as_written,
    interleaved,
)


def _sizes(module: Module) -> dict[int, float]:
    """How many leaves each gate would have if nothing were shared."""
    sizes: dict[int, float] = {}
    for node, gate in module.gates.items():
        sizes[node] = sum([sizes.get(literal >> 1, 1.0) for literal in gate.inputs])
    return sizes


def _depth_first(module: Module, arrange: Callable[[list[int]], Iterable[int]]) -> list[int]:
    order, seen = [], set()
    path = [iter([module.root])]
    while path:
        for node in path[-1]:
            if node in seen:
                continue
            seen.add(node)
            if gate := module.gates.get(node):
                path.append(iter(arrange([literal >> 1 for literal in gate.inputs])))
                break
            order.append(node)
        else:
            path.pop()
    return order
