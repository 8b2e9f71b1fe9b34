"""Reads an exercise file. All of it is checked before any of it runs."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from pathlib import Path

import station_configs
from interlocking.errors import InputError, Problem, Report, closest, quoted, suggest
from interlocking.station.loader import bundled_stations, load_station
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, derive_table
from interlocking.station.yaml_tree import Mapping, Node, Scalar, fold_key, is_blank, parse_yaml
from interlocking.textfile import read_text
from simulator.scenario.timetable import Timetable, load_timetable, time_of_day, timetable_from
from simulator.training.exercise import Exercise
from simulator.training.fields import Fields, number
from simulator.training.plot_reader import MAX_S, PlotReader
from simulator.training.text import Text

FORMAT = 1
MAX_BYTES = 1 << 20
BUNDLED = Path(station_configs.__file__).with_name("exercises")

_KEYS = (
    *("format", "title", "level", "station", "briefing", "start", "time_limit", "pass_mark"),
    *("timetable", "allowance", "diversions", "telephone", "ars", "events", "objectives", "hints"),
)
_START_S = 6 * 3600
_PASS_MARK = 70
_ALLOWANCE_S = 60.0
# A number before a file's name gives its place in a course, and is no part of the name.
_PLACE = re.compile(r"^[0-9]+-(?=.)")


def bundled_names() -> list[str]:
    """Easiest first."""
    return list(_bundled_files())


def load_exercise(name_or_path: str | Path) -> Exercise:
    """An exercise from a file or, if there is no such file, the bundled one of that name."""
    path, name, bundled = Path(name_or_path), str(name_or_path), _bundled_files()
    if path.name == name and not path.suffix and not _if_there(path):
        if name.casefold() not in bundled:
            meant = closest(name, bundled)
            mend = f"Did you mean '{meant}'?" if meant else "'train --list' shows the bundled ones."
            raise InputError(Problem("there is no such file or bundled exercise", mend, name))
        path = bundled[name.casefold()]
    return parse_exercise(read_text(path, max_bytes=MAX_BYTES), str(path), path.resolve().parent)


def parse_exercise(text: str, file: str = "exercise.yaml", folder: Path = Path()) -> Exercise:
    """`folder` holds the files that it names, and its solutions."""
    report = Report(file)
    if len(text) > MAX_BYTES:
        raise report.fatal(None, f"the file is over the limit of {MAX_BYTES:,} bytes", "Split it.")
    top = Fields(_root(parse_yaml(text, report), report), _KEYS, report)
    top.need("format", f"the number {FORMAT}")
    top.whole("format", FORMAT, FORMAT)
    top.need("station", "a bundled station's name, or a station file")
    top.need("title", "a few words")
    top.need("briefing", "what the trainee is told first")
    top.need("time_limit", "seconds, or minutes such as '10 min'")
    title, briefing = top.text("title"), top.text("briefing")
    level, pass_mark = top.whole("level", 1, 5), top.whole("pass_mark", 1, 100)
    limit_s = top.value("time_limit", _seconds, "seconds, or minutes such as '10 min', up to 6 h")
    if limit_s == 0:
        top.wrong("time_limit", "the time limit is 0", "Give the trainee some time.")
    allowance_s = top.value("allowance", _seconds, "seconds, or minutes such as '2 min'")
    start_s = top.value("start", time_of_day, "a time of day, such as 6:00")
    ars = top.flag("ars")

    # Names can be checked only against a station.
    if (loaded := _station(top, folder)) is None:
        raise InputError(*report.in_order())
    station, table = loaded
    timetable = _timetable(top, folder, station, table)
    if start_s is None:
        start_s = timetable.start_s if timetable else _START_S
    elif timetable:
        start_s = timetable.on_its_day(start_s)
    booked = list(timetable.services) if timetable else []
    unread = "timetable" in top and timetable is None
    plot = PlotReader(top, station, start_s, limit_s or MAX_S, None if unread else booked)
    telephone = top.lines("telephone", lambda name: _among(name, "a line end", station.line_ends))
    diversions = {} if unread else _diversions(top, station, booked)
    events, objectives, hints = plot.events(), plot.objectives(), plot.hints()
    report.raise_if_any()
    stem = Path(file).stem
    return Exercise(
        name=_PLACE.sub("", stem),
        title=title or Text.same(stem),
        briefing=briefing or Text.same(""),
        level=level or 1,
        station=station,
        table=table,
        timetable=timetable,
        start_s=int(start_s),
        time_limit_s=limit_s or MAX_S,
        pass_mark=pass_mark or _PASS_MARK,
        allowance_s=_ALLOWANCE_S if allowance_s is None else allowance_s,
        telephone=tuple(dict.fromkeys(telephone)),
        diversions=diversions,
        ars=ars,
        events=events,
        objectives=objectives,
        hints=hints,
        text=text,
        file=file,
        folder=folder,
        solution=_if_there(folder / f"{stem}.solution"),
        reckless=_if_there(folder / f"{stem}.reckless"),
    )


def _bundled_files() -> dict[str, Path]:
    return {_PLACE.sub("", path.stem): path for path in sorted(BUNDLED.glob("*.yaml"))}


def _if_there(path: Path) -> Path | None:
    with suppress(OSError, ValueError):  # a name that no file can have
        return path if path.is_file() else None
    return None


def _root(root: Node, report: Report) -> Mapping:
    values = (
        {fold_key(key.text): value for key, value in root.pairs}
        if isinstance(root, Mapping)
        else {}
    )
    version = values.get("format")
    if isinstance(version, Scalar) and re.fullmatch("[2-9]|[1-9][0-9]+", version.text):
        cause = f"the exercise has format {version.text[:9]}, and this version reads only {FORMAT}"
        raise report.fatal(version.line, cause, "Upgrade interlocking.")
    if not isinstance(root, Mapping) or not values.keys() & {"station", "briefing", "objectives"}:
        cause = "the file is empty" if is_blank(root) else "this is not an exercise file"
        mend = "An exercise has the keys format, title, station, briefing, time_limit, objectives."
        raise report.fatal(root.line, cause, mend)
    return root


def _seconds(word: str) -> float:
    minutes = re.sub("(min|хв)$", "", word, flags=re.IGNORECASE)
    return number(word, 0, MAX_S) if minutes == word else 60 * number(minutes, 0, MAX_S / 60)


@cache
def _bundled_station(name: str) -> tuple[Station, ControlTable]:
    station = load_station(BUNDLED.with_name(f"{name}.yaml"))
    return station, derive_table(station)


def _station(top: Fields, folder: Path) -> tuple[Station, ControlTable] | None:
    if (name := top.word("station")) is None:
        return None
    if not _if_there(folder / name):
        if name.casefold() in bundled_stations():
            return _bundled_station(name.casefold())
        cause = f"{quoted(name)} is no bundled station, and no file beside the exercise"
        top.wrong("station", cause, suggest(name, bundled_stations()))
        return None
    try:
        station = load_station((folder / name).resolve())
        return station, derive_table(station)
    except InputError as error:
        top.report.problems += error.problems
        return None


def _timetable(
    top: Fields, folder: Path, station: Station, table: ControlTable
) -> Timetable | None:
    if (node := top.nodes.get("timetable")) is None:
        return None
    try:
        if not isinstance(node, Scalar):
            return timetable_from(node, station, table, top.report.for_part())
        beside = _if_there(folder / node.text)
        return load_timetable(str(beside.resolve()) if beside else node.text, station, table)
    except InputError as error:
        top.report.problems += error.problems
        return None


def _among(name: str, what: str, known: list[str] | tuple[str, ...]) -> str:
    if name not in known:
        raise InputError(Problem(f"{quoted(name)} is not {what}", suggest(name, known)))
    return name


def _diversions(top: Fields, station: Station, booked: list[str]) -> dict[str, tuple[str, ...]]:
    node = top.nodes.get("diversions", Mapping(0, []))
    if not isinstance(node, Mapping):
        top.wrong("diversions", "'diversions' has the wrong form", "Write {TRAIN: TRACK}.")
        return {}
    tracks = list(station.sections)
    return {
        train: tuple(top.parsed(value, "diversions", lambda one: _among(one, "a section", tracks)))
        for key, value in node.pairs
        for train in top.parsed(key, "diversions", lambda one: _among(one, "a train", booked))
    }
