"""The source's train types, services and trains, in the names of the imported station.

A fault in these never stops an import: what cannot be read is left out, with a note.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError

from interlocking.station.ts2.network import NEXT, PREVIOUS, Network, Port, listing
from interlocking.station.ts2.pieces import Layer
from interlocking.station.ts2.source import Record, Simulation, Speed, Text

MAX_SERVICES = 2000

Bands = tuple[tuple[int, int, float], ...]  # least and most seconds, and a weight


def _seconds(value: object) -> object:
    match = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?", str(value).strip())
    if not match:
        raise ValueError("it is no time")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def _bands(value: object) -> object:
    if isinstance(value, str):  # older files hold Python's own spelling of a list
        with suppress(ValueError, RecursionError):
            value = json.loads(value.replace("(", "[").replace(")", "]"))
    return [(value, value, 100)] * bool(value) if isinstance(value, int | float) else value


_Time = Annotated[int | None, BeforeValidator(_seconds)]
_Delay = Annotated[int, Field(ge=-21_600, le=21_600)]
_Bands = Annotated[
    tuple[tuple[_Delay, _Delay, Annotated[float, Field(ge=0, le=10_000)]], ...],
    BeforeValidator(_bands),
]


class _Options(Record):
    current_time: _Time = None
    default_delay_at_entry: _Bands = ()
    default_minimum_stop_time: _Bands = ()


class _Type(Record):
    length: Annotated[float, Field(ge=1, le=5000)]
    max_speed: Annotated[Speed, Field(gt=0)]


class _Line(Record):
    place_code: Text = ""
    track_code: Text = ""
    must_stop: bool = False
    scheduled_arrival_time: _Time = None
    scheduled_departure_time: _Time = None


class _Action(Record):
    action_code: Annotated[Text, AfterValidator(str.upper)] = ""
    action_param: Text = ""


class _Service(Record):
    lines: tuple[_Line, ...] = ()
    post_actions: tuple[_Action, ...] = ()
    next_service_code: Text = ""

    @property
    def becomes(self) -> str:
        named = (act.action_param for act in self.post_actions if act.action_code == "SET_SERVICE")
        return next(named, self.next_service_code)


class _Head(Record):
    track_item: Text = ""
    previous: Text = Field(default="", alias="previousTI")


class _Train(Record):
    service_code: Text = ""
    train_type_code: Text = ""
    appear_time: _Time = None
    initial_speed: Speed = 0
    initial_delay: _Bands = ()
    next_place_index: Annotated[int, Field(ge=0)] = 0
    train_head: _Head = _Head()


@dataclass
class Call:
    place: str
    tracks: list[str]  # sections: the booked one, and then the others of the place
    booked: bool  # the source names a track
    stops: bool
    arrival_s: int | None
    departure_s: int | None


@dataclass
class Diagram:
    """One of the source's trains, with the services that it runs in turn."""

    kind: str
    entry: str
    enters_s: int | None
    delay: Bands
    services: dict[str, list[Call]]


@dataclass
class Trains:
    start_s: int | None = None
    dwell_s: int | None = None
    delay: Bands = ()
    classes: dict[str, tuple[float, float]] = field(default_factory=dict)  # metres and km/h
    diagrams: list[Diagram] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


R = TypeVar("R", bound=Record)


def longest_trains(simulation: Simulation) -> dict[str, float]:
    """For each item on which trains appear, the length of the longest."""
    types = simulation.train_types if isinstance(simulation.train_types, dict) else {}
    longest: dict[str, float] = {}
    for entry in simulation.raw_trains[:MAX_SERVICES]:
        with suppress(ValidationError):  # the reader notes it
            train = _Train.model_validate(entry)
            length_m = _Type.model_validate(types.get(train.train_type_code)).length
            item = train.train_head.track_item
            longest[item] = max(longest.get(item, 0), length_m)
    return longest


