"""The 12-byte header of every message; line frames; and sealed messages, which carry the rest."""

from __future__ import annotations

import struct
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from interlocking.link.wiring import MAX_PER_LINE, TELEGRAM_SIZE

VERSION = 1
# Where a receiver can tell a frame's age, this is the most that it accepts.
MAX_AGE_CYCLES = 10
# A line obeys one set, until it has had no valid pair from it for this long. That leaves the other
# set time to take over before the controllers fall safe.
LEASE_MS = 400
MAX_SEALED_BYTES = 1 << 22

_IDENTITY = struct.Struct(">BBH")
_HEADER, _SEALED_HEADER = struct.Struct(">4sII"), struct.Struct(">4sIIB")
HEADER_SIZE = _HEADER.size
_MAX_FRAME_BYTES = HEADER_SIZE + 2 * MAX_PER_LINE * TELEGRAM_SIZE
_SEAL = struct.Struct("<I")
SEAL_SIZE = _SEAL.size
# The CRC-32 of anything that ends with its own CRC-32.
_RESIDUE = 0x2144DF1C

# Makes a named tuple from all its fields, three times as quickly as its class does.
as_record = tuple.__new__


class Dropped(Exception):
    """A message does not count. The receiver counts it under this cause, and goes on."""

    def __init__(self, cause: str) -> None:
        self.cause = cause


class Stamp(NamedTuple):
    epoch: int
    cycle: int


class Framer:
    """Writes and reads the messages of one station and set."""

    def __init__(self, code: int, set_number: int = 0) -> None:
        self._identity = _IDENTITY.pack(VERSION, set_number, code)

    def frame(self, stamp: Stamp, telegrams: bytes) -> bytes:
        return _HEADER.pack(self._identity, stamp[0], stamp[1]) + telegrams

    def unframe(self, payload: bytes) -> tuple[Stamp, bytes]:
        size = len(payload)
        if not HEADER_SIZE < size <= _MAX_FRAME_BYTES or (size - HEADER_SIZE) % TELEGRAM_SIZE:
            raise Dropped("length")
        identity, epoch, cycle = _HEADER.unpack_from(payload)
        if identity != self._identity:
            raise _not_ours(payload)
        return as_record(Stamp, (epoch, cycle)), payload[HEADER_SIZE:]

    def seal(self, topic: str, stamp: Stamp, kind: int, body: bytes) -> tuple[str, bytes]:
        epoch, cycle = stamp
        return topic, sealed(topic, _SEALED_HEADER.pack(self._identity, epoch, cycle, kind) + body)

    def unseal(self, topic: str, payload: bytes) -> tuple[Stamp, int, bytes]:
        if not HEADER_SIZE + SEAL_SIZE < len(payload) <= MAX_SEALED_BYTES:
            raise Dropped("length")
        if crc32(payload, _crc_of(topic)) != _RESIDUE:
            raise Dropped("crc")
        identity, epoch, cycle, kind = _SEALED_HEADER.unpack_from(payload)
        if identity != self._identity:
            raise _not_ours(payload)
        return as_record(Stamp, (epoch, cycle)), kind, payload[HEADER_SIZE + 1 : -SEAL_SIZE]


def _not_ours(payload: bytes) -> Dropped:
    return Dropped("foreign" if payload[0] == VERSION else "version")


def set_of(payload: bytes) -> int:
    """Which set's `Framer` should read a message."""
    return int(payload[1:2] == b"\1")


def require_newer(stamp: Stamp, last: Stamp) -> None:
    if stamp <= last:
        raise Dropped("repeated" if stamp == last else "stale")


def sealed(topic: str, content: bytes) -> bytes:
    """The CRC-32 covers the topic too, so a message is void on any other."""
    return content + _SEAL.pack(crc32(content, _crc_of(topic)))


@lru_cache(maxsize=256)
def _crc_of(topic: str) -> int:
    return crc32(topic.encode())
