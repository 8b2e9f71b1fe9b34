"""What an archive is made of: plans, runs, blocks of cycles, and events."""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pydantic import BaseModel, Field, TypeAdapter

from interlocking.core.layout import Layout
from interlocking.core.memory import Memory
from interlocking.core.trace import Executed
from interlocking.link.node import Packed
from interlocking.link.topics import ROLES, Role
from interlocking.station.loader import parse_station
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, Route, derive_table
from interlocking.station.writer import station_text
from simulator.supervision.archive.equations import Equations
from simulator.supervision.archive.first_release import equations_by_seal
from simulator.supervision.archive.first_release.variables import layout_of
from simulator.supervision.archive.packing import Compressed, Damaged

if TYPE_CHECKING:
    from interlocking.core.program import Program

# A block is the unit of seeking and of retention.
BLOCK_MS = 10_000

_ROUTES = TypeAdapter(dict[str, Route])
_ROWS = TypeAdapter(dict[str, dict[str, Any]])


@dataclass(frozen=True)
class Plan:
    """A station and the control table that channel A ran on, as text, and their equations."""

    station: str
    routes: str
    equations: bytes | None  # None: it was recorded in format 1

    @classmethod
    def of(
        cls, station: Station, table: ControlTable, programs: Mapping[Role, Program] | None = None
    ) -> Plan:
        """Compiles the channels, unless they are given."""
        times = asdict(station.timings).items()
        timings = {key.removesuffix("_s"): value for key, value in times if value is not None}
        text = f"{station_text(station, 'As it was archived.')}\ntimings: {json.dumps(timings)}\n"
        equations = Equations.of(programs or _compiled(station, table))
        return cls(text, _ROUTES.dump_json(dict(table.routes)).decode(), equations.pack())

    @cached_property
    def seal(self) -> int:
        texts = zlib.crc32(f"{self.station}\0{self.routes}".encode())
        return texts if self.equations is None else zlib.crc32(b"\0" + self.equations, texts)

    @cached_property
    def loaded(self) -> tuple[Station, ControlTable]:
        """A column that the table has gained since it was recorded is derived from the station."""
        station = parse_station(self.station, "the archive's station")
        derived = derive_table(station)
        own = _ROUTES.dump_python(dict(derived.routes))
        try:
            rows = _ROWS.validate_json(self.routes).items()
            routes = _ROUTES.validate_python({name: own.get(name, {}) | row for name, row in rows})
        except ValueError as error:
            raise Damaged("its control table cannot be read") from error
        return station, replace(derived, routes=routes)

    @cached_property
    def known_equations(self) -> Equations | None:
        """Those that it was recorded under. None for a user's own station in format 1."""
        if self.equations is None:
            return equations_by_seal(self.seal)
        return Equations.unpack(self.equations)

    @property
    def layout(self) -> Layout:
        """Of the pictures that were recorded under it."""
        if equations := self.known_equations:
            return equations.layout
        station, table = self.loaded
        return layout_of(station, table.keys)

    def has_present_equations(self) -> bool:
        """Whether this program compiles the station and the table as the recording one did."""
        if (recorded := self.known_equations) is None:
            return False
        station, table = self.loaded
        try:
            return Equations.of(_compiled(station, table)) == recorded
        except (KeyError, ValueError):  # the present rules cannot use a table of that time
            return False


def _compiled(station: Station, table: ControlTable) -> dict[Role, Program]:
    # Imported here, since searching and playing an archive need no numba.
    from interlocking.core.program import Program

    return {role: Program(role, station, table) for role in ROLES}


class Run(NamedTuple):
    """One life of a workstation's process, or of a virtual station."""

    key: str
    plan: Plan
    virtual: bool
    version: str


class Event(NamedTuple):
    at_ms: int
    cycle: int
    kind: str
    element: str
    text: str
    role: str = ""
    reason: str = ""
    outcome: str = ""

    def seal(self, number: int) -> int:
        """`number` is its place in its block."""
        return zlib.crc32(ascii((number, *self)).encode())


class Cycle(Packed):
    """What both cores reported for one cycle. The picture holds its inputs."""

    at_ms: int
    epoch: int
    number: int = Field(ge=0, lt=1 << 32)
    digest: int
    first: bool = False  # of its epoch
    picture: bytes | None = None  # None: as in the cycle before
    orders: bytes | None = None
    executed: Executed | None = None
    memories: tuple[Memory, Memory] | None = None  # of A and B, as the cycle began


class Views(BaseModel):
    """The keys of the panel's state that have changed, each with its JSON."""

    at_ms: int
    common: dict[str, str]
    instructor: dict[str, str]


class Block(Compressed):
    """Up to ten seconds. It can be shown and recomputed without any other block."""

    picture: bytes = b""  # as the block began
    orders: bytes = b""
    cycles: list[Cycle] = Field(default=[])
    views: list[Views] = Field(default=[])
    trips: list[tuple[int, int]] = Field(default=[])  # epoch and cycle
    events: int = 0


@dataclass
class Page:
    """A block with its events, on the way to the disk."""

    number: int  # within its run
    from_ms: int
    to_ms: int
    block: Block
    events: list[Event] = field(default_factory=list)

    def copy(self) -> Page:
        """For another thread, while this one goes on filling."""
        block = self.block
        lists = {"cycles": block.cycles[:], "views": block.views[:], "trips": block.trips[:]}
        block = block.model_copy(update=lists | {"events": len(self.events)})
        return replace(self, block=block, events=self.events[:])
