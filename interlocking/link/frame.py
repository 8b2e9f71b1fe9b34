"""The 12-byte header of every message; line frames; and sealed messages, which carry the rest."""

from __future__ import annotations

import struct
from typing import NamedTuple
from zlib import crc32

from interlocking.link.wiring import MAX_PER_LINE, TELEGRAM_SIZE

VERSION = 1
# Where a receiver can tell a frame's age, this is the most that it accepts.
MAX_AGE_CYCLES = 10
MAX_SEALED_BYTES = 1 << 22

_HEADER = struct.Struct(">BBHII")
HEADER_SIZE = _HEADER.size
_MAX_FRAME_BYTES = HEADER_SIZE + 2 * MAX_PER_LINE * TELEGRAM_SIZE
SEAL_SIZE = 4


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
        self._identity = (VERSION, set_number, code)

    def frame(self, stamp: Stamp, telegrams: bytes) -> bytes:
        return _HEADER.pack(*self._identity, *stamp) + telegrams

    def unframe(self, payload: bytes) -> tuple[Stamp, bytes]:
        size = len(payload)
        if not HEADER_SIZE < size <= _MAX_FRAME_BYTES or (size - HEADER_SIZE) % TELEGRAM_SIZE:
            raise Dropped("length")
        return self._stamp(payload), payload[HEADER_SIZE:]

    def seal(self, topic: str, stamp: Stamp, kind: int, body: bytes) -> tuple[str, bytes]:
        """The CRC-32 covers the topic too, so a message is void on any other."""
        payload = _HEADER.pack(*self._identity, *stamp) + bytes((kind,)) + body
        return topic, payload + seal_of(topic, payload)

    def unseal(self, topic: str, payload: bytes) -> tuple[Stamp, int, bytes]:
        if not HEADER_SIZE + SEAL_SIZE < len(payload) <= MAX_SEALED_BYTES:
            raise Dropped("length")
        sealed = payload[:-SEAL_SIZE]
        if seal_of(topic, sealed) != payload[-SEAL_SIZE:]:
            raise Dropped("crc")
        return self._stamp(sealed), sealed[HEADER_SIZE], sealed[HEADER_SIZE + 1 :]

    def _stamp(self, payload: bytes) -> Stamp:
        fields = _HEADER.unpack_from(payload)
        if fields[:3] != self._identity:
            raise Dropped("foreign" if fields[0] == VERSION else "version")
        return Stamp(fields[3], fields[4])


def require_newer(stamp: Stamp, last: Stamp) -> None:
    if stamp <= last:
        raise Dropped("repeated" if stamp == last else "stale")


def seal_of(topic: str, payload: bytes) -> bytes:
    return crc32(payload, crc32(topic.encode())).to_bytes(SEAL_SIZE)
