"""R21: finds the stretches of plain track that have a direction."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.paths import Passage, Path, passages_to
from interlocking.station.braking import length_mm
from interlocking.station.plan import Piece, Station, Track

_LONG_MM = 1_500_000


class Run(NamedTuple):
    """A line, in one of its two directions."""

    line: str
    origin: str
    end: str
    path: Path
    sections: Sequence[str]  # in running order
    watched: Sequence[str]
    unannounced: bool  # its origin is an open end


def find_lines(station: Station) -> Iterator[tuple[Run, Run]]:
    place: dict[Piece, int] = {track: index for index, track in enumerate(station.tracks)}
    for stretch in _stretches(station):
        ways = (stretch, _turned(stretch))
        open_ends = {way[0].way_in for way in ways if _starts_at_open_end(station, way)}
        if path := _line_in(station, stretch, bool(open_ends)):
            name = min((passage.piece for passage in path), key=place.__getitem__).section
            yield (
                _run(station, name, path, open_ends),
                _run(station, name, _turned(path), open_ends),
            )


def _stretches(station: Station) -> Iterator[Path]:
    """Each is traced back from an outer joint, so a ring is never found."""
    plain: set[Piece] = {track for track in station.tracks if station.is_plain(track.section)}
    left = set(plain)
    for track in station.tracks:
        for joint in track.ends:
            if track not in left or station.beyond(joint, track) in plain:
                continue
            trail = passages_to(track, joint)
            while (rear := station.beyond(trail[-1].way_in, trail[-1].piece)) in plain:
                trail += passages_to(rear, trail[-1].way_in)
            left -= {passage.piece for passage in trail}
            yield tuple(reversed(trail))


def _line_in(station: Station, stretch: Path, has_open_end: bool) -> Path:
    """The part of a stretch that is a line. It is empty if there is none."""
    ways = (stretch, _turned(stretch))
    inwards = [path for path in ways if path[0].way_in in station.single_lines]
    if len(inwards) == 1:
        path = inwards[0]
        homes = [n for n, passage in enumerate(path, 1) if _ends_at_main(station, passage)]
        return path[: max(homes, default=len(path))]
    stated = {each.piece.single_line for each in stretch if isinstance(each.piece, Track)}
    is_long = sum(length_mm(passage.piece) for passage in stretch) > _LONG_MM
    both_ways = all(any(_ends_at_main(station, each) for each in path[:-1]) for path in ways)
    by_shape = False not in stated and (has_open_end or (is_long and both_ways))
    return stretch if inwards or True in stated or by_shape else ()


def _starts_at_open_end(station: Station, inwards: Path) -> bool:
    """A train from there meets no main signal until it is on track that a departure may take."""
    end = inwards[0].way_in
    if station.ends.get(end) != "line" or end in station.single_lines:
        return False
    at_end = station.signal_into(end, inwards[0].piece)
    homes = [n for n, passage in enumerate(inwards) if _ends_at_main(station, passage)]
    if not homes or (at_end and at_end.is_main):
        return False
    return any(station.signal_into(each.way_out, each.piece) for each in inwards[: homes[0]])


def _ends_at_main(station: Station, passage: Passage) -> bool:
    ahead = station.beyond(passage.way_out, passage.piece)
    signal = station.signal_into(passage.way_out, ahead) if ahead else None
    return signal is not None and signal.is_main


def _turned(path: Path) -> Path:
    return tuple(Passage(each.piece, each.way_out, each.way_in, None) for each in reversed(path))


def _run(station: Station, name: str, path: Path, open_ends: Collection[str]) -> Run:
    origin = path[0].way_in
    sections = list(dict.fromkeys(passage.piece.section for passage in path))
    first_watched = 0
    if station.ends.get(origin) == "buffer":
        signalled = (each.piece for each in path if station.signal_into(each.way_in, each.piece))
        first_watched = sections.index(next(signalled, path[0].piece).section)
    return Run(
        name,
        origin,
        path[-1].way_out,
        path,
        sections,
        sections[first_watched:],
        origin in open_ends,
    )
