"""Reads a timetable: text to tree, tree to draft, draft to trains that can run."""

from __future__ import annotations

from contextlib import suppress
from importlib import resources
from pathlib import Path

from interlocking.errors import Report
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from interlocking.station.yaml_tree import Node, parse_yaml
from interlocking.textfile import read_text
from simulator.scenario.timetable.booking import Booker
from simulator.scenario.timetable.model import Timetable
from simulator.scenario.timetable.reader import Reader
from simulator.scenario.timetable.sheet import is_yaml, sheet_tree

MAX_BYTES = 1_000_000


def load_timetable(name_or_path: str | Path, station: Station, table: ControlTable) -> Timetable:
    """From a file or, if there is no such file, the bundled timetable of that name."""
    path = Path(name_or_path)
    with suppress(OSError, ValueError):  # read_text names the cause
        if path.name == str(name_or_path) and not path.is_file():
            for file in (resources.files("station_configs") / "timetables").iterdir():
                if Path(file.name).stem == path.name.casefold():
                    return parse_timetable(file.read_text("utf-8"), station, table, file.name)
    return parse_timetable(read_text(path, max_bytes=MAX_BYTES), station, table, str(path))


def parse_timetable(
    text: str, station: Station, table: ControlTable, file: str = "timetable.yaml"
) -> Timetable:
    """The text shows whether it is YAML or CSV."""
    report = Report(file)
    if len(text) > MAX_BYTES:
        raise report.fatal(None, f"the file is over the limit of {MAX_BYTES:,} bytes", "Split it.")
    text = text.lstrip("\ufeff").replace("\r\n", "\n")
    root = parse_yaml(text, report) if is_yaml(text) else sheet_tree(text, report)
    draft = Reader(station, report).read(root, needs_format=True)
    report.raise_if_unparsed()
    return Booker(station, table, report).timetable(draft)


def timetable_from(node: Node, station: Station, table: ControlTable, report: Report) -> Timetable:
    """One that is part of another file. Raises all that the report holds."""
    draft = Reader(station, report).read(node, needs_format=False)
    report.raise_if_unparsed()
    return Booker(station, table, report).timetable(draft)
