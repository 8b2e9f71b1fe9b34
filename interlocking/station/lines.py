"""Finds the single lines of a plan: the plain track that is used in one direction at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from interlocking.station.braking import length_mm
from interlocking.station.plan import Piece, Signal, Station, Track

SHORTEST_LINE_MM = 1_500_000  # a shorter stretch is taken for a station track


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    tracks: tuple[Track, ...]  # from the first end to the second
    joints: tuple[str, ...]  # one more than the tracks
    open_ends: tuple[str, ...] = ()  # where trains come in unannounced, against departures

    @property
    def ends(self) -> tuple[str, str]:
        return self.joints[0], self.joints[-1]

    def other(self, end: str) -> str:
        return self.ends[end == self.ends[0]]

    @cached_property
    def sections(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(track.section for track in self.tracks))

    def towards(self, end: str) -> tuple[str, ...]:
        """The sections in the order in which a train for that end passes them."""
        return self.sections if end == self.ends[1] else self.sections[::-1]

    def direction(self, piece: Piece, enter: str) -> str:
        """The end that a movement runs towards as it enters one of the tracks."""
        index = next(index for index, track in enumerate(self.tracks) if track is piece)
        return self.ends[enter == self.joints[index]]

    def beyond(self, end: str, passed: Iterable[str], own: Iterable[str]) -> tuple[str, ...]:
        """The sections that lie ahead of a movement which passes some towards that end."""
        ordered, left_out = self.towards(end), set(own)
        first = min(map(ordered.index, passed))
        return tuple(name for name in ordered[first:] if name not in left_out)

    def watched(self, station: Station, end: str) -> tuple[str, ...]:
        """Wagons may stand between a buffer and the first signal without keeping a direction."""
        ordered = self.towards(end)
        if station.ends.get(self.other(end)) != "buffer":
            return ordered
        entered = [ordered.index(signal.into) for signal in self.signals(station, end)]
        return ordered[min(entered, default=0) :]

    def signals(self, station: Station, end: str) -> Iterator[Signal]:
        """Those that lead into one of its tracks towards that end."""
        joints = self.joints[:-1] if end == self.ends[1] else self.joints[1:]
        return filter(None, map(station.signal_into, joints, self.tracks))


def lines_of(station: Station) -> tuple[Line, ...]:
    order = {name: index for index, name in enumerate(station.sections)}
    lines = []
    for tracks, joints in _stretches(station):
        if joints[-1] in station.single_lines:
            tracks, joints = tracks[::-1], joints[::-1]
        if joints[0] in station.single_lines:
            count = len(tracks) if joints[-1] in station.single_lines else 0
            count = count or _to_home_signal(station, tracks, joints)
            tracks, joints = tracks[:count], joints[: count + 1]
        both_ways = ((tracks, joints), (tracks[::-1], joints[::-1]))
        open_ends = tuple(one[1][0] for one in both_ways if _begins_at_open_end(station, *one))
        to_neighbour = joints[0] in station.single_lines
        if not (to_neighbour or _has_direction(station, tracks, joints, open_ends)):
            continue
        name = min((track.section for track in tracks), key=order.__getitem__)
        lines.append(Line(name, tuple(tracks), tuple(joints), open_ends))
    return tuple(lines)


class Run(NamedTuple):
    """A movement's use of a line."""

    line: Line
    end: str  # the one that it runs towards
    sections: tuple[str, ...]


def runs_on(lines: Mapping[str, Line], entered: Iterable[tuple[Piece, str]]) -> list[Run]:
    """`lines` is by section, and `entered` has each piece with the joint that it is entered by."""
    found: dict[tuple[Line, str], dict[str, None]] = {}
    for piece, joint in entered:
        if line := lines.get(piece.section):
            found.setdefault((line, line.direction(piece, joint)), {})[piece.section] = None
    return [Run(line, end, tuple(sections)) for (line, end), sections in found.items()]


def lines_by_section(station: Station) -> dict[str, Line]:
    return {section: line for line in lines_of(station) for section in line.sections}


def _stretches(station: Station) -> Iterator[tuple[list[Track], list[str]]]:
    """Each is followed from an outer joint, so a ring is never found."""
    plain = {track for track in station.tracks if station.is_plain(track.section)}
    done: set[Track] = set()
    for first in station.tracks:
        outer = [joint for joint in first.ends if station.beyond(joint, first) not in plain]
        if first not in plain or first in done or not outer:
            continue
        tracks, joints = [], [outer[0]]
        track: Piece | None = first
        while isinstance(track, Track) and track in plain:
            tracks.append(track)
            joints.append(track.ways(joints[-1])[0].joint)
            track = station.beyond(joints[-1], track)
        done.update(tracks)
        yield tracks, joints


def _to_home_signal(station: Station, tracks: list[Track], joints: list[str]) -> int:
    """How many tracks lie between the line end and the innermost signal for arriving trains."""
    for count in range(len(tracks), 0, -1):
        inner = station.beyond(joints[count], tracks[count - 1])
        signal = inner and station.signal_into(joints[count], inner)
        if signal and signal.is_main:
            return count
    return len(tracks)


def _begins_at_open_end(station: Station, tracks: list[Track], joints: list[str]) -> bool:
    """A train from this end passes a signal for departures before it meets one of its own."""
    if station.ends.get(joints[0]) != "line" or joints[0] in station.single_lines:
        return False
    passed_outward = False
    ahead = (*tracks, station.beyond(joints[-1], tracks[-1]))
    for joint, behind, piece in zip(joints, (None, *tracks), ahead, strict=True):
        inward = piece and station.signal_into(joint, piece)
        if inward and inward.is_main:
            return passed_outward
        if behind and station.signal_into(joint, behind):
            passed_outward = True
    return False


def _has_direction(
    station: Station, tracks: list[Track], joints: list[str], open_ends: tuple[str, ...]
) -> bool:
    stated = {track.single_line for track in tracks} - {None}
    if stated:
        return True in stated

    def signalled(into: list[Track]) -> bool:
        signals = map(station.signal_into, joints[1:-1], into)
        return any(signal and signal.is_main for signal in signals)

    is_long = sum(map(length_mm, tracks)) > SHORTEST_LINE_MM
    return bool(open_ends) or (is_long and signalled(tracks[1:]) and signalled(tracks[:-1]))
