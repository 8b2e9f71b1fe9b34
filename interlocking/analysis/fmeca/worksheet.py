"""The rows of a worksheet, and the CSV file that holds them."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator

from interlocking.analysis.reader import Entry
from interlocking.analysis.rows import read_rows
from interlocking.analysis.units import RATE_UNITS, TIME_UNITS
from interlocking.analysis.values import (
    Name,
    Probability,
    Rate,
    Text,
    in_units,
    whole,
    within,
)

_TIME_UNITS = TIME_UNITS | {"год": 1}
# What a heading may name, and what that appends to its cells.
_UNITS = {
    "rate": {
        **dict.fromkeys(("1/h", "1/год"), ""),
        **{unit: f" {unit}" for unit in ("/h", "per hour", "/year", "per year", "fit", "fpmh")},
        "1/year": " /year",
        "1e-6/h": " fpmh",
        "1e-9/h": " fit",
    },
    "time": {unit: f" {unit}" for unit in _TIME_UNITS},
}
_OTHER_NAMES = {
    "element": ("item", "component", "елемент"),
    "mode": ("failure mode", "вид відмови"),
    "effect": ("failure effect", "end effect", "наслідок"),
    "detection": ("detected by", "detection method", "виявлення"),
    "severity": ("severity class", "тяжкість"),
    "dangerous": ("небезпечна",),
    "rate": ("λ", "lambda", "failure rate", "інтенсивність"),
    "quantity": ("qty", "count", "кількість"),
    "alpha": ("α", "share", "mode share", "mode ratio"),
    "beta": ("β", "effect probability"),
    "load": ("K_D", "load factor"),
    "environment": ("K_E", "environment factor"),
    "time": ("t", "hours", "operating time", "mission time", "час"),
}
# Those that describe the element, which a worksheet gives in its first row only.
_MERGED = ("element", "rate", "quantity", "load", "environment", "time")
_ANSWERS = {"так": True, "ні": False}

_Factor = Annotated[float, within(0, 1e6, "a factor above 0, such as 1.5", above=True)]
_Time = Annotated[float, within(0, 1e12, "a time in hours, above 0", above=True)]
_Answer = Annotated[bool, BeforeValidator(lambda word: _ANSWERS.get(str(word).casefold(), word))]


class FailureMode(Entry):
    """One effect of one mode of an element. `rate` is the whole element's, per hour."""

    element: Name
    mode: Name
    effect: Text = ""
    detection: Text = ""
    severity: Text = ""
    dangerous: _Answer | None = None  # by default, as its severity is
    rate: Annotated[Rate, in_units(RATE_UNITS)]
    quantity: Annotated[int, whole(1, 10**6)] = 1
    alpha: Probability = 1.0
    beta: Probability = 1.0
    load: _Factor = 1.0
    environment: _Factor = 1.0
    time: Annotated[_Time, in_units(_TIME_UNITS)] = 1.0


def read_worksheet(path: Path) -> list[FailureMode]:
    headings = {name: key for key, names in _OTHER_NAMES.items() for name in names}
    return read_rows(path, FailureMode, headings, units=_UNITS, merged=_MERGED)
