"""R18: a route's overlap, and the onward route that may serve in its place."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from interlocking.logic.channel_a import crossings
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


def may_lock(box: Box, row: Row) -> Term:
    """Only movements from the exit signal use the overlap's sections."""
    return box.all_of(
        box.free(name, "R18", but=row.exit) & box.outside_overlaps(name, "R18", but=row.exit)
        for name in row.route.overlap
    )


def onward_is_empty(box: Box, row: Row) -> Term:
    return box.all_of(other.unfouled_by(rule="R18") for other in row.onward if other.diverts)


def proved(box: Box, row: Row, drives: Mapping[str, Drive]) -> Term:
    """All that a proceed aspect needs beyond the exit signal."""
    locked = row.overlap.because("R18", f"the overlap of {row.exit} is not locked", row.exit)
    own = box.all_of(
        (
            *(drives[drive].secured(lie) for drive, lie in row.overlap_needs),
            *(box.is_clear(name, "R18") for name in row.overlap_watched),
            locked if row.has_overlap else box.always,
            *(crossings.closed(box, name) for name in row.overlap_crossings),
        )
    )
    if not row.has_overlap:
        return own
    serving = box.any_of(_serves(box, one, row, drives) for one in row.onward if one.diverts)
    text = f"no locked route from {row.exit} serves as the overlap"
    served = (row.bit("served") & serving).because("R18", text, row.exit)
    return (row.diverted | own) & (~row.diverted | served)


def _serves(box: Box, onward: Row, row: Row, drives: Mapping[str, Drive]) -> Term:
    """A signal that is already clear stays so while the points swing for the onward route."""
    terms = [onward.whole, onward.unfouled, onward.not_being_freed()]
    for name, lie in onward.route.points.items():
        drive = drives[box.station.drive_of[name]]
        swinging = ~drive.locked & (drive.available[lie] | ~drive.at_rest)
        terms.append(drive.secured(lie) | row.bit("open") & swinging)
    for name in row.route.crossings:
        crossing = box.station.crossings[name]
        on_both = name in onward.crossings and not set(row.route.overlap).isdisjoint(
            crossing.sections
        )
        if on_both and not crossing.strike_in:
            terms.append(crossings.closed(box, name))
    return box.all_of(terms)


def is_needed(box: Box, row: Row) -> Term:
    """The route serves as the overlap of one that a train has approached or entered."""
    behind = (other for other in row.in_rear if other.has_overlap and row.diverts)
    return box.any_of(
        other.bit("served") & (other.bit("approached") | ~other.whole) for other in behind
    )


def regaining(
    box: Box, rows: Iterable[Row], drives: Mapping[str, Drive], granted: Mapping[str, Term]
) -> dict[str, Term]:
    """When each route takes its own overlap back. One does at a time, so that none can race."""
    unopposed = box.no_command & ~box.any_of(granted.values())
    found = {}
    for row in (row for row in rows if row.has_overlap):
        unserved = ~box.any_of(other.active for other in row.onward if other.diverts)
        available = box.all_of(drives[drive].available[lie] for drive, lie in row.overlap_needs)
        able = row.bit("served") & row.whole & unserved & may_lock(box, row) & available
        found[row.name] = unopposed & able
        unopposed &= ~able
    return found


def define(box: Box, row: Row, granted: Mapping[str, Term], regains: Term, lost: Term) -> Term:
    """`lost`: the route is dropped or given up. Returns the new `overlap`."""
    own = granted[row.name]
    # A shunt aspect does not authorise a train movement, so the overlap stays locked behind one.
    cleared = box.any_of(other.bit("open") for other in row.onward)
    done = ~row.active & (row.bit("overlap-time") | cleared | box.settled(row.last))
    ends = ~own & (lost | done)
    handed_over = box.any_of(granted[other.name] for other in row.onward if other.diverts)
    with_own, with_onward = own & ~row.diverted, own & row.diverted
    row.store(
        "served",
        sets=with_onward | handed_over & (row.overlap | own),
        resets=ends | regains | with_own & ~handed_over,
    )
    waiting = (row.overlap | row.bit("served")) & ~row.active
    box.circuit.define(Var("overlap-time", row.name), waiting)
    return row.store("overlap", with_own | regains, ends | handed_over | with_onward)
