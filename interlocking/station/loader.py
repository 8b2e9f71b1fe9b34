"""Reads a station file: text to tree, tree to draft, draft to a checked station."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from importlib import resources
from pathlib import Path

from interlocking.errors import InputError, Problem, Report, closest
from interlocking.station.census import Census
from interlocking.station.entries import read_draft
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, derive_table
from interlocking.station.validation import SPLIT_IT, validated
from interlocking.station.yaml_tree import parse_yaml
from interlocking.textfile import read_text

MAX_BYTES = 2_000_000


def bundled_stations() -> list[str]:
    files = resources.files("station_configs").iterdir()
    return sorted(file.name.removesuffix(".yaml") for file in files if file.name.endswith(".yaml"))


def load_station(name_or_path: str | Path) -> Station:
    """A station from a file or, if there is no such file, the bundled one of that name."""
    return parse_station(*station_source(name_or_path))


def station_source(name_or_path: str | Path) -> tuple[str, str]:
    """The text, and the name that messages give its file."""
    path, name = Path(name_or_path), str(name_or_path)
    bundled = bundled_stations()
    bare = path.name == name and not path.suffix
    with suppress(OSError):  # read_text names the cause
        if bare and not path.is_file():
            if name.casefold() in bundled:
                file = resources.files("station_configs") / f"{name.casefold()}.yaml"
                return file.read_text(encoding="utf-8"), file.name
            if not path.exists():
                meant = closest(name, [*bundled, *(file.name for file in Path().glob("*.y*ml"))])
                mend = f"Did you mean '{meant}'? " if meant else ""
                mend += f"The bundled stations are: {', '.join(bundled)}."
                raise InputError(Problem("there is no such file or bundled station", mend, name))
    return read_text(path, max_bytes=MAX_BYTES), str(path)


def parse_station(text: str, file: str = "station.yaml") -> Station:
    report = Report(file)
    if len(text) > MAX_BYTES:
        cause = f"the file is over the limit of {MAX_BYTES:,} bytes"
        raise report.fatal(None, cause, SPLIT_IT)
    tree = parse_yaml(text, report, Census(report).note)
    return validated(read_draft(tree, report), report)


def table_of(station: Station, file: str) -> ControlTable:
    """The derived control table. A refusal names the station's file."""
    try:
        return derive_table(station)
    except InputError as error:
        raise InputError(*(replace(problem, file=file) for problem in error.problems)) from error
