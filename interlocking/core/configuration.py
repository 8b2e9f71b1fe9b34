"""The tables that make a core this station's core, and their checksums."""

from __future__ import annotations

import zlib
from itertools import pairwise
from typing import NamedTuple

from interlocking.logic.netlist import Bits, Indexes, Netlist


class Configuration(NamedTuple):
    netlist: Netlist
    status_wires: Indexes  # for each status variable, a controller's address and a mask
    order_wires: Indexes

    def tables(self) -> tuple[Bits | Indexes, ...]:
        netlist = self.netlist
        return (
            netlist.operators,
            netlist.bounds,
            netlist.operands,
            netlist.next_stored,
            netlist.timer_inputs,
            netlist.timer_limits,
            netlist.outputs,
            self.status_wires,
            self.order_wires,
        )


class Checksums:
    """The tables cut into pieces of about one size, a piece a step, each with its CRC-32."""

    def __init__(self, configuration: Configuration, steps: int) -> None:
        tables = configuration.tables()
        shares = [1] * len(tables)
        for _ in range(steps - len(tables)):
            shares[max(range(len(tables)), key=lambda n: tables[n].nbytes / shares[n])] += 1
        self._pieces: list[tuple[int, slice, int]] = []
        for number, (table, share) in enumerate(zip(tables, shares, strict=True)):
            for start, end in pairwise(len(table) * cut // share for cut in range(share + 1)):
                self._pieces.append((number, slice(start, end), zlib.crc32(table[start:end].data)))

    def syndrome(self, step: int, configuration: Configuration) -> int:
        """Zero if this step's piece is as it was compiled."""
        number, rows, checksum = self._pieces[step]
        return zlib.crc32(configuration.tables()[number][rows].data) ^ checksum

    def hold_for(self, configuration: Configuration) -> bool:
        return not any(self.syndrome(step, configuration) for step in range(len(self._pieces)))
