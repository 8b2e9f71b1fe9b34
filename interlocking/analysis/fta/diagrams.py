"""Builds a module's decision diagrams with OxiDD, and reads them out as plain arrays.

The diagrams have no complement edges, so a probability is a sum of products and never a
difference, and stays accurate however small it is.
"""

from __future__ import annotations

import operator
import os
from array import array
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from interlocking.analysis.fta.arrays import Diagram
from interlocking.analysis.fta.circuit import ALL, ODD, Vote
from interlocking.analysis.fta.limits import Budget
from interlocking.analysis.fta.modules import Module
from interlocking.analysis.fta.noncoherent import minimal_sets
from interlocking.analysis.fta.ordering import ORDERINGS, Ordering

# Each manager would otherwise reserve a gigabyte for the stack of its worker thread.
os.environ.setdefault("OXIDD_STACK_SIZE", str(128 << 20))

_Manager = TypeVar("_Manager", BDDManager, ZBDDManager)

_FIRST_NODES = 1 << 16
_GROWTH = 4
_CHEAP_NODES = 1 << 20  # up to here, every order has a try


class _Stuck(Exception):
    """An order ran out of room. The lower its rank, the more it promises."""

    def __init__(self, gates_left: int, nodes_held: int) -> None:
        self.rank = gates_left, nodes_held


