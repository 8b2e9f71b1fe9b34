"""The CSV form of a timetable, one row a call, read into the tree that the YAML form has."""

from __future__ import annotations

import re
from collections import abc
from collections.abc import Iterator
from difflib import SequenceMatcher

from interlocking.csvfile import find_sheet
from interlocking.errors import Report, closest, quoted
from interlocking.station.yaml_tree import Mapping, Node, Scalar, Sequence
from simulator.scenario.timetable.words import CALL_KEYS, HEADINGS, TRAIN_KEYS, heading

_FILE_KEYS = ("format", "start")
_COLUMNS = (*TRAIN_KEYS, *CALL_KEYS, *_FILE_KEYS)
_NOTHING = ("", "-", "–", "—")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ,.][0-9]{3})+")  # a number formatted as 6 001
_YAML_KEY = re.compile(
    r"""^[ \t]*\{|^["']?(?:format|trains)["']?\s*:""", re.MULTILINE | re.IGNORECASE
)

Row = dict[str, Scalar]


def is_yaml(text: str) -> bool:
    return _YAML_KEY.search(text) is not None


def sheet_tree(text: str, report: Report) -> Node:
    heads: Row = {}
    trains: dict[str, tuple[Row, list[Node]]] = {}
    number = ""
    for line, row in _rows(text, report):
        _gather(heads, row, _FILE_KEYS, report)
        # Merged cells leave the number in the first of a train's rows only.
        if "number" in row:
            number = row["number"].text
        elif not number or "entry" in row:
            report.add(line, "the row has no train number", "Give it one.")
            continue
        train, calls = trains.setdefault(number, ({}, []))
        _gather(train, row, TRAIN_KEYS, report)
        if call := {key: row[key] for key in CALL_KEYS if key in row}:
            calls.append(_mapping(line, call))
    items: list[Node] = []
    for train, calls in trains.values():
        line = train["number"].line
        items.append(_mapping(line, {**train, "stops": Sequence(line, calls)}))
    return _mapping(1, {"format": Scalar(1, "1"), **heads, "trains": Sequence(1, items)})


def _mapping(line: int, values: abc.Mapping[str, Node]) -> Mapping:
    return Mapping(line, [(Scalar(node.line, key), node) for key, node in values.items()])


def _gather(into: Row, row: Row, keys: tuple[str, ...], report: Report) -> None:
    for key in keys:
        if key in row and (first := into.setdefault(key, row[key])).text != row[key].text:
            cause = f"'{key}' is {quoted(row[key].text)} here, but {quoted(first.text)}"
            mend = "Give it once; two trains need two numbers."
            report.add(row[key].line, f"{cause} on line {first.line}", mend)


def _rows(text: str, report: Report) -> Iterator[tuple[int, Row]]:
    sheet = find_sheet(text, _is_header)
    if sheet is None:
        mend = (
            "A timetable is YAML with 'trains:', or CSV with columns such as number, entry, track."
        )
        raise report.fatal(None, "there is no header row", mend)
    header = [heading(cell) for cell in sheet.header]
    _check_header([key for key, _ in header], sheet.line, report)
    for line, cells in sheet.rows(report):
        row = _row(header, cells, line)
        # Blank rows, notes, totals and a repeated header are no trains.
        if _is_train(row) and not _is_header(cells) and sheet.fits(line, cells, report):
            yield line, row


def _row(header: list[tuple[str, str]], cells: list[str], line: int) -> Row:
    row = {}
    for (key, unit), cell in zip(header, cells, strict=False):
        text = " ".join(cell.split()).removeprefix("'")
        if key in ("number", "becomes") and _GROUPED.fullmatch(text):
            text = re.sub(r"\D", "", text)
        if key in _COLUMNS and text not in _NOTHING:
            plain = unit and text[-1].isdigit()
            row[key] = Scalar(line, f"{text} {unit}" if plain else text)
    return row


def _is_train(row: Row) -> bool:
    if "number" in row and row["number"].text.startswith("#"):
        return False
    telling = {"entry", "enters", "exit", "becomes", "track", "arrival", "departure"}
    return not telling.isdisjoint(row)


def _is_header(cells: list[str]) -> bool:
    return len({heading(cell)[0] for cell in cells if len(cell) < 40}.intersection(_COLUMNS)) >= 3


def _check_header(keys: list[str], line: int, report: Report) -> None:
    for column in _COLUMNS:
        if keys.count(column) > 1:
            report.add(line, f"two columns stand for '{column}'", "Keep one of them.")
    for stray in (key for key in keys if key and key not in _COLUMNS):
        # Other columns are the user's own notes, but a misspelt one would lose its content.
        meant = closest(stray, HEADINGS)
        if meant and _is_slip(stray, meant) and heading(meant)[0] not in keys:
            report.add(line, f"unknown column {quoted(stray)}", f"Did you mean '{meant}'?")
    for column in ("number", "entry"):
        if column not in keys:
            report.add(line, f"there is no column '{column}'", "Add it.")
    report.raise_if_any()


def _is_slip(typed: str, meant: str) -> bool:
    return len(meant) > 3 and SequenceMatcher(None, typed, meant).ratio() >= 0.8
