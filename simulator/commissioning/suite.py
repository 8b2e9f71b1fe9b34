"""Draws up a station's tests from the control table that its plan gives."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.station.delays import cancel_s
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.commissioning.approaches import approach_cases
from simulator.commissioning.case import Case, Line
from simulator.commissioning.chains import onward_of
from simulator.commissioning.crossings import crossing_cases
from simulator.commissioning.equipment import equipment_cases
from simulator.commissioning.lines import line_cases
from simulator.commissioning.onward import onward_cases
from simulator.commissioning.phrases import REACTION_S, noted, quietly, refused, step
from simulator.commissioning.points import points_cases
from simulator.commissioning.release import release_cases
from simulator.commissioning.running_in import running_in_cases
from simulator.commissioning.sections import section_cases
from simulator.commissioning.sheet import Sheet, Sheets
from simulator.commissioning.signals import automatic_cases, dark_signal_case, signal_cases

MAX_TESTS = 100_000


def draw_up(station: Station, table: ControlTable, routes: Sequence[str] = ()) -> list[Case]:
    """The tests of the named routes, or of all. `table` must be the derived one."""
    if unknown := [name for name in routes if name not in table.routes]:
        raise InputError(
            *(Problem(f"there is no route {quoted(n)}", suggest(n, table.routes)) for n in unknown)
        )
    if not table.routes:
        raise InputError(Problem("the station has no route to test", "Add signals to it."))
    sheets = Sheets(station, table)
    opening = tuple(_opening(sheets))
    cases: list[Case] = []
    for place, group in _groups(sheets, routes):
        cases += (
            replace(case, opening=opening, number=f"{place}.{count}")
            for count, case in enumerate(group, 1)
        )
        if len(cases) > MAX_TESTS:
            cause = f"there are over {MAX_TESTS:,} tests"
            raise InputError(Problem(cause, "Test fewer routes at a time, with --route."))
    return cases


def _groups(sheets: Sheets, routes: Sequence[str]) -> Iterator[tuple[int, Iterable[Case]]]:
    """Each with its place. The elements that are tested with no route come after the routes."""
    for place, sheet in enumerate(sheets.by_name.values(), 1):
        if not routes or sheet.name in routes:
            yield place, _cases(sheet)
    if not routes:
        yield from enumerate(equipment_cases(sheets), len(sheets.by_name) + 1)


def _opening(sheets: Sheets) -> Iterator[Line]:
    """Sees the automatic routes set themselves, and cancels them: no lock is left to hide one."""
    station, automatic, timings = sheets.station, sheets.automatic, sheets.station.timings
    if any(sheet.strike for sheet in automatic):
        yield step("wait {}", timings.throw_s + 1)  # for the points, which no signal will show
    for sheet in automatic:
        if sheet.strike:
            yield step("expect section {} locked", sheet.route.sections[0])
        else:
            yield step("expect signal {} proceed within {}", sheet.entry, sheet.patience_s)
    for sheet in automatic:
        yield step("cancel {}", sheet.entry)
    for sheet in automatic:
        delay_s = max(cancel_s(station, station.signals[sheet.entry]), timings.cancel_short_s) + 1
        yield step("expect section {} free within {}", sheet.route.sections[0], delay_s)
    for name in dict.fromkeys(name for sheet in automatic for name in sheet.route.crossings):
        yield step("expect crossing {} open within {}", name, timings.barriers_s + 2)
    returned_s = timings.trap_return_s + timings.throw_s + 2
    for name in sheets.returned:
        yield step("expect points {} normal within {}", name, returned_s)
    if automatic:
        yield step("wait {}", REACTION_S)


def _cases(sheet: Sheet) -> Iterator[Case]:
    route = sheet.route
    yield _control(sheet)
    yield _locks_no_more(sheet)
    yield from section_cases(sheet)
    yield from points_cases(sheet)
    yield from crossing_cases(sheet)
    yield from line_cases(sheet)
    onward = [] if sheet.is_shunt else list(onward_of([sheet]))
    yield from signal_cases(sheet, onward)
    if sheet.is_automatic:
        yield from automatic_cases(sheet)
    if not sheet.is_shunt and route.exit in sheet.station.signals and route.exit != route.entry:
        yield dark_signal_case(sheet)
    yield from onward_cases(sheet, onward)
    yield from approach_cases(sheet)
    yield from release_cases(sheet)
    yield from running_in_cases(sheet)
    yield from (_conflict(sheet, sheet.sheets.by_name[name]) for name in route.conflicts)


def _control(sheet: Sheet) -> Case:
    route = sheet.route
    case = sheet.case(
        "Control: nothing is broken",
        "Ask for the route",
        f"{sheet.entry} shows {sheet.aspect}, with the sections locked and the points set",
        step("expect signal {} stop", sheet.entry),
        *sheet.asked,
        sheet.shows(sheet.aspect, sheet.patience_s),
        *(noted("expect section {} locked", name) for name in route.sections),
        *(
            noted("expect points {} {}", name, lie)
            for column in sheet.points.values()
            for name, lie in column.items()
        ),
        *(noted("expect crossing {} closed", name) for name in route.crossings),
        # Longer than any other test waits for the signal to drop.
        quietly(sheet.keeps(sheet.aspect, 2)),
    )
    return replace(case, is_control=True)


def _locks_no_more(sheet: Sheet) -> Case:
    route = sheet.route
    others = [s for s in sheet.station.sections if s not in (*route.sections, *route.overlap)]
    loose = [drive for drive in sheet.station.drives if drive not in sheet.drives]
    return sheet.case(
        "Nothing outside the row locked",
        "Clear the signal, then throw all other points",
        f"Other sections are free, each throw is accepted, and {sheet.entry} keeps its aspect",
        *sheet.cleared,
        *(step("expect section {} free", name) for name in others),
        *(step("throw {} {}", drive, sheet.lying[drive].other) for drive in loose),
        sheet.keeps(sheet.aspect, 1),
    )


def _conflict(sheet: Sheet, rival: Sheet) -> Case:
    refusal = refused(sheet.request, rival.bars(sheet))
    case = sheet.case(
        f"Route {rival.name} not set",
        f"Set {rival.name}, then ask for the route",
        f"Refused by {refusal.citations}",
        *rival.cleared,
        refusal,
        quietly(rival.keeps(rival.aspect, 0.2)),
    )
    return replace(case, rival=rival.name)