class Builder:
    """Solves modules from the bottom up.

    A module that is true while nothing has failed is `inverted`: its diagram, and its variable in
    the module above, stand for its negation. That way every variable is a failure.
    """

    def __init__(self, budget: Budget) -> None:
        self.inverted: set[int] = set()
        self._budget = budget
        self._rooms = [min(_FIRST_NODES, budget.nodes)]
        while self._rooms[-1] < budget.nodes:
            self._rooms.append(min(self._rooms[-1] * _GROWTH, budget.nodes))
        self._small: dict[type, Any] = {}

    def diagram(self, module: Module) -> tuple[Diagram, list[int]]:
        """Races the orders in ever more room. Those that got furthest go first in the next."""
        orders: dict[Ordering, list[int]] = {}
        field = list(ORDERINGS)
        inputs = {literal >> 1 for gate in module.gates.values() for literal in gate.inputs}
        least = 4 * len(inputs - module.gates.keys())
        for room in (room for room in self._rooms if room >= least):
            ranks = {}
            everyone = room <= _CHEAP_NODES or room == self._rooms[-1]
            for ordering in field if everyone else field[: 3 if room <= 4 * _CHEAP_NODES else 2]:
                order = orders[ordering] = orders.get(ordering) or ordering(module)
                try:
                    return self._attempt(module, order, room), order
                except _Stuck as stuck:
                    ranks[ordering] = stuck.rank
            field[: len(ranks)] = sorted(ranks, key=ranks.__getitem__)
        raise MemoryError

    def cut_sets(self, module: Module, diagram: Diagram, order: list[int]) -> Diagram:
        """The minimal cut sets, as a zero-suppressed diagram."""
        if not self._is_coherent(module):
            return minimal_sets(diagram, order, self._budget)
        for room in self._rooms:
            if room >= 4 * len(order) and (room >= 4 * diagram.size or room == self._rooms[-1]):
                with suppress(MemoryError):
                    manager = self._manager(ZBDDManager, room, len(order))
                    return self._minimal(manager, diagram, order)
        raise MemoryError

    def _manager(self, kind: type[_Manager], room: int, variables: int) -> _Manager:
        manager: _Manager | None = self._small.get(kind) if room == self._rooms[0] else None
        if manager is None:
            manager = kind(room, max(room // 4, 1024), 1)
            if room == self._rooms[0]:
                self._small[kind] = manager
        elif manager.approx_num_inner_nodes() > room // 2:
            manager.gc()
        if variables > manager.num_vars():
            manager.add_vars(variables - manager.num_vars())
        return manager

    def _attempt(self, module: Module, order: list[int], room: int) -> Diagram:
        uses = Counter(literal >> 1 for gate in module.gates.values() for literal in gate.inputs)
        left, held = len(module.gates), 0
        manager = self._manager(BDDManager, room, len(order))
        # Each node's function is kept in one sense, the one in which it is first needed.
        functions: dict[int, tuple[BDDFunction, int]] = {}
        try:
            for level, node in enumerate(order):
                functions[node] = manager.var(level), node in self.inverted
            for node, gate in module.gates.items():
                self._budget.check_time()
                held = manager.approx_num_inner_nodes()
                try:
                    functions[node] = _combine(gate, functions, manager)
                except MemoryError:
                    manager.gc()
                    before, held = held, manager.num_inner_nodes()
                    if before - held < room // 4:
                        raise
                    functions[node] = _combine(gate, functions, manager)
                left -= 1
                for literal in gate.inputs:
                    uses[literal >> 1] -= 1
                    if not uses[literal >> 1]:
                        del functions[literal >> 1]
            function, negated = functions[module.root]
            if function.eval((level, False) for level in range(manager.num_vars())):
                function, negated = ~function, not negated
        except MemoryError:
            functions.clear()
            raise _Stuck(left, held) from None
        if negated:
            self.inverted.add(module.root)
        return self._read_out(function, manager.false(), manager.true(), order)

    def _is_coherent(self, module: Module) -> bool:
        """Whether it is plain from the gates that no failure can prevent the module's."""
        senses = {2 * module.root + (module.root in self.inverted)}
        for node, gate in reversed(module.gates.items()):
            for sense in (0, 1):
                if 2 * node + sense in senses:
                    senses.update([literal ^ sense for literal in gate.inputs])
                    if gate.need == ODD:
                        senses.update([literal ^ sense ^ 1 for literal in gate.inputs])
        negated = {each >> 1 for each in senses if each & 1 != (each >> 1 in self.inverted)}
        return negated <= module.gates.keys()

    def _minimal(self, manager: ZBDDManager, diagram: Diagram, order: list[int]) -> Diagram:
        """In a coherent function, a set needs a variable unless it is a cut set without it too."""
        join = {node: manager.singleton(level).make_node for level, node in enumerate(order)}
        sets = [manager.empty(), *[manager.base()] * (diagram.size - 1)]
        for node, variable, high, low in diagram.upwards():
            if not node & 0xFFF:
                self._budget.check_time()
            without = sets[low]
            sets[node] = join[variable](without.imp_strict(sets[high]), without)
        root = sets[diagram.root]
        del sets
        return self._read_out(root, manager.empty(), manager.base(), order)

    def _read_out(
        self, root: BDDFunction | ZBDDFunction, zero: object, one: object, order: list[int]
    ) -> Diagram:
        """Level by level, so that only the frontier is held as Python objects."""
        frontier: dict[int | None, dict[Any, int]] = {level: {} for level in range(len(order))}
        frontier[None] = {zero: 0, one: 1}
        first = frontier[root.node_level()].setdefault(root, 2)
        size = 3
        nodes, variables, children = array("i"), array("i"), array("i")
        for level, variable in enumerate(order):
            self._budget.check_time()
            found = frontier.pop(level)
            nodes.extend(found.values())
            variables.extend([variable] * len(found))
            for function in found:
                for child in function.cofactors():
                    number = frontier[child.node_level()].setdefault(child, size)
                    children.append(number)
                    if number == size:
                        size += 1
        return Diagram(first, nodes, variables, children[::2], children[1::2])


def _combine(
    gate: Vote, functions: dict[int, tuple[BDDFunction, int]], manager: BDDManager
) -> tuple[BDDFunction, int]:
    """The gate's function, and whether that is negated. Negating copies, so it is avoided."""
    inputs = [(functions[n >> 1][0], functions[n >> 1][1] ^ (n & 1)) for n in gate.inputs]
    # From the deepest up, so that each step adds to the top of the diagram.
    inputs.sort(key=lambda each: -(each[0].node_level() or 0))
    if gate.need == ODD:
        return _fold(operator.xor, [f for f, _ in inputs]), sum(n for _, n in inputs) & 1
    if gate.need == ALL:
        wanted = [function for function, negated in inputs if not negated]
        barred = [function for function, negated in inputs if negated]
        if not wanted:
            return _fold(operator.or_, barred), 1
        together = _fold(operator.and_, wanted)
        return _fold(operator.or_, barred).imp_strict(together) if barred else together, 0
    at_least = [manager.true(), *[manager.false()] * gate.need]
    for seen, (function, negated) in enumerate(inputs, 1):
        fewest = max(1, gate.need - (len(inputs) - seen))
        for count in range(min(seen, gate.need), fewest - 1, -1):
            one_more, as_many = at_least[count - 1], at_least[count]
            at_least[count] = (
                function.ite(as_many, one_more) if negated else function.ite(one_more, as_many)
            )
    return at_least[-1], 0


def _fold(
    join: Callable[[BDDFunction, BDDFunction], BDDFunction], functions: list[BDDFunction]
) -> BDDFunction:
    """In pairs, since adding many inputs one by one to a large diagram takes quadratic time."""
    while len(functions) > 1:
        odd_one = functions[-1:] if len(functions) & 1 else []
        functions = [*map(join, functions[::2], functions[1::2]), *odd_one]
    return functions[0]
