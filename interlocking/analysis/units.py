"""The units that a time or a rate may be written in, each with its size in hours or per hour."""

from __future__ import annotations

HOURS_A_YEAR = 8760
TIME_UNITS = {
    "ms": 1 / 3_600_000,
    "s": 1 / 3600,
    "min": 1 / 60,
    **dict.fromkeys(("h", "hour", "hours"), 1),
    **dict.fromkeys(("d", "day", "days"), 24),
    **dict.fromkeys(("y", "year", "years"), HOURS_A_YEAR),
}
RATE_UNITS = {
    **{f"{per}{unit}": 1 / hours for unit, hours in TIME_UNITS.items() for per in ("/", "per ")},
    "fit": 1e-9,
    "fpmh": 1e-6,
}
