"""Seeded fault trees that are hard in different ways, and their Open-PSA text."""

import random

from interlocking.analysis.fta import Event, FaultTree, Gate


def plant(seed, gates, *, reach=30, negated=0.0):
    """Like a plant's model: branches share nearby subsystems, and a few supplies feed them all."""
    rng = random.Random(seed)
    made, events, loose = {}, {}, []

    def event():
        events[name := f"e{len(events)}"] = Event(round(10 ** rng.uniform(-4, -1.5), 6))
        return name

    supplies = [event() for _ in range(8)]
    while len(made) < gates or len(loose) > 1:
        taken = 3 if len(made) >= gates else rng.choice((0, 0, 1, 2, 2))
        inputs = [loose.pop() for _ in range(min(taken, len(loose)))]
        inputs += [event() for _ in range(rng.randint(len(inputs) < 2, 2))]
        if made and rng.random() < 0.4:
            inputs.append(rng.choice(list(made)[-reach:]))
        inputs.append(rng.choice(supplies if rng.random() < 0.1 else list(events)[-reach:]))
        inputs = list(dict.fromkeys(inputs))
        if len(inputs) < 2:
            inputs.append(event())
        kind = rng.choices(("or", "and", "atleast"), (6, 3, len(inputs) > 2))[0]
        if kind == "and" and rng.random() < negated:
            made[name := f"g{len(made)}"] = Gate("not", [inputs.pop()])
            inputs.append(name)
        made[name := f"g{len(made)}"] = Gate(kind, inputs, 2 if kind == "atleast" else None)
        loose.append(name)
    return FaultTree(loose[0], made, events)


def pairs(count):
    """Written in the order that makes the diagram exponential: every a, and then every b."""
    a, b = ([f"{side}{n}" for n in range(count)] for side in "ab")
    gates = {"all a": Gate("and", a), "all b": Gate("and", b)}
    gates |= {f"p{n}": Gate("and", pair) for n, pair in enumerate(zip(a, b, strict=True))}
    gates["top"] = Gate("or", list(gates))
    return FaultTree("top", gates, dict.fromkeys(a + b, Event(0.1)))


def tangle(seed, events):
    """Random triples, for which no order is good."""
    rng = random.Random(seed)
    names = [f"e{n}" for n in range(events)]
    gates = {f"g{n}": Gate("and", rng.sample(names, 3)) for n in range(4 * events)}
    gates["top"] = Gate("or", list(gates))
    return FaultTree("top", gates, dict.fromkeys(names, Event(0.05)))


def to_mef(tree):
    lines = ['<opsa-mef><define-fault-tree name="generated">']
    for name, gate in tree.gates.items():
        inputs = "".join(f'<event name="{each}"/>' for each in gate.inputs)
        need = f' min="{gate.k}"' if gate.k else ""
        formula = f"<{gate.kind}{need}>{inputs}</{gate.kind}>"
        lines.append(f'<define-gate name="{name}">{formula}</define-gate>')
    for name, event in tree.events.items():
        value = f'<float value="{event.probability!r}"/>'
        lines.append(f'<define-basic-event name="{name}">{value}</define-basic-event>')
    return "\n".join([*lines, "</define-fault-tree></opsa-mef>"])
