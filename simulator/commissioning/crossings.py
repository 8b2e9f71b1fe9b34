"""Tests of the level crossings on a route and its overlap (R19)."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import Aspect
from simulator.commissioning.case import Case
from simulator.commissioning.phrases import noted, step
from simulator.commissioning.sheet import Sheet

_BARRIER_PROVING_S = 2.0


def crossing_cases(sheet: Sheet) -> Iterator[Case]:
    for name in sheet.route.crossings:
        condition = f"Crossing {name} closed"
        yield sheet.case(
            condition,
            f"Jam the barriers of {name} open, then ask for the route",
            f"{sheet.entry} stays at stop",
            step("fault crossing {} stuck", name),
            *sheet.asked,
            sheet.keeps(Aspect.STOP, sheet.patience_s),
        )
        yield sheet.dropping_case(
            condition,
            f"Clear the signal, then break and mend the detection of {name}",
            step("fault crossing {} no-detection", name),
            step("repair crossing {}", name),
            _BARRIER_PROVING_S,
        )
    for section in sheet.outer_approach:
        yield sheet.case(
            f"A train strikes in on {section}",
            f"Ask for the route, then occupy {section}",
            f"The road stays open and {sheet.entry} at stop until then, and then it clears",
            sheet.request,
            sheet.keeps(Aspect.STOP, sheet.patience_s),
            *(noted("expect crossing {} open", name) for name in sheet.strike_in),
            step("occupy {}", section),
            sheet.shows(sheet.aspect, sheet.patience_s),
            *(noted("expect crossing {} closed", name) for name in sheet.strike_in),
        )
