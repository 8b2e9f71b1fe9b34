"""Writes a fault tree in the YAML form."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping

from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House

_PLAIN = re.compile(r"[^\W\d][\w.()/-]*(?: [\w.()/-]+)*")
_NOT_TEXT = {"true", "false", "yes", "no", "on", "off", "null"}  # to other YAML readers


def to_yaml(tree: FaultTree) -> str:
    """The text that `read_tree` reads as the same tree. Copies are written out."""
    head = {
        "format": 1,
        "name": tree.name or None,
        "mission_time": tree.mission_time_h,
        "target": tree.target_per_h,
        "top": tree.top,
    }
    lines = _pairs(head)
    for key, parts in (("gates", tree.gates), ("events", tree.events)):
        if parts:
            lines += [f"{key}:", *(f"  {_value(name)}: {_part(parts[name])}" for name in parts)]
    return "\n".join(lines) + "\n"


def _part(part: Gate | Event | House) -> str:
    keys: dict[str, object]
    if isinstance(part, Gate):
        inputs = list(part.inputs)
        keys = {"atleast": part.k, "of": inputs} if part.kind == "atleast" else {part.kind: inputs}
    elif isinstance(part, House):
        keys = {"house": part.state}
    elif part.rate_per_h is None and not part.label:
        return _value(part.probability)
    else:
        keys = {"probability": part.probability, "rate": part.rate_per_h, "time": part.time_h}
    return "{" + ", ".join(_pairs(keys | {"label": part.label or None})) + "}"


def _pairs(keys: Mapping[str, object]) -> list[str]:
    return [f"{key}: {_value(value)}" for key, value in keys.items() if value is not None]


def _value(value: object) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, str) and _PLAIN.fullmatch(value) and value.casefold() not in _NOT_TEXT:
        return value
    return json.dumps(value, ensure_ascii=False)
