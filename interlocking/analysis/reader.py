"""Reads a YAML file into a pydantic model, with the file and the line in every error."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError, model_validator
from pydantic_core import ErrorDetails

from interlocking.analysis.values import Flaw
from interlocking.errors import MAX_PROBLEMS, InputError, Problem, Report, closest, quoted, suggest
from interlocking.station.yaml_tree import (
    Mapping,
    Node,
    Scalar,
    Sequence,
    fold_key,
    is_blank,
    parse_yaml,
)
from interlocking.textfile import read_text

FORMAT = 1
MAX_BYTES = 1_000_000

_WANTED = {
    "string": "one piece of text, in quotes if it has ': '",
    "bool": "true or false",
    "int": "a whole number",
    "float": "a number",
    **dict.fromkeys(("tuple", "list", "set", "frozen"), "a list, such as [a, b]"),
    **dict.fromkeys(("dict", "model", "mapping", "dataclass"), "keys and values, as 'key: value'"),
}


class _Keys(dict[str, Any]):
    """A mapping that remembers where it was written."""

    def __init__(self, file: str, line: int) -> None:
        self.file, self.line = file, line
        self.lines: dict[str, int] = {}
        self.known: tuple[str, ...] = ()  # of the entry that it was read as


class _Items(list[Any]):
    lines: list[int]


class Entry(BaseModel):
    """A part of a model, from a file or built in code. Keys are read in any case."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, populate_by_name=True, defer_build=True
    )
    _written: _Keys | None = PrivateAttr(None)

    @model_validator(mode="wrap")
    @classmethod
    def _from_file(cls, data: Any, validate: Any) -> Self:
        values = data
        if isinstance(data, _Keys):
            data.known = tuple(field.alias or key for key, field in cls.model_fields.items())
            values, spelt = {}, {fold_key(key): key for key in data.known}
            for key, value in data.items():
                word = spelt.get(fold_key(key), key)
                if word in values:
                    raise Flaw(f"the key '{word}' is repeated", "Keep one of them.", key)
                if value != "" or word not in data.known:  # nothing after a key is no value
                    values[word] = value
        entry: Self = validate(values)
        if isinstance(data, _Keys):
            entry._written = data
        return entry

    def __eq__(self, other: object) -> bool:
        """Wherever the two were written."""
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def problem(self, cause: str, mend: str, *at: str | int) -> Problem:
        """A problem with this entry, or with the key or item that `at` leads to."""
        return Problem(cause, mend, *self.written_at(*at))

    def written_at(self, *at: str | int) -> tuple[str | None, int | None]:
        """The file and the line. An entry that was built in code has neither."""
        if self._written is None:
            return None, None
        return self._written.file, _follow(self._written, at)[0]


E = TypeVar("E", bound=Entry)


def read_model(path: Path, model: type[E], max_bytes: int = MAX_BYTES) -> E:
    return parse_model(read_text(path, max_bytes=max_bytes), model, str(path))


def parse_model(text: str, model: type[E], file: str = "model") -> E:
    """The `format` key is checked here, so a model has no field for it."""
    report = Report(file)
    root = parse_yaml(text, report)
    keys = [field.alias or key for key, field in model.model_fields.items()]
    mend = f"Its keys are: format, {', '.join(keys)}."
    if not isinstance(root, Mapping):
        cause = "the file holds nothing" if is_blank(root) else "this is not a model in YAML"
        raise report.fatal(root.line, cause, mend)
    for key, value in root.pairs:
        if fold_key(key.text) == "format":
            check_format(value.text if isinstance(value, Scalar) else "?", key.line, report)
    pairs = [pair for pair in root.pairs if fold_key(pair[0].text) != "format"]
    entry = validated(Mapping(root.line, pairs), model, report)
    report.raise_if_any()
    assert entry is not None
    return entry


def check_format(version: str, line: int | None, report: Report) -> None:
    found = re.fullmatch(r"([0-9]{1,6})(?:[.,]0+)?", version.strip())
    if found and int(found[1]) > FORMAT:
        cause = f"the file is in format {found[1]}, and this version reads format {FORMAT}"
        raise report.fatal(line, cause, "Upgrade interlocking.")
    if version.strip() and not (found and int(found[1]) == FORMAT):
        report.add(line, f"'format' cannot be {quoted(version)}", f"Write {FORMAT}.")


def validated(node: Mapping, model: type[E], report: Report) -> E | None:
    """None if the report has been told why."""
    data = _plain(node, report)
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        for line, cause, mend in _explained(invalid.errors(), data):
            report.add(line, cause, mend)
    return None


