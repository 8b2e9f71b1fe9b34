"""What a dispatcher must be shown before confirming a critical command. It only informs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from interlocking.core.commands import Command
from interlocking.core.picture import Picture
from interlocking.station.crossing_ways import near_sections
from interlocking.station.plan import Piece, Points, Position, Station
from simulator.supervision.notes import note


class Risk(NamedTuple):
    kind: str
    name: str
    code: str

    def view(self) -> dict[str, Any]:
        return {"kind": self.kind, "name": self.name} | note(self.code, name=self.name).view()


def risks_of(command: Command, station: Station, picture: Picture) -> list[Risk]:
    match command.verb:
        case "call-on":
            return list(dict.fromkeys(_ahead(command.element, station, picture)))
        case "release":
            sections: Iterable[str] = (command.element, *command.more)
        case "force":
            sections = (points.section for points in station.drives[command.element])
        case "open-crossing":
            return list(_at_crossing(command.element, station, picture))
        case "resume":
            sections = station.sections
        case _:
            return []
    return list(dict.fromkeys(_occupied(sections, picture)))


def _occupied(sections: Iterable[str], picture: Picture) -> Iterator[Risk]:
    for name in sections:
        if (state := picture.sections[name]).occupied:
            yield Risk("section", name, "check.occupied" if state.known else "check.no-status")


def _at_crossing(name: str, station: Station, picture: Picture) -> Iterator[Risk]:
    """R19: the command also opens the crossing in front of a train that is already near."""
    crossing = station.crossings[name]
    yield from _occupied(crossing.sections, picture)
    for section in near_sections(station, crossing):
        if picture.sections[section].occupied:
            yield Risk("section", section, "check.near")


def _ahead(signal: str, station: Station, picture: Picture) -> Iterator[Risk]:
    """R15: along the points as they are detected, and both legs where they are not."""
    start = station.signals[signal]
    queue: list[tuple[Piece, str]] = [(station.first_piece(start), start.at)]
    for piece, joint in queue:
        yield from _occupied((piece.section,), picture)
        for name, crossing in station.crossings.items():
            if piece.section in crossing.sections and picture.crossings[name].barriers != "down":
                yield Risk("crossing", name, "check.crossing")
        ways = piece.ways(joint)
        if isinstance(piece, Points):
            lie = picture.points[piece.name].position
            yield from _points(piece.name, [way.position for way in ways], picture)
            ways = tuple(way for way in ways if way.position is lie) or ways
        for way in ways:
            beyond = station.beyond(way.joint, piece)
            limit = beyond and station.signal_into(way.joint, beyond)
            if beyond and not (limit and limit.is_main) and (beyond, way.joint) not in queue:
                queue.append((beyond, way.joint))


def _points(name: str, passable: list[Position | None], picture: Picture) -> Iterator[Risk]:
    state = picture.points[name]
    if state.position is None:
        yield Risk("points", name, "check.undetected")
    elif state.position not in passable:
        yield Risk("points", name, "check.against")
    if not state.locked:
        yield Risk("points", name, "check.unlocked")
