"""What the track plan says about a route, before any equation is written."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.flanks import Claim, flank_claims, path_claims
from interlocking.logic.channel_b.paths import trace
from interlocking.station.plan import Overlap, RouteKey, Station

NO_OVERLAP = Overlap(())


class Survey(NamedTuple):
    key: RouteKey
    approach: str | None
    sections: Sequence[str]  # from the entry
    points: Sequence[Claim]
    flank: Sequence[Claim]
    fouling: Sequence[str]  # R17
    overlap: Overlap  # R18
    crossings: Sequence[str]  # R19
    lendable: Sequence[str]  # R15: the sections whose flank points a call-on would keep


def survey(station: Station, key: RouteKey) -> Survey:
    path = trace(station, key)
    entry = station.signals[key.entry]
    sections = list(dict.fromkeys(passage.piece.section for passage in path))
    points, overlap = path_claims(path), _overlap(station, key)
    flank = flank_claims(station, path, overlap) if key.kind == "train" else []
    fouling = dict.fromkeys(
        section
        for claim in reversed(points)
        for section in station.points[claim.points].fouling.get(claim.position, ())
    )
    return Survey(
        key,
        station.approach(entry),
        sections,
        points,
        flank,
        [section for section in fouling if section not in sections],
        overlap,
        [name for name, road in station.crossings.items() if set(road.sections) & set(sections)],
        list(dict.fromkeys(claim.section for claim in flank)) if entry.call_on else [],
    )


def _overlap(station: Station, key: RouteKey) -> Overlap:
    exit = station.signals.get(key.exit)
    return exit.overlap if key.kind == "train" and exit and exit.overlap else NO_OVERLAP
