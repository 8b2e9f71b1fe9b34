"""Writes out inputs such as '8 × Controller': so many independent copies of all that is below."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from interlocking.analysis.fta.checks import MAX_NAMES, Findings, check_parts
from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House
from interlocking.errors import quoted

_COPIES = re.compile(r"([1-9][0-9]{0,8}) ?[×xх*] ?(.+)")


def originals(tree: FaultTree, findings: Findings) -> FaultTree:
    """With each original in the place of its copies. It is checked, so it has no cycle."""
    gates = dict(tree.gates)
    for name, gate in tree.gates.items():
        inputs = [counted(each, tree) for each in gate.inputs]
        if any(count for count, _ in inputs):
            gates[name] = replace(gate, kind="or", k=None, inputs=[each for _, each in inputs])
    plain = replace(tree, gates=gates)
    check_parts(plain, findings)
    findings.raise_if_any()
    return plain


def written_out(
    tree: FaultTree, roots: Iterable[str], shared: Collection[str], findings: Findings
) -> FaultTree:
    """Copies are numbered, as in 'Controller.3'. House events and `shared` ones are not copied.

    An original that the roots reach only through its copies is dropped.
    """
    if not any(counted(each, tree)[0] for gate in tree.gates.values() for each in gate.inputs):
        return tree
    copier = _Copier(tree, shared, findings)
    for root in roots:
        copier.name_in(copier.outermost, root)
    copier.run()
    whole = replace(tree, gates=copier.gates, events=copier.events, copies=copier.copies)
    check_parts(whole, findings)
    findings.raise_if_any()
    return whole


def counted(written: str, tree: FaultTree) -> tuple[int, str]:
    """How many copies an input asks for, or 0 for the original itself, and of what."""
    if written in tree.gates or written in tree.events or not (found := _COPIES.fullmatch(written)):
        return 0, written
    return int(found[1]), found[2]


class _Copier:
    """Within one copy, a name that is met twice is still one event."""

    def __init__(self, tree: FaultTree, shared: Collection[str], findings: Findings) -> None:
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Event | House] = {}
        self.copies: dict[str, str] = {}
        self.outermost: dict[str, str] = {}
        self._tree, self._shared, self._findings = tree, shared, findings
        self._numbers: Counter[str] = Counter()
        self._waiting: list[tuple[dict[str, str], str]] = []
        self._inputs = 0

    def name_in(self, copy: dict[str, str], original: str) -> str:
        if original in self._shared or isinstance(self._tree.events.get(original), House):
            copy = self.outermost
        if original not in copy:
            copy[original] = original if copy is self.outermost else self._fresh(original)
            self._waiting.append((copy, original))
        return copy[original]

    def run(self) -> None:
        for copy, original in self._waiting:  # which grows meanwhile
            if (gate := self._tree.gates.get(original)) is None:
                self.events[copy[original]] = self._tree.events[original]
                continue
            inputs = []
            for count, name in (counted(each, self._tree) for each in gate.inputs):
                self._inputs += count or 1
                if len(self._waiting) + count > MAX_NAMES or self._inputs > 5 * MAX_NAMES:
                    cause = f"copies take the tree over the limit of {MAX_NAMES:,} gates and events"
                    self._refuse(gate, cause, "Make fewer copies.")
                if count and (
                    name in self._shared or isinstance(self._tree.events.get(name), House)
                ):
                    cause = f"{quoted(name)} is common to all, so it has no copies"
                    self._refuse(gate, cause, "Name it without a count.")
                inputs += [self.name_in({}, name) for _ in range(count)] or [
                    self.name_in(copy, name)
                ]
            self.gates[copy[original]] = replace(gate, inputs=tuple(inputs))

    def _refuse(self, gate: Gate, cause: str, mend: str) -> None:
        self._findings.about(gate, cause, mend)
        self._findings.raise_if_any()

    def _fresh(self, original: str) -> str:
        name = original
        while name in self._tree.gates or name in self._tree.events:
            self._numbers[original] += 1
            name = f"{original}.{self._numbers[original]}"
        self.copies[name] = original
        return name
