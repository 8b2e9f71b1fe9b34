"""Reads the reliability file: failure rates, losses and the limit."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from interlocking.errors import Report, quoted, suggest
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from interlocking.station.yaml_tree import Mapping, Node, Scalar, fold_key, is_blank, parse_yaml
from interlocking.textfile import read_text

BUNDLED = Path(__file__).with_name("reliability.yaml")
FORMAT = 1
MAX_BYTES = 1 << 20

_KINDS = ("section", "points", "signal", "crossing")
_RATE, _LOSS = (0, 1), (0, 1e15)
# Each key's own keys, if it has any, and the range of its numbers.
_NUMBERS: dict[str, tuple[tuple[str, ...], tuple[float, float]]] = {
    "rates": (_KINDS, _RATE),
    "exposure_hours": ((), (0.001, 1e5)),
    "losses": (("train", "shunt"), _LOSS),
    "limit": ((), _LOSS),
    "inspection_days": (_KINDS, (0.0001, 1e5)),
    "factors": (("overdue", "unplanned", "hazardous", "most"), (1, 1e9)),
    "wear": (("tolerance", "doubling"), (0.001, 100)),
}
_KEYS = ("format", "unit", "elements", "routes", *_NUMBERS)
# "0,5" is a half, but "1,000" could be one or a thousand.
_NUMBER = re.compile(r"\+?([0-9]+\.?[0-9]*|\.[0-9]+|0,[0-9]+|[0-9]+,[0-9]{1,2})([eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class Figures:
    rates: dict[str, float]  # an hour, by kind
    elements: dict[tuple[str, str], float]
    exposure_hours: float
    losses: dict[str, float]
    routes: dict[str, float]
    unit: str
    limit: float
    inspection_days: dict[str, float]
    factors: dict[str, float]
    wear: dict[str, float]


@cache
def assumed_figures() -> Figures:
    return Figures(**_Reader(BUNDLED, {}).read({}))


def load_figures(path: Path, station: Station, table: ControlTable) -> Figures:
    """What the file leaves out is assumed."""
    names: dict[str, Collection[str]] = {
        "section": station.sections,
        "points": station.points,
        "signal": station.signals,
        "crossing": station.crossings,
        "route": table.routes,
    }
    found = _Reader(path, names).read(vars(assumed_figures()))
    return Figures(**found)


class _Reader:
    def __init__(self, path: Path, names: dict[str, Collection[str]]) -> None:
        self._report, self._names = Report(str(path)), names
        self._root = parse_yaml(read_text(path, max_bytes=MAX_BYTES), self._report)

    def read(self, assumed: dict[str, Any]) -> dict[str, Any]:
        self._check_format()
        found: dict[str, Any] = {"elements": {}, "routes": {}} | assumed
        for key, node in self._pairs(self._root, _KEYS, "a key of this file"):
            if key == "unit" and isinstance(node, Scalar) and len(node.text) <= 40:
                found[key] = node.text
            elif key == "unit":
                self._report.add(node.line, "this is not a unit", "Write a word, such as UAH.")
            elif key == "routes":
                found[key] = self._named(node, "route", _LOSS)
            elif key == "elements":
                found[key] = {
                    (kind, name): rate
                    for kind, rates in self._pairs(node, _KINDS, "a kind of element")
                    for name, rate in self._named(rates, kind, _RATE).items()
                }
            elif key in _NUMBERS:
                own, limits = _NUMBERS[key]
                if own:
                    pairs = self._pairs(node, own, f"a key of '{key}'")
                    given = {name: self._number(value, limits) for name, value in pairs}
                    found[key] = found.get(key, {}) | given
                else:
                    found[key] = self._number(node, limits)
        self._report.raise_if_any()
        return found

    def _check_format(self) -> None:
        root = self._root
        pairs = root.pairs if isinstance(root, Mapping) else []
        given = next((value for key, value in pairs if fold_key(key.text) == "format"), None)
        text = given.text.strip().removesuffix(".0") if isinstance(given, Scalar) else ""
        if given and re.fullmatch("[0-9]{1,9}", text) and int(text) > FORMAT:
            cause = f"the file has format {text}, and this version reads {FORMAT}"
            raise self._report.fatal(given.line, cause, "Use a newer version.")
        if text != str(FORMAT):
            cause = "this is not a reliability file"
            raise self._report.fatal((given or root).line, cause, f"Begin with 'format: {FORMAT}'.")

    def _named(self, node: Node, kind: str, limits: tuple[float, float]) -> dict[str, float]:
        pairs = self._pairs(node, self._names.get(kind, ()), f"the name of any {kind}", exact=True)
        return {name: self._number(value, limits) for name, value in pairs}

    def _pairs(
        self, node: Node, known: Collection[str], what: str, *, exact: bool = False
    ) -> Iterator[tuple[str, Node]]:
        if not isinstance(node, Mapping):
            if not is_blank(node):
                self._report.add(node.line, "a mapping belongs here", "Write {name: number}.")
            return
        seen = set()
        for key, value in node.pairs:
            name = key.text if exact else fold_key(key.text)
            if name not in known:
                self._report.add(
                    key.line, f"{quoted(key.text)} is not {what}", suggest(name, known)
                )
            elif name in seen:
                self._report.add(key.line, f"{quoted(key.text)} is given twice", "Remove one.")
            else:
                seen.add(name)
                yield name, value

    def _number(self, node: Node, limits: tuple[float, float]) -> float:
        text = node.text.strip() if isinstance(node, Scalar) else ""
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
        if not limits[0] <= number <= limits[1]:
            cause = f"{quoted(text)} is not a number from {limits[0]:g} to {limits[1]:g}"
            self._report.add(node.line, cause, "Write digits alone, such as 10000 or 2e-5.")
        return number
