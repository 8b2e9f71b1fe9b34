"""Tests of a route together with the next one, which may serve as its overlap (R18)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from interlocking.station.plan import Aspect
from simulator.commissioning.approaches import long_delay_s
from simulator.commissioning.case import Case
from simulator.commissioning.phrases import REACTION_S, noted, refused, step
from simulator.commissioning.sheet import Sheet


def onward_cases(sheet: Sheet, onward: Sequence[Sheet]) -> Iterator[Case]:
    """`onward` are the train routes from the exit that can be set together with this one."""
    for other in onward:
        yield sheet.case(
            f"Onward route {other.name} may be set",
            f"Clear the signal, then ask for {other.name}",
            f"It is accepted, and {sheet.entry} does not go to stop",
            *sheet.cleared,
            other.request._replace(noted=True),
            sheet.keeps("proceed", other.patience_s if _turned(sheet, other) else REACTION_S),
        )
    if diverting := next((other for other in onward if _turned(sheet, other)), None):
        yield from _served(sheet, diverting)


def _turned(sheet: Sheet, other: Sheet) -> list[str]:
    """The points of the overlap that the other route needs the other way."""
    drive_of, overlap = sheet.station.drive_of, sheet.route.overlap_points
    return [name for name, lie in overlap.items() if other.drives.get(drive_of[name]) is lie.other]


def _served(sheet: Sheet, other: Sheet) -> Iterator[Case]:
    condition, turned = f"Onward route {other.name} serves as the overlap", _turned(sheet, other)
    both = (*other.proceeding, *sheet.proceeding)
    yield sheet.case(
        condition,
        f"Set {other.name}, then ask for the route, then occupy {other.route.sections[0]}",
        f"{sheet.entry} clears with the points as they lie, and then goes to stop",
        *both,
        *(noted("expect points {} {}", p, sheet.route.overlap_points[p].other) for p in turned),
        step("occupy {}", other.route.sections[0]),
        sheet.shows(Aspect.STOP),
    )
    names = [name for points in turned for name in sheet.names_of(points)]
    first = sheet.route.sections[0]
    yield sheet.case(
        "The overlap stays as it is once the train has entered",
        f"Clear the signal, occupy {first}, then ask for {other.name}",
        f"Refused by R2 for points {turned[0]}",
        *sheet.cleared,
        step("occupy {}", first),
        refused(other.request, [*(("R2", name) for name in names), *other.needs_clear(first)]),
    )
    # A train on the onward route's own approach would keep that locked anyway.
    waiting = [s for s in sheet.not_needed(sheet.route.approach) if s not in other.route.approach]
    waiting = other.not_needed(waiting)
    held_s = sheet.station.timings.cancel_short_s + 2 * REACTION_S
    if waiting and not other.strike and held_s < long_delay_s(other):
        yield sheet.case(
            condition,
            f"Set both routes, occupy {waiting[-1]}, then cancel {other.name}",
            f"{other.name} stays locked for the train",
            *both,
            step("occupy {}", waiting[-1]),
            step("cancel {}", other.entry),
            noted("expect section {} locked for {}", other.route.sections[0], held_s),
        )
