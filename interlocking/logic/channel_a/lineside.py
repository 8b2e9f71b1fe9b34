"""Level crossings (R19) and single lines (R21)."""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Crossing


def closed(box: Box, crossing: str) -> Term:
    down = box.read("barriers-down", crossing) & box.read("down-time", crossing)
    return down.because("R19", f"crossing {crossing} is not closed", crossing)


def may_open(box: Box, crossing: Crossing) -> Term:
    return box.all_of(
        (~box.held(name)).because("R19", f"section {name} at the crossing is locked", name)
        for name in crossing.sections
    )


def define_crossing(box: Box, crossing: Crossing) -> None:
    """After the routes, since the barriers follow the locks that this cycle leaves."""
    name, sections = crossing.name, crossing.sections
    held = box.any_of(map(box.held, sections))
    closes = box.accept(Var("close-crossing", name), box.always)
    opens = box.confirmed[Var("open-crossing", name)]
    settled = box.all_of(map(box.settled, sections))
    shut = box.store(Var("shut", name), closes, opens)
    forced = box.store(Var("forced-open", name), opens, closes | held | settled & box.released)
    locks = (Var(f"{kind}-locked", section) for kind in ("train", "shunt") for section in sections)
    unlocked = ~box.any_of(map(box.new, locks))
    unneeded = settled & ~box.new(Var("restart-hold"))
    box.output(Var("raise", name), unlocked & ~shut & (forced | unneeded))
    box.circuit.define(Var("down-time", name), box.read("barriers-down", name) & held)


def line_is_ours(box: Box, end: str) -> Term:
    """R21: the neighbour neither offers a train nor has been given the line."""
    if end not in box.station.single_lines:
        return box.always
    no_offer = box.read("no-offer", end).because("R21", f"a train may be offered at {end}", end)
    kept = ~box.read("line-given", end)
    return no_offer & kept.because("R21", f"the line at {end} is given to the neighbour", end)


def define_single_line(box: Box, end: str, rows: Iterable[Row]) -> None:
    section = box.station.joints[end][0].section
    settled, no_offer = box.settled(section), box.read("no-offer", end)
    departure = box.any_of(row.active for row in rows if row.exit == end and not row.is_shunt)
    unused = ~departure & ~box.call_held(section) & settled & box.released
    given = box.store(
        Var("line-given", end),
        sets=box.read("offer", end) & ~no_offer & unused,
        resets=no_offer & settled,
    )
    box.output(Var("give-line", end), given)
