"""The bodies of the sealed messages that cores exchange with each other and with consoles."""

from __future__ import annotations

import struct
from enum import IntEnum, StrEnum
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field

from interlocking.core.commands import Command, Outcome
from interlocking.link.frame import Dropped, Stamp, as_record
from interlocking.link.topics import Role
from interlocking.logic.variables import Var

if TYPE_CHECKING:  # a console has no use for numba
    from interlocking.link.telegram import Received

# A partner, a status or a report that is this old no longer counts.
SILENCE_MS = 1000
ID_SIZE = 8


class Kind(IntEnum):
    GREETING = 1
    ALIGN = 2
    COMPARE = 3
    VALUES = 4
    NOTICE = 5
    REPORT = 6
    REPLY = 7
    REQUEST = 8
    BULLETIN = 9


class Duty(StrEnum):
    """What a set does, in a station that has two."""

    OUT = "out"  # its cores are not cycling
    SEEKING = "seeking"
    OFFERING = "offering"
    JOINING = "joining"
    STANDBY = "standby"
    LEADING = "leading"


class Greeting(BaseModel):
    """The header's epoch is the one proposed."""

    role: Role
    station: str
    blocks: tuple[Var, ...]
    standby: bool = False
    basis: str = ""  # `Program.basis`; a core of the first release sends none


class Notice(BaseModel):
    """The sender gives no more orders in the header's epoch or any before it."""

    state: Literal["protective", "stopped"]
    cause: str = ""
    # With two sets, the epoch that the field must obey no more; 0 if the other set carries on.
    ends: int | None = None


class Values(BaseModel):
    """Every variable that is not zero, sent after a mismatch to find the ones that differ."""

    values: dict[str, int]


class Request(BaseModel):
    number: int = Field(ge=0)  # the console's own, never used twice
    command: Command
    # The last report that the console had from each core. It makes a replay too old.
    seen: dict[str, Stamp]


class Reply(BaseModel):
    topic: str
    number: int
    outcome: Outcome


class Timing(BaseModel):
    cycles: int = 0
    overruns: int = 0
    p50_ms: float = 0.0
    p99_ms: float = 0.0


class Health(BaseModel):
    state: Literal["starting", "working", "protective"]
    cause: str | None = None
    differing: tuple[str, ...] = ()
    values: tuple[tuple[int, int], ...] = ()  # of each of those, in A and in B
    critical_commands: int = 0
    dropped: dict[str, int] = {}
    pid: int | None = None
    timing: Timing | None = None
    brokers: tuple[str, ...] = ()  # the state of each, if there are two
    duty: Duty | None = None
    # The epoch in which the logic's present state began, and how often it has changed sets since.
    reign: tuple[int, int] | None = None


_ALIGN = struct.Struct(">?BIB")
_COMPARE = struct.Struct(">QQ")
_REPORT = struct.Struct(">III")
_WORD = np.dtype("<u4")


def little_endian(words: NDArray[np.integer]) -> bytes:
    return (words if np.little_endian else words.byteswap()).tobytes()


class Align(NamedTuple):
    """The first exchange of a cycle: what the sender holds."""

    clean: bool
    ticks: int  # since its last cycle began
    clock_ms: int  # as this cycle began
    commands: tuple[bytes, ...]
    statuses: Received
    stance: bytes = b""  # with two sets: what the sender knows of the other set and of the leases

    def pack(self) -> bytes:
        clean, ticks, clock_ms, commands, statuses, stance = self
        head = _ALIGN.pack(clean, ticks, clock_ms & 0xFFFFFFFF, len(commands))
        return b"".join((head, *commands, little_endian(statuses), stance))

    @classmethod
    def unpack(cls, body: bytes, controllers: int) -> Align:
        first = _ALIGN.size
        if len(body) < first:
            raise Dropped("malformed")
        clean, ticks, clock_ms, count = _ALIGN.unpack_from(body)
        end = first + ID_SIZE * count
        rest = end + _WORD.itemsize * controllers
        if len(body) < rest:
            raise Dropped("malformed")
        commands = [body[at : at + ID_SIZE] for at in range(first, end, ID_SIZE)] if count else ()
        statuses = np.frombuffer(body[end:rest], _WORD)
        return as_record(cls, (clean, ticks, clock_ms, tuple(commands), statuses, body[rest:]))


class Compare(NamedTuple):
    """The second exchange: what the sender made of it."""

    digest: int
    signature: int
    orders: bytes

    def pack(self) -> bytes:
        return _COMPARE.pack(self.digest, self.signature) + self.orders

    @classmethod
    def unpack(cls, body: bytes) -> Compare:
        if len(body) < _COMPARE.size:
            raise Dropped("malformed")
        digest, signature = _COMPARE.unpack_from(body)
        return as_record(cls, (digest, signature, body[_COMPARE.size :]))


class Report(NamedTuple):
    cycle: int
    health: bytes  # a `Health`, left encoded because it seldom changes
    picture: bytes  # empty unless the core is working
    trace: bytes = b""  # a `Trace`, if the core has a tracer

    def pack(self) -> bytes:
        cycle, health, picture, trace = self
        return b"".join((_REPORT.pack(cycle, len(health), len(picture)), health, picture, trace))

    @classmethod
    def unpack(cls, body: bytes) -> Report:
        if len(body) < _REPORT.size:
            raise Dropped("malformed")
        cycle, health_size, picture_size = _REPORT.unpack_from(body)
        middle = _REPORT.size + health_size
        end = middle + picture_size
        if end > len(body):
            raise Dropped("malformed")
        return as_record(cls, (cycle, body[_REPORT.size : middle], body[middle:end], body[end:]))
