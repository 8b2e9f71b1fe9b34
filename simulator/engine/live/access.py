"""Which topics each process may publish and subscribe to."""

from __future__ import annotations

from interlocking.link.topics import CONSOLES, ROLES, Topics
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from simulator.engine.live.remote import SimulatorTopics


def topic_rights(station: Station) -> dict[str, dict[str, list[str]]]:
    topics, simulator = Topics(station.code), SimulatorTopics(station.code)
    lines = range(len(Wiring(station).lines))
    statuses = [topics.status(line) for line in lines]
    orders = {role: [topics.order(line, role) for line in lines] for role in ROLES}
    reports = [topics.report(role) for role in ROLES]
    rights = {
        "field": {
            "publish": [
                *statuses,
                topics.command("traffic"),
                simulator.truth,
                simulator.core_faults,
            ],
            "subscribe": [
                *orders["a"],
                *orders["b"],
                *map(topics.notice, ROLES),
                *reports,
                simulator.act,
            ],
        },
        "workstation": {
            "publish": [topics.command("workstation"), simulator.act],
            # The lines are for the technician's monitor.
            "subscribe": [*reports, simulator.truth, *statuses, *orders["a"], *orders["b"]],
        },
    }
    for role, partner in (ROLES, ROLES[::-1]):
        rights[f"core-{role}"] = {
            "publish": [
                *orders[role],
                topics.exchange(role),
                topics.notice(role),
                topics.report(role),
            ],
            "subscribe": [
                *statuses,
                *map(topics.command, CONSOLES),
                topics.exchange(partner),
                topics.notice(partner),
                simulator.core_faults,
            ],
        }
    return rights
