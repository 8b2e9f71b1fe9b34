"""Tests that a received train's track bars opposing movements (R25)."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.delays import overlap_s, running_in_s
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import quietly, refused, step, thrown
from simulator.commissioning.release import can_release, passage
from simulator.commissioning.sheet import Sheet


def running_in_cases(sheet: Sheet) -> Iterator[Case]:
    """The occupancy bars a train route anyway, so the tests are of shunts and call-ons."""
    station, route = sheet.station, sheet.route
    track, exit = route.sections[-1], station.signals.get(route.exit)
    if sheet.is_shunt or exit is None or not (station.is_plain(track) and can_release(sheet)):
        return
    # Into the track by the joint at which the train is to stop.
    against = (sheet.path.passages[-1].piece, exit.at)
    opposing = [other for other in sheet.others() if against in other.path.entered]
    received = (*sheet.cleared, *map(quietly, passage(sheet)))
    # Nothing else may stand in for the rule, except the overlap, which lasts as long.
    shunts = [one for one in opposing if one.spared == track]
    refusals = [refused(one.request, [("R25", track), *_overlap(sheet, one)]) for one in shunts]
    if shunts:
        yield sheet.case(
            f"No shunt against a train that is running in on {track}",
            f"Receive test shunts on {track}, then ask for each opposing shunt route",
            f"Refused by R25 for {track}, and accepted once the train has gone",
            *received,
            *refusals,
            *_gone(sheet, shunts[0].request),
        )
    if shunts and sheet is sheet.sheets.ending(exit.name)[0]:
        time_s = running_in_s(station, exit)
        end_s = max(time_s, overlap_s(station, exit) if route.overlap else 0)
        yield sheet.case(
            f"The time for a train to stop on {track}",
            f"Receive test shunts on {track}, leave them there, and ask for {shunts[0].name}",
            f"Refused for {time_s:.0f} s, and then accepted",
            *received,
            step("wait {}", time_s - 1),
            refusals[0],
            step("wait {}", end_s - time_s + 2),
            shunts[0].request._replace(noted=True),
        )
    callers = {
        other.entry: other
        for other in reversed(opposing)
        if station.signals[other.entry].call_on and not other.is_shunt
    }
    for other in callers.values():
        yield from _call_on(sheet, other, received)


def _overlap(sheet: Sheet, other: Sheet) -> list[tuple[str, str]]:
    held = {name for points in sheet.route.overlap_points for name in sheet.names_of(points)}
    return [(rule, name) for rule, name in sheet.bars(other) if rule == "R18" or name in held]


def _gone(sheet: Sheet, command: Line) -> tuple[Line, ...]:
    vacate = step("vacate {}", sheet.route.sections[-1])
    return vacate, sheet.settling, command._replace(noted=True)


def _call_on(sheet: Sheet, other: Sheet, received: tuple[Line, ...]) -> Iterator[Case]:
    """`other` is a train route that goes the way that the call-on is to go."""
    station, track = sheet.station, sheet.route.sections[-1]
    lying, wanted = {**sheet.lying, **sheet.drives}, other.route.points
    held = {station.drive_of[name] for name in sheet.route.overlap_points}
    turned = {d for name, lie in wanted.items() if lying[d := station.drive_of[name]] is not lie}
    if turned & held:
        return
    command = step("call-on {}", other.entry)
    exit, overlap = station.signals[sheet.route.exit], sheet.route.overlap
    # The overlap bars the call-on too, so it is waited out if it ends sooner.
    if overlap and overlap_s(station, exit) + station.timings.throw_s + 5 < running_in_s(
        station, exit
    ):
        received, overlap = (*received, step("wait {}", overlap_s(station, exit) + 1)), ()
    yield sheet.case(
        f"No call-on against a train that is running in on {track}",
        f"Receive test shunts on {track}, then ask for a call-on from {other.entry} towards it",
        f"Refused by R25 for {track}, and accepted once the train has gone",
        *received,
        *thrown(station, wanted, lying),
        refused(command, [("R25", track), *(("R15", name) for name in overlap)]),
        *_gone(sheet, command),
    )
