"""The minimal cut sets of a function with negations (Rauzy, 1993).

They need an operation that OxiDD lacks: to take from a family each set that holds a set of
another. The way round it, through the least coherent function above, can be vastly larger.
"""

from __future__ import annotations

from array import array

from interlocking.analysis.fta.arrays import Diagram
from interlocking.analysis.fta.limits import Budget

_HIGH, _AGAIN, _LOW = range(3)


def minimal_sets(diagram: Diagram, order: list[int], budget: Budget) -> Diagram:
    """A set needs a variable unless it holds a set that is a cut set without it."""
    families = _Families(len(order), budget)
    levels = {variable: level for level, variable in enumerate(order)}
    sets = [0, *[1] * (diagram.size - 1)]
    for node, variable, high, low in diagram.upwards():
        needing = families.without(sets[high], sets[low])
        sets[node] = families.node(levels[variable], needing, sets[low])
    return families.read_out(sets[diagram.root], order)


class _Families:
    """Zero-suppressed diagrams, in which no set holds another. 0 is no set, 1 the empty one."""

    def __init__(self, depth: int, budget: Budget) -> None:
        self._nodes = [(depth, 0, 0), (depth, 1, 1)]  # level, high and low
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._known: dict[int, int] = {}
        self._budget = budget

    def node(self, level: int, high: int, low: int) -> int:
        if not high:
            return low
        number = self._numbers.setdefault(key := (level, high, low), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(key)
        return number

    def without(self, sets: int, barred: int) -> int:
        """With a stack of its own, since it goes as deep as there are variables."""
        nodes, known = self._nodes, self._known
        stack: list[tuple[int, int, int, int]] = []  # what is awaited, of which pair, and its high
        while True:
            level, high, _ = nodes[sets]
            while nodes[barred][0] < level:
                barred = nodes[barred][2]
            if not (sets and barred):
                found = sets
            elif barred in (1, sets):
                found = 0
            elif (found := known.get(sets << 32 | barred, -1)) < 0:
                both = nodes[barred][0] == level
                stack.append((_AGAIN if both else _HIGH, sets, barred, 0))
                sets, barred = high, nodes[barred][1] if both else barred
                continue
            while stack and stack[-1][0] == _LOW:
                _, sets, barred, high = stack.pop()
                found = known[sets << 32 | barred] = self.node(nodes[sets][0], high, found)
                if not len(known) & 0xFFF:
                    self._check()
            if not stack:
                return found
            awaited, sets, barred, _ = stack.pop()
            stack.append((_HIGH if awaited == _AGAIN else _LOW, sets, barred, found))
            sets = found if awaited == _AGAIN else nodes[sets][2]

    def read_out(self, root: int, order: list[int]) -> Diagram:
        """A node is made after its children, so falling numbers run from the root down."""
        numbers = {0: 0, 1: 1}
        first = numbers.setdefault(root, 2)
        nodes, variables, highs, lows = (array("i") for _ in range(4))
        for node in range(root, 1, -1):
            if node in numbers:
                level, high, low = self._nodes[node]
                nodes.append(numbers[node])
                variables.append(order[level])
                highs.append(numbers.setdefault(high, len(numbers)))
                lows.append(numbers.setdefault(low, len(numbers)))
        return Diagram(first, nodes, variables, highs, lows)

    def _check(self) -> None:
        self._budget.check_time()
        if len(self._known) > self._budget.nodes:
            raise MemoryError
