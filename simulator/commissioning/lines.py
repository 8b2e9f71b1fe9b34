"""Tests of the direction of a line, and of the neighbour's offers (R21)."""

from __future__ import annotations

from collections.abc import Iterator

from simulator.commissioning.case import Case
from simulator.commissioning.phrases import REACTION_S, noted, quietly, refused, step
from simulator.commissioning.release import can_release, passage
from simulator.commissioning.sheet import Sheet


def line_cases(sheet: Sheet) -> Iterator[Case]:
    """Two routes that meet on a line conflict, and so have a test among the conflicts."""
    ends = [run.end for run in sheet.runs] + [sheet.route.exit] * sheet.to_line
    for end in dict.fromkeys(ends):
        if end in sheet.station.single_lines:
            yield from _offers(sheet, end)
    for line, end, _ in sheet.runs:
        outermost = line.towards(end)[-1]
        if end in line.open_ends and sheet.not_needed([outermost]):
            yield sheet.case(
                f"No train has come in from {end}",
                f"Occupy {outermost}, then ask for the route",
                f"Refused by R21 for {outermost}",
                step("occupy {}", outermost),
                *sheet.is_refused([("R21", outermost)]),
            )
    if can_release(sheet):
        yield from _direction_kept(sheet)


def _offers(sheet: Sheet, end: str) -> Iterator[Case]:
    condition, offer = f"No train offered from {end}", step("neighbour {} offer", end)
    yield sheet.case(
        condition,
        "Have the neighbour offer a train, then ask for the route",
        f"The line is given; refused by R21 for {end}",
        offer,
        noted("expect line {} given within {}", end, 2 * REACTION_S),
        *sheet.is_refused([("R21", end)]),
    )
    yield sheet.case(
        condition,
        "Clear the signal, then have the neighbour offer a train",
        "The line is kept",
        *sheet.cleared,
        offer,
        noted("expect line {} kept for {}", end, 2),
    )


def _direction_kept(sheet: Sheet) -> Iterator[Case]:
    """The route has gone, and only the train on the line still keeps the direction."""
    station, last = sheet.station, sheet.route.sections[-1]
    run = next((one for one in sheet.runs if last in one.sections), None)
    if run is None or last not in run.line.watched(station, run.end):
        return
    condition = f"Line {run.line.name} keeps its direction under a train"
    sent = (*sheet.cleared, *map(quietly, passage(sheet)), sheet.settling)
    if opposing := [other for other in sheet.others() if last in sheet.met_by(other)]:
        yield sheet.case(
            condition,
            f"Send test shunts to {last}, then ask for each route that runs towards them",
            f"Refused by R21 for {last}, and accepted once the line is clear",
            *sent,
            *(refused(one.request, _cites(sheet, one, last)) for one in opposing),
            step("vacate {}", last),
            sheet.settling,
            opposing[0].request._replace(noted=True),
        )
    if run.end in station.single_lines:
        settle_s = station.timings.settle_s
        yield sheet.case(
            condition,
            f"Send test shunts to {last}, then have the neighbour offer a train",
            "The line is kept, and given once it is clear",
            *sent,
            step("neighbour {} offer", run.end),
            noted("expect line {} kept for {}", run.end, 2),
            step("vacate {}", last),
            noted("expect line {} given within {}", run.end, settle_s + 3 * REACTION_S),
        )


def _cites(sheet: Sheet, other: Sheet, last: str) -> list[tuple[str, str]]:
    """The train or its overlap may be in the other route's way for a second reason."""
    overlap = sheet.bars(other) if sheet.route.overlap else []
    return [("R21", last), *other.needs_clear(last), *overlap]
