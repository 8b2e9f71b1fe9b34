"""The digests of a station. Stored campaigns and wirings hold them, so they must never drift.

The first part of the hashed text is fixed for good. A field that is added to the plan later is
vital unless it is listed here, and it enters the text only where it differs from its default. So a
file that does not use a new key keeps its digest.

The plan imports this module, so the plan's classes are known here by name only.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Set
from dataclasses import MISSING, Field, fields, is_dataclass
from enum import Enum
from typing import Any

# The fields that the fixed part covers. Nothing may be added to these or moved within them.
_FIXED = {
    "Station": "code tracks points diamonds signals ends listed_routes timings crossings areas "
    "single_lines",
    "Track": "section ends",
    "Points": "name section toe normal reverse paired fouling",
    "Diamond": "section ends",
    "Crossing": "name sections",
    "Signal": "name at into kind shunt call_on automatic ref overlap",
    "Overlap": "sections points",
    "ListedRoute": "entry exit kind points",
}
# The fixed part spells a time that is not stated as this value, whatever the default has become.
_FIXED_TIMES = {
    "settle_s": 5.0,
    "throw_limit_s": 12.0,
    "cancel_short_s": 6.0,
    "cancel_train_s": 180.0,
    "cancel_shunt_s": 60.0,
    "restart_hold_s": 180.0,
    "confirm_s": 10.0,
    "release_s": 180.0,
    "call_on_s": 60.0,
    "overlap_s": 60.0,
    "ride_through_s": 0.5,
    "throw_s": 4.0,
    "barriers_s": 15.0,
}
# Lengths and speeds. Only the full digest has them.
MEASURES = {
    "Station": "speed_kmh",
    "Track": "length_m speed_kmh",
    "Points": "length_m speed_kmh reverse_speed_kmh",
    "Diamond": "length_m speed_kmh",
}
# Neither digest has these, so the logic must not depend on them.
DRAWING_ONLY = {
    "Station": "name diagram labels platforms",
    "Track": "bends",
    "Points": "ref",
    "Crossing": "at",
}


def digest_of(station: Any) -> str:
    """Stands for the elements, how they are joined, and all that the file states about the rules.

    It leaves out lengths and speeds, so two stations with one digest may differ in their logic.
    """
    added = [
        f"\n{path}.{field.name}={_spelt(getattr(part, field.name))}"
        for path, part in _parts("station", station)
        for field in _stated(part)
    ]
    return _hashed(_fixed_text(station) + "".join(sorted(added)))


def full_digest_of(station: Any) -> str:
    """Stands for all that the logic and the running of trains depend on."""
    measures = [
        getattr(part, name)
        for part in (station, *station.pieces)
        for name in _listed(MEASURES, part)
    ]
    # The plain digest cannot tell a time that is not stated from one that is stated as usual.
    unstated = [name for name in _FIXED_TIMES if getattr(station.timings, name) is None]
    numbers = [None if value is None else float(value) for value in measures]
    return _hashed(_spelt((station.digest, numbers, unstated)))


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _fixed_text(station: Any) -> str:
    return _spelt(
        (
            station.code,
            [(piece.section, piece.joints) for piece in station.pieces],
            [(points.name, points.paired, points.fouling) for points in station.points.values()],
            list(station.signals.values()),
            list(station.ends.items()),
            station.listed_routes,
            station.timings,
            [(crossing.name, crossing.sections) for crossing in station.crossings.values()],
            list(station.areas.items()),
            station.single_lines,
        )
    )


def _listed(table: Mapping[str, str], part: object) -> list[str]:
    return table.get(type(part).__name__, "").split()


def _fixed_values(part: object) -> dict[str, object]:
    if type(part).__name__ != "Timings":
        return {name: getattr(part, name) for name in _listed(_FIXED, part)}
    times = {name: getattr(part, name) for name in _FIXED_TIMES}
    return {name: _FIXED_TIMES[name] if time is None else time for name, time in times.items()}


def _stated(part: Any) -> Iterator[Field[object]]:
    """The vital fields outside the fixed part that do not have their default."""
    known = {*_fixed_values(part), *_listed(MEASURES, part), *_listed(DRAWING_ONLY, part)}
    for field in fields(part):
        if field.name not in known:
            default = field.default if field.default_factory is MISSING else field.default_factory()
            if getattr(part, field.name) != default:
                yield field


def _parts(path: str, value: object) -> Iterator[tuple[str, object]]:
    """Every vital dataclass in the value, with the way to it."""
    if is_dataclass(value):
        yield path, value
        for field in fields(value):
            if field.name not in _listed(DRAWING_ONLY, value):
                yield from _parts(f"{path}.{field.name}", getattr(value, field.name))
    elif isinstance(value, Mapping):
        for key, item in value.items():
            yield from _parts(f"{path}[{_spelt(key)}]", item)
    elif isinstance(value, tuple | list):
        for index, item in enumerate(value):
            yield from _parts(f"{path}[{index}]", item)


def _spelt(value: object) -> str:
    """A dataclass shows its fixed fields only, since `digest_of` lists the others apart."""
    match value:
        case Enum():
            return f"<{type(value).__name__}.{value.name}: {_spelt(value.value)}>"
        case None | str() | int() | float():
            return repr(value)
        case tuple():
            return f"({', '.join(map(_spelt, value))}{',' * (len(value) == 1)})"
        case list():
            return f"[{', '.join(map(_spelt, value))}]"
        case Mapping():
            pairs = (f"{_spelt(key)}: {_spelt(item)}" for key, item in value.items())
            return f"{{{', '.join(pairs)}}}"
        case Set() if not any(map(is_dataclass, value)):
            return f"{{{', '.join(sorted(map(_spelt, value)))}}}"
        case _ if is_dataclass(value):
            pairs = (f"{name}={_spelt(item)}" for name, item in _fixed_values(value).items())
            return f"{type(value).__name__}({', '.join(pairs)})"
    raise TypeError(f"the digest has no spelling for a {type(value).__name__}")
