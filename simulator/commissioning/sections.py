"""Tests with a test shunt: on the route, beside it and beyond it, and moved along it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from interlocking.station.plan import Aspect
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, refused, step
from simulator.commissioning.sheet import Sheet


def section_cases(sheet: Sheet) -> Iterator[Case]:
    route = sheet.route
    for name in route.sections:
        condition = f"Section {name} clear"
        if name == sheet.spared:
            yield _ends_on_vehicles(sheet, name)
        else:
            yield _occupied_before(sheet, condition, name, ["R2"])
        if name == route.sections[0] and sheet.is_shunt:
            yield from _passing_a_white(sheet, name)
        elif name == sheet.spared:
            yield sheet.case(
                f"Last section {name} may be occupied",
                f"Clear the signal, then occupy {name}",
                f"{sheet.entry} stays white",
                *sheet.cleared,
                step("occupy {}", name),
                sheet.keeps(Aspect.WHITE, 1),
            )
        else:
            yield _occupied_after(sheet, condition, name)
    for name in dict.fromkeys((*route.fouling, *route.overlap)):
        if name in route.sections:
            continue
        condition = f"{'Overlap' if name in route.overlap else 'Fouling'} section {name} clear"
        rules = ["R17"] * (name in route.fouling) + ["R18"] * (name in route.overlap)
        yield _occupied_before(sheet, condition, name, rules)
        yield _occupied_after(sheet, condition, name)


def _occupied_before(sheet: Sheet, condition: str, name: str, rules: list[str]) -> Case:
    cites = [(rule, name) for rule in rules]
    lines = [step("occupy {}", name), *sheet.is_refused(cites)]
    expected = f"Refused by {' or '.join(rules)} for {name}"
    if sheet.station.timings.settle_s > REACTION_S:
        lines += [step("vacate {}", name), refused(sheet.request, cites)]
        expected += ", and again just after it clears"
    return sheet.case(condition, f"Occupy {name}, then ask for the route", expected, *lines)


def _occupied_after(sheet: Sheet, condition: str, name: str) -> Case:
    return sheet.dropping_case(
        condition,
        f"Clear the signal, then occupy and vacate {name}",
        step("occupy {}", name),
        step("vacate {}", name),
        sheet.station.timings.settle_s,
    )


def _ends_on_vehicles(sheet: Sheet, name: str) -> Case:
    # With nothing in the approach, vehicles in the only section would count as having passed.
    waiting = [sheet.approach] if sheet.approach and len(sheet.route.sections) == 1 else []
    return sheet.case(
        f"Last section {name} may be occupied",
        f"Occupy {name}, then ask for the route",
        f"The route sets, and {sheet.entry} shows white",
        *(step("occupy {}", section) for section in (*waiting, name)),
        sheet.request,
        sheet.shows(Aspect.WHITE, sheet.patience_s),
    )


def _passing_a_white(sheet: Sheet, first: str) -> Iterator[Case]:
    """R6: only a movement that is passing the signal may occupy the first section."""
    behind = [sheet.approach] if sheet.approach else []
    if behind:
        yield _occupied_after(sheet, f"Section {first} clear", first)
    for leaves in (*behind, first):
        yield sheet.case(
            f"A movement passing {sheet.entry}",
            f"Clear the signal, occupy {' and '.join((*behind, first))}, then vacate {leaves}",
            f"{sheet.entry} stays white, then goes to stop",
            *sheet.cleared,
            *(step("occupy {}", section) for section in (*behind, first)),
            sheet.keeps(Aspect.WHITE, 1),
            step("vacate {}", leaves),
            sheet.shows(Aspect.STOP),
        )


def release_cases(sheet: Sheet) -> Iterator[Case]:
    # R7 frees a route of one section only when the movement has left its approach.
    if sheet.approach or len(sheet.route.sections) > 1:
        yield sheet.case(
            "Sectional release",
            "Clear the signal, then move test shunts along the route",
            "Each section unlocks in its turn, once it has been vacated and has settled",
            *sheet.cleared,
            *_passage(sheet),
            sheet.keeps(Aspect.STOP)._replace(noted=False),
            *_overlap_release(sheet),
        )


def _passage(sheet: Sheet) -> Iterator[Line]:
    sections = sheet.route.sections
    if sheet.approach:
        yield step("occupy {}", sheet.approach)
    yield step("occupy {}", sections[0])
    yield step("expect section {} locked for {}", sections[0], REACTION_S)
    if sheet.approach:
        yield step("vacate {}", sheet.approach)
    for behind, ahead in pairwise(sections):
        yield step("occupy {}", ahead)
        yield from _leaving(sheet, behind)
    if sheet.station.is_plain(sections[-1]):
        yield noted("expect section {} free within {}", sections[-1], REACTION_S)
    else:
        yield from _leaving(sheet, sections[-1])


def _leaving(sheet: Sheet, name: str) -> Iterator[Line]:
    route = sheet.route
    for points, lie in route.flank.items():
        if name in route.protects[points]:
            yield sheet.immovable(points, lie)._replace(noted=False)
    yield step("vacate {}", name)
    left_s = sheet.station.timings.settle_s - REACTION_S
    if left_s > 0:
        yield noted("expect section {} locked for {}", name, left_s)
        for ahead in route.sections[route.sections.index(name) + 1 :]:
            yield step("expect section {} locked", ahead)
    yield noted("expect section {} free within {}", name, 2 * REACTION_S)


def _overlap_release(sheet: Sheet) -> Iterator[Line]:
    """R18: the overlap outlasts the route, and then ends."""
    overlap_s = sheet.station.timings.overlap_s
    held = list(sheet.route.overlap_points.items())[:1]
    for points, lie in held if overlap_s > sheet.station.timings.settle_s + 3 else ():
        yield step("vacate {}", sheet.route.sections[-1])
        yield step("wait {}", overlap_s - 2)
        yield sheet.immovable(points, lie)
        yield step("wait {}", 3)
        yield noted("throw {} {}", points, lie.other)
