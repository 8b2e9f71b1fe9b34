"""Puts channel A together for one station."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from interlocking.logic.channel_a.aspects import Lamps
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.route import RouteLogic
from interlocking.logic.channel_a.row import Row
from interlocking.logic.channel_a.signal import define_signal
from interlocking.logic.equations import Logic, Term
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable


def compile_logic(station: Station, table: ControlTable, variables: Variables) -> Logic:
    box = Box(station, variables)
    rows: dict[str, Row] = {}
    rows_from: dict[str, list[Row]] = defaultdict(list)
    for key in variables.routes:
        route = table.routes.get(key.name)
        if route and route.sections:
            rows[key.name] = Row(box, key, route)
            rows_from[key.entry].append(rows[key.name])
        else:
            text = f"the control table has no row for route {key.name}"
            box.accept(Var("set", key.name), box.never.because("R2", text, key.entry))

    drives = {name: Drive(box, name) for name in station.drives}
    for drive in drives.values():
        drive.define()
    outputs: dict[Var, list[Term]] = defaultdict(list)
    for name in station.signals:
        routes = [
            RouteLogic(box, row, Lamps(box, row, rows_from), drives, rows)
            for row in rows_from[name]
        ]
        define_signal(box, name, routes)
        for logic in routes:
            for var, term in _outputs(box, logic):
                outputs[var].append(term)
    for name in station.sections:
        box.circuit.define(Var("settle-time", name), box.read("clear", name))
    _define_restart_hold(box)

    outputs[Var("accepted")].append(box.any_accepted())
    # What no row gives a term for stays false: it is never permitted.
    for var in box.circuit.undefined():
        box.circuit.define(var, box.any_of(outputs[var]))
    return box.circuit.compile()


def _outputs(box: Box, route: RouteLogic) -> Iterator[tuple[Var, Term]]:
    row, holds = route.row, route.new_holds
    yield from route.lamps.orders(route.new_open).items()
    yield Var("active", row.name), box.any_of(holds.values())
    yield Var("whole", row.name), box.all_of(holds.values())
    for name, held in holds.items():
        yield Var("shunt-locked" if row.is_shunt else "train-locked", name), held
        yield Var("releasing", name), held & route.new_cancelling
    yield from ((Var("routed", name), claim) for name, _, claim in row.path_claims(holds))
    yield from ((Var("guarding", name), claim) for name, _, claim in row.flank_claims(holds))


def _define_restart_hold(box: Box) -> None:
    """R10, R11: the hold ends by time, or by `resume` confirmed in time."""
    holding, asked = box.read("restart-hold"), box.read("resume-asked")
    too_late = box.read("confirm-time")
    resume = box.accept(Var("resume"), holding.because("R10", "no restart hold is in force"))
    waiting = (asked & ~too_late).because("R11", "no critical command is waiting to be confirmed")
    confirmed = box.accept(Var("confirm"), waiting)
    box.store(Var("restart-hold"), sets=box.never, resets=box.read("restart-time") | confirmed)
    box.store(Var("resume-asked"), sets=resume, resets=confirmed | too_late & ~resume)
    box.circuit.define(Var("restart-time"), holding)
    box.circuit.define(Var("confirm-time"), asked & ~resume)
