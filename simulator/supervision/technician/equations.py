"""Both channels' equations as data, for a page to lay the cores' values on."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from interlocking.logic import channel_a, channel_b
from interlocking.logic.netlist import AND, Netlist
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable


def equations(station: Station, table: ControlTable) -> dict[str, Any]:
    """A literal is a node's number times two, plus one if it is negated. Node 0 is constant 0."""
    shared = Variables(station, table.keys)
    netlists = {
        "a": channel_a.compile_logic(station, table, shared).netlist,
        "b": channel_b.compile_logic(station, shared).netlist,
    }
    variables: dict[tuple[str, Var], dict[str, Any]] = {}
    for role, netlist in netlists.items():
        commands_from = 1 + len(shared.statuses)
        for kind, names, first_node, literals in (
            ("stored", netlist.stored, netlist.first_stored, netlist.next_stored),
            ("order", shared.orders, None, netlist.outputs),
            ("indication", shared.indications, None, netlist.outputs[len(shared.orders) :]),
            ("timer", shared.timers, netlist.first_timer, netlist.timer_inputs),
            ("status", shared.statuses, 1, None),
            ("command", shared.commands, commands_from, None),
        ):
            for index, var in enumerate(names):
                entry = variables.setdefault((kind, var), {"name": str(var), "kind": kind})
                entry[role] = {
                    "index": index,
                    "node": None if first_node is None else first_node + index,
                    "equation": None if literals is None else int(literals[index]),
                }
                if kind == "timer":
                    entry["limit"] = shared.timers[var].limit
    channels = {role: _channel(netlist) for role, netlist in netlists.items()}
    return {"variables": list(variables.values()), "channels": channels}


def _channel(netlist: Netlist) -> dict[str, Any]:
    operands = netlist.operands.tolist()
    spans = zip(netlist.operators.tolist(), pairwise(netlist.bounds.tolist()), strict=True)
    return {
        "checksum": netlist.checksum()[:8].hex(),
        "inverted": netlist.inverted,
        "first_gate": netlist.first_gate,
        "gates": [["all" if op == AND else "any", *operands[a:b]] for op, (a, b) in spans],
    }
