"""Each threat of EN 50159 on each wire, a cut line and a lost broker."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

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
_WIRES_OF_SET_2 = {
    "statuses-a2": "the statuses to A2",
    "statuses-b2": "the statuses to B2",
    "exchange-a2": "A2's messages to B2",
    "exchange-b2": "B2's messages to A2",
    "commands-a2": "the commands to A2",
    "commands-b2": "the commands to B2",
}
_DELAYS = ("0.3", "0.8", "3")
SPELLS = ((7, 0), (30, 0), (3, 10))


def meddlings(wires: Mapping[str, str]) -> list[tuple[Fault, str, str]]:
    """Every threat on each of the wires, with its mode and its description."""
    return [
        (Fault("link", (wire,), what), what[0], f"{' '.join(what)} on {title}")
        for wire, title in wires.items()
        for what in (*((threat,) for threat in THREATS), *(("delay", s) for s in _DELAYS))
    ]


def link_trials(draft: Drafting) -> Iterator[Trial]:
    standby = draft.rig.architecture.standby
    wires = dict(list(_WIRES.items())[: _WIRES_OF_ONE_CHANNEL if len(draft.roles) == 1 else None])
    faults = meddlings(wires | _WIRES_OF_SET_2 if standby else wires)
    for line in range(len(draft.rig.programs["a"].wiring.lines)):
        faults.append((Fault("line", (str(line),), ("cut",)), "line cut", f"line {line} is cut"))
    lost = "broker 0 is lost" if standby else "the broker is lost"
    faults.append((Fault("broker", ("0",), ("lost",)), "broker lost", lost))
    route = draft.best(draft.routes.values())
    obstructed = next(iter(watched_sections(draft.station, route)), "") if route else ""
    for fault, mode, description in faults:
        for each in timed(fault, *SPELLS):
            # Where it could do harm: over a request, or as a vehicle comes before an open signal.
            if fault.place[0].startswith("commands"):
                mark = "request"
            elif mode == "replay-64":
                mark = "start"
            else:
                mark = "open" if each.lasts else f"before {obstructed}"
            yield draft.trial(each, mode, NOWHERE, description, draft.conditions(route, mark))
