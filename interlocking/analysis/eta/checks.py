"""What makes an event tree unfit to solve, whether it was read or built in code."""

from __future__ import annotations

import math
from graphlib import CycleError, TopologicalSorter

from interlocking.analysis.eta.tree import Barrier, EventTree, Split
from interlocking.analysis.fta.checks import Findings, check_parts, mend_for_unknown
from interlocking.errors import quoted, some, suggest

MAX_FORKS = 500
MAX_SEQUENCES = 10_000

_ROUNDING = 1e-6


def checked_order(tree: EventTree) -> list[str]:
    """The forks, each before those that it leads to. Raises InputError with all that is wrong."""
    report = Findings(tree.place)
    if not 0 < len(tree.forks) <= MAX_FORKS:
        cause = f"there are {len(tree.forks):,} forks"
        raise report.fatal(None, cause, f"Give from 1 to {MAX_FORKS}.")
    check_parts(tree.faults, report)
    _check_initiator(tree, report)
    for name, fork in tree.forks.items():
        _check_fork(name, fork, tree, report)
    for name, outcome in tree.outcomes.items():
        for value in (outcome.consequence, outcome.target_per_h):
            if value is not None and not 0 <= value < math.inf:
                report.add(outcome.line, f"outcome {quoted(name)} has {value:g}", "Give 0 or more.")
    report.raise_if_any()
    order = _in_order(tree, report)
    counts = dict.fromkeys(tree.outcomes, 1)
    for name in reversed(order):
        counts[name] = sum(counts[each] for each in tree.forks[name].leads_to)
    if counts[order[0]] > MAX_SEQUENCES:
        cause = f"the tree is over the limit of {MAX_SEQUENCES:,} sequences"
        raise report.fatal(None, cause, "Join barriers into one, with a fault tree.")
    return order


def _check_initiator(tree: EventTree, report: Findings) -> None:
    name = f"the initiator {quoted(tree.initiator)}"
    if tree.frequency_per_h is not None:
        if not 0 <= tree.frequency_per_h < math.inf:
            cause = f"{name} has the frequency {tree.frequency_per_h:g}"
            report.add(tree.line, cause, "Give occurrences per hour, 0 or more.")
    elif not tree.has_fault(tree.initiator):
        mend = "Give 'frequency', or define it as a gate or an event."
        report.add(tree.line, f"{name} has no frequency", mend)
    elif tree.faults.mission_time_h is None:
        mend = "Give 'mission_time', to turn its probability into one."
        report.add(tree.line, f"{name} has no frequency", mend)


def _check_fork(name: str, fork: Barrier | Split, tree: EventTree, report: Findings) -> None:
    def add(cause: str, mend: str) -> None:
        report.add(fork.line, f"fork {quoted(name)} {cause}", mend)

    if name in tree.outcomes:
        add("is also an outcome", "Rename one.")
    for each in fork.leads_to:
        if each not in tree.forks and each not in tree.outcomes:
            mend = suggest(each, [*tree.forks, *tree.outcomes])
            add(f"leads to {quoted(each)}, which is neither a fork nor an outcome", mend)
    for value in fork.shares.values() if isinstance(fork, Split) else [fork.failure]:
        if not isinstance(value, str):
            if not 0 <= value <= 1:
                add(f"has the probability {value!r}", "Give a number from 0 to 1.")
        elif not tree.has_fault(value):
            mend = mend_for_unknown(value, tree.faults, report)
            add(f"fails with {quoted(value)}, which is not defined", mend)
    if isinstance(fork, Split) and abs((total := sum(fork.shares.values())) - 1) > _ROUNDING:
        add(f"has shares that add up to {total:.9g}", "Make them add up to 1.")


def _in_order(tree: EventTree, report: Findings) -> list[str]:
    before: dict[str, list[str]] = {name: [] for name in tree.forks}
    for name, fork in tree.forks.items():
        for each in fork.leads_to:
            before.get(each, []).append(name)
    try:
        order = list(TopologicalSorter(before).static_order())
    except CycleError as error:
        cycle = error.args[1]
        cause = f"the tree has a cycle: {some(cycle, 9).replace(', ', ' -> ')}"
        mend = f"Let {quoted(cycle[-2])} lead to a later fork, or to an outcome."
        raise report.fatal(tree.forks[cycle[-2]].line, cause, mend) from None
    starts = [name for name in tree.forks if not before[name]]
    if len(starts) > 1:
        cause = f"nothing leads to the fork {quoted(starts[1])}"
        mend = f"The tree starts at {quoted(starts[0])}: lead to it from a fork, or remove it."
        raise report.fatal(tree.forks[starts[1]].line, cause, mend)
    return order
