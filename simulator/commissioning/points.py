"""Tests of the points on a route's path, flank and overlap."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.station.plan import Aspect, Position
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, step
from simulator.commissioning.sheet import Sheet


def points_cases(sheet: Sheet, lying: Mapping[str, Position]) -> Iterator[Case]:
    """`lying` says how each drive lies when a test begins."""
    listed = {name for column in sheet.points.values() for name in column}
    for title, column in sheet.points.items():
        for name, lie in column.items():
            what = f"{title} {name}"
            wrong = _thrown(sheet, name, lie.other, lying)
            yield _undetected_before(sheet, f"{what} detected {lie}", name)
            yield _undetected_after(sheet, f"{what} detected {lie}", name)
            for partner in sheet.names_of(name):
                if partner not in listed:
                    condition = f"Points {partner}, paired with {name}, detected {lie}"
                    yield _undetected_after(sheet, condition, partner)
            yield _held(sheet, f"{what} locked {lie}", name, lie)
            yield _obstructed(sheet, f"{what} lying {lie}", name, wrong)
            yield from _under_a_vehicle(sheet, f"{what} free to move", name, wrong)


def _thrown(
    sheet: Sheet, name: str, lie: Position, lying: Mapping[str, Position]
) -> tuple[Line, ...]:
    drive = sheet.station.drive_of[name]
    if lying[drive] is lie:
        return ()
    return (
        step("throw {} {}", drive, lie),
        step("expect points {} {} within {}", drive, lie, sheet.station.timings.throw_s + 1),
        step("wait {}", REACTION_S),
    )


def _undetected_before(sheet: Sheet, condition: str, name: str) -> Case:
    return sheet.case(
        condition,
        f"Break the detection of {name}, then ask for the route",
        f"{sheet.entry} stays at stop",
        step("fault points {} no-detection", name),
        sheet.request,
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
        sheet.request,
        sheet.keeps(Aspect.STOP, sheet.station.timings.throw_limit_s + REACTION_S),
        noted("expect section {} free within {}", sheet.route.sections[0], REACTION_S),
    )


def _under_a_vehicle(
    sheet: Sheet, condition: str, name: str, wrong: tuple[Line, ...]
) -> Iterator[Case]:
    """Where the route needs the section clear in any case, the section's own test covers this."""
    route, section = sheet.route, sheet.station.points[name].section
    if section not in (*route.sections, *route.fouling, *route.overlap):
        yield sheet.case(
            condition,
            f"Occupy {section} with points {name} lying wrong, then ask for the route",
            f"Refused by R2 for {section}",
            *wrong,
            step("occupy {}", section),
            *sheet.is_refused([("R2", section)]),
        )
