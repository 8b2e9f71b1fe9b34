"""Tells how an edited control table differs from the one that the plan gives."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from interlocking.errors import some
from interlocking.station.plan import Position
from interlocking.station.table import ControlTable, Route, freed_with


def differences(edited: ControlTable, derived: ControlTable) -> list[str]:
    found = []
    shared = edited.routes.keys() & derived.routes.keys()
    for name, wanted in derived.routes.items():
        row = edited.routes.get(name)
        changes = _changes(row, wanted, shared) if row else ["the row is missing"]
        found += [f"route {name}: {change}" for change in changes]
    extra = (name for name in edited.routes if name not in shared)
    return found + [f"route {name}: the plan has no such route" for name in extra]


def _changes(row: Route, wanted: Route, shared: Collection[str]) -> Iterator[str]:
    for key in ("kind", "entry", "exit"):
        if getattr(row, key) != getattr(wanted, key):
            yield f"the {key} is {getattr(row, key)}, and the plan has {getattr(wanted, key)}"
    yield from _sections(row.sections, wanted.sections)
    yield from _positions("points", row.points, wanted.points)
    yield from _positions("flank points", row.flank, wanted.flank)
    yield from _names("fouling section", row.fouling, wanted.fouling)
    yield from _names("overlap section", row.overlap, wanted.overlap)
    yield from _positions("overlap points", row.overlap_points, wanted.overlap_points)
    yield from _names("crossing", row.crossings, wanted.crossings)
    yield from _names("approach section", row.approach, wanted.approach)
    yield from _names("flank space section", row.flank_space, wanted.flank_space)
    for name in row.flank:
        expected = freed_with(wanted.protects.get(name, ()), row.sections)
        if name in wanted.flank and set(row.protects[name]) != set(expected):
            yield (
                f"flank points {name} protect {some(row.protects[name])}, "
                f"and the plan has {some(expected)}"
            )
    # A row that is missing or extra is told once, not again by each of its rivals.
    for word, these, those in (("missing", wanted, row), ("extra", row, wanted)):
        listed = set(those.conflicts)
        for name in these.conflicts:
            if name in shared and name not in listed:
                yield f"the conflict with {name} is {word}"


def _names(what: str, listed: tuple[str, ...], wanted: tuple[str, ...]) -> Iterator[str]:
    yield from (f"{what} {name} is missing" for name in wanted if name not in listed)
    yield from (f"{what} {name} is extra" for name in listed if name not in wanted)


def _sections(listed: tuple[str, ...], wanted: tuple[str, ...]) -> Iterator[str]:
    yield from _names("section", listed, wanted)
    if [name for name in listed if name in wanted] != [name for name in wanted if name in listed]:
        yield f"the sections run {', '.join(listed)}, and the plan has {', '.join(wanted)}"


def _positions(
    what: str, listed: Mapping[str, Position], wanted: Mapping[str, Position]
) -> Iterator[str]:
    for name, position in wanted.items():
        if name not in listed:
            yield f"{what} {name} ({position}) are missing"
        elif listed[name] is not position:
            yield f"{what} {name} are {listed[name]}, and the plan needs {position}"
    yield from (f"{what} {n} ({lie}) are extra" for n, lie in listed.items() if n not in wanted)
