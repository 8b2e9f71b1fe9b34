"""Stations to prove, and faults to plant in their tables and netlists."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from interlocking.logic import channel_a, channel_b
from interlocking.logic.netlist import AND, OR, Netlist
from interlocking.logic.variables import Variables
from interlocking.station.loader import load_station
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, derive_table
from tests.logic.stations import station_of
from tests.proof.stations import STATIONS


class Subject(NamedTuple):
    """The arguments of `prove`."""

    station: Station
    table: ControlTable
    a: Netlist
    b: Netlist

    def with_table(self, table):
        logic = channel_a.compile_logic(self.station, table, self.a.variables)
        return self._replace(table=table, a=logic.netlist)

    def with_row(self, route, **columns):
        row = replace(self.table.routes[route], **columns)
        return self.with_table(replace(self.table, routes=self.table.routes | {route: row}))

    def with_fault(self, var, value, when=(), unless=(), channels="ab"):
        """The variable takes the value whenever all of `when` and none of `unless` are true."""
        faulty = {name: _forced(getattr(self, name), var, value, when, unless) for name in channels}
        return self._replace(**faulty)

    def with_misreading(self, variables, value):
        """Every equation of both channels takes these variables to have the value."""
        variables = list(variables)
        a, b = (_misread(netlist, variables, value) for netlist in (self.a, self.b))
        return self._replace(a=a, b=b)

    def with_plan(self, other):
        """Both channels are compiled for another plan, which has the same variables."""
        variables = self.a.variables
        a = channel_a.compile_logic(other, derive_table(other), variables)
        return self._replace(a=a.netlist, b=channel_b.compile_logic(other, variables).netlist)


@cache
def subject(name):
    return subject_of(station_of(STATIONS[name]) if name in STATIONS else load_station(name))


def subject_of(station):
    table = derive_table(station)
    variables = Variables(station, table.keys)
    a = channel_a.compile_logic(station, table, variables)
    return Subject(station, table, a.netlist, channel_b.compile_logic(station, variables).netlist)


def without_one_entry(table):
    """(route, column, name), and the table that lacks that entry."""
    for row in table.routes.values():
        for column in ("sections", "points", "flank"):
            entries = getattr(row, column)
            for name in entries:
                rest = tuple(other for other in entries if other != name)
                kept = rest if column == "sections" else {other: entries[other] for other in rest}
                edited = {row.name: replace(row, **{column: kept})}
                yield (row.name, column, name), replace(table, routes=table.routes | edited)


def _misread(netlist, variables, value):
    sources = (*netlist.variables.inputs, *netlist.stored, *netlist.variables.timers)
    nodes = [1 + sources.index(var) for var in variables]
    columns = {}
    for column in ("operands", "next_stored", "timer_inputs", "outputs"):
        literals = getattr(netlist, column)
        constants = literals & 1 ^ int(value != netlist.inverted)
        columns[column] = np.where(np.isin(literals >> 1, nodes), constants, literals)
    return replace(netlist, **columns)


def _forced(netlist, var, value, when, unless):
    variables, flip = netlist.variables, int(netlist.inverted)
    sources = (*variables.inputs, *netlist.stored, *variables.timers)
    condition = [2 * (1 + sources.index(each)) ^ flip for each in when]
    condition += [2 * (1 + sources.index(each)) ^ flip ^ 1 for each in unless]
    for column, names in (
        ("next_stored", netlist.stored),
        ("timer_inputs", tuple(variables.timers)),
        ("outputs", variables.outputs),
    ):
        if var in names:
            literals, index = getattr(netlist, column).copy(), names.index(var)
            break
    # Two more gates: the condition, and the old equation overruled by it.
    met, high = 2 * netlist.nodes, value != netlist.inverted
    first, second = [1, 1, *condition], [literals[index], met if high else met ^ 1]
    literals[index] = met + 2
    ends = netlist.bounds[-1] + np.cumsum([len(first), len(second)])
    return replace(
        netlist,
        operators=np.append(netlist.operators, np.uint8([AND, OR if high else AND])),
        bounds=np.append(netlist.bounds, ends).astype(np.int32),
        operands=np.append(netlist.operands, first + second).astype(np.int32),
        **{column: literals},
    )
