"""What the track plan says about each route, before any equation is written."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.flanks import Claim, Flank, lies, opposites, path_claims
from interlocking.logic.channel_b.paths import Path, trace
from interlocking.logic.channel_b.yielding import settle_contests
from interlocking.station.plan import Diamond, FlankOverride, Overlap, Points, RouteKey, Station

NO_OVERLAP = Overlap(())


class Foul(NamedTuple):
    """R17: a vehicle in `section` would stand foul of the route in its own section `beside`."""

    section: str
    beside: str


class Survey(NamedTuple):
    key: RouteKey
    path: Path
    berth: str | None
    from_line_end: bool  # its signal stands at one
    sections: Sequence[str]  # from the entry
    points: Sequence[Claim]
    flank: Sequence[Claim]
    flank_space: Sequence[str]  # R23
    fouling: Sequence[Foul]
    overlap: Overlap  # R18
    diverts: bool  # R18: it cannot be set while the overlap of its entry stays as it is
    crossings: Sequence[str]  # R19
    overlap_crossings: Sequence[str]
    lendable: Sequence[str]  # R15: the sections whose flank points a call-on would keep


def survey(station: Station, keys: Sequence[RouteKey]) -> list[Survey]:
    """All routes are taken together, since the flank of one depends on the others."""
    paths = {key: trace(station, key) for key in keys}
    overrides: dict[tuple[str, str | None], list[FlankOverride]] = defaultdict(list)
    for each in station.flanks:
        overrides[each.entry, each.exit].append(each)
    flanks = {}
    for key, path in paths.items():
        if key.kind == "train":
            own = overrides[key.entry, None] + overrides[key.entry, key.exit]
            flanks[key] = Flank(station, key, path, _overlap(station, key.exit), own)
    settle_contests(list(flanks.values()))
    return [_gather(station, key, paths[key], flanks.get(key)) for key in keys]


def _gather(station: Station, key: RouteKey, path: Path, flank: Flank | None) -> Survey:
    """Only a train route has a `flank`."""
    entry = station.signals[key.entry]
    sections = list(dict.fromkeys(passage.piece.section for passage in path))
    overlap = _overlap(station, key.exit) if flank else NO_OVERLAP
    claims = flank.claims() if flank else []
    needed = flank.own | flank.searched | flank.overlap if flank else set()
    return Survey(
        key,
        path,
        station.approach(entry),
        station.ends.get(entry.at) == "line",
        sections,
        path_claims(path),
        claims,
        flank.space() if flank else [],
        [foul for foul in dict.fromkeys(_fouls(path)) if foul.section not in sections],
        overlap,
        bool(opposites(needed) & lies(station, _overlap(station, key.entry).points)),
        _crossings(station, sections),
        _crossings(station, overlap.sections),
        list(dict.fromkeys(claim.section for claim in claims)) if entry.call_on else [],
    )


def _overlap(station: Station, place: str) -> Overlap:
    signal = station.signals.get(place)
    return signal.overlap if signal and signal.overlap else NO_OVERLAP


def _fouls(path: Path) -> Iterator[Foul]:
    for piece, way_in, _, position in reversed(path):
        if isinstance(piece, Points) and position:
            yield from (Foul(name, piece.section) for name in piece.fouling.get(position, ()))
        elif isinstance(piece, Diamond):
            yield from (Foul(name, piece.section) for name in piece.fouled_by(way_in))


def _crossings(station: Station, sections: Iterable[str]) -> list[str]:
    met = (name for section in sections for name in station.crossings_on.get(section, ()))
    return list(dict.fromkeys(met))
