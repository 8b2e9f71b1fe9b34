"""Which bit of a core's configuration a `corrupt` fault changes.

The kernels check no bounds, so only those bits are chosen that leave every index in range.
"""

from __future__ import annotations

from dataclasses import replace
from random import Random

import numpy as np

from interlocking.core.configuration import Configuration
from interlocking.logic.netlist import Netlist

_WIRES = ("status_wires", "order_wires")
_OF_NETLIST = (
    *("operands", "operators", "bounds", "next_stored"),
    *("timer_inputs", "timer_limits", "outputs"),
)
_TELEGRAM_BITS = 16


def corrupt_row(netlist: Netlist, index: int) -> tuple[str, int]:
    """The table and its row. The tables take turns."""
    sizes = {table: len(getattr(netlist, table)) for table in _OF_NETLIST}
    variables = netlist.variables
    sizes |= {"status_wires": len(variables.statuses), "order_wires": len(variables.orders)}
    tables = [table for table, size in sizes.items() if size]
    table = tables[index % len(tables)]
    start = Random(index).randrange(sizes[table])
    if table != "bounds":
        return table, start
    rows = (row % sizes[table] for row in range(start, start + sizes[table]))
    row = next((row for row in rows if _bits(netlist, table, row)), None)
    return ("operators", start % sizes["operators"]) if row is None else (table, row)


def corrupted(configuration: Configuration, index: int, controllers: int) -> Configuration:
    """A copy that differs in one bit."""
    netlist, random = configuration.netlist, Random(f"bit {index}")
    table, row = corrupt_row(netlist, index)
    if table in _WIRES:
        wires = getattr(configuration, table).copy()
        choices = [(0, bit) for bit in _within(int(wires[row, 0]), controllers)]
        column, bit = random.choice(choices + [(1, bit) for bit in range(_TELEGRAM_BITS)])
        wires[row, column] ^= 1 << bit
        return configuration._replace(**{table: wires})
    values = getattr(netlist, table).copy()
    values[row] ^= 1 << random.choice(_bits(netlist, table, row))
    return configuration._replace(netlist=replace(netlist, **{table: values}))


def gate_with_operand(netlist: Netlist, row: int) -> int:
    return int(np.searchsorted(netlist.bounds, row, side="right")) - 1


def _bits(netlist: Netlist, table: str, row: int) -> list[int]:
    value = int(getattr(netlist, table)[row])
    if table == "operators":
        return [0]
    if table == "operands":
        return _within(value, 2 * (netlist.first_gate + gate_with_operand(netlist, row)))
    if table == "timer_limits":
        return list(range(value.bit_length() + 1))
    if table != "bounds":
        return _within(value, 2 * netlist.nodes)
    if not 0 < row < len(netlist.operators):
        return []
    # Both gates keep two operands, and the earlier one does not come to read itself.
    least, most = netlist.bounds[row - 1] + 2, netlist.bounds[row + 1] - 2
    earlier = netlist.first_gate + row - 1
    return [
        bit
        for bit in _within(value, int(most) + 1)
        if (moved := value ^ 1 << bit) >= least
        and np.all(netlist.operands[value:moved] >> 1 < earlier)
    ]


def _within(value: int, end: int) -> list[int]:
    return [bit for bit in range(end.bit_length()) if value ^ 1 << bit < end]
