"""The cores and their sets, as the HTTP API gives them."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.core.console import Console
from interlocking.core.messages import Duty
from interlocking.core.reports import Reports
from interlocking.link.topics import MAX_BROKERS, SETS, Role, cores
from simulator.engine.view import View


def cores_shown(console: Console) -> dict[str, View]:
    seats = cores(console.standby).items()
    return {name: _core(console.sets[n], role, console.now_ms) for name, (role, n) in seats}


def pids_shown(console: Console) -> dict[str, int | None]:
    heard = {name: console.sets[n].cores.get(r) for name, (r, n) in cores(console.standby).items()}
    return {f"core-{name}": one.health.pid for name, one in heard.items() if one}


def has_reserve(console: Console) -> bool:
    """Whether the station has two sets, or at least two brokers."""
    return console.standby or any(heard.health.brokers for heard in console.cores.values())


def sets_shown(console: Console, truth: View | None) -> View:
    """Nothing for a station with one set and one broker."""
    if not has_reserve(console):
        return {}
    found = {"field": (truth or {}).get("brokers", ())}
    for name, (role, number) in cores(console.standby).items():
        if not console.sets[number].is_silent(role, console.now_ms):
            found[f"core-{name}"] = console.sets[number].cores[role].health.brokers
    shown = {"brokers": [_broker(number, found) for number in range(MAX_BROKERS)]}
    if console.standby:
        shown["sets"] = [_set(console, one, (truth or {}).get("leases")) for one in console.sets]
    return shown


def _broker(number: int, found: dict[str, Sequence[str]]) -> View:
    """The worst that any node finds of it."""
    states = {node: each[number] for node, each in found.items() if each}
    state = next((bad for bad in ("corrupt", "lost") if bad in states.values()), "up")
    return {"number": number, "state": state if states else "lost", "found_by": states}


def _core(reports: Reports, role: Role, now_ms: int) -> View:
    heard = reports.cores.get(role)
    health = heard.health if heard else None
    return {
        "state": "silent" if not health or reports.is_silent(role, now_ms) else health.state,
        "cause": health and health.cause,
        "cycle": heard.report.cycle if heard else 0,
        "epoch": heard.stamp.epoch if heard else 0,
        "differing": list(health.differing) if health else [],
        "critical_commands": health.critical_commands if health else 0,
        "dropped": health.dropped if health else {},
        **({"brokers": list(health.brokers)} if health and health.brokers else {}),
    }


def _set(console: Console, reports: Reports, leases: Sequence[int | None] | None) -> View:
    state, cause = reports.state(console.now_ms)
    causes = (heard.health.cause for heard in reports.cores.values())
    duty, in_charge = reports.duty(console.now_ms), reports is console.in_charge
    # A set that was relieved in silence has had no chance to say so.
    duty = Duty.OUT if duty is Duty.LEADING and not in_charge else duty
    return {
        "number": reports.number + 1,
        "cores": list(SETS[reports.number]),
        "duty": "protective" if state == "protective" else duty.value,
        "cause": cause or next(filter(None, causes), None),
        "in_charge": in_charge,
        "lines": leases and [line for line, held in enumerate(leases) if held == reports.number],
    }
