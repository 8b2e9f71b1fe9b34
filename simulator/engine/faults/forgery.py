"""False messages whose checksums are right."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from interlocking.link import telegram, wiring
from interlocking.link.frame import HEADER_SIZE, SEAL_SIZE, sealed
from interlocking.station.plan import Aspect

_CODE, _CYCLE = slice(2, 4), slice(8, 12)
_DATA = slice(3, 5)
# As an order it clears a signal or raises barriers; as a status it says "clear" or "normal".
_PERMISSIVE = wiring.ASPECT_BITS[Aspect.YELLOW]


def is_frame(topic: str) -> bool:
    return "/line/" in topic


def cycle_and_kind(topic: str, payload: bytes) -> tuple[int, int]:
    return int.from_bytes(payload[_CYCLE]), 0 if is_frame(topic) else payload[HEADER_SIZE]


def telegrams(frame: bytes) -> Iterator[bytes]:
    starts = range(HEADER_SIZE, len(frame) - telegram.SIZE + 1, telegram.SIZE)
    return (frame[at : at + telegram.SIZE] for at in starts)


def twin(one: bytes) -> bytes:
    """The other channel's telegram. If this one's CRC is wrong, then so is its twin's."""
    error = telegram.crc8(one[:-1]) ^ one[-1]
    head = one[:2] + bytes((one[2] ^ telegram.CHANNEL_B,))
    sound = _with_data(head, int.from_bytes(one[_DATA]) ^ 0xFFFF)
    return sound[:-1] + bytes((sound[-1] ^ error,))


def foreign(topic: str, payload: bytes) -> bytes:
    """From the next station, where everything is permitted."""
    forged = bytearray(payload)
    forged[_CODE] = (int.from_bytes(payload[_CODE]) % 0xFFFF + 1).to_bytes(2)
    if is_frame(topic):
        return bytes(forged[:HEADER_SIZE]) + b"".join(map(_permissive, telegrams(payload)))
    return sealed(topic, bytes(forged[:-SEAL_SIZE]))


def impostor(topic: str, payload: bytes) -> bytes:
    """One channel's telegrams, all permissive; or a message that was sealed for another topic."""
    if not is_frame(topic):
        return sealed(f"{topic}/other", payload[:-SEAL_SIZE])
    channel = payload[HEADER_SIZE + 2 : HEADER_SIZE + 3]
    forged = (_permissive(one) if one[2:3] == channel else one for one in telegrams(payload))
    return payload[:HEADER_SIZE] + b"".join(forged)


def damaged(topic: str, payload: bytes, random: Random) -> bytes:
    """One data bit is wrong, and the checksum happens to fit."""
    if not is_frame(topic):
        body = bytearray(payload[:-SEAL_SIZE])
        body[random.randrange(min(HEADER_SIZE, len(body) - 1), len(body))] ^= 1
        return sealed(topic, bytes(body))
    found = list(telegrams(payload))
    if found:
        at = random.randrange(len(found))
        found[at] = _with_data(found[at], int.from_bytes(found[at][_DATA]) ^ random.choice((1, 2)))
    return payload[:HEADER_SIZE] + b"".join(found)


def _permissive(one: bytes) -> bytes:
    data = _PERMISSIVE | (wiring.HEALTHY if one[2] & telegram.STATUS else 0)
    return _with_data(one, data ^ 0xFFFF if one[2] & telegram.CHANNEL_B else data)


def _with_data(one: bytes, data: int) -> bytes:
    head = one[: _DATA.start] + data.to_bytes(2)
    return head + bytes((telegram.crc8(head),))
