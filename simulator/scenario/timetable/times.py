"""Times of day, as people and spreadsheets write them, and which day each belongs to."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise

HOUR_S = 3600
DAY_S = 24 * HOUR_S

_LAST_HOUR = 35  # a night's timetable may count on past 24:00
_NIGHT_GAP_S = 6 * HOUR_S
# A spreadsheet may put a date before a time.
_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}[ T]+(?=\d)", re.ASCII)
_TIME = re.compile(
    r"(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,]0+)?)?(?:\s*([ap])\.?m\.?)?", re.ASCII | re.IGNORECASE
)
_PART_OF_DAY = re.compile(r"[01][.,]\d{5,}", re.ASCII)


def time_of_day(text: str) -> int:
    """Seconds since midnight. Raises ValueError."""
    text = " ".join(text.split())
    if _PART_OF_DAY.fullmatch(text):  # a cell that has lost its time format
        return round(float(text.replace(",", ".")) * DAY_S)
    date = _DATE.match(text)
    match = _TIME.fullmatch(text, date.end() if date else 0)
    # 0.25 could as well be a quarter of a day.
    if not match or re.fullmatch(r"0\.\d\d", text):
        raise ValueError(f"{text!r} is not a time")
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if minutes > 59 or seconds > 59 or hours > (12 if match[4] else _LAST_HOUR):
        raise ValueError(f"{text!r} is not a time")
    if match[4]:
        hours = hours % 12 + 12 * (match[4].casefold() == "p")
    return hours * HOUR_S + minutes * 60 + seconds


def clock(seconds: float) -> str:
    whole = int(seconds % DAY_S)
    return f"{whole // HOUR_S:02}:{whole // 60 % 60:02}:{whole % 60:02}"


def nearest(time_s: int, to_s: float) -> int:
    """The same time of day, on the day that brings it nearest to another time."""
    return time_s + DAY_S * round((to_s - time_s) / DAY_S)


def day_begins(times_s: Iterable[int]) -> int:
    """Times of day before this one are tomorrow's.

    A timetable runs across midnight if it is much quieter at some other time.
    """
    ordered = sorted({time_s % DAY_S for time_s in times_s})
    if len(ordered) < 2:
        return 0
    night_s = ordered[0] + DAY_S - ordered[-1]
    gap_s, begins_s = max((after - before, after) for before, after in pairwise(ordered))
    return begins_s if night_s <= _NIGHT_GAP_S and gap_s > 2 * night_s else 0
