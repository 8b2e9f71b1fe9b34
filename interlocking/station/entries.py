"""Reads a YAML tree into a draft, reporting what does not fit the schema and going on."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from interlocking.errors import Report, closest, quoted, suggest
from interlocking.station import schema
from interlocking.station.schema import Draft, Entry, Flaw, Place, title
from interlocking.station.yaml_tree import Mapping, Node, Scalar, Sequence, fold_key, is_blank

E = TypeVar("E", bound=Entry)

_LISTS = (
    *("tracks", "points", "diamonds", "signals", "crossings", "areas"),
    *("routes", "flanks", "labels", "platforms"),
)
_PARTS = (*_LISTS, "ends", "diagram", "timings")
_DEEPEST_VALUE = 3
# Keys that give away another of our formats, with what checks it.
_OTHER_FILES = {
    "briefing": ("an exercise", "Give it to 'interlocking grade' or 'interlocking train'."),
    "trains": ("a timetable", "Name its station, and give it with --timetable."),
}


def read_draft(root: Node, report: Report) -> Draft:
    if not isinstance(root, Mapping):
        cause = "the file is empty" if is_blank(root) else "this is not a station file"
        mend = "A station has the keys format, name, code, tracks, points, signals and ends."
        raise report.fatal(root.line, cause, mend)
    for key, value in root.pairs:
        if fold_key(key.text) == "format" and (newer := schema.newer_format(_plain(value))):
            raise report.fatal(key.line, *newer)
        if key.text == "trackItems":
            mend = "Convert it with 'interlocking import'."
            raise report.fatal(None, "this is a TS2 simulation, not a station file", mend)
        if other := _OTHER_FILES.get(fold_key(key.text)):
            raise report.fatal(key.line, f"this is {other[0]}, not a station file", other[1])
    return _Reader(root, report).draft()


@cache
def _keys_of(model: type[Entry]) -> tuple[str, ...]:
    return tuple(key for key in model.model_fields if key != "place")


def _plain(node: Node, depth: int = 0) -> Any:
    if isinstance(node, Scalar):
        return node.text
    if depth == _DEEPEST_VALUE:  # fits no field, and aliases can nest without end
        return None
    if isinstance(node, Sequence):
        return [_plain(item, depth + 1) for item in node.items]
    return {key.text: _plain(value, depth + 1) for key, value in node.pairs}


def _shown(node: Node) -> str:
    if isinstance(node, Scalar):
        return quoted(node.text) if node.text else "empty"
    if isinstance(node, Mapping):
        return "a mapping"
    return quoted(str(_plain(node)).replace("'", ""))


class _Reader:
    def __init__(self, root: Mapping, report: Report) -> None:
        self._report = report
        self._place = Place(root.line)
        known = (*_keys_of(schema.Heading), *_PARTS)
        self._top = self._by_key(root, known, schema.Heading.needs, self._place)
        self._unread: set[str] = set()
        if any(fold_key(k.text) not in known and not isinstance(v, Scalar) for k, v in root.pairs):
            # The stray key may be the part that seems to be missing.
            self._unread = {"tracks", "points", "signals", "ends"} - self._top.keys()

    def draft(self) -> Draft:
        heading = {key: node for key, node in self._top.items() if key not in _PARTS}
        timings = self._part("timings", Mapping, "a mapping, such as {settle: 5}")
        listed = isinstance(self._top.get("routes"), Sequence)
        routes = self._list("routes", schema.Route)
        return Draft(
            heading=self._validated(schema.Heading, heading, self._place),
            tracks=self._list("tracks", schema.Track),
            points=self._list("points", schema.Points),
            diamonds=self._list("diamonds", schema.Diamond),
            signals=self._list("signals", schema.Signal),
            ends=self._named("ends", schema.End, "{west: line, siding: buffer}"),
            routes=routes if listed else None,
            diagram=self._named("diagram", schema.Spot, "{a: [0, 0], b: [4, 0]}"),
            timings=self._entry(schema.Timings, timings or Mapping(1, [])),
            labels=self._list("labels", schema.Label),
            platforms=self._list("platforms", schema.Platform),
            crossings=self._list("crossings", schema.Crossing),
            areas=self._list("areas", schema.Area),
            flanks=self._list("flanks", schema.Flank),
            unread=self._unread,
        )

    def _part(self, key: str, form: type[Node], wanted: str) -> Any:
        node = self._top.get(key)
        if node is None or isinstance(node, form):
            return node
        if _plain(node):
            self._report.add(self._place.of(key), f"'{key}' has the wrong form", f"Write {wanted}.")
            self._unread.add(key)
        return None

    def _list(self, key: str, model: type[E]) -> list[E]:
        part = self._part(key, Sequence, "a list, with '- ' before each entry")
        entries = []
        for item in part.items if part else ():
            if isinstance(item, Mapping):
                entries.append(self._entry(model, item))
            else:
                example = ", ".join(f"{need}: ..." for need in model.needs)
                cause = f"an entry of '{key}' cannot be {_shown(item)}"
                self._report.add(item.line, cause, f"Write {{{example}}}.")
                self._unread.add(key)
        return entries

    def _named(self, key: str, model: type[E], example: str) -> list[E]:
        part = self._part(key, Mapping, f"a mapping, such as {example}")
        return [
            self._validated(model, dict(zip(model.needs, pair, strict=True)), Place(pair[0].line))
            for pair in (self._once_each(part.pairs) if part else ())
        ]

    def _once_each(self, pairs: Iterable[tuple[Scalar, Node]]) -> list[tuple[Scalar, Node]]:
        found: dict[str, tuple[Scalar, Node]] = {}
        for key, value in pairs:
            if key.text in found:
                self._repeated(key, found[key.text][0].line)
            else:
                found[key.text] = key, value
        return list(found.values())

    def _repeated(self, key: Scalar, first_line: int) -> None:
        cause = f"the key {quoted(key.text)} is repeated; it is first on line {first_line}"
        self._report.add(key.line, cause, "Keep one of them.")

    def _entry(self, model: type[E], node: Mapping) -> E:
        place = Place(node.line)
        return self._validated(
            model, self._by_key(node, _keys_of(model), model.needs, place), place
        )

    def _by_key(
        self, node: Mapping, known: tuple[str, ...], needs: tuple[str, ...], place: Place
    ) -> dict[str, Node]:
        found: dict[str, Node] = {}
        strays = []
        for key, value in node.pairs:
            word = key.text if key.text in known else fold_key(key.text)
            if word not in known:
                strays.append((key, value))
            elif word not in found:
                found[word], place.keys[word] = value, key.line
            else:
                self._repeated(key, place.of(word))
                first = found[word]
                if word in _LISTS and isinstance(first, Sequence) and isinstance(value, Sequence):
                    found[word] = Sequence(first.line, first.items + value.items)
        for key, value in strays:
            absent = [word for word in known if word not in found and word not in place.flawed]
            cause = f"unknown key {quoted(key.text)}"
            head, colon, _ = key.text.partition(":")
            if colon and fold_key(head) in absent:
                self._report.add(key.line, cause, f"Put a space after '{head}:'.")
                place.flawed.add(fold_key(head))
            elif is_blank(value) and key.text[:1].isdecimal():
                mend = "A comma ends a value: write numbers as 1200 or 42.5, and quote names."
                self._report.add(key.line, cause, mend)
            elif meant := closest(key.text, absent):
                self._report.add(key.line, cause, suggest(key.text, [meant]))
                # Read as what was meant, the value takes part in the other checks.
                found[meant], place.keys[meant] = value, key.line
            elif lacking := [word for word in needs if word in absent]:
                self._report.add(key.line, cause, f"Did you mean '{lacking[0]}', which is missing?")
                place.flawed.add(lacking[0])
            else:
                self._report.add(key.line, cause, suggest(key.text, known))
        return found

    def _validated(self, model: type[E], nodes: dict[str, Node], place: Place) -> E:
        for node in nodes.values():
            if isinstance(node, Mapping):
                self._once_each(node.pairs)
        values = {key: _plain(node) for key, node in nodes.items()}
        errors: dict[str, ErrorDetails] = {}
        try:
            entry = model.model_validate({**values, "place": place})
        except ValidationError as invalid:
            errors = {str(error["loc"][0]): error for error in reversed(invalid.errors())}
            sound = {key: value for key, value in values.items() if key not in errors}
            entry = model.model_validate({**sound, "place": place})
        for key in model.needs:
            if key not in nodes and key not in place.flawed:
                wanted = model.model_fields[key].description
                mend = f"Add '{key}:' with {wanted}."
                self._report.add(place.line, f"{title(entry)}: '{key}' is missing", mend)
                place.flawed.add(key)
        for key, error in errors.items():
            cause, mend = _explain(model, key, nodes[key], error)
            self._report.add(place.of(key), f"{title(entry)}: '{key}' {cause}", mend)
            place.flawed.add(key)
        return entry


def _explain(model: type[Entry], key: str, node: Node, error: ErrorDetails) -> tuple[str, str]:
    context = error.get("ctx", {})
    if isinstance(flaw := context.get("error"), Flaw):
        return flaw.args[0], flaw.args[1]
    if error["type"] in ("literal_error", "enum") and isinstance(error["input"], str):
        words = re.findall(r"'(\w+)'", context["expected"])
        return f"cannot be {quoted(error['input'])}", suggest(error["input"], words)
    return f"cannot be {_shown(node)}", f"Write {model.model_fields[key].description}."
