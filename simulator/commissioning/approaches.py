"""Tests of approach locking (R8)."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.braking import limit_kmh, sighting_kmh
from interlocking.station.delays import cancel_s
from simulator.commissioning.case import Case, Line
from simulator.commissioning.chains import set_together
from simulator.commissioning.phrases import REACTION_S, noted, step
from simulator.commissioning.sheet import Sheet


def approach_cases(sheet: Sheet) -> Iterator[Case]:
    route, short_s = sheet.route, sheet.station.timings.cancel_short_s
    if route.approach and sheet.strike not in route.approach:
        yield sheet.case(
            "No train approaching",
            "Clear the signal, then cancel the route",
            f"The route unlocks after {short_s:g} s",
            *sheet.cleared,
            *_unlocks_after(sheet, short_s),
        )
    if long_delay_s(sheet) < short_s + 4 * REACTION_S:
        return  # the two delays cannot be told apart
    sections = [name for name in route.approach if name not in route.sections]
    for name in sections:
        yield _stays_locked(
            sheet,
            f"Approach section {name} clear",
            f"Clear the signal, occupy {name}, then cancel the route",
            *sheet.cleared,
            step("occupy {}", name),
        )
    if not route.approach:
        condition = "The approach lies outside the plan"
        action = "Clear the signal, then cancel the route"
        yield _stays_locked(sheet, condition, action, *sheet.cleared)
    yield from _past_the_signal_in_rear(sheet)
    # The routes of one signal have the same delay, and waiting it out is slow.
    is_first = sheet is sheet.sheets.starting(sheet.entry, route.kind)[0]
    if is_first and (sections or not route.approach):
        yield sheet.case(
            "The delay after a train has approached",
            "Clear the signal, occupy and vacate the approach, then cancel the route",
            f"The route unlocks after {long_delay_s(sheet):.0f} s",
            *sheet.cleared,
            *(step(verb, name) for name in sections[-1:] for verb in ("occupy {}", "vacate {}")),
            *_unlocks_after(sheet, long_delay_s(sheet)),
        )


def long_delay_s(sheet: Sheet) -> float:
    station = sheet.station
    if sheet.is_shunt:
        return station.timings.cancel_shunt_s
    return cancel_s(station, station.signals[sheet.entry])


def _unlocks_after(sheet: Sheet, delay_s: float) -> Iterator[Line]:
    first = sheet.route.sections[0]
    yield step("cancel {}", sheet.entry)
    if delay_s > REACTION_S:
        yield noted("expect section {} locked for {}", first, delay_s - REACTION_S)
    yield noted("expect section {} free within {}", first, 3 * REACTION_S)


def _stays_locked(sheet: Sheet, condition: str, action: str, *lines: Line) -> Case:
    short_s = sheet.station.timings.cancel_short_s
    return sheet.case(
        condition,
        action,
        f"The route is still locked after the short delay of {short_s:g} s",
        *lines,
        step("cancel {}", sheet.entry),
        noted("expect section {} locked for {}", sheet.route.sections[0], short_s + 2 * REACTION_S),
    )


def _past_the_signal_in_rear(sheet: Sheet) -> Iterator[Case]:
    """A driver who is too fast to stop on sight may have been told there that this one is open."""
    station, route = sheet.station, sheet.route
    if sheet.is_shunt or station.signals[sheet.entry].approach is not None:
        return
    for rear in sheet.sheets.ending(sheet.entry):
        first = rear.route.sections[0]
        limits = (limit_kmh(station, one.piece, one.position) for one in rear.path.passages)
        is_fast = max(limits) > sighting_kmh(station)
        if is_fast and first not in route.approach and rear is not sheet and rear.goes_with(sheet):
            yield _stays_locked(
                sheet,
                f"No train has passed {rear.entry}",
                f"Set {rear.name} and the route, occupy {first}, then cancel the route",
                *set_together([rear, sheet]),
                step("occupy {}", first),
            )
            return
