"""Tests of a route's aspects and lamps, and of automatic working."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from interlocking.station.plan import Aspect, Lamp
from simulator.commissioning.case import Case, Line
from simulator.commissioning.chains import braking_chain, set_together
from simulator.commissioning.phrases import REACTION_S, quietly, step
from simulator.commissioning.sheet import Sheet


def signal_cases(sheet: Sheet, onward: Sequence[Sheet]) -> Iterator[Case]:
    """`onward` are the train routes from the exit that can be set together with this one."""
    exit, cautious = sheet.route.exit, sheet.aspect_before("closed")
    # The steps that give each aspect in which the route is seen.
    ways = {sheet.aspect: sheet.cleared}
    if sheet.to_line:
        closes = step("neighbour {} closed", exit)
        ways[cautious] = (*sheet.cleared, closes, quietly(sheet.shows(cautious)))
        yield sheet.case(
            f"The signal beyond {exit} open",
            "Clear the signal, then close and open the neighbour's",
            f"{sheet.entry} shows {cautious}, then {sheet.aspect}",
            *sheet.cleared,
            closes,
            sheet.shows(cautious),
            step("neighbour {} open", exit),
            sheet.shows(sheet.aspect),
        )
    for how in ("straight", "diverging"):
        fitting = (one for one in onward if one.diverging == (how == "diverging"))
        if ahead := next(fitting, None):
            chain, is_enough = braking_chain(sheet, ahead)
            aspect = sheet.aspect_before(how) if is_enough else cautious
            lines = (*set_together([sheet, *chain]), sheet.shows(aspect))
            ways.setdefault(aspect, lines)
            if is_enough:
                yield _next_open(sheet, chain, how, lines)
            if len(chain) > 1 or not is_enough:
                yield _warning_repeated(sheet, chain[:-1] if is_enough else chain)
    for lamp in _lamps(sheet):
        yield sheet.case(
            f"The {lamp} lamp sound",
            f"Show {cautious}, then fail and replace the lamp",
            f"{sheet.entry} goes to stop, and stays there until it is opened",
            *ways[cautious],
            *sheet.drops(_fails(sheet, lamp), step("repair signal {}", sheet.entry)),
            sheet.shows(cautious),
        )
    if Aspect.GREEN in ways:
        yield sheet.case(
            "The green lamp sound",
            "Show green, then fail the lamp",
            f"{sheet.entry} shows yellow",
            *ways[Aspect.GREEN],
            _fails(sheet, Lamp.GREEN),
            sheet.shows(Aspect.YELLOW),
            quietly(sheet.keeps(Aspect.YELLOW, 1)),
        )


def _next_open(sheet: Sheet, chain: Sequence[Sheet], how: str, lines: tuple[Line, ...]) -> Case:
    last, cautious = chain[-1].entry, sheet.aspect_before("closed")
    return sheet.case(
        f"Next signal {sheet.route.exit} open, {how}",
        f"Clear the signal, set {', '.join(one.name for one in chain)}, then close {last}",
        f"{sheet.entry} shows {sheet.aspect_before(how)}, then {cautious}",
        *lines,
        step("close {}", last),
        sheet.shows(cautious),
    )


def _warning_repeated(sheet: Sheet, chain: Sequence[Sheet]) -> Case:
    cautious = sheet.aspect_before("closed")
    return sheet.case(
        f"Braking distance open beyond {sheet.route.exit}",
        f"Clear the signal, then set only {', '.join(one.name for one in chain)}",
        f"{sheet.entry} repeats the warning: it keeps {cautious}",
        *set_together([sheet, *chain]),
        sheet.keeps(cautious, 1),
    )


def _lamps(sheet: Sheet) -> tuple[Lamp, ...]:
    if sheet.is_shunt:
        return (Lamp.WHITE,)
    return (Lamp.YELLOW, Lamp.SECOND_YELLOW) if sheet.diverging else (Lamp.YELLOW,)


def _fails(sheet: Sheet, lamp: Lamp) -> Line:
    return step("fault signal {} lamp-out {}", sheet.entry, lamp)


def automatic_cases(sheet: Sheet) -> Iterator[Case]:
    """R12: a block signal recovers by itself from an occupancy, and from nothing else."""
    working = (*sheet.cleared, step("auto {} on", sheet.entry), *sheet.striking)
    settle_s = sheet.station.timings.settle_s
    for name in sheet.route.sections:
        yield sheet.case(
            f"Section {name} clear, in automatic working",
            f"Occupy and vacate {name}",
            f"{sheet.entry} goes to stop, and clears by itself once {name} has settled",
            *working,
            step("occupy {}", name),
            sheet.shows(Aspect.STOP),
            step("vacate {}", name),
            sheet.keeps(Aspect.STOP, max(settle_s - REACTION_S, 0)),
            sheet.shows(sheet.aspect, 3 * REACTION_S),
        )
    yellow, green = _fails(sheet, Lamp.YELLOW), _fails(sheet, Lamp.GREEN)
    yield sheet.case(
        "The lamps sound, in automatic working",
        "Fail and replace the yellow and green lamps",
        f"{sheet.entry} goes to stop, and stays there until it is opened",
        *working,
        yellow,
        *sheet.drops(green, step("repair signal {}", sheet.entry)),
        sheet.shows(sheet.aspect),
    )


def dark_signal_case(sheet: Sheet) -> Case:
    """R12, for a train route to a signal."""
    exit = sheet.route.exit
    return sheet.case(
        f"Next signal {exit} alight, in automatic working",
        f"Fail and replace the red lamp of {exit}",
        f"{sheet.entry} goes to stop, and clears by itself once the lamp is replaced",
        *sheet.cleared,
        step("auto {} on", sheet.entry),
        *sheet.striking,
        step("fault signal {} lamp-out red", exit),
        sheet.shows(Aspect.STOP),
        sheet.keeps(Aspect.STOP, 1),
        step("repair signal {}", exit),
        sheet.shows(sheet.aspect, 2 * REACTION_S),
    )
