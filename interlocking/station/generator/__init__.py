"""Synthetic stations of any size, for trying the program at scale."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from interlocking.errors import InputError, Problem
from interlocking.station.generator.lines import SMALLEST, Surveyor
from interlocking.station.generator.works import Works
from interlocking.station.plan import ListedRoute, Station, code_for
from interlocking.station.routes import Path, kinds_from, paths_from
from interlocking.station.validation import MAX_CONTROLLERS
from interlocking.station.writer import station_text

__all__ = ["SMALLEST", "generate", "synthetic_station", "text_of"]

# A longer line would keep a train for half an hour, and make a diagram that is all width.
_MOST_ON_A_LINE = 280
_KEY = (
    "A name starts with its place's letters. N trains run to the right, CH trains to the left.",
    "P is a track, SP a section with points, A open line, B a block signal and D the wrong line.",
)


def generate(controllers: int, seed: int = 0) -> str:
    """A station file with that many controllers, or `SMALLEST`. A seed always gives the same."""
    return text_of(synthetic_station(controllers, seed))


def text_of(station: Station) -> str:
    return station_text(station, "Made by 'interlocking generate'.", _KEY)


def synthetic_station(controllers: int, seed: int = 0) -> Station:
    """The plan as it is to be written. Only reading it back resolves its overlaps' points."""
    if not 1 <= controllers <= MAX_CONTROLLERS:
        cause = f"a station cannot have {controllers} controllers"
        raise InputError(Problem(cause, f"Ask for {SMALLEST} to {MAX_CONTROLLERS}."))
    controllers = max(controllers, SMALLEST)
    name = f"Synthetic {controllers}, seed {seed}"
    surveyor = Surveyor(Random(name))
    lines = -(-controllers // _MOST_ON_A_LINE)
    for index in range(lines):
        surveyor.lay_line((controllers + index) // lines, single=index % 4 == 1)
    station = surveyor.works.station(name, code_for(name))
    routes = {(p.entry, p.exit, p.kind): p for p in _useful_paths(station, surveyor.works)}
    listed = (
        ListedRoute(entry, exit, kind if station.signals[entry].shunt else None)
        for entry, exit, kind in routes
    )
    return replace(station, listed_routes=tuple(listed))


def _useful_paths(station: Station, works: Works) -> Iterator[Path]:
    """Trains keep to the right line and out of sidings; shunts keep inside their station."""
    for signal in station.signals.values():
        for kind in kinds_from(signal):
            for path in sorted(paths_from(station, signal, kind), key=lambda path: path.exit):
                line = [p for p in path.passages if p.piece in works.open_line]
                if kind == "shunt":
                    useful = not (line or path.at_limit or path.exit in works.stubs)
                else:
                    right = all(p.enter in works.open_line[p.piece] for p in line)
                    useful = right and station.ends.get(path.exit) != "buffer"
                if useful:
                    yield path
