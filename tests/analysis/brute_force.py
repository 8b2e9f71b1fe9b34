"""Small random fault trees, and their answers from every state of their events."""

import math
import random
from itertools import product

from hypothesis import strategies as st

from interlocking.analysis.fta import Event, FaultTree, Gate, House

COHERENT = ("and", "or", "and", "or", "atleast", "inhibit")
ANY_KIND = (*COHERENT, "not", "xor", "nand", "nor")


def random_tree(seed, kinds):
    rng = random.Random(seed)
    chances = [0, 1, 1e-9, *(rng.random() for _ in range(20))]
    events = {f"e{n}": Event(rng.choice(chances)) for n in range(rng.randint(3, 7))}
    if rng.random() < 0.3:
        events["house"] = House(rng.random() < 0.5)
    gates, loose = {}, list(events)
    for number in range(rng.randint(1, 12)):
        kind = rng.choice(kinds)
        count = {"not": 1, "inhibit": 2}.get(kind) or rng.randint(2, 3)
        # What no gate takes yet comes first, so that most of the tree is under its top.
        fresh = rng.sample(loose, min(len(loose), count - (rng.random() < 0.6)))
        others = [name for name in (*events, *gates) if name not in fresh]
        inputs = fresh + rng.sample(others, count - len(fresh))
        need = rng.randint(1, count) if kind == "atleast" else None
        gates[top := f"g{number}"] = Gate(kind, tuple(inputs), need)
        loose = [*(name for name in loose if name not in inputs), top]
    return FaultTree(top, gates, events)


TREES = st.builds(random_tree, st.integers(0, 2**32), st.sampled_from([COHERENT, ANY_KIND]))


def states(tree):
    """Each state: the events that have happened, its probability, and every name's truth."""
    basic = [name for name, event in tree.events.items() if isinstance(event, Event)]
    for bits in product((False, True), repeat=len(basic)):
        truth = {name: getattr(event, "state", None) for name, event in tree.events.items()}
        truth |= zip(basic, bits, strict=True)
        for name, gate in tree.gates.items():
            truth[name] = _holds(gate, sum(truth[each] for each in gate.inputs))
        chances = {name: tree.events[name].probability for name in basic}
        weight = math.prod(p if truth[name] else 1 - p for name, p in chances.items())
        yield frozenset(name for name in basic if truth[name]), weight, truth


def chance(table, wanted):
    return sum(w for _, w, truth in table if all(truth[name] == state for name, state in wanted))


def minimal_sets(table, top):
    sets = [failed for failed, _, truth in table if truth[top]]
    return {one for one in sets if not any(other < one for other in sets)}


def _holds(gate, count):
    every = count == len(gate.inputs)
    return {
        "and": every,
        "inhibit": every,
        "nand": not every,
        "or": count > 0,
        "nor": count == 0,
        "not": count == 0,
        "xor": count % 2 == 1,
        "atleast": count >= (gate.k or 0),
    }[gate.kind]
