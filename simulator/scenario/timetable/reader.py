"""Reads a timetable's tree: each train by itself, with its names checked against the station."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TypeVar

from interlocking.errors import Report, quoted, suggest
from interlocking.station.plan import Station
from interlocking.station.yaml_tree import Mapping, Node, Scalar, Sequence, is_blank
from simulator.field.network import MAX_LENGTH_M
from simulator.field.world import MAX_SPEED_KMH
from simulator.scenario.timetable import words
from simulator.scenario.timetable.model import FORMAT, Call, Service
from simulator.scenario.timetable.times import DAY_S, HOUR_S, time_of_day

MAX_TRAINS = 2000
MAX_CALLS = 100  # of one train
MAX_NAME = 40

_RANGES = {
    "length": (1, MAX_LENGTH_M, "metres"),
    "speed": (1, MAX_SPEED_KMH, "km/h"),
    "dwell": (0, HOUR_S, "seconds"),
    "turnround": (0, HOUR_S, "seconds"),
}
_EVENING_S = 18 * HOUR_S
_TIME_MEND = "Write it as 6:05 or 06:05:00."
_DELAY_MEND = "Write 60, 0..120 or '0 80%, 60..300 20%'."

T = TypeVar("T")
Values = dict[str, Node]


@dataclass
class Draft:
    name: str
    start_s: int | None
    services: dict[str, Service]  # with times of day, and with no track where none is given
    spoilt: set[str]  # trains with an error, about which nothing more is said


class Reader:
    def __init__(self, station: Station, report: Report) -> None:
        self._station, self._report = station, report
        self._classes: dict[str, Values] = {
            name: {key: Scalar(0, text) for key, text in figures.items()}
            for name, figures in words.CLASSES.items()
        }
        self._times: list[tuple[int, Node, str]] = []  # as written, and whose they are
        self._number = ""

    def read(self, root: Node, *, needs_format: bool) -> Draft:
        report = self._report
        if not isinstance(root, Mapping):
            raise report.fatal(root.line, "this is not a timetable", "Begin with 'format: 1'.")
        self._check_format(root, needs_format)
        top = self._values(root, words.FILE_KEYS)
        for node in self._items(top, "classes"):
            self._read_class(node)
        items = self._items(top, "trains")
        if not 0 < len(items) <= MAX_TRAINS:
            cause = f"there are over {MAX_TRAINS:,} trains" if items else "there are no trains"
            raise report.fatal(root.line, cause, "Split the file." if items else "List some.")
        draft = Draft(self._text(top, "name"), self._time(top, "start"), {}, set())
        for node in items:
            before = len(report.problems)
            if service := self._service(node):
                if (first := draft.services.setdefault(service.number, service)) is not service:
                    cause = f"train {service.number} is already on line {first.line}"
                    report.add(node.line, cause, "Give each train its own number.")
                elif len(report.problems) > before:
                    draft.spoilt.add(service.number)
        if not any(_EVENING_S <= time_s < DAY_S for time_s, _, _ in self._times):
            for _, node, number in (each for each in self._times if each[0] >= DAY_S):
                self._bad(node, "a time", "Hours past 23 are for a timetable that runs overnight.")
                draft.spoilt.add(number)
        return draft

    def _check_format(self, root: Mapping, needed: bool) -> None:
        found = [node for key, node in root.pairs if key.text.casefold() == "format"]
        if not found and needed:
            self._report.add(root.line, "'format' is missing", f"Begin with 'format: {FORMAT}'.")
        for node in found:
            text = node.text if isinstance(node, Scalar) else ""
            if not re.fullmatch(rf"{FORMAT}([.,]0+)?", text):
                newer = re.fullmatch(r"[0-9]{1,9}", text) and int(text) > FORMAT
                mend = "Upgrade interlocking." if newer else f"Write 'format: {FORMAT}'."
                cause = f"the timetable has format {quoted(text)}, and this version reads {FORMAT}"
                raise self._report.fatal(node.line, cause, mend)

    def _read_class(self, node: Node) -> None:
        values = self._values(node, ("name", *words.STOCK_KEYS))
        if name := self._name(values, "name", node).casefold():
            base = self._classes.get(name, self._classes[words.DEFAULT_CLASS])
            self._classes[name] = base | values
            self._stock(self._classes[name])

    def _service(self, node: Node) -> Service | None:
        station = self._station
        values = self._values(node, (*words.TRAIN_KEYS, *words.CALL_KEYS, "stops"))
        if not (number := self._name(values, "number", node)):
            return None
        self._number = number
        kind = self._text(values, "class") or words.DEFAULT_CLASS
        if kind.casefold() not in self._classes and not {"length", "speed"} <= values.keys():
            mend = f"{suggest(kind, self._classes)} Or give the train its length and speed."
            self._bad(values["class"], "a class", mend)
        stock = self._classes.get(kind.casefold(), self._classes[words.DEFAULT_CLASS]) | values
        length_m, speed_kmh, dwell_s, turnround_s = self._stock(stock)
        calls = [(n.line, self._values(n, words.CALL_KEYS)) for n in self._items(values, "stops")]
        if not values.keys().isdisjoint(words.CALL_KEYS):
            if calls:
                cause = f"train {number} has 'stops', and a track or times beside them"
                self._report.add(node.line, cause, "Move those into 'stops'.")
            calls = [(node.line, values)]
        if len(calls) > MAX_CALLS:
            cause = f"train {number} has over {MAX_CALLS} calls"
            raise self._report.fatal(node.line, cause, "Let it become another train.")
        entries = [*station.ends, *station.signals]
        return Service(
            number,
            kind,
            length_m,
            speed_kmh,
            round(dwell_s),
            round(turnround_s),
            self._parsed(stock, "delay", words.bands, _DELAY_MEND) or (),
            entry=self._known(values, "entry", "an end or a signal", entries) or None,
            exit=self._known(values, "exit", "a line end", station.line_ends) or None,
            becomes=self._name(values, "becomes") or None,
            calls=tuple(self._call(line, call) for line, call in calls),
            enters_s=self._time(values, "enters"),
            line=node.line,
        )

    def _call(self, line: int, values: Values) -> Call:
        track = self._known(values, "track", "a track of this station", self._station.sections)
        arrival_s, departure_s = self._time(values, "arrival"), self._time(values, "departure")
        stops = self._parsed(values, "stop", words.yes_or_no, "Write yes or no.")
        stops = arrival_s is not None if stops is None else stops
        return Call(track, stops, arrival_s, departure_s, self._text(values, "place")[:80], line)

    def _stock(self, values: Values) -> list[float]:
        figures = []
        for key, (least, most, unit) in _RANGES.items():
            try:
                figure = words.amount(self._text(values, key), key)
            except ValueError:
                figure = -1
            if not least <= figure <= most:
                self._bad(values[key], f"a {key}", f"Give {least} to {most:g} {unit}.")
            figures.append(min(max(figure, least), most))
        self._parsed(values, "delay", words.bands, _DELAY_MEND)
        return figures

    def _time(self, values: Values, key: str) -> int | None:
        time_s = self._parsed(values, key, time_of_day, _TIME_MEND, "a time")
        if time_s is None:
            return None
        self._times.append((time_s, values[key], self._number))
        return time_s % DAY_S

    def _parsed(
        self, values: Values, key: str, parse: Callable[[str], T], mend: str, what: str = ""
    ) -> T | None:
        if text := self._text(values, key):
            try:
                return parse(text)
            except ValueError:
                self._bad(values[key], what or f"a value for '{key}'", mend)
        return None

    def _known(self, values: Values, key: str, what: str, names: Collection[str]) -> str:
        text = self._text(values, key)
        if text and text not in names:
            self._bad(values[key], what, suggest(text, names))
        return text

    def _name(self, values: Values, key: str, needed_in: Node | None = None) -> str:
        text = self._text(values, key)
        if not text and needed_in and isinstance(needed_in, Mapping):
            self._report.add(needed_in.line, f"'{key}' is missing", "Add it.")
        elif len(text) > MAX_NAME or not text.isprintable():
            self._bad(values[key], "a name", f"Use 1 to {MAX_NAME} printable characters.")
            return ""
        return re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)  # a spreadsheet's 6001.00

    def _text(self, values: Values, key: str) -> str:
        node = values.get(key)
        if isinstance(node, Scalar):
            return unicodedata.normalize("NFC", node.text.strip())
        if node is not None:
            self._report.add(node.line, f"'{key}' is a list or a mapping", "Give it one value.")
        return ""

    def _items(self, values: Values, key: str) -> list[Node]:
        node = values.get(key)
        if node is not None and not isinstance(node, Sequence):
            self._report.add(node.line, f"'{key}' is not a list", "Begin each entry with '- '.")
        return node.items if isinstance(node, Sequence) else []

    def _values(self, node: Node, keys: tuple[str, ...]) -> Values:
        if not isinstance(node, Mapping):
            self._report.add(node.line, "this entry has no keys", f"Write {{{keys[0]}: ...}}.")
            return {}
        values: Values = {}
        for written, value in node.pairs:
            key, unit = words.heading(written.text[:100])
            if key not in keys or unit:
                cause = f"unknown key {quoted(written.text)}"
                self._report.add(written.line, cause, suggest(written.text, keys))
            elif key in values:
                self._report.add(written.line, f"'{key}' is given twice", "Keep one of them.")
            elif not is_blank(value):
                values[key] = value
        return values

    def _bad(self, node: Node, what: str, mend: str) -> None:
        if isinstance(node, Scalar):
            self._report.add(node.line, f"{quoted(node.text)} is not {what}", mend)
