"""Draws up a station's tests from the control table that its plan gives."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.station.plan import Aspect, Position, Station
from interlocking.station.table import ControlTable
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, refused, step
from simulator.commissioning.points import points_cases
from simulator.commissioning.sections import release_cases, section_cases
from simulator.commissioning.sheet import Sheet
from simulator.commissioning.signals import automatic_cases, signal_cases

MAX_TESTS = 100_000
_BARRIER_PROVING_S = 2.0


def draw_up(station: Station, table: ControlTable, routes: Sequence[str] = ()) -> list[Case]:
    """The tests of the named routes, or of all. `table` must be the derived one."""
    if unknown := [name for name in routes if name not in table.routes]:
        raise InputError(
            *(Problem(f"there is no route {quoted(n)}", suggest(n, table.routes)) for n in unknown)
        )
    if not table.routes:
        raise InputError(Problem("the station has no route to test", "Add signals to it."))
    sheets = {name: Sheet(station, table, route) for name, route in table.routes.items()}
    automatic = [sheet for sheet in sheets.values() if sheet.is_automatic]
    opening = tuple(_opening(station, automatic))
    lying = dict.fromkeys(station.drives, Position.NORMAL)
    for sheet in automatic:
        lying |= sheet.drives
    cases: list[Case] = []
    for place, sheet in enumerate(sheets.values(), 1):
        if not routes or sheet.name in routes:
            cases += (
                replace(case, opening=opening, number=f"{place}.{count}")
                for count, case in enumerate(_cases(sheet, sheets, lying), 1)
            )
        if len(cases) > MAX_TESTS:
            cause = f"there are over {MAX_TESTS:,} tests"
            raise InputError(Problem(cause, "Test fewer routes at a time, with --route."))
    return cases


def _opening(station: Station, automatic: Sequence[Sheet]) -> Iterator[Line]:
    """Sees the automatic routes set themselves, and cancels them: no lock is left to hide one."""
    timings = station.timings
    for sheet in automatic:
        yield step("expect signal {} proceed within {}", sheet.entry, sheet.patience_s)
    for sheet in automatic:
        yield step("cancel {}", sheet.entry)
    delay_s = max(timings.cancel_train_s, timings.cancel_short_s) + 1
    for sheet in automatic:
        yield step("expect section {} free within {}", sheet.route.sections[0], delay_s)
    for name in dict.fromkeys(name for sheet in automatic for name in sheet.route.crossings):
        yield step("expect crossing {} open within {}", name, timings.barriers_s + 2)
    if automatic:
        yield step("wait {}", REACTION_S)


def _cases(
    sheet: Sheet, sheets: Mapping[str, Sheet], lying: Mapping[str, Position]
) -> Iterator[Case]:
    route = sheet.route
    yield _control(sheet)
    yield _locks_no_more(sheet, lying)
    yield from section_cases(sheet)
    yield from points_cases(sheet, lying)
    yield from _crossing_cases(sheet)
    yield from _single_line_cases(sheet)
    onward = [
        other
        for other in sheets.values()
        if other.entry == route.exit
        and not (other.is_shunt or sheet.is_shunt or other.name in route.conflicts)
        # Round a ring, the two signals would each be the other's next.
        and other.route.exit != route.entry
    ]
    yield from signal_cases(sheet, onward)
    if sheet.is_automatic:
        yield from automatic_cases(sheet)
    yield from release_cases(sheet)
    yield from (_conflict(sheet, sheets[name]) for name in route.conflicts)


def _control(sheet: Sheet) -> Case:
    route = sheet.route
    case = sheet.case(
        "Control: nothing is broken",
        "Ask for the route",
        f"{sheet.entry} shows {sheet.aspect}, with the sections locked and the points set",
        step("expect signal {} stop", sheet.entry),
        sheet.request,
        sheet.shows(sheet.aspect, sheet.patience_s),
        *(noted("expect section {} locked", name) for name in route.sections),
        *(
            noted("expect points {} {}", name, lie)
            for column in sheet.points.values()
            for name, lie in column.items()
        ),
        *(noted("expect crossing {} closed", name) for name in route.crossings),
        # Longer than any other test waits for the signal to drop.
        sheet.keeps(sheet.aspect, 2)._replace(noted=False),
    )
    return replace(case, is_control=True)


def _locks_no_more(sheet: Sheet, lying: Mapping[str, Position]) -> Case:
    route = sheet.route
    others = [s for s in sheet.station.sections if s not in (*route.sections, *route.overlap)]
    loose = [drive for drive in sheet.station.drives if drive not in sheet.drives]
    return sheet.case(
        "Nothing outside the row locked",
        "Clear the signal, then throw all other points",
        f"Other sections are free, each throw is accepted, and {sheet.entry} keeps its aspect",
        *sheet.cleared,
        *(step("expect section {} free", name) for name in others),
        *(step("throw {} {}", drive, lying[drive].other) for drive in loose),
        sheet.keeps(sheet.aspect, 1),
    )


def _crossing_cases(sheet: Sheet) -> Iterator[Case]:
    for name in sheet.route.crossings:
        condition = f"Crossing {name} closed"
        yield sheet.case(
            condition,
            f"Jam the barriers of {name} open, then ask for the route",
            f"{sheet.entry} stays at stop",
            step("fault crossing {} stuck", name),
            sheet.request,
            sheet.keeps(Aspect.STOP, sheet.patience_s),
        )
        yield sheet.dropping_case(
            condition,
            f"Clear the signal, then break and mend the detection of {name}",
            step("fault crossing {} no-detection", name),
            step("repair crossing {}", name),
            _BARRIER_PROVING_S,
        )


def _single_line_cases(sheet: Sheet) -> Iterator[Case]:
    end = sheet.route.exit
    if sheet.to_line and end in sheet.station.single_lines:
        condition, offer = f"No train offered from {end}", step("neighbour {} offer", end)
        yield sheet.case(
            condition,
            "Have the neighbour offer a train, then ask for the route",
            f"The line is given; refused by R21 for {end}",
            offer,
            noted("expect line {} given within {}", end, 2 * REACTION_S),
            *sheet.is_refused([("R21", end)]),
        )
        yield sheet.case(
            condition,
            "Clear the signal, then have the neighbour offer a train",
            "The line is kept",
            *sheet.cleared,
            offer,
            noted("expect line {} kept for {}", end, 2),
        )


def _conflict(sheet: Sheet, rival: Sheet) -> Case:
    ours, theirs = sheet.route, rival.route
    cites = [("R2", name) for name in ours.sections if name in theirs.sections]
    for drive, lie in sheet.drives.items():
        if rival.drives.get(drive) is lie.other:
            cites += [("R2", name) for name in sheet.names_of(drive)]
    cites += [("R18", name) for name in ours.sections if name in theirs.overlap]
    cites += [("R18", s) for s in ours.overlap if s in (*theirs.sections, *theirs.overlap)]
    refusal = refused(sheet.request, cites)
    case = sheet.case(
        f"Route {rival.name} not set",
        f"Set {rival.name}, then ask for the route",
        f"Refused by {refusal.citations}",
        *rival.cleared,
        refusal,
        rival.keeps(rival.aspect, 0.2)._replace(noted=False),
    )
    return replace(case, rival=rival.name)
