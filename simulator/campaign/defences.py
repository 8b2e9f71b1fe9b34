"""Names the defence that caught a fault. For the link they are the words of EN 50159."""

from __future__ import annotations

SELF_TEST, COMPARISON = "self-test", "comparison"

_DROPS = {
    **dict.fromkeys(("repeated", "stale", "counter"), "sequence number"),
    **dict.fromkeys(("late", "early"), "time stamp"),
    **dict.fromkeys(("foreign", "address", "type"), "source and destination identifiers"),
    **dict.fromkeys(("length", "version", "malformed"), "format check"),
    **dict.fromkeys(("twin", "unpaired"), "twin channel"),
    "crc": "safety code",
}
_LATCHES = {
    "self-test": SELF_TEST,
    "checksum": SELF_TEST,
    "silent": "time-out",
    "too slow": "time-out",
    "clocks": "clock comparison",
    "latch file": "safety code",
}


def defence_of_drop(cause: str) -> str | None:
    return _DROPS.get(cause)


def defence_of_latch(cause: str) -> str:
    return next((defence for word, defence in _LATCHES.items() if word in cause), COMPARISON)
