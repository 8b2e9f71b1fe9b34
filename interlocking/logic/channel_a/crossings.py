"""R19: level crossings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.approaches import outer_approach_of
from interlocking.station.crossing_ways import near_ways
from interlocking.station.plan import Crossing


def closed(box: Box, crossing: str) -> Term:
    down = box.read("barriers-down", crossing) & box.read("down-time", crossing)
    return down.because("R19", f"crossing {crossing} is not closed", crossing)


def may_open(box: Box, crossing: Crossing) -> Term:
    return box.all_of(
        (~_locked(box, name)).because("R19", f"section {name} at the crossing is locked", name)
        for name in crossing.sections
    )


def awaits_train(box: Box, row: Row) -> Term:
    """The route's signal stays at stop, so that its `strike_in` crossings can stay open."""
    crossings = box.station.crossings
    if any(crossings[name].strike_in for name in row.crossings):
        return ~_struck_in(box, row)
    if any(crossings[name].strike_in for name in row.overlap_crossings):
        return ~_struck_in(box, row) & ~row.diverted
    return box.never


def _struck_in(box: Box, row: Row) -> Term:
    """A train is near enough for the route's `strike_in` crossings to close."""
    outer = outer_approach_of(box.station, row.signal, row.kind, row.route.crossings)
    behind = () if row.is_shunt else row.in_rear
    at_rear_signal = (one.bit("open") & box.any_occupied(one.route.approach) for one in behind)
    near = box.any_occupied(outer) if outer else box.always
    return box.any_of((near, row.due, *at_rear_signal))


def define_crossings(box: Box, rows: Sequence[Row]) -> None:
    """After the routes, since the barriers follow the locks that this cycle leaves."""
    over: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        for section in dict.fromkeys((*row.sections, *row.route.overlap)):
            over[section].append(row)
    for crossing in box.station.crossings.values():
        _define_crossing(box, crossing, over)
    for section, names in box.station.crossings_on.items():
        for other in box.station.neighbours(section):
            _define_came_from(box, section, other, names)


def _locked(box: Box, section: str) -> Term:
    return box.held(section) | box.any_of(term for _, term in box.in_overlap[section])


def _define_crossing(box: Box, crossing: Crossing, over: dict[str, list[Row]]) -> None:
    name, sections = crossing.name, crossing.sections
    warns = dict(_warnings(box, crossing, over))
    unneeded = box.all_of(map(box.settled, sections)) & ~box.any_of(warns.values())
    strikes_in = box.any_of(term & box.newly_occupied(near) for near, term in warns.items())
    closes = box.accept(Var("close-crossing", name), box.always)
    opens = box.confirmed[Var("open-crossing", name)]
    shut = box.store(Var("shut", name), closes, opens)
    locked = box.any_of(_locked(box, section) for section in sections)
    ends = closes | locked | strikes_in | unneeded & box.released
    forced = box.store(Var("forced-open", name), opens, ends)
    down = _locked_down(box, crossing, over)
    free = forced | unneeded & ~box.new(Var("restart-hold"))
    box.output(Var("raise", name), ~down & ~shut & free)
    box.circuit.define(Var("down-time", name), box.read("barriers-down", name) & down)


def _locked_down(box: Box, crossing: Crossing, over: dict[str, list[Row]]) -> Term:
    terms = [box.new(Var("call-locked", section)) for section in crossing.sections]
    for row in dict.fromkeys(row for section in crossing.sections for row in over[section]):
        own = [name for name in row.sections if name in crossing.sections]
        locks = box.any_of(box.new(Var("holds", row.name, name)) for name in own)
        before = row.sections[: row.sections.index(own[-1]) + 1] if own else ()
        if any(name in crossing.sections for name in row.route.overlap):
            locks, before = locks | box.new(Var("overlap", row.name)), row.sections
        if crossing.strike_in:
            waits = box.new(Var("whole", row.name)) & ~box.new(Var("open", row.name))
            locks &= ~(waits & ~_struck_in(box, row) & box.all_of(map(box.settled, before)))
        terms.append(locks)
    return box.any_of(terms)


def _warnings(
    box: Box, crossing: Crossing, over: dict[str, list[Row]]
) -> Iterator[tuple[str, Term]]:
    """For each near section: a train in it may be coming to the crossing."""
    leads: dict[str, list[Term]] = defaultdict(list)
    inside: dict[str, dict[str, None]] = defaultdict(dict)
    for way in near_ways(box.station, crossing):
        leads[way.section].append(box.all_of(box.may_lie(*leg) for leg in way.facing))
        if way.inside != way.section:
            inside[way.section][way.inside] = None
    for name, ways in leads.items():
        receding = _define_receding(box, crossing, name, list(inside[name]), over[name])
        yield name, ~box.settled(name) & box.any_of(ways) & ~receding


def _define_receding(
    box: Box, crossing: Crossing, name: str, inside: list[str], rows: list[Row]
) -> Term:
    """The train in a near section is known to be going away from the crossing, or past it."""

    def leaves_crossing_behind(row: Row) -> bool:
        return set(crossing.sections).isdisjoint(row.sections[row.sections.index(name) :])

    def passes_on(section: str) -> Term:
        if section not in crossing.sections:
            return box.read("receding", crossing.name, section)
        others = (other for other in box.station.neighbours(section) if other != name)
        came_through = box.any_of(box.read("came-from", section, other) for other in others)
        return came_through & ~box.read("came-from", section, name)

    routed = (row for row in rows if name in row.sections and leaves_crossing_behind(row))
    on_route = box.any_of(row.holds[name] & row.reached(name) for row in routed)
    from_inside = box.any_of(box.trodden(section) & passes_on(section) for section in inside)
    sets = box.trodden(name) & (on_route | box.newly_occupied(name) & from_inside)
    # If the track beyond has cleared while this section has not, its detector may have failed.
    outside = set(box.station.neighbours(name)).difference(inside, crossing.sections)
    passed_by = ~box.held(name) & box.any_of(map(box.just_cleared, sorted(outside)))
    timer = Var("receding-time", crossing.name, name)
    box.circuit.define(timer, box.read("receding", crossing.name, name) & ~box.held(name))
    # Whatever comes into the section after it has once cleared is another train.
    gone, clear = Var("gone", crossing.name, name), box.read("clear", name)
    box.circuit.define(gone, box.read("receding", crossing.name, name) & clear)
    resets = box.settled(name) | box.read(*timer) | passed_by | box.read(*gone) & ~clear
    return box.store(Var("receding", crossing.name, name), sets, resets)


def _define_came_from(box: Box, section: str, other: str, crossings: Sequence[str]) -> None:
    bits = (Var("receding", name, other) for name in crossings)
    receding = box.any_of(box.read(*var) for var in bits if var in box.circuit.variables.stored)
    coming = box.trodden(other) & box.read("occupied-time", other) & ~receding
    sets = box.newly_occupied(section) & coming
    box.store(Var("came-from", section, other), sets, box.settled(section))
