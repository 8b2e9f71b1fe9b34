"""Tests of sectional release (R7): test shunts that move as a train does, and ones that do not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from interlocking.station.delays import overlap_s, passing_s
from interlocking.station.plan import Aspect
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, quietly, step
from simulator.commissioning.sheet import Sheet


def can_release(sheet: Sheet) -> bool:
    """R7 frees a route of one section only when the movement has left its berth."""
    sections = sheet.route.sections
    if sheet.berth is None:  # the movement then counts as real only if no train is seen coming
        return len(sections) > 1 and set(sections).isdisjoint(sheet.route.approach)
    return sheet.berth not in sections


def release_cases(sheet: Sheet) -> Iterator[Case]:
    if can_release(sheet):
        yield sheet.case(
            "Sectional release",
            "Clear the signal, then move test shunts along the route",
            "Each section unlocks in its turn, once it has been vacated and has settled",
            *sheet.cleared,
            *passage(sheet),
            quietly(sheet.keeps(Aspect.STOP)),
        )
        yield from _overlap_release(sheet)
    yield from _flickers(sheet)


def passage(sheet: Sheet) -> Iterator[Line]:
    """Ends as the route is released, with a test shunt on its last section if that is plain."""
    sections = sheet.route.sections
    if sheet.berth:
        yield step("occupy {}", sheet.berth)
        if len(sections) == 1:  # only its time in the berth can show such a movement to be real
            yield step("wait {}", passing_s(sheet.station, sheet.berth))
    yield step("occupy {}", sections[0])
    yield step("expect section {} locked for {}", sections[0], REACTION_S)
    if sheet.berth:
        yield step("vacate {}", sheet.berth)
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
            yield quietly(sheet.immovable(points, lie))
    yield step("vacate {}", name)
    left_s = sheet.station.timings.settle_s - REACTION_S
    if left_s > 0:
        yield noted("expect section {} locked for {}", name, left_s)
        for ahead in route.sections[route.sections.index(name) + 1 :]:
            yield step("expect section {} locked", ahead)
    yield noted("expect section {} free within {}", name, 2 * REACTION_S)


def _overlap_release(sheet: Sheet) -> Iterator[Case]:
    """R18: the overlap outlasts the route until the train must have stopped, or has gone."""
    route, station = sheet.route, sheet.station
    last = route.sections[-1]
    if not route.overlap_points or not station.is_plain(last):
        return
    points, lie = next(iter(route.overlap_points.items()))
    held_s = overlap_s(station, station.signals[route.exit])
    received, throw = (*sheet.cleared, *passage(sheet)), noted("throw {} {}", points, lie.other)
    if held_s > 2 * REACTION_S:
        yield sheet.case(
            "The overlap ends when the train has gone",
            f"Receive test shunts on {last}, then vacate it",
            f"Points {points} are held, and are free once {last} has settled",
            *map(quietly, received),
            sheet.immovable(points, lie),
            step("vacate {}", last),
            sheet.settling,
            throw,
        )
    # The routes to one signal have the same time, and waiting it out is slow.
    if held_s > 2 and sheet is sheet.sheets.ending(route.exit)[0]:
        yield sheet.case(
            "The overlap lasts until the train must have stopped",
            f"Receive test shunts on {last}, and leave them there",
            f"Points {points} are held for {held_s:.0f} s",
            *map(quietly, received),
            step("wait {}", held_s - 1),
            sheet.immovable(points, lie),
            step("wait {}", 2),
            throw,
        )


def _flickers(sheet: Sheet) -> Iterator[Case]:
    """A failing joint drops the sections on both its sides, in front of a train that is coming."""
    sections, waiting = sheet.route.sections, sheet.not_needed(sheet.route.approach)
    if len(sections) > 1:
        (near, far), train = sections[:2], waiting[:1]
        slowly = step("wait {}", passing_s(sheet.station, near) + REACTION_S)
        yield _flicker(sheet, train, (near, far), (near, far))
        yield _flicker(sheet, train, (far, near), (near, far))
        # This order is no passage even when it takes a train's time.
        yield _flicker(sheet, train, (near, far), (far, near), slowly)
    elif len(waiting) > 1 and waiting[0] == sheet.berth:
        pair, train = (waiting[0], sections[0]), waiting[-1:]
        yield _flicker(sheet, train, pair, pair)
        yield _flicker(sheet, train, pair[::-1], pair)


def _flicker(
    sheet: Sheet, train: Sequence[str], drop: Sequence[str], recover: Sequence[str], *pause: Line
) -> Case:
    first, settle_s = sheet.route.sections[0], sheet.station.timings.settle_s
    return sheet.case(
        f"A flicker of {' and '.join(drop)} releases nothing",
        f"With a train coming, occupy {', then '.join(drop)}; vacate {', then '.join(recover)}",
        "The whole route stays locked",
        *sheet.cleared,
        *(step("occupy {}", name) for name in train),
        step("occupy {}", drop[0]),
        *pause,
        step("occupy {}", drop[1]),
        *(step("vacate {}", name) for name in recover),
        noted("expect section {} locked for {}", first, settle_s + 2 * REACTION_S),
        *(step("expect section {} locked", name) for name in sheet.route.sections[1:]),
    )
