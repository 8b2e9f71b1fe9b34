"""Which topics each process may publish and subscribe to."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from interlocking.link.topics import CONSOLES, ROLES, SETS, Topics, cores
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from simulator.engine.live.remote import SimulatorTopics

Rights = dict[str, dict[str, list[str]]]  # process -> publish, subscribe


def process_names(standby: bool) -> list[str]:
    return [*(f"core-{name}" for name in cores(standby)), "field", "workstation"]


def topic_rights(station: Station, standby: bool = False, outside: Collection[int] = ()) -> Rights:
    return rights_on(station.code, range(len(Wiring(station).lines)), standby, outside)


def rights_on(code: int, lines: Sequence[int], standby: bool, outside: Collection[int]) -> Rights:
    """Each line in `outside` has controllers of its own, which are the process `line-N`."""
    topics, simulator, names = Topics(code), SimulatorTopics(code), cores(standby)
    statuses = [topics.status(line) for line in lines]
    orders = {role: [topics.order(line, role) for line in lines] for role in ROLES}
    reports, notices = list(map(topics.report, names)), list(map(topics.notice, names))
    rights: Rights = {}
    for name, (role, number) in names.items():
        (partner,) = set(SETS[number]) - {name}
        peers = SETS[1 - number] if standby else ()
        rights[f"core-{name}"] = {
            "publish": [
                *orders[role],
                topics.exchange(name),
                topics.notice(name),
                topics.report(name),
                *[topics.bulletin(name)] * standby,
            ],
            "subscribe": [
                *statuses,
                *map(topics.command, CONSOLES),
                topics.exchange(partner),
                topics.notice(partner),
                *map(topics.bulletin, peers),
                simulator.core_faults,
            ],
        }
    rights["field"] = {
        "publish": [
            *(topics.status(line) for line in lines if line not in outside),
            topics.command("traffic"),
            simulator.truth,
            simulator.core_faults,
        ],
        "subscribe": [*orders["a"], *orders["b"], *notices, *reports, simulator.act],
    }
    rights["workstation"] = {
        "publish": [topics.command("workstation"), simulator.act],
        # The lines are for the technician's monitor.
        "subscribe": [*reports, simulator.truth, *statuses, *orders["a"], *orders["b"]],
    }
    for line in sorted(outside):
        rights[f"line-{line}"] = {
            "publish": [topics.status(line)],
            "subscribe": [*(topics.order(line, role) for role in ROLES), *notices],
        }
    return rights
