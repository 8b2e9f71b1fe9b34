"""R21: the stretches of plain track that have a direction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interlocking.proof.survey.paths import Leg
from interlocking.station.braking import length_mm
from interlocking.station.plan import Signal, Station, Track

_LONG_MM = 1_500_000


class Direction(NamedTuple):
    """A line, as a train passes it in one direction."""

    line: str
    origin: str  # the joint at which it begins
    towards: str
    legs: tuple[Leg, ...]
    sections: tuple[str, ...]
    watched: tuple[str, ...]  # a train in one of these keeps the direction
    unannounced: bool  # it begins at an open end, where trains come in with no offer and no signal

    @property
    def opposite(self) -> tuple[str, str]:
        return self.line, self.origin

    def past(self, section: str) -> tuple[str, ...]:
        return self.sections[self.sections.index(section) + 1 :]


def directions_of(station: Station) -> Iterator[Direction]:
    order = list(dict.fromkeys(track.section for track in station.tracks))
    for stretch in _stretches(station):
        if legs := _line(station, stretch):
            name = min((leg.piece.section for leg in legs), key=order.index)
            ends = _open_ends(station, stretch)
            yield from (_direction(station, name, each, ends) for each in (legs, _backwards(legs)))


def _stretches(station: Station) -> Iterator[list[Leg]]:
    plain = {track for track in station.tracks if station.is_plain(track.section)}
    unused = set(plain)
    for track in station.tracks:
        # A ring has no outer joint, so no walk begins on it.
        outer = [joint for joint in track.ends if station.beyond(joint, track) not in plain]
        if track not in unused or not outer:
            continue
        legs = [Leg(track, outer[0], *track.ways(outer[0])[0])]
        while (onward := station.beyond(legs[-1].leave, legs[-1].piece)) in plain:
            assert onward is not None
            legs.append(Leg(onward, legs[-1].leave, *onward.ways(legs[-1].leave)[0]))
        unused.difference_update(leg.piece for leg in legs)
        yield legs


def _line(station: Station, legs: list[Leg]) -> list[Leg]:
    """The part of a stretch that is a line, if any is."""
    ways = (legs, _backwards(legs))
    inward = [each for each in ways if each[0].enter in station.single_lines]
    if len(inward) == 1:
        homes = [n for n, leg in enumerate(inward[0], 1) if _main_signal_after(station, leg)]
        return inward[0][: max(homes, default=len(legs))]
    stated = {leg.piece.single_line for leg in legs if isinstance(leg.piece, Track)}
    is_long = sum(length_mm(leg.piece) for leg in legs) > _LONG_MM
    both_ways = all(any(_main_signal_after(station, leg) for leg in each[:-1]) for each in ways)
    by_shape = False not in stated and ((is_long and both_ways) or _open_ends(station, legs))
    return legs if inward or True in stated or by_shape else []


def _open_ends(station: Station, stretch: list[Leg]) -> list[str]:
    """The line ends from which a train runs, with no signal, over track that a departure takes."""
    found = []
    for legs in (stretch, _backwards(stretch)):
        end, first = legs[0].enter, station.signal_into(legs[0].enter, legs[0].piece)
        if end in station.single_lines or end not in station.line_ends or (first and first.is_main):
            continue
        home = next((n for n, leg in enumerate(legs) if _main_signal_after(station, leg)), 0)
        if any(station.signal_into(leg.leave, leg.piece) for leg in legs[:home]):
            found.append(end)
    return found


def _main_signal_after(station: Station, leg: Leg) -> Signal | None:
    onward = station.beyond(leg.leave, leg.piece)
    signal = station.signal_into(leg.leave, onward) if onward else None
    return signal if signal and signal.is_main else None


def _backwards(legs: Sequence[Leg]) -> list[Leg]:
    return [leg._replace(enter=leg.leave, leave=leg.enter) for leg in reversed(legs)]


def _direction(station: Station, name: str, legs: list[Leg], open_ends: list[str]) -> Direction:
    origin, first = legs[0].enter, 0
    if station.ends.get(origin) == "buffer":
        signalled = (n for n, leg in enumerate(legs) if station.signal_into(leg.enter, leg.piece))
        first = next(signalled, 0)
    sections, watched = (
        tuple(dict.fromkeys(leg.piece.section for leg in legs[start:])) for start in (0, first)
    )
    return Direction(
        name, origin, legs[-1].leave, tuple(legs), sections, watched, origin in open_ends
    )
