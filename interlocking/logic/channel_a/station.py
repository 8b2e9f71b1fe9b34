"""Puts channel A together for one station."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from interlocking.logic.channel_a import crossings, lines, overlap, sections
from interlocking.logic.channel_a.aspects import Lamps, signals_with_room
from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.call_on import CallOn
from interlocking.logic.channel_a.critical import define_critical
from interlocking.logic.channel_a.local import define_area
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.release import Grants
from interlocking.logic.channel_a.route import RouteLogic
from interlocking.logic.channel_a.row import Row
from interlocking.logic.channel_a.running_in import define_running_in
from interlocking.logic.channel_a.signal import define_signal
from interlocking.logic.equations import Logic, Term
from interlocking.logic.variables import BLOCKS, Var, Variables
from interlocking.station.plan import Position, Station
from interlocking.station.room import Room
from interlocking.station.table import ControlTable


def compile_logic(station: Station, table: ControlTable, variables: Variables) -> Logic:
    box = Box(station, variables)
    rows = _rows(box, table)
    rows_from: dict[str, list[Row]] = defaultdict(list)
    for row in rows.values():
        rows_from[row.entry].append(row)
    _link(rows.values())
    room = Room(station, table.paths)
    for name, feeding in room.feeding.items():
        box.due[name] = box.any_of(~rows[route].unfouled for route in feeding if route in rows)
    call_ons = {name: CallOn(box, one) for name, one in station.signals.items() if one.call_on}
    drives = {name: Drive(box, name) for name in station.drives}

    steady = {Var("call-on", name): one.path_is_steady(drives) for name, one in call_ons.items()}
    box.confirmed = define_critical(box, _critical(box, rows_from, call_ons, drives), steady)
    _define_restart_hold(box)
    _define_blocks(box)
    any_call_on = box.any_of(call_on.confirmed for call_on in call_ons.values())
    for drive in drives.values():
        drive.define(any_call_on)
    has_room = signals_with_room(box, room, rows)
    routes = {
        name: RouteLogic(
            box, row, Lamps(box, row, has_room), drives, _rivals(row, rows, table), rows_from
        )
        for name, row in rows.items()
    }
    granted = {name: route.granted for name, route in routes.items()}
    grants = Grants(granted, overlap.regaining(box, rows.values(), drives, granted))
    for name in station.signals:
        own = [routes[row.name] for row in rows_from[name]]
        define_signal(box, name, own, call_ons.get(name), grants)
    for drive in drives.values():
        drive.define_lock()
    for name in station.sections:
        sections.define_section(box, name)
    for name, points in station.areas.items():
        define_area(box, name, [drives[station.drive_of[one]] for one in points])
    for line in dict.fromkeys(box.lines.values()):
        lines.define_line(box, line)
    for end in station.single_lines:
        leaving = (row.active for row in rows.values() if row.exit == end and not row.is_shunt)
        lines.define_neighbour(box, end, box.any_of(leaving))
    define_running_in(box)
    crossings.define_crossings(box, list(rows.values()))
    return box.compile()


def _rows(box: Box, table: ControlTable) -> dict[str, Row]:
    rows = {}
    for key in box.circuit.variables.routes:
        route = table.routes.get(key.name)
        if route and route.sections:
            rows[key.name] = Row(box, key, route, table.paths[key.name])
        else:
            text = f"the control table has no row for route {key.name}"
            box.accept(Var("set", key.name), box.never.because("R2", text, key.entry))
    return rows


def _link(rows: Collection[Row]) -> None:
    starting, ending = defaultdict(list), defaultdict(list)
    for row in (row for row in rows if not row.is_shunt):
        starting[row.entry].append(row)
        ending[row.exit].append(row)
    for row in rows:
        row.link(starting[row.exit], ending[row.entry])


def _rivals(row: Row, rows: Mapping[str, Row], table: ControlTable) -> list[Row]:
    """The listed conflicts, but for those that the rules on fouling and single lines enforce."""
    listed = (name for name in row.route.conflicts if name not in table.indirect[row.name])
    return [rows[name] for name in listed if name in rows]


def _critical(
    box: Box,
    rows_from: Mapping[str, Sequence[Row]],
    call_ons: Mapping[str, CallOn],
    drives: Mapping[str, Drive],
) -> dict[Var, Term]:
    """When each critical command is permitted."""
    return {
        Var("resume"): box.read("restart-hold").because("R10", "no restart hold is in force"),
        **{Var("release", name): sections.may_release(box, name) for name in box.station.sections},
        **{
            Var("force", name, lie): drives[name].may_force() for name in drives for lie in Position
        },
        **{Var("call-on", n): one.permitted(rows_from[n], drives) for n, one in call_ons.items()},
        **{
            Var("open-crossing", name): crossings.may_open(box, crossing)
            for name, crossing in box.station.crossings.items()
        },
    }


def _define_restart_hold(box: Box) -> None:
    """R10: the hold ends by time, or by `resume`."""
    ends = box.read("restart-time") | box.confirmed[Var("resume")]
    box.output(Var("restart-hold"), box.store(Var("restart-hold"), sets=box.never, resets=ends))
    box.circuit.define(Var("restart-time"), box.read("restart-hold"))


def _define_blocks(box: Box) -> None:
    """R16"""
    for var in box.circuit.variables.stored:
        if var.family in BLOCKS:
            kind = var.family.removesuffix("-blocked")
            block, unblock = (Var(f"{verb}-{kind}", var.element) for verb in ("block", "unblock"))
            box.store(var, box.accept(block, box.always), box.accept(unblock, box.always))
