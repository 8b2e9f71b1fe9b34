"""What if an event had another probability, or a house event the other state."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from interlocking.analysis.fta.checks import place_of
from interlocking.analysis.fta.tree import Event, FaultTree, House
from interlocking.errors import InputError, Problem, quoted, suggest


def with_events(tree: FaultTree, values: Mapping[str, float | bool]) -> FaultTree:
    """A number is a probability, and True or False makes a house event.

    The name of an original stands for all its copies.
    """
    events = dict(tree.events)
    for wanted, value in values.items():
        names = family(tree, wanted)
        if not names:
            mend = suggest(wanted, dict.fromkeys(tree.copies.get(name, name) for name in events))
            raise InputError(Problem(f"there is no event {quoted(wanted)}", mend, place_of(tree)))
        for name in names:
            label = events[name].label
            events[name] = (
                House(value, label) if isinstance(value, bool) else Event(value, label=label)
            )
    # A copy that is changed alone is no longer like the others, and nor is any gate above it.
    unlike = values.keys() & tree.copies.keys()
    for name in tree.bottom_up() if unlike else ():
        if name in tree.gates and not unlike.isdisjoint(tree.gates[name].inputs):
            unlike.add(name)
    copies = {name: original for name, original in tree.copies.items() if name not in unlike}
    return replace(tree, events=events, copies=copies)


def family(tree: FaultTree, original: str) -> list[str]:
    """The event of that name, and its copies."""
    return [name for name in tree.events if original in (name, tree.copies.get(name))]
