"""The user's own faults, from the plan file."""

from __future__ import annotations

from collections.abc import Iterator

from simulator.campaign.families.drafting import NOWHERE, Drafting
from simulator.campaign.trial import OWN_FAULT, STANDBY, Action, Group, Trial
from simulator.campaign.watch import faults_of
from simulator.field.world import FAULTS

_FAMILIES = {
    "line": "link",
    "broker": "link",
    "table": "data",
    "set": STANDBY,
    **dict.fromkeys(FAULTS, "field"),
}
_OF_BOTH_CHANNELS = ("orders", "exchange", "bulletins")
_MOMENTS = 10


def extra_trials(draft: Drafting) -> Iterator[Trial]:
    """Each is tried at several moments, and counts in the family that it belongs to."""
    for line in draft.plan.extra:
        ((_, fault),) = faults_of(draft.rig, [Action(0, line)])
        element = (
            (fault.kind, *fault.place)[-2:] if fault.kind in ("controller", *FAULTS) else NOWHERE
        )
        for window in dict.fromkeys(draft.anywhere() for _ in range(_MOMENTS)):
            trial = draft.trial(fault, OWN_FAULT, (element[0], element[1]), line, window)
            if len(fault.in_each_channel()) > 1 or fault.place[0] in _OF_BOTH_CHANNELS:
                yield trial._replace(family="common-cause", group=Group.MULTIPLE)
            else:
                yield trial._replace(family=_FAMILIES.get(fault.kind, fault.kind))
