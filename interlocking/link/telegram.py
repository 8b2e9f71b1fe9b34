"""48-bit telegrams: address, tag, data and CRC-8. They are packed and checked a line at a time."""

from __future__ import annotations

from collections import Counter

import crcmod
import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel
from interlocking.link.wiring import CRC_POLYNOMIAL, CRC_START, TELEGRAM_SIZE

SIZE = TELEGRAM_SIZE
CHANNEL_B = 0x80
ORDER, STATUS = 0x00, 0x40
COUNTER = 0x3F
# A received word is 0 if no valid pair came, and otherwise VALID with A's data.
VALID = 0x10000

Octets = bytearray
Data = NDArray[np.uint16]
Received = NDArray[np.uint32]

_CRC = crcmod.Crc(CRC_POLYNOMIAL, initCrc=CRC_START, rev=False, xorOut=0)
_TABLE = np.array(_CRC.table, np.uint8)

_CAUSES = ("crc", "type", "counter", "address", "repeated", "unpaired", "twin")
_BAD_CRC, _BAD_TYPE, _BAD_COUNTER, _BAD_ADDRESS, _REPEATED, _UNPAIRED, _BAD_TWIN = range(7)
_ABSENT, _CONTRADICTED = -1, -2
# Never read. Nearly every frame is sound, and only one that is not is gone over again for causes.
_UNCOUNTED = np.zeros(len(_CAUSES), np.int64)
_WORD = np.dtype(np.uint32)


def crc8(octets: bytes) -> int:
    return int(_CRC.new(octets).crcValue)


_FLIP = bytes((0, 0, CHANNEL_B, 0xFF, 0xFF))
_FLIP += bytes((crc8(_FLIP) ^ crc8(bytes(SIZE - 1)),))


def pack(line: range, data: Data, kind: int, cycle: int, channels: str) -> bytes:
    """The telegrams of a line's controllers, from all controllers' data in A's sense."""
    octets = bytearray(len(line) * len(channels) * SIZE)
    tag = kind | cycle & COUNTER
    _pack(data, line.start, line.stop, tag, "a" in channels, "b" in channels, octets)
    return bytes(octets)


def unpack(
    line: range, body: bytes, kind: int, cycle: int, dropped: Counter[str], b_from: int = -1
) -> Received | None:
    """A word for each of the line's controllers, or None if there is no valid pair at all.

    Telegrams may come in any order. With `b_from`, A's must lie before that offset and B's after.
    """
    received, tag = np.empty(len(line), _WORD), kind | cycle & COUNTER
    pairs = _unpack(body, b_from, line.start, tag, received, _UNCOUNTED)
    if 2 * SIZE * pairs != len(body):
        causes = np.zeros_like(_UNCOUNTED)
        _unpack(body, b_from, line.start, tag, received, causes)
        dropped.update({cause: int(n) for cause, n in zip(_CAUSES, causes, strict=True) if n})
    return received if pairs else None


def other_channel(body: bytes) -> bytes:
    """The plain inverse of some telegrams. A CRC is linear, so one that was wrong stays wrong."""
    return (int.from_bytes(body) ^ int.from_bytes(_FLIP * (len(body) // SIZE))).to_bytes(len(body))


def warm_up() -> None:
    """Kernels load or compile at their first call, which must not be inside a live cycle."""
    line = range(1)
    unpack(line, pack(line, np.zeros(1, np.uint16), ORDER, 0, "ab"), ORDER, 0, Counter())


@kernel
def _crc(address: int, tag: int, word: int) -> int:
    crc = _TABLE[CRC_START ^ address >> 8]
    crc = _TABLE[crc ^ address & 0xFF]
    crc = _TABLE[crc ^ tag]
    crc = _TABLE[crc ^ word >> 8]
    return int(_TABLE[crc ^ word & 0xFF])


@kernel
def put(octets: Octets, at: int, address: int, tag: int, data: int, is_b: int) -> int:
    """Writes one channel's telegram, from data in A's sense, and gives the offset after it."""
    tag, word = tag | CHANNEL_B * is_b, data ^ 0xFFFF * is_b
    octets[at] = address >> 8
    octets[at + 1] = address & 0xFF
    octets[at + 2] = tag
    octets[at + 3] = word >> 8
    octets[at + 4] = word & 0xFF
    octets[at + 5] = _crc(address, tag, word)
    return at + SIZE


@kernel
def _pack(
    data: Data, start: int, stop: int, tag: int, with_a: bool, with_b: bool, octets: Octets
) -> None:
    at = 0
    for address in range(start, stop):
        for is_b in range(0 if with_a else 1, 2 if with_b else 1):
            at = put(octets, at, address, tag, data[address], is_b)


@kernel
def _unpack(
    octets: bytes, b_from: int, start: int, tag: int, received: Received, causes: NDArray[np.int64]
) -> int:
    count = len(received)
    words = np.full((2, count), _ABSENT, np.int32)
    for at in range(0, len(octets) - SIZE + 1, SIZE):
        address = np.int64(octets[at]) << 8 | np.int64(octets[at + 1])
        index = address - start
        is_b = np.int64(octets[at + 2]) >> 7
        word = np.int64(octets[at + 3]) << 8 | np.int64(octets[at + 4])
        wrong = octets[at + 2] ^ tag
        if _crc(int(address), octets[at + 2], int(word)) != octets[at + 5]:
            causes[_BAD_CRC] += 1
        elif wrong & STATUS or (b_from >= 0 and is_b != (at >= b_from)):
            causes[_BAD_TYPE] += 1
        elif wrong & COUNTER:
            causes[_BAD_COUNTER] += 1
        elif not 0 <= index < count:
            causes[_BAD_ADDRESS] += 1
        elif words[is_b, index] == _ABSENT:
            words[is_b, index] = word
        else:
            causes[_REPEATED] += 1
            if words[is_b, index] != word:
                words[is_b, index] = _CONTRADICTED
    pairs = 0
    for controller in range(count):
        a, b = words[0, controller], words[1, controller]
        received[controller] = 0
        if a >= 0 and b >= 0 and a ^ b == 0xFFFF:
            received[controller] = VALID | a
            pairs += 1
        elif a != _ABSENT and b != _ABSENT:
            causes[_BAD_TWIN] += 1
        elif a != b:
            causes[_UNPAIRED] += 1
    return pairs
