"""Gives a direction to the single lines on which the source's long routes kept trains apart."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import product

from interlocking.station.lines import Line, lines_by_section, runs_on
from interlocking.station.plan import Station, Track
from interlocking.station.routes import Path
from interlocking.station.ts2.network import listing


def with_directions(station: Station, chains: list[list[Path]], notes: list[str]) -> Station:
    """Each chain is one source route. Lines that have a direction by default are left alone."""
    everywhere = tuple(replace(track, single_line=True) for track in station.tracks)
    marked = dict(zip(station.tracks, everywhere, strict=True))
    stretches = lines_by_section(replace(station, tracks=everywhere))
    # For each direction of each stretch, the sections there of each chain, and of its first part.
    uses: dict[tuple[Line, str], list[tuple[set[str], set[str]]]] = defaultdict(list)
    for chain in chains:
        parts: dict[tuple[Line, str], list[set[str]]] = defaultdict(list)
        for path in (path for path in chain if path.kind == "train"):
            entered = ((marked[p], joint) for p, joint in path.entered if isinstance(p, Track))
            for line, end, sections in runs_on(stretches, entered):
                parts[line, end].append(set(sections))
        for direction, passed in parts.items():
            uses[direction].append((set().union(*passed), passed[0]))
    by_default = lines_by_section(station)
    names = {
        line.name: None
        for (line, end), chains_there in uses.items()
        for (whole, first), (other, its_first) in product(
            chains_there, uses.get((line, line.other(end)), ())
        )
        if whole & other and not first & its_first and line.name not in by_default
    }
    if not names:
        return station
    notes.append(
        "The source's routes keep opposing trains out of the lines that have these sections, so"
        f" each is given a direction with 'single_line': {listing(list(names))}."
    )
    return replace(station, tracks=tuple(marked[t] if t.section in names else t for t in marked))
