"""Tests of the points on a route's path, flank and overlap."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import Aspect, Position
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, step, thrown
from simulator.commissioning.sheet import Sheet


def points_cases(sheet: Sheet) -> Iterator[Case]:
    listed = {name for column in sheet.points.values() for name in column}
    for title, column in sheet.points.items():
        for name, lie in column.items():
            what = f"{title} {name}"
            wrong = thrown(sheet.station, {name: lie.other}, sheet.lying)
            yield _undetected_before(sheet, f"{what} detected {lie}", name)
            yield _undetected_after(sheet, f"{what} detected {lie}", name)
            for partner in sheet.names_of(name):
                if partner not in listed:
                    condition = f"Points {partner}, paired with {name}, detected {lie}"
                    yield _undetected_after(sheet, condition, partner)
            yield _held(sheet, f"{what} locked {lie}", name, lie)
            yield _obstructed(sheet, f"{what} lying {lie}", name, wrong)
            yield from _under_a_vehicle(sheet, f"{what} free to move", name, wrong)
            yield from _in_a_blocked_section(sheet, f"{what} free to move", name, wrong)


def _undetected_before(sheet: Sheet, condition: str, name: str) -> Case:
    return sheet.case(
        condition,
        f"Break the detection of {name}, then ask for the route",
        f"{sheet.entry} stays at stop",
        step("fault points {} no-detection", name),
        *sheet.asked,
        sheet.keeps(Aspect.STOP, sheet.patience_s),
    )


def _undetected_after(sheet: Sheet, condition: str, name: str) -> Case:
    return sheet.dropping_case(
        condition,
        f"Clear the signal, then break and mend the detection of {name}",
        step("fault points {} no-detection", name),
        step("repair points {}", name),
    )


def _held(sheet: Sheet, condition: str, name: str, lie: Position) -> Case:
    return sheet.case(
        condition,
        f"Clear the signal, then throw and force points {name} {lie.other}",
        f"Refused by R3 and R14 for points {name}; the blades stay",
        *sheet.cleared,
        sheet.immovable(name, lie),
        sheet.immovable(name, lie, "force"),
        noted("expect points {} {} for {}", name, lie, REACTION_S),
        step("expect signal {} {}", sheet.entry, sheet.aspect),
    )


def _obstructed(sheet: Sheet, condition: str, name: str, wrong: tuple[Line, ...]) -> Case:
    return sheet.case(
        condition,
        f"Obstruct points {name} lying wrong, then ask for the route",
        f"{sheet.entry} stays at stop, and the route is dropped",
        *wrong,
        step("fault points {} jammed", name),
        *sheet.asked,
        sheet.keeps(Aspect.STOP, sheet.station.timings.throw_limit_s + REACTION_S),
        noted("expect section {} free within {}", sheet.route.sections[0], REACTION_S),
    )


def _under_a_vehicle(
    sheet: Sheet, condition: str, name: str, wrong: tuple[Line, ...]
) -> Iterator[Case]:
    """Where the route needs the section clear in any case, the section's own test covers this."""
    route, section = sheet.route, sheet.station.points[name].section
    if section not in (*route.sections, *route.fouling, *route.overlap, *route.flank_space):
        yield sheet.case(
            condition,
            f"Occupy {section} with points {name} lying wrong, then ask for the route",
            f"Refused by R2 for {section}",
            *wrong,
            step("occupy {}", section),
            *sheet.is_refused([("R2", section), *sheet.needs_clear(section)]),
        )


def _in_a_blocked_section(
    sheet: Sheet, condition: str, name: str, wrong: tuple[Line, ...]
) -> Iterator[Case]:
    """R16. A block of the route's own sections bars it anyway, and has tests of its own."""
    route, names = sheet.route, sheet.names_of(name)
    for section in dict.fromkeys(sheet.station.points[one].section for one in names):
        if section not in (*route.sections, *route.overlap):
            yield sheet.case(
                condition,
                f"Block {section} with points {name} lying wrong, then ask for the route",
                f"Refused by R16 for {section}",
                *wrong,
                step("block section {}", section),
                *sheet.is_refused([("R16", section)]),
            )
