"""Two faults at a time, drawn from the single ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from interlocking.errors import InputError
from interlocking.station.plan import Position
from simulator.campaign.families.drafting import NOWHERE, Drafting
from simulator.campaign.trial import EQUIPMENT, Action, Group, Trial
from simulator.campaign.watch import faults_of
from simulator.engine.faults.logic import LogicFault, describe, logic_fault, name_of
from simulator.scenario.faults import Fault

_OTHER = {"a": "b", "b": "a"}


def double_trials(draft: Drafting, singles: Sequence[Trial]) -> Iterator[Trial]:
    """Two unrelated faults in one moment."""
    firsts, seconds = _spread(draft, singles), _spread(draft, singles)
    for first, second in islice(zip(firsts, seconds, strict=True), draft.plan.double):
        if first.actions[0].step != second.actions[0].step:
            yield _pair(draft, first, second, second.actions[0].cycle)


def latent_second_trials(
    draft: Drafting, latent: Sequence[Trial], singles: Sequence[Trial]
) -> Iterator[Trial]:
    """A fault lies in wait from the start. Every other time, the second is its twin."""
    lasting = _spread(draft, [trial for trial in latent if trial.persistence != "transient"])
    pairs = islice(zip(lasting, _spread(draft, singles), strict=False), draft.plan.latent_second)
    for index, (first, second) in enumerate(pairs):
        if index % 2 and (twin := _in_channel(draft, _fault(draft, first), None)):
            text = "the same in the other channel"
            actions = (Action(first.actions[0].cycle, str(twin)),)
            second = first._replace(actions=actions, description=text)
        yield _pair(draft, first, second, 0)


def common_cause_trials(draft: Drafting, singles: Sequence[Trial]) -> Iterator[Trial]:
    """One cause strikes the same place in both channels in the same cycle.

    Every other one is aimed, since few faults that are drawn by chance could do harm even alone.
    """
    seen: set[tuple[Action, ...]] = set()
    turns = zip_longest(_aimed(draft), _spread(draft, singles))
    for single in (trial for turn in turns for trial in turn if trial):
        if len(seen) == draft.plan.common_cause:
            return
        both = _in_channel(draft, _fault(draft, single), "both")
        actions = (Action(single.actions[0].cycle, str(both)),)
        if both and actions not in seen:
            seen.add(actions)
            yield single._replace(
                family=draft.family,
                mode=f"{single.family}: {single.mode}",
                description=f"{single.description}; and at once the same in the other channel",
                actions=actions,
                group=Group.MULTIPLE,
            )


def _aimed(draft: Drafting) -> Iterator[Trial]:
    """A forged pair of orders, and each sort of stored bit upset on a station at rest."""
    idle, netlist = draft.window("idle", "start"), draft.rig.programs["a"].netlist
    forged = Fault("link", ("orders-a",), ("masquerade",))
    yield draft.trial(forged, "masquerade", NOWHERE, "masquerade on A's orders", idle)._replace(
        family="link"
    )
    sorts: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for index, var in enumerate(netlist.stored):
        sorts[var.family, var.detail == Position.REVERSE].append(index)
    for mode in ("stuck-1", "flip"):
        for bits in sorts.values():
            upset = LogicFault("bit", draft.random.choice(bits), mode)
            fault = Fault("logic", ("a",), ("bit", name_of(netlist, upset), mode), on_cycles=1)
            text = f"in channel A, {describe(netlist, upset)}"
            yield draft.trial(fault, f"bit {mode}", NOWHERE, text, idle)._replace(family="logic")


def _spread(draft: Drafting, trials: Sequence[Trial]) -> Iterator[Trial]:
    """In a seeded order that takes one of each sort in turn, or gates would be all that is seen."""
    sorts: dict[tuple[str, str], list[Trial]] = defaultdict(list)
    for trial in trials:
        if trial.family in EQUIPMENT:
            sorts[trial.family, trial.mode].append(trial)
    rounds = list(sorts.values())
    draft.random.shuffle(rounds)
    for members in rounds:
        draft.random.shuffle(members)
    return (trial for each in zip_longest(*rounds) for trial in each if trial)


def _pair(draft: Drafting, first: Trial, second: Trial, first_at: int) -> Trial:
    """In the second's episode."""
    lasting = [trial.persistence for trial in (first, second) if trial.persistence != "transient"]
    return second._replace(
        family=draft.family,
        mode=f"{first.family}, then {second.family}",
        persistence=next(iter(lasting), "transient"),
        description=f"{first.description}; then {second.description}",
        actions=(Action(first_at, first.actions[0].step), *second.actions),
        group=Group.MULTIPLE,
    )


def _fault(draft: Drafting, trial: Trial) -> Fault:
    return next(faults_of(draft.rig, trial.actions))[1]


def _in_channel(draft: Drafting, fault: Fault, channel: str | None) -> Fault | None:
    """The same fault in `both`, or with None in the other channel, if there can be such a one."""
    if len(draft.roles) == 1:
        return None
    if fault.kind == "controller":
        return fault._replace(what=(channel or _OTHER[fault.what[0]], *fault.what[1:]))
    if fault.kind == "link" and fault.place[0][-2:] in ("-a", "-b"):
        wire, role = fault.place[0].rsplit("-", 1)
        return fault._replace(place=(wire if channel else f"{wire}-{_OTHER[role]}",))
    if fault.kind not in ("core", "logic"):
        return None
    other, of_set = _OTHER[fault.place[0][0]], fault.place[0][1:]
    try:
        if fault.kind == "logic":
            logic_fault(draft.rig.programs["a" if other == "a" else "b"].netlist, *fault.what)
    except InputError:  # one channel has more gates than the other
        return None
    return fault._replace(place=((channel or other) + of_set,))
