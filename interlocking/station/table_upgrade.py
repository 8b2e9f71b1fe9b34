"""Brings a table that has no `approach` column up to the present rules.

Such a table was written when flank points were never yielded, an overlap closed no crossing, and
fewer routes served each other. Left as it is, it would make the channels disagree although nobody
had edited it. Only what the rules have changed is changed here, so the user's own edits stay.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from interlocking.station.flank import Flank, flank_of
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, Route, direct_conflicts, freed_with, row_of

_T = TypeVar("_T")


def upgraded(
    rows: Mapping[str, Route], station: Station, derived: ControlTable
) -> dict[str, Route]:
    first = _first_rows(station, derived)
    return {
        name: _upgraded(row, first[name], derived.routes[name], rows) if name in first else row
        for name, row in rows.items()
    }


def _first_rows(station: Station, derived: ControlTable) -> dict[str, Route]:
    """The rows that the first rules gave for this plan."""
    station, rows = replace(station, flanks=()), []
    for name, path in derived.paths.items():
        flank = flank_of(station, path) if path.kind == "train" else Flank()
        crossings = (c for section in path.sections for c in station.crossings_on.get(section, ()))
        rows.append(replace(row_of(station, name, path, flank), crossings=tuple(crossings)))
    conflicts = direct_conflicts(station, rows, onward_serves=False)
    return {row.name: replace(row, conflicts=tuple(conflicts[row.name])) for row in rows}


def _upgraded(row: Route, first: Route, now: Route, rows: Mapping[str, Route]) -> Route:
    flank = dict(_moved(row.flank.items(), first.flank.items(), now.flank.items()))
    protects = {
        name: _moved(*(one.protects.get(name, ()) for one in (row, first, now))) for name in flank
    }
    conflicts = _moved(row.conflicts, first.conflicts, now.conflicts)
    return replace(
        row,
        flank=flank,
        protects={name: freed_with(sections, row.sections) for name, sections in protects.items()},
        crossings=_moved(row.crossings, first.crossings, now.crossings),
        conflicts=tuple(name for name in conflicts if name in rows),
    )


def _moved(listed: Iterable[_T], first: Iterable[_T], now: Iterable[_T]) -> tuple[_T, ...]:
    """The listed entries, less those that the rules have dropped and with those they have added."""
    before, after = set(first), list(now)
    kept = (entry for entry in listed if entry in after or entry not in before)
    return tuple(dict.fromkeys((*kept, *(entry for entry in after if entry not in before))))
