"""Reads a TS2 file, plain or zipped, into the few fields that an import needs."""

from __future__ import annotations

import lzma
import zipfile
import zlib
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, Literal
from unicodedata import normalize

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)
from pydantic.alias_generators import to_camel

from interlocking.errors import InputError, Problem, Report
from interlocking.jsonfile import parse_json
from interlocking.textfile import read_text

MAX_BYTES = 50_000_000
MAX_ITEMS = 10_000
MAX_ROUTES = 2_500
MAX_PROBLEMS = 20
MEND_IN_EDITOR = "Mend it in the TS2 editor, and save the simulation again."
_JOINERS = "\u200c\u200d"  # part of the spelling in some scripts
_TRACK = ("Line", "InvisibleLink", "Signal", "Points", "End")
_ITEM_TYPES = {
    name.casefold(): name
    for name in ("Place", *(f"{kind}Item" for kind in (*_TRACK, "Text", "Platform")))
}
_NOT_TS2 = "Give a simulation saved by TS2, as .json or .ts2."


def refuse(causes: list[str], mend: str = MEND_IN_EDITOR) -> InputError:
    problems = [Problem(cause, mend) for cause in causes[:MAX_PROBLEMS]]
    if len(causes) > MAX_PROBLEMS:
        problems.append(Problem(f"and {len(causes) - MAX_PROBLEMS} more"))
    return InputError(*problems)


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise refuse([f"the key '{key}' is given twice, with different values"], "Remove one.")
    return found


def _text(value: object) -> object:
    """Ids and names are numbers in some files and text in others."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, str):
        letters = (c if c.isprintable() or c in _JOINERS else " " for c in normalize("NFC", value))
        return " ".join("".join(letters).split())
    return value


def _number(value: object) -> object:
    return int(value) if value in ("0", "1") and isinstance(value, str) else value


Text = Annotated[str, BeforeValidator(_text)]
Coordinate = Annotated[float, Field(ge=-200_000, le=200_000)]
Speed = Annotated[float, Field(ge=0, le=10_000)]


class Record(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: Any) -> Any:
        if isinstance(data := _respelt(data, cls), dict):
            return {key: value for key, value in data.items() if value not in (None, "")}
        return data


@cache
def _keys_of(record: type[Record]) -> dict[str, str]:
    keys = (field.alias or name for name, field in record.model_fields.items())
    return {key.casefold(): key for key in keys}


def _respelt(data: Any, record: type[Record]) -> Any:
    """With the record's keys in the case that TS2 writes."""
    if not isinstance(data, dict):
        return data
    keys = _keys_of(record)
    return _unique_keys([(keys.get(key.casefold()) or key, value) for key, value in data.items()])


def _item_type(word: str) -> str:
    return _ITEM_TYPES.get(word.casefold(), word)


class TrackItem(Record):
    type: Annotated[Text, AfterValidator(_item_type)] = Field(alias="__type__")
    name: Text = ""
    previous_ti_id: Text = ""
    next_ti_id: Text = ""
    reverse_ti_id: Text = ""
    conflict_ti_id: Text = ""
    paired_ti_id: Text = ""
    x: Coordinate
    y: Coordinate
    # A line's or platform's far end; on points, the offsets of the toe and the two legs.
    xf: Coordinate = 0
    yf: Coordinate = 0
    xn: Coordinate = 0
    yn: Coordinate = 0
    xr: Coordinate = 0
    yr: Coordinate = 0
    real_length: Annotated[float, Field(ge=0, le=100_000)] = 0
    max_speed: Speed = 0  # m/s; 0 stands for the default
    place_code: Text = ""
    track_code: Text = ""
    signal_type: Text = ""
    reverse: bool = False  # the signal is drawn facing left


class Route(Record):
    begin_signal: Text
    end_signal: Text
    directions: dict[Text, Annotated[Literal[0, 1], BeforeValidator(_number)]] = {}


class Aspect(Record):
    line_style: int = 0
    shapes: list[int] = []
    shapes_colors: list[Text] = []


class _State(Record):
    aspect_name: Text = ""


class _SignalType(Record):
    states: list[_State] = []


