"""Splits a circuit into modules: parts that share no event with the rest.

Each is solved alone, and is then one variable of the module above it. Whole gates are found by
the dates of a depth-first walk (Dutuit and Rauzy, 1996). Variables that only ever occur together
are a module too.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from interlocking.analysis.fta.circuit import ALL, Circuit, Vote


@dataclass(frozen=True)
class Module:
    """An input that is not among its gates is a variable: an event, or an earlier module."""

    root: int
    gates: dict[int, Vote]  # each after its inputs


def split(circuit: Circuit) -> list[Module]:
    """Each module after those that it holds. There is none if the top is no gate."""
    if circuit.top >> 1 not in circuit.gates:
        return []
    roots, uses = _independent_gates(circuit)
    fresh = count(circuit.size)
    modules: list[Module] = []
    for root in sorted(roots):
        modules += _grouped(Module(root, _gates_under(root, circuit, roots, uses)), fresh)
    return modules


def _independent_gates(circuit: Circuit) -> tuple[set[int], list[int]]:
    """The gates below which nothing is visited from elsewhere, and how often each node is used."""
    gates = circuit.gates
    first, last, uses = ([0] * circuit.size for _ in range(3))
    left: dict[int, int] = {}
    top, date = circuit.top >> 1, 1
    first[top] = date
    path = [(top, iter(gates[top].inputs))]
    while path:
        for literal in path[-1][1]:
            node = literal >> 1
            last[node] = date = date + 1
            uses[node] += 1
            if not first[node]:
                first[node] = date
                if node in gates:
                    path.append((node, iter(gates[node].inputs)))
                    break
        else:
            left[path.pop()[0]] = date
    roots = set()
    for node, date in left.items():
        below = [literal >> 1 for literal in gates[node].inputs]
        earliest, latest = min([first[n] for n in below]), max([last[n] for n in below])
        if earliest > first[node] and latest <= date:
            roots.add(node)
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return roots, uses


def _gates_under(root: int, circuit: Circuit, roots: set[int], uses: list[int]) -> dict[int, Vote]:
    """The module's own gates. An AND that only one other AND takes is merged into it."""
    gates: dict[int, Vote] = {}
    waiting = [root]
    while waiting:
        if (node := waiting.pop()) in gates:
            continue
        need, written = circuit.gates[node]
        inputs, unread = [], list(reversed(written))
        while unread:
            literal = unread.pop()
            below = literal >> 1
            inner = None if below in roots else circuit.gates.get(below)
            if inner and need == inner.need == ALL and uses[below] == 1 and not literal & 1:
                unread += reversed(inner.inputs)
                continue
            inputs.append(literal)
            if inner:
                waiting.append(below)
        gates[node] = Vote(need, tuple(dict.fromkeys(inputs) if need == ALL else inputs))
    return dict(sorted(gates.items()))


def _grouped(module: Module, fresh: Iterator[int]) -> Iterator[Module]:
    """A module for each set of variables that the same ANDs take, and then what is left."""
    gates = module.gates
    if len(gates) == 1:
        yield module
        return
    takers: defaultdict[int, list[int]] = defaultdict(list)
    for node, gate in gates.items():
        for literal in gate.inputs:
            if literal >> 1 not in gates:
                takers[literal].append(node)
    together: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for literal, nodes in takers.items():
        if literal ^ 1 not in takers:
            together[tuple(nodes)].append(literal)
    stand_in: dict[int, int] = {}
    for shared, literals in together.items():
        if len(literals) > 1 and all(gates[node].need == ALL for node in shared):
            group = next(fresh)
            yield Module(group, {group: Vote(ALL, tuple(literals))})
            stand_in |= dict.fromkeys(literals, 2 * group)
    for node, (need, inputs) in gates.items():
        if need == ALL and not stand_in.keys().isdisjoint(inputs):
            gates[node] = Vote(ALL, tuple(dict.fromkeys(stand_in.get(n, n) for n in inputs)))
    yield module
