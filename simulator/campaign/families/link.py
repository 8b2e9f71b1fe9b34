"""Each threat of EN 50159 on each wire, a cut line and a lost broker."""

from __future__ import annotations

from collections.abc import Iterator

from simulator.campaign.families.drafting import NOWHERE, Drafting, timed
from simulator.campaign.trial import Trial
from simulator.campaign.workload import watched_sections
from simulator.scenario.faults import Fault
from simulator.scenario.grammar import THREATS

_WIRES = {
    "orders-a": "A's orders",
    "statuses": "the statuses",
    "commands": "the commands",
    # The rest exist only with two channels.
    "orders-b": "B's orders",
    "statuses-a": "the statuses to A",
    "statuses-b": "the statuses to B",
    "exchange-a": "A's messages to B",
    "exchange-b": "B's messages to A",
    "commands-a": "the commands to A",
    "commands-b": "the commands to B",
}
_WIRES_OF_ONE_CHANNEL = 3
_DELAYS = ("0.3", "0.8", "3")
_SPELLS = ((7, 0), (30, 0), (3, 10))


def link_trials(draft: Drafting) -> Iterator[Trial]:
    wires = list(_WIRES)[: _WIRES_OF_ONE_CHANNEL if len(draft.roles) == 1 else None]
    faults = [
        (Fault("link", (wire,), what), what[0], f"{' '.join(what)} on {_WIRES[wire]}")
        for wire in wires
        for what in (*((threat,) for threat in THREATS), *(("delay", s) for s in _DELAYS))
    ]
    for line in range(len(draft.rig.programs["a"].wiring.lines)):
        faults.append((Fault("line", (str(line),), ("cut",)), "line cut", f"line {line} is cut"))
    faults.append((Fault("broker", ("0",), ("lost",)), "broker lost", "the broker is lost"))
    route = draft.best(draft.routes.values())
    obstructed = next(iter(watched_sections(draft.station, route)), "") if route else ""
    for fault, mode, description in faults:
        for each in timed(fault, *_SPELLS):
            # Where it could do harm: over a request, or as a vehicle comes before an open signal.
            if fault.place[0].startswith("commands"):
                mark = "request"
            elif mode == "replay-64":
                mark = "start"
            else:
                mark = "open" if each.lasts else f"before {obstructed}"
            yield draft.trial(each, mode, NOWHERE, description, draft.conditions(route, mark))
