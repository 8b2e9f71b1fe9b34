"""Faults of a whole core."""

from __future__ import annotations

from collections.abc import Iterator

from simulator.campaign.families.drafting import NOWHERE, Drafting, timed
from simulator.campaign.trial import Trial
from simulator.engine.faults.logic import LogicFault, describe
from simulator.scenario.faults import Fault

_CORRUPTIONS = 45  # of each core; five for each of its tables
_DRIFTS = ("5", "20", "50")
# On for less than the second that a partner waits, for more, and again and again.
_SPELLS = ((4, 0), (20, 0), (4, 20))
_FAULTS = {
    "halt": ("halts", _SPELLS),
    "stall": ("stalls, and its messages queue up", _SPELLS),
    "supply-dip": ("has a dip in its supply", _SPELLS),
    "flip": ("inverts a stored bit", ((1, 0),)),
    "comparator-stuck": ("has its comparator stuck at 'equal'", _SPELLS),
    "corrupt-latch": ("has a bit changed in its latch file", ()),
}


def core_trials(draft: Drafting) -> Iterator[Trial]:
    route = draft.best(draft.routes.values())
    passage = f"passage {route.name}" if route else "idle"
    moments = [draft.window(passage, mark) for mark in ("cancelling", "in section 1")]
    moments.append(draft.conditions(route, "open"))
    for name, role in draft.cores.items():
        core, faults = f"core {name.upper()}", []
        for word, (does, spells) in _FAULTS.items():
            faults += [(f, word, does) for f in timed(Fault("core", (name,), (word,)), *spells)]
        faults.append((Fault("core", (name,), ("restart",), 1), "restart", "starts again"))
        for way in ("fast", "slow"):
            for percent in _DRIFTS:
                fault, does = Fault("core", (name,), (way, percent)), f"runs {percent} % {way}"
                faults += [(each, "clock drift", does) for each in timed(fault, (30, 0))]
        for fault, mode, does in faults:
            for window in moments:
                yield draft.trial(fault, mode, NOWHERE, f"{core} {does}", window)
        first = draft.random.randrange(1_000_000)
        for number in range(first, first + _CORRUPTIONS):
            fault = Fault("core", (name,), ("corrupt-configuration", str(number)))
            wrong = describe(
                draft.rig.programs[role].netlist, LogicFault("configuration", number, "corrupt")
            )
            window = draft.random.choice(moments)
            yield draft.trial(fault, fault.what[0], NOWHERE, f"in {core}, {wrong}", window)
