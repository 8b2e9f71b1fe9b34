"""Joins a draft's trains into diagrams, the work of one set of vehicles, and dates their times."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlocking.errors import Report, quoted, suggest
from interlocking.station.plan import Station
from simulator.scenario.timetable.model import Call, Service, diagram_of
from simulator.scenario.timetable.reader import Draft
from simulator.scenario.timetable.times import DAY_S, clock, day_begins, nearest

MAX_DIAGRAM_CALLS = 1000


def diagrams(draft: Draft, station: Station, report: Report) -> Iterator[list[Service]]:
    """Those that are sound so far."""
    services, spoilt = draft.services, set(draft.spoilt)
    formed_from = _links(services, spoilt, report)
    firsts = [service for service in services.values() if service.number not in formed_from]
    joined = [list(diagram_of(first, services)) for first in firsts]
    placed = {service.number for diagram in joined for service in diagram}
    for service in services.values():
        if service.number not in placed:
            cause = f"train {service.number} is formed from itself, by way of 'becomes'"
            report.add(service.line, cause, "Let one of these trains have an entry.")
    begins_s = day_begins(time_s for service in services.values() for time_s in service.times_s)
    for diagram in joined:
        before = len(report.problems)
        if spoilt.isdisjoint(service.number for service in diagram):
            diagram = _dated(_completed(diagram, station, report), begins_s, report)
            if len(report.problems) == before:
                yield diagram


def _links(services: dict[str, Service], spoilt: set[str], report: Report) -> dict[str, str]:
    formed_from: dict[str, str] = {}
    for number, service in services.items():
        if (later := service.becomes) is None:
            continue
        if later not in services:
            cause, mend = f"{quoted(later)} is no train of this timetable", suggest(later, services)
        elif service.exit:
            cause, mend = f"train {number} leaves, and also becomes {later}", "Keep one of the two."
        elif services[later].entry:
            cause, mend = f"train {later} has an entry, so {number} cannot become it", "Remove it."
        elif later in formed_from:
            cause, mend = f"train {formed_from[later]} already becomes {later}", "Keep one of them."
        else:
            formed_from[later] = number
            continue
        report.add(service.line, cause, mend)
        spoilt.update((number, later))
        services[number] = replace(service, becomes=None)
    return formed_from


def _completed(diagram: list[Service], station: Station, report: Report) -> list[Service]:
    """With the calls and tracks that go without saying."""
    first, done = diagram[0], []
    if sum(len(service.calls) + 1 for service in diagram) > MAX_DIAGRAM_CALLS:
        cause = f"train {first.number} and those it becomes make over {MAX_DIAGRAM_CALLS} calls"
        report.add(first.line, cause, "End one of them, and give the next an entry.")
    if first.entry is None:
        mend = "Name the end or the signal where it begins, or let another train become it."
        report.add(first.line, f"train {first.number} has no entry", mend)
    here = _track_at(first.entry, station)
    for service in diagram:
        calls = list(service.calls)
        if here and calls and calls[0].track in ("", here):
            calls[0] = replace(calls[0], track=here, stops=True)
        elif here and service is not first:
            calls.insert(0, Call(here, True, line=service.line))
        if calls and not service.exit:
            calls[-1] = replace(calls[-1], stops=True)
            here = calls[-1].track
        elif not service.exit:
            cause = f"train {service.number} has neither an exit nor a track to end on"
            report.add(service.line, cause, "Give it one.")
        for before, call in zip((None, *calls), calls, strict=False):
            if not call.track:
                report.add(call.line, f"train {service.number} has no track here", "Name one.")
            elif before and before.track == call.track:
                cause = f"train {service.number} is at {call.track} twice running"
                report.add(call.line, cause, "Remove one call, or give two trains two numbers.")
        if service is not first and service.enters_s is not None:
            cause = f"train {service.number} is formed from another, and so does not enter"
            report.add(service.line, cause, "Give it a departure instead of 'enters'.")
        stock = {"length_m": first.length_m, "speed_kmh": first.speed_kmh}
        done.append(replace(service, calls=tuple(calls), **stock))  # type: ignore[arg-type]
    if not first.times_s:
        mend = "Give it an arrival, a departure, or the time at which it 'enters'."
        report.add(first.line, f"train {first.number} has no time", mend)
    return done


def _track_at(entry: str | None, station: Station) -> str | None:
    """Where a train stands that does not come from a line."""
    if entry is None or entry in station.line_ends:
        return None
    if entry in station.ends:
        return station.joints[entry][0].section
    return station.approach(station.signals[entry])


def _dated(diagram: list[Service], begins_s: int, report: Report) -> list[Service]:
    last_s: int | None = None

    def dated(time_s: int | None, what: str, line: int) -> int | None:
        nonlocal last_s
        if time_s is None:
            return None
        if last_s is None:
            time_s += DAY_S * (time_s < begins_s)
        elif (time_s := nearest(time_s, last_s)) < last_s:
            cause = f"{what} at {clock(time_s)}, but its time before that is {clock(last_s)}"
            report.add(line, cause, "Put its times in order.")
        last_s = time_s
        return time_s

    done = []
    for service in diagram:
        train = f"train {service.number}"
        enters_s = dated(service.enters_s, f"{train} enters", service.line)
        calls = tuple(
            replace(
                call,
                arrival_s=dated(call.arrival_s, f"{train} arrives", call.line),
                departure_s=dated(call.departure_s, f"{train} departs", call.line),
            )
            for call in service.calls
        )
        done.append(replace(service, enters_s=enters_s, calls=calls))
    return done