class TrainReader:
    def __init__(self, simulation: Simulation, network: Network, layer: Layer) -> None:
        self._simulation, self._network, self._layer = simulation, network, layer
        self._found = Trains()
        self._notes = self._found.notes
        self._services = dict(self._records(_Service, "Service", simulation.services))
        self._numbers: set[str] = set()
        self._places: dict[str, dict[str, list[str]]] = {}  # the sections of each of their tracks
        self._unplaced: dict[str, None] = {}
        for line in sorted(network.of_kind("line"), key=lambda line: -line.length_m):
            if line.source.place_code and line in layer.section_of:
                tracks = self._places.setdefault(line.source.place_code, {})
                tracks.setdefault(line.source.track_code, []).append(layer.section_of[line])

    def read(self) -> Trains:
        simulation, found = self._simulation, self._found
        for _, options in self._records(_Options, "The", {"clock": simulation.raw_options}):
            found.start_s, found.delay = options.current_time, options.default_delay_at_entry
            if total := sum(weight for *_, weight in options.default_minimum_stop_time):
                means = ((a + b) / 2 * w for a, b, w in options.default_minimum_stop_time)
                found.dwell_s = min(max(round(sum(means) / total), 0), 3600)
        for code, kind in self._records(_Type, "Train type", simulation.train_types):
            found.classes[code] = kind.length, min(max(round(kind.max_speed * 3.6), 1), 400)
        for number, train in self._records(_Train, "Train", dict(enumerate(simulation.raw_trains))):
            if why := self._add(train):
                self._notes.append(f"Train {train.service_code or number} is left out: {why}.")
        if idle := [code for code in self._services if code not in self._numbers]:
            self._notes.append(f"No train runs these services: {listing(idle)}.")
        if self._unplaced:
            places = listing(list(self._unplaced))
            self._notes.append(f"Calls at places that have no track are left out: {places}.")
        return found

    def _records(self, model: type[R], noun: str, source: Any) -> Iterator[tuple[str, R]]:
        entries = list(source.items()) if isinstance(source, dict) else []
        if len(entries) > MAX_SERVICES:
            self._notes.append(f"{noun}s after the first {MAX_SERVICES} are left out.")
        for key, entry in entries[:MAX_SERVICES]:
            name = " ".join("".join(c if c.isprintable() else " " for c in str(key)).split())
            try:
                yield name, model.model_validate(entry)
            except ValidationError as error:
                where = ".".join(map(str, error.errors()[0]["loc"])) or "it"
                self._notes.append(f"{noun} {name:.40} is left out: '{where}' cannot be read.")

    def _add(self, train: _Train) -> str:
        """Says why not."""
        if train.train_type_code not in self._found.classes:
            return f"there is no train type '{train.train_type_code:.40}'"
        if train.service_code not in self._services:
            return "it has no service"
        if (entry := self._entry(train)) is None:
            return "it does not stand on the track, facing a signal"
        services: dict[str, list[Call]] = {}
        code, skipped, run = train.service_code, train.next_place_index, set()
        while code in self._services and code not in run and len(self._numbers) < MAX_SERVICES:
            run.add(code)
            service = self._services[code]
            calls = [call for line in service.lines[skipped:] if (call := self._call(line))]
            services[self._number(code)] = calls
            if odd := {a.action_code for a in service.post_actions} - {"SET_SERVICE", "REVERSE"}:
                self._notes.append(f"Service {code} does not do {listing(sorted(odd))}.")
            code, skipped = service.becomes, 0
        if not services:
            return f"there are over {MAX_SERVICES} trains"
        if code:
            self._notes.append(f"Train {list(services)[-1]} does not go on as {code:.40}.")
        kind, delay = train.train_type_code, train.initial_delay
        self._found.diagrams.append(Diagram(kind, entry, train.appear_time, delay, services))
        return ""

    def _number(self, code: str) -> str:
        """Several trains may run one service."""
        number, copy = code[:40], 1
        while number in self._numbers:
            copy += 1
            number = f"{code[:34]}/{copy}"
        self._numbers.add(number)
        return number

    def _call(self, line: _Line) -> Call | None:
        if (tracks := self._places.get(line.place_code)) is None:
            self._unplaced[line.place_code[:40] or "(none)"] = None
            return None
        own = tracks.get(line.track_code, []) if line.track_code else []
        sections = list(dict.fromkeys([*own, *(s for each in tracks.values() for s in each)]))
        times = line.scheduled_arrival_time, line.scheduled_departure_time
        return Call(line.place_code, sections, bool(own), line.must_stop, *times)

    def _entry(self, train: _Train) -> str | None:
        """The line end that it comes from, or else the signal that it faces."""
        network, names = self._network, self._layer.names
        item = network.items.get(train.train_head.track_item)
        if item is None or item.kind not in ("line", "signal"):
            return None
        came = train.train_head.previous
        forward = came == item.source.previous_ti_id or came != item.source.next_ti_id
        ahead = Port(item, NEXT if forward else PREVIOUS)
        *behind, last = network.plain_line(ahead.opposite)
        passed = any(port.item.kind == "signal" and port.slot == NEXT for port in behind)
        if last.item in self._layer.line_ends and (train.initial_speed or not passed):
            return names[last.item]
        if item.kind == "signal" and forward:
            return names[item]
        facing = (p.item for p in network.plain_line(ahead) if p.slot == PREVIOUS)
        return next((names[each] for each in facing if each.kind == "signal"), None)
