"""What an archive is made of: plans, runs, blocks of cycles, and events."""

from __future__ import annotations

import json
import zlib
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from pydantic import BaseModel, Field, TypeAdapter

from interlocking.core.memory import Memory
from interlocking.core.trace import Executed
from interlocking.link.node import Packed
from interlocking.station.loader import parse_station
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, Route, derive_table
from interlocking.station.writer import station_text

# A block is the unit of seeking and of retention.
BLOCK_MS = 10_000
MAX_BLOCK_BYTES = 64_000_000

_ROUTES = TypeAdapter(dict[str, Route])


class Damaged(Exception):
    """A row cannot be what was recorded."""


@dataclass(frozen=True)
class Plan:
    """A station and the control table that channel A ran on, as text."""

    station: str
    routes: str

    @classmethod
    def of(cls, station: Station, table: ControlTable) -> Plan:
        timings = {key.removesuffix("_s"): value for key, value in asdict(station.timings).items()}
        text = f"{station_text(station, 'As it was archived.')}\ntimings: {json.dumps(timings)}\n"
        return cls(text, _ROUTES.dump_json(dict(table.routes)).decode())

    @cached_property
    def seal(self) -> int:
        return zlib.crc32(f"{self.station}\0{self.routes}".encode())

    @cached_property
    def loaded(self) -> tuple[Station, ControlTable]:
        station = parse_station(self.station, "the archive's station")
        try:
            routes = _ROUTES.validate_json(self.routes)
        except ValueError as error:
            raise Damaged("its control table cannot be read") from error
        return station, replace(derive_table(station), routes=routes)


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


class Block(Packed):
    """Up to ten seconds. It can be shown and recomputed without any other block."""

    picture: bytes = b""  # as the block began
    orders: bytes = b""
    cycles: list[Cycle] = Field(default=[])
    views: list[Views] = Field(default=[])
    trips: list[tuple[int, int]] = Field(default=[])  # epoch and cycle
    events: int = 0

    def pack(self) -> bytes:
        return zlib.compress(self.model_dump_json(exclude_defaults=True).encode())

    @classmethod
    def unpack(cls, data: bytes) -> Block:
        try:
            unpacker = zlib.decompressobj()
            text = unpacker.decompress(data, MAX_BLOCK_BYTES)
            if not unpacker.eof or unpacker.unused_data:
                raise Damaged("its data is cut short or too long")
            return cls.model_validate_json(text)
        except (zlib.error, TypeError, ValueError) as error:
            raise Damaged("its data cannot be read") from error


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
