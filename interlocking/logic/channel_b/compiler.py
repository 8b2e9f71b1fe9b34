"""Puts the elements of a station together: sections, points, signals, then the indications."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from interlocking.logic.channel_b.aspects import Head, outlooks
from interlocking.logic.channel_b.clearing import Clearing
from interlocking.logic.channel_b.commands import Buttons
from interlocking.logic.channel_b.locking import Locking
from interlocking.logic.channel_b.points import Drive
from interlocking.logic.channel_b.restart import restart_hold
from interlocking.logic.channel_b.route import Route, Survey, survey
from interlocking.logic.channel_b.sections import Section
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Logic, Term
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Position, Station


def compile_logic(station: Station, variables: Variables) -> Logic:
    sheet = Sheet(variables)
    surveys = [survey(station, key) for key in variables.routes]
    hold = restart_hold(sheet)
    sections = _sections(sheet, station, surveys)
    drives = _drives(sheet, station, surveys, sections, hold)
    routes_from: dict[str, list[Route]] = {name: [] for name in station.signals}
    for found in surveys:
        routes_from[found.key.entry].append(Route(sheet, found, sections, drives))

    exits = outlooks(sheet, station, routes_from)
    lockings = []
    for name, routes in routes_from.items():
        head = Head(sheet, station.signals[name], exits)
        lockings += _signal(sheet, head, routes, hold)
    _indications(sheet, lockings)
    return sheet.circuit.compile()


def _sections(sheet: Sheet, station: Station, surveys: Sequence[Survey]) -> dict[str, Section]:
    users: dict[str, list[str]] = {name: [] for name in station.sections}
    for found in surveys:
        for name in found.sections:
            users[name].append(found.key.name)
    return {name: Section(sheet, name, station.is_plain(name), users[name]) for name in users}


def _drives(
    sheet: Sheet,
    station: Station,
    surveys: Sequence[Survey],
    sections: dict[str, Section],
    hold: Term,
) -> dict[str, Drive]:
    claims: dict[tuple[str, Position], list[Term]] = defaultdict(list)
    for found in surveys:
        for points, lie, section in (*found.points, *found.flank):
            claims[station.drive_of[points], lie].append(sheet.no("holds", found.key.name, section))
    drives: dict[str, Drive] = {}
    for name, members in station.drives.items():
        drive = Drive(sheet, members, sections, {lie: claims[name, lie] for lie in Position})
        drive.define(hold)
        drives |= dict.fromkeys(drive.names, drive)
    return drives


def _signal(sheet: Sheet, head: Head, routes: Sequence[Route], hold: Term) -> list[Locking]:
    unproved = {route: route.unproved(head.lamp_out(route)) for route in routes}
    lockings, at_stop = [], {}
    for route, commands in Buttons(sheet, head.signal, routes, hold).define(unproved).items():
        locking = Locking(sheet, route, commands)
        clearing = Clearing(sheet, route, commands, unproved[route], locking.kept[route.first])
        lockings.append(locking)
        at_stop[route] = clearing.will_be_at_stop
    head.define(at_stop)
    return lockings


def _indications(sheet: Sheet, lockings: Iterable[Locking]) -> None:
    """An indication is off when every route that could light it says so."""
    off: dict[Var, list[Term]] = {var: [] for var in sheet.circuit.variables.indications}
    off[Var("accepted")].append(sheet.nothing_accepted())
    for locking in lockings:
        found, free = locking.route.survey, locking.will_be_free
        off[Var("active", found.key.name)] += free.values()
        off[Var("whole", found.key.name)].append(sheet.any(*free.values()))
        for section in found.sections:
            off[Var(f"{found.key.kind}-locked", section)].append(free[section])
            off[Var("releasing", section)].append(free[section] | locking.will_not_be_cancelling)
        for family, claims in (("routed", found.points), ("guarding", found.flank)):
            for claim in claims:
                off[Var(family, claim.points)].append(free[claim.section])
    for var, terms in off.items():
        sheet.forbid(var, sheet.all(*terms))
