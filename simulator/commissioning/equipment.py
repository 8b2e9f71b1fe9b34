"""Tests that need no route: crossings, call-ons, areas of local control and trap points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from interlocking.station.crossing_ways import NearWay, near_ways
from interlocking.station.delays import passing_s, receding_s
from interlocking.station.plan import Crossing, Position, Signal
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, refused, step, thrown
from simulator.commissioning.sheet import Sheets

_START_S = 15  # for both cores to test themselves and hear the field


class _Test(NamedTuple):
    condition: str
    action: str
    expected: str
    lines: Iterable[Line]


def equipment_cases(sheets: Sheets) -> Iterator[list[Case]]:
    """The tests of each element that has any."""
    station = sheets.station
    tests = {
        **{f"crossing {c.name}": _crossing(sheets, c) for c in station.crossings.values()},
        **{f"call-on {g.name}": _call_on(sheets, g) for g in station.signals.values() if g.call_on},
        **{f"area {name}": _area(sheets, name) for name in station.areas},
        **{f"trap points {drive}": _trap(sheets, drive) for drive in sheets.returning},
    }
    working = Line("expect state working")
    for subject, own in tests.items():
        yield [
            Case(subject, condition, action, expected, (*lines, working), has_route=False)
            for condition, action, expected, lines in own
        ]


def _restart(sheets: Sheets) -> Iterator[Line]:
    """Ends with no restart hold and every section settled, and with no route setting itself."""
    timings = sheets.station.timings
    dip_s = timings.ride_through_s + 1
    yield step("fault core both supply-dip for {}", dip_s)._replace(restarts=True)
    yield step("expect state starting within {}", dip_s + 1)._replace(restarts=True)
    yield step("expect state working within {}", _START_S)
    yield from (step("auto {} off", sheet.entry) for sheet in sheets.automatic)
    if timings.restart_hold_s > _START_S:
        yield from (step("resume"), step("confirm"))
    else:
        yield step("wait {}", timings.restart_hold_s)
    yield step("wait {}", timings.settle_s + REACTION_S)


def _crossing(sheets: Sheets, crossing: Crossing) -> Iterator[_Test]:
    """R19"""
    station, name = sheets.station, crossing.name
    timings = station.timings
    closes = noted("expect crossing {} closed within {}", name, timings.barriers_s + 1)
    opens = noted(
        "expect crossing {} open within {}", name, timings.settle_s + timings.barriers_s + 2
    )
    ways = near_ways(station, crossing)
    nearest = {way.section: way for way in sorted(filter(_can_lead, ways), key=_nearer_last)}
    for section in (*crossing.sections, *sorted(nearest)):
        facing = dict(nearest[section].facing) if section in nearest else {}
        yield _Test(
            f"No train on {section}",
            f"Occupy and vacate {section}",
            "The crossing closes, and opens again",
            (
                step("expect crossing {} open", name),
                *thrown(station, facing, sheets.lying),
                *(step("occupy {}", section), closes, step("vacate {}", section), opens),
            ),
        )
    for way in ways:
        if len(way.pieces) == 1:
            yield from _opens_behind(sheets, crossing, way, closes, opens)
    yield _Test(
        "A closure by command outlives a restart",
        "Close the crossing, restart the cores, then open it",
        "It stays closed until it is opened",
        (
            *(step("close-crossing {}", name), closes, *_restart(sheets)),
            noted("expect crossing {} closed for {}", name, 2),
            *(step("open-crossing {}", name), step("confirm"), opens),
        ),
    )


def _nearer_last(way: NearWay) -> int:
    return -len(way.pieces)


def _can_lead(way: NearWay) -> bool:
    return len(dict(way.facing)) == len(set(way.facing))


def _opens_behind(
    sheets: Sheets, crossing: Crossing, way: NearWay, closes: Line, opens: Line
) -> Iterator[_Test]:
    """A train crosses the road, and stops where one that was coming would close it."""
    station, on, beyond = sheets.station, way.inside, way.section
    others = (s for s in station.neighbours(on) if s != beyond and s not in crossing.sections)
    if (before := next(others, None)) is None or beyond in station.neighbours(before):
        return
    timings = station.timings
    left_s = receding_s(station, beyond) - timings.settle_s - 2 * timings.barriers_s - 10
    yield _Test(
        f"A train that has passed, on {beyond}",
        f"Move test shunts from {before} over {on} to {beyond}, and leave them there",
        "The crossing opens behind them, and closes again when they have stayed for minutes",
        (
            *thrown(station, dict(way.facing), sheets.lying),
            step("occupy {}", before),
            step("wait {}", passing_s(station, before) + REACTION_S),
            *(step("occupy {}", on), step("vacate {}", before), closes),
            *(step("occupy {}", beyond), step("vacate {}", on), opens),
            noted("expect crossing {} open for {}", crossing.name, max(left_s, 0)),
            noted(
                "expect crossing {} closed within {}", crossing.name, 3 * timings.barriers_s + 20
            ),
        ),
    )


def _call_on(sheets: Sheets, signal: Signal) -> Iterator[_Test]:
    """R6: it must not call a second movement on."""
    berth = sheets.station.approach(signal)
    sections = [*filter(None, [berth]), signal.into]
    for leaves in sections:
        yield _Test(
            f"A movement passing {signal.name}",
            f"Light the call-on, occupy {' and '.join(sections)}, then vacate {leaves}",
            "The call-on stays, then goes out",
            (
                *(step("call-on {}", signal.name), step("confirm")),
                step("expect signal {} call-on within {}", signal.name, REACTION_S),
                *(step("occupy {}", section) for section in sections),
                noted("expect signal {} call-on for {}", signal.name, REACTION_S),
                step("vacate {}", leaves),
                noted("expect signal {} stop within {}", signal.name, REACTION_S),
            ),
        )


def _area(sheets: Sheets, area: str) -> Iterator[_Test]:
    """R20"""
    station = sheets.station
    drive = station.drive_of[station.areas[area][0]]
    lie, names = sheets.lying[drive].other, [one.name for one in station.drives[drive]]
    yield _Test(
        "Local control outlives a restart",
        f"Give the area to the shunter, restart the cores, then throw points {drive}",
        "Refused by R20, and the shunter can throw them",
        (
            *(step("local {} on", area), *_restart(sheets)),
            refused(step("throw {} {}", drive, lie), (("R20", name) for name in names)),
            step("hand {} {}", drive, lie),
            noted("expect points {} {} within {}", drive, lie, station.timings.throw_s + 1),
        ),
    )


def _trap(sheets: Sheets, drive: str) -> Iterator[_Test]:
    """R24"""
    station = sheets.station
    timings, section = station.timings, station.points[drive].section
    opened = thrown(station, {drive: Position.REVERSE}, sheets.lying)
    returned_s = timings.trap_return_s + timings.throw_s + 2
    if timings.trap_return_s < 2:
        return  # they are on their way back before the test has seen them open
    yield _Test(
        "Trap points return by themselves",
        "Throw them reverse, and wait",
        f"They go back to normal after {timings.trap_return_s:g} s",
        (
            *opened,
            noted("expect points {} reverse for {}", drive, timings.trap_return_s - 1.5),
            noted("expect points {} normal within {}", drive, timings.throw_s + 3),
        ),
    )
    yield _Test(
        f"Section {section} clear",
        f"Throw them reverse, then occupy and vacate {section}",
        "They stay under the vehicle, and go back once it has gone",
        (
            *(*opened, step("occupy {}", section)),
            noted("expect points {} reverse for {}", drive, returned_s),
            step("vacate {}", section),
            noted("expect points {} normal within {}", drive, timings.settle_s + returned_s),
        ),
    )
