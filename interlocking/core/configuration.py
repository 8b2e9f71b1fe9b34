"""The tables that make a core this station's core, and their checksums."""

from __future__ import annotations

import zlib
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from interlocking.logic.netlist import Bits, Indexes, Netlist

_OF_NETLIST = "operators bounds operands next_stored timer_inputs timer_limits outputs"
_TABLES = (
    *(attrgetter(f"netlist.{name}") for name in _OF_NETLIST.split()),
    attrgetter("status_wires"),
    attrgetter("order_wires"),
)


class Configuration(NamedTuple):
    netlist: Netlist
    status_wires: Indexes  # for each status variable, a controller's address and a mask
    order_wires: Indexes

    def tables(self) -> tuple[Bits | Indexes, ...]:
        return tuple(table_of(self) for table_of in _TABLES)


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
        return zlib.crc32(_TABLES[number](configuration)[rows]) ^ checksum

    def hold_for(self, configuration: Configuration) -> bool:
        return not any(self.syndrome(step, configuration) for step in range(len(self._pieces)))
