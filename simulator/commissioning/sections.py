"""Tests with a test shunt: on the route, beside it and beyond it."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import Aspect
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, refused, step, thrown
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
    for name in dict.fromkeys((*route.fouling, *route.overlap, *route.flank_space)):
        if name in route.sections:
            continue
        rules = [rule for rule, _ in sheet.needs_clear(name)]
        beside = "Fouling" if name in route.fouling else "Flank space"
        condition = f"{'Overlap' if name in route.overlap else beside} section {name} clear"
        yield _occupied_before(sheet, condition, name, rules)
        yield _occupied_after(sheet, condition, name)
        if rules == ["R23"]:
            yield from _used_by_another_route(sheet, name)
    for name, points in sheet.in_the_way.items():
        yield sheet.case(
            f"No vehicle on {name}, which the route would foul",
            f"Occupy {name}, with any points there set for the fouled way, then ask for the route",
            f"Refused by R17 for {name}",
            *thrown(sheet.station, points, sheet.lying),
            step("occupy {}", name),
            *sheet.is_refused(sheet.needs_clear(name)),
        )
    yield _blocked(sheet)


def _used_by_another_route(sheet: Sheet, name: str) -> Iterator[Case]:
    """R23: the flank space is there so that two independent routes can be used together."""
    route = sheet.route
    for other in sheet.others():
        sections = other.route.sections
        is_apart = route.exit != other.entry and route.entry != other.route.exit
        # A movement is seen to enter a route of one section only by way of its berth.
        fits = is_apart and not other.is_shunt and len(sections) > 1
        if fits and name in sections and sheet.goes_with(other) and not other.strike:
            passed = sections[: sections.index(name) + 1]
            yield sheet.case(
                f"Flank space section {name} may be used by a locked route",
                f"Clear the signal, set {other.name}, then move test shunts along that to {name}",
                f"{sheet.entry} keeps its aspect",
                *sheet.cleared,
                *other.proceeding,
                *(step("occupy {}", section) for section in passed),
                sheet.keeps(sheet.aspect, 1),
            )
            return


def _blocked(sheet: Sheet) -> Case:
    lines: list[Line] = []
    for name in dict.fromkeys((*sheet.route.sections, *sheet.route.overlap)):
        refusal = refused(sheet.request, [("R16", name)])
        lines += [step("block section {}", name), refusal, step("unblock section {}", name)]
    return sheet.case(
        "No section blocked",
        "Block each section of the route and its overlap in turn, and ask for the route",
        "Refused by R16 for that section",
        *lines,
    )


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
    # With nothing in the berth, vehicles in the only section would count as having passed.
    waiting = [sheet.berth] if sheet.berth and len(sheet.route.sections) == 1 else []
    return sheet.case(
        f"Last section {name} may be occupied",
        f"Occupy {name}, then ask for the route",
        f"The route sets, and {sheet.entry} shows white",
        *(step("occupy {}", section) for section in (*waiting, name)),
        *sheet.asked,
        sheet.shows(Aspect.WHITE, sheet.patience_s),
    )


def _passing_a_white(sheet: Sheet, first: str) -> Iterator[Case]:
    """R6: only a movement that is passing the signal may occupy the first section."""
    behind = [sheet.berth] if sheet.berth else []
    if behind:
        yield _occupied_after(sheet, f"Section {first} clear", first)
    if sheet.not_needed(behind) != behind:
        return  # a movement in the berth would itself put the signal back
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
