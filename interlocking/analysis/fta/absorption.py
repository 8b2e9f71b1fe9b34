"""Takes out of a circuit the inputs that cannot matter, so that its branches share less.

In x·(x + y) the inner x counts only while the outer one holds, so it is a constant. Sets of
literals are kept as the bits of one number.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from interlocking.analysis.fta.circuit import ALL, FALSE, TRUE, Circuit, Vote
from interlocking.analysis.fta.limits import Budget

MAX_NODES = 10_000  # the sets take the square of it in bits

_ROUNDS = 8


def absorb(circuit: Circuit, budget: Budget) -> None:
    """The top stays the same function of the events. Other gates may not."""
    least = _inputs(circuit)
    if circuit.size > MAX_NODES or least < circuit.size - 1:  # too large, or nothing is shared
        return
    for _ in range(_ROUNDS):
        budget.check_time()
        circuit.rebuild(_in_context(_hoisted(circuit.gates), circuit.top))
        if (inputs := _inputs(circuit)) >= least:
            break
        least = inputs


def _inputs(circuit: Circuit) -> int:
    return sum(len(gate.inputs) for gate in circuit.gates.values())


def _hoisted(gates: dict[int, Vote]) -> dict[int, Vote]:
    """An AND also takes each literal that it implies, if several of its inputs hold that one."""
    uses = Counter(literal >> 1 for gate in gates.values() for literal in gate.inputs)
    below = {node: 3 << 2 * node if count > 1 else 0 for node, count in uses.items()}
    implied = {
        2 * node + sense: below[node] & 1 << 2 * node + sense for node in uses for sense in (0, 1)
    }
    hoisted = dict(gates)
    for node, (need, inputs) in gates.items():
        once = twice = if_true = 0
        if_false = -1
        for literal in inputs:
            twice |= once & below[literal >> 1]
            once |= below[literal >> 1]
            if_true |= implied[literal]
            if_false &= implied[literal ^ 1]
        if need == ALL:
            hoisted[node] = Vote(ALL, tuple(dict.fromkeys([*inputs, *_members(if_true & twice)])))
        if node in uses:
            below[node] |= once
            if need == ALL:
                implied[2 * node] |= if_true
                implied[2 * node + 1] |= if_false
    return hoisted


def _in_context(gates: dict[int, Vote], top: int) -> dict[int, Vote]:
    """From the top down. A gate's context is what the ANDs on every way to it ask for besides."""
    contexts, kept = {top >> 1: 0}, {}
    for node, (need, written) in reversed(gates.items()):
        if (known := contexts.pop(node, None)) is None:
            continue
        inputs = [TRUE if known >> n & 1 else FALSE if known >> (n ^ 1) & 1 else n for n in written]
        kept[node] = Vote(need, tuple(inputs))
        if need == ALL:
            if FALSE in inputs:
                kept[node] = Vote(ALL, (FALSE,))
                continue
            for literal in inputs:
                known |= 1 << literal
        for literal in inputs:
            if literal >> 1 in gates:
                contexts[literal >> 1] = contexts.get(literal >> 1, -1) & known
    return dict(reversed(kept.items()))


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (literal := bits.bit_length() - 1)
        bits ^= 1 << literal