def refuse(problems: Iterable[Problem]) -> None:
    """Raises the problems, if there are any, in the order of their lines."""
    if found := dict.fromkeys(islice(problems, MAX_PROBLEMS)):
        raise InputError(*sorted(found, key=lambda problem: problem.line or 0))


def _plain(node: Node, report: Report, depth: int = 0) -> Any:
    if isinstance(node, Scalar):
        return node.text
    if depth > 40:
        raise report.fatal(node.line, "aliases nest too deeply here", "Write the values out.")
    if isinstance(node, Sequence):
        items = _Items(_plain(item, report, depth + 1) for item in node.items)
        items.lines = [item.line for item in node.items]
        return items
    keys, last = _Keys(report.file, node.line), ""
    for key, value in node.pairs:
        if _is_fraction(key, value) and _is_whole(keys.get(last)) and keys.lines[last] == key.line:
            keys[last] += f",{key.text}"  # in braces, YAML ends a value at a decimal comma
        elif key.text in keys:
            first = keys.lines[key.text]
            cause = f"the key {quoted(key.text)} is repeated; it is first on line {first}"
            report.add(key.line, cause, "Keep one of them.")
        else:
            last = key.text
            keys[last], keys.lines[last] = _plain(value, report, depth + 1), key.line
    return keys


def _is_fraction(key: Scalar, value: Node) -> bool:
    return is_blank(value) and bool(re.fullmatch(r"\d+([eE][+-]?\d+)?( ?[%a-z]+)?", key.text))


def _is_whole(value: object) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"[+-]?\d+", value))


def _follow(data: _Keys, path: Iterable[str | int]) -> tuple[int, Any, list[str]]:
    """The line, the value and the keys on the way. Steps that pydantic adds are passed over."""
    line, keys = data.line, []
    value: Any = data
    for step in path:
        if isinstance(value, _Keys) and isinstance(step, str):
            folded = (key for key in value if fold_key(key) == fold_key(step))
            if (key := step if step in value else next(folded, None)) is not None:
                line, value = value.lines[key], value[key]
                keys.append(key)
        elif isinstance(value, _Items) and isinstance(step, int) and step < len(value):
            line, value = value.lines[step], value[step]
    return line, value, keys


def _explained(errors: list[ErrorDetails], data: _Keys) -> Iterator[tuple[int, str, str]]:
    misspelt: set[tuple[object, ...]] = set()
    faulty: set[tuple[object, ...]] = set()
    for error in sorted(errors, key=lambda error: error["type"] != "extra_forbidden"):
        kind, at, context = error["type"], error["loc"], error.get("ctx", {})
        flaw = context.get("error")
        line, _, keys = _follow(data, (*at, *getattr(flaw, "at", ())))
        under = f"under {quoted(keys[-1])}, " if keys else ""
        if kind == "extra_forbidden":
            owner, key = _follow(data, at[:-1])[1], str(at[-1])
            known = getattr(owner, "known", ())
            meant = closest(key, (word for word in known if word not in owner))
            misspelt.add((*at[:-1], meant))
            mend = suggest(key, [meant] if meant else known)
            if error["input"] == "" and not meant:
                mend = "Write 'key: value' with a space, and in braces quote text that has a comma."
            yield line, f"unknown key {quoted(key)}", mend
        elif kind == "missing":
            if at not in misspelt:
                what = f"'{at[-1]}'" if isinstance(at[-1], str) else f"{under}an item"
                yield line, f"{what} is missing", "Add it."
        elif isinstance(flaw, Flaw):
            plain = flaw.at or isinstance(error["input"], dict | Entry)
            yield line, flaw.cause if plain else under + flaw.cause, flaw.mend
        elif kind == "too_short" and at in faulty:
            continue  # pydantic counts only the items that were sound
        else:
            cause, mend = _misfit(error)
            yield line, under + cause, mend
        faulty.update(at[:end] for end in range(len(at)))


def _misfit(error: ErrorDetails) -> tuple[str, str]:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    if kind in ("literal_error", "enum") and isinstance(given, str):
        words = re.findall(r"'([^']+)'", context["expected"])
        return f"{quoted(given)} is not known", suggest(given, words)
    if kind == "too_long":
        return f"there are over {context['max_length']:,} entries", "Give fewer."
    if kind == "too_short":
        return "there are too few entries", f"Give at least {context['min_length']}."
    form = "a mapping" if isinstance(given, dict) else "a list"
    shown = quoted(given) if isinstance(given, str) else form
    wanted = _WANTED.get(kind.partition("_")[0])
    return f"{shown} does not fit", f"Write {wanted}." if wanted else f"{error['msg']}."
