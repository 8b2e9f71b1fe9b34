"""What makes a fault tree unfit to solve, whether it was read or built in code."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Protocol, get_args

from interlocking.analysis.fta.tree import Event, FaultTree, Gate, GateKind
from interlocking.errors import Report, quoted, suggest

MAX_NAMES = 200_000

_KINDS = get_args(GateKind)
_SUGGESTIONS = 10  # each one searches every name

_Complaint = tuple[str, str]  # a cause and its mend


class Placed(Protocol):
    @property
    def file(self) -> str | None: ...

    @property
    def line(self) -> int | None: ...


class Findings(Report):
    """The problems of a tree, whose parts may come from several files."""

    def about(self, part: Placed, cause: str, mend: str) -> None:
        own, self.file = self.file, part.file or self.file
        self.add(part.line, cause, mend)
        self.file = own


def place_of(tree: FaultTree) -> str:
    return tree.file or tree.name or "fault tree"


def check(tree: FaultTree) -> None:
    """Raises InputError with all that is wrong."""
    report = Findings(place_of(tree))
    check_parts(tree, report)
    if tree.top not in tree.gates and tree.top not in tree.events:
        cause = f"the top event {quoted(tree.top)} is not defined"
        report.add(None, cause, suggest(tree.top, tree.gates))
    report.raise_if_any()


def check_parts(tree: FaultTree, report: Findings) -> None:
    """All but the choice of the top event."""
    if len(tree.gates) + len(tree.events) > MAX_NAMES:
        cause = f"the tree is over the limit of {MAX_NAMES:,} gates and events"
        raise report.fatal(None, cause, "Solve its independent parts one by one.")
    for what, value in (("mission time", tree.mission_time_h), ("target", tree.target_per_h)):
        if value is not None and not 0 < value < math.inf:
            report.add(None, f"the {what} is {value:g}", "Give a number above 0.")
    if tree.target_per_h is not None and tree.mission_time_h is None:
        report.add(None, "a target rate needs a mission time", "Give the tree a mission time.")
    for name, event in tree.events.items():
        if isinstance(event, Event) and (flaw := _event_flaw(event, tree.mission_time_h)):
            report.about(event, f"event {quoted(name)} {flaw[0]}", flaw[1])
    for name, gate in tree.gates.items():
        if name in tree.events:
            report.about(gate, f"{quoted(name)} is both a gate and an event", "Rename one.")
        if flaw := _gate_flaw(gate):
            report.about(gate, f"gate {quoted(name)} {flaw[0]}", flaw[1])
        for below in gate.inputs:
            if below not in tree.gates and below not in tree.events:
                cause = f"gate {quoted(name)} takes {quoted(below)}, which is not defined"
                report.about(gate, cause, mend_for_unknown(below, tree, report))
    if cycle := _cycle(tree.gates):
        shown = cycle if len(cycle) <= 10 else [*cycle[:5], "...", *cycle[-4:]]
        cause = f"the tree has a cycle: {' -> '.join(shown)}"
        mend = f"A gate cannot cause itself: take {quoted(cycle[-1])} out of {quoted(cycle[-2])}."
        report.about(tree.gates[cycle[-2]], cause, mend)


def mend_for_unknown(name: str, tree: FaultTree, report: Findings, within: str = "") -> str:
    """A private name is written without the path that it is `within`."""
    hint = ""
    if len(report.problems) < _SUGGESTIONS:
        hint = suggest(name, [each.removeprefix(within) for each in (*tree.gates, *tree.events)])
    return hint if hint.startswith("Did") else "Define it as an event or a gate."


def _event_flaw(event: Event, mission_time_h: float | None) -> _Complaint | None:
    if event.rate_per_h is None:
        if event.probability is None:
            return "has neither a probability nor a rate", "Give one of them."
        if not 0 <= event.probability <= 1:
            return f"has the probability {event.probability!r}", "Give a number from 0 to 1."
        if event.time_h is not None:
            return "has a time but no rate", "Give a rate, or remove the time."
        return None
    if event.probability is not None:
        return "has both a probability and a rate", "Keep one of them."
    if not 0 <= event.rate_per_h < math.inf:
        return f"has the rate {event.rate_per_h:g}", "Give failures per hour, 0 or more."
    if event.time_h is None and mission_time_h is None:
        return "has a rate but no time", "Give it a time, or give the tree a mission time."
    if event.time_h is not None and not 0 <= event.time_h < math.inf:
        return f"has the time {event.time_h:g}", "Give hours, 0 or more."
    return None


def _gate_flaw(gate: Gate) -> _Complaint | None:
    count = len(gate.inputs)
    if gate.kind not in _KINDS:
        return f"is of the unknown kind {quoted(gate.kind)}", suggest(gate.kind, _KINDS)
    if isinstance(gate.inputs, str) or not count:
        return "has no list of inputs", "Name at least one event or gate."
    if gate.kind == "not" and count != 1:
        return f"negates {count} inputs", "Give 'not' one input, or use 'nor'."
    if gate.kind == "inhibit" and count != 2:
        return f"inhibits with {count} inputs", "Give a cause, and then its condition."
    if gate.kind == "atleast" and not (isinstance(gate.k, int) and 1 <= gate.k <= count):
        return f"needs {gate.k} of {count} inputs", f"Ask for 1 to {count} of them."
    if gate.kind != "atleast" and gate.k is not None:
        return "counts its inputs, but is not 'atleast'", "Make it 'atleast', or remove the count."
    if gate.kind in ("atleast", "xor") and len(set(gate.inputs)) < count:
        twice = Counter(gate.inputs).most_common(1)[0][0]
        return f"counts {quoted(twice)} twice", "Give independent copies different names."
    return None


def _cycle(gates: Mapping[str, Gate]) -> list[str]:
    """A path that returns to its first gate, if there is one."""
    done: set[str] = set()
    for start, gate in gates.items():
        path: dict[str, Iterator[str]] = {} if start in done else {start: iter(gate.inputs)}
        stack = list(path.values())
        while stack:
            for below in stack[-1]:
                if below in path:
                    names = list(path)
                    return [*names[names.index(below) :], below]
                if below in gates and below not in done:
                    path[below] = iter(gates[below].inputs)
                    stack.append(path[below])
                    break
            else:
                done.add(path.popitem()[0])
                stack.pop()
    return []