class Library(Record):
    signal_aspects: dict[Text, Aspect] = {}
    signal_types: dict[Text, _SignalType] = {}

    def aspects(self, signal_type: str) -> list[Aspect]:
        states = self.signal_types.get(signal_type, _SignalType()).states
        names = (state.aspect_name for state in states)
        return [self.signal_aspects[name] for name in names if name in self.signal_aspects]


class _Options(Record):
    title: Text = ""
    default_max_speed: Speed = 0


class _Head(Record):
    track_item: Text = ""


class _Train(Record):
    train_head: _Head = _Head()


class Simulation(Record):
    options: _Options = _Options()
    track_items: dict[Text, TrackItem]
    routes: dict[Text, Route] = {}
    signal_library: Library = Library()
    trains: list[_Train] = []
    # For the timetable, which reads them one by one.
    train_types: Any = None
    services: Any = None
    raw_trains: list[Any] = Field([], alias="trains")
    raw_options: Any = Field({}, alias="options")


def id_order(item_id: str) -> tuple[int, str]:
    """Sorts ids as numbers, so that the order of a file's keys does not matter."""
    return len(item_id), item_id


def read_simulation(path: Path) -> Simulation:
    text = _unzip(path) if _is_zipped(path) else read_text(path, max_bytes=MAX_BYTES)
    data = _respelt(parse_json(text, Report(str(path)), _NOT_TS2, _unique_keys), Simulation)
    if not isinstance(data, dict) or "trackItems" not in data:
        raise refuse(["this is not a TS2 simulation: it has no 'trackItems'"], _NOT_TS2)
    for key, limit in (("trackItems", MAX_ITEMS), ("routes", MAX_ROUTES)):
        if data.get(key) == []:
            data[key] = {}
        if isinstance(entries := data.get(key), dict):
            if len(entries) > limit:
                raise refuse([f"'{key}' has over {limit} entries"], "Import a smaller area.")
            data[key] = {name: entries[name] for name in sorted(entries, key=id_order)}
    try:
        return Simulation.model_validate(data)
    except ValidationError as error:
        raise refuse([_describe(detail) for detail in error.errors()]) from error


def _is_zipped(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(2) == b"PK"
    except OSError:
        return False  # read_text says what is wrong


def _unzip(path: Path) -> str:
    too_large = refuse([f"the simulation is over {MAX_BYTES} bytes"], "Import a smaller area.")
    if path.stat().st_size > MAX_BYTES:
        raise too_large
    try:
        with zipfile.ZipFile(path) as archive:
            names = [
                name
                for name in archive.namelist()
                if name.lower().endswith(".json") and not name.startswith("__MACOSX/")
            ]
            if "simulation.json" in names:
                names = ["simulation.json"]
            if len(names) != 1:
                raise refuse(["the archive has no 'simulation.json'"], _NOT_TS2)
            with archive.open(names[0]) as stream:
                data = stream.read(MAX_BYTES + 1)
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        OSError,
        EOFError,
        RuntimeError,
        ValueError,
    ) as error:
        raise refuse([f"cannot unpack the archive: {error}"], _NOT_TS2) from error
    if len(data) > MAX_BYTES:
        raise too_large
    # Through a file, so that it is decoded just as a plain one would be.
    with TemporaryDirectory() as folder:
        unpacked = Path(folder, "simulation.json")
        unpacked.write_bytes(data)
        return read_text(unpacked, max_bytes=MAX_BYTES)


def _describe(detail: Any) -> str:
    place = [str(part) for part in detail["loc"]]
    noun = {"trackItems": "item", "routes": "route"}.get(place[0])
    owner = ""
    if noun and len(place) > 1:
        owner, place = f"{noun} {place[1]}: ", place[2:]
    field = f"'{'.'.join(place)}'" if place else "it"
    if detail["type"] == "missing":
        return f"{owner}{field} is missing"
    wanted = detail["msg"].removeprefix("Input ")
    if detail["type"] in ("model_type", "dict_type"):
        wanted = "should be a JSON object"
    return f"{owner}{field} {wanted}, not {detail['input']!r:.40}"
