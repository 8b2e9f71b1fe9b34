"""Finds the points that turn other movements away from a train route's side."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field
from itertools import product

from interlocking.station.overlaps import overlap_of
from interlocking.station.plan import Diamond, FlankOverride, Piece, Points, Position, Station
from interlocking.station.routes import Path

_Need = tuple[str, Position]  # a drive, and how it must lie


@dataclass
class Flank:
    # (points, position) -> the route's sections that they protect
    held: dict[tuple[str, Position], list[str]] = field(default_factory=dict)
    # (section, joint): a vehicle can run from that joint into the section unhindered
    open: list[tuple[str, str]] = field(default_factory=list)
    space: list[str] = field(default_factory=list)  # R23: must be clear in place of held points


def flanks_of(station: Station, paths: Mapping[str, Path]) -> dict[str, Flank]:
    """The flank of each train route, once all have yielded the points that they compete for."""
    routes = {name: _Route(station, path) for name, path in paths.items() if path.kind == "train"}
    while yields := _yields(list(routes.values())):
        for route, drives in yields.items():
            route.give_up(drives)
    return {name: route.flank for name, route in routes.items()}


def flank_of(station: Station, path: Path, yielded: Set[str] = frozenset()) -> Flank:
    overrides = overrides_of(station, path)
    hold = {name: lie for override in overrides for name, lie in override.hold.items()}
    unholdable: set[str] = set()
    while True:
        flank = _walk(station, path, hold, yielded, unholdable)
        needs = {(station.drive_of[name], position) for name, position in flank.held}
        both_ways = {drive for drive, position in needs if (drive, position.other) in needs}
        if not both_ways:
            break
        unholdable |= both_ways
    for held in hold.items():
        flank.held[held] = list(dict.fromkeys((*flank.held.get(held, ()), path.sections[-1])))
    berth = station.approach(station.signals[path.entry])
    own = {*path.sections, *overlap_of(station, path).sections, berth}
    space = (*flank.space, *(name for override in overrides for name in override.clear))
    flank.space = [name for name in dict.fromkeys(space) if name not in own]
    return flank


def overrides_of(station: Station, path: Path) -> list[FlankOverride]:
    return [
        override
        for override in station.flanks
        if override.entry == path.entry and override.exit in (None, path.exit)
    ]


class _Route:
    """A train route, with what it needs while it yields some drives."""

    def __init__(self, station: Station, path: Path) -> None:
        self._station, self.path = station, path
        drive_of, overlap = station.drive_of, overlap_of(station, path)
        overrides = overrides_of(station, path)
        fixed = (*path.points.items(), *(held for one in overrides for held in one.hold.items()))
        self._fixed = {(drive_of[name], lie) for name, lie in fixed}
        self._of_overlap = {(drive_of[name], lie) for name, lie in overlap.points}
        self.sections = {*path.sections, *overlap.sections}
        self._yielded: set[str] = set()
        self.give_up({drive_of[name] for one in overrides for name in one.without})

    def give_up(self, drives: Set[str]) -> None:
        self._yielded |= drives
        self.flank = flank_of(self._station, self.path, self._yielded)
        held = {(self._station.drive_of[name], lie) for name, lie in self.flank.held}
        # An onward route takes the overlap's place, so to that route the overlap is no need.
        self.needs_in_rear = self._fixed | held
        self.searched_in_rear = held - self._fixed
        self.needs = self.needs_in_rear | self._of_overlap
        self.searched = self.searched_in_rear - self._of_overlap


def _opposed(needs: Set[_Need], others: Set[_Need]) -> set[str]:
    return {drive for drive, lie in needs if (drive, lie.other) in others}


def _yields(routes: list[_Route]) -> dict[_Route, set[str]]:
    starting = defaultdict(list)
    holding: dict[_Need, list[_Route]] = defaultdict(list)
    for route in routes:
        starting[route.path.entry].append(route)
        for need in route.searched:
            holding[need].append(route)
    found: dict[_Route, set[str]] = defaultdict(set)
    for rear in routes:
        for onward in starting.get(rear.path.exit, ()):
            found[rear] |= _opposed(rear.searched_in_rear, onward.needs)
            found[onward] |= _opposed(onward.searched, rear.needs_in_rear)
    for (drive, lie), some in holding.items():
        others = holding.get((drive, lie.other), ()) if lie is Position.NORMAL else ()
        for one, other in product(some, others):
            if one.sections.isdisjoint(other.sections):
                drives = _opposed(one.needs, other.needs)
                if drives == _opposed(one.searched, other.searched):
                    found[one] |= drives
                    found[other] |= drives
    return {route: drives for route, drives in found.items() if drives}


def _unused_joints(path: Path) -> Iterator[tuple[Piece, str]]:
    for piece, enter, leave, _ in path.passages:
        if isinstance(piece, Points | Diamond):
            yield from ((piece, joint) for joint in piece.joints if joint not in (enter, leave))


def _walk(
    station: Station,
    path: Path,
    hold: Mapping[str, Position],
    yielded: Set[str],
    unholdable: Set[str],
) -> Flank:
    own = {passage.piece for passage in path.passages}
    needs = (*hold.items(), *overlap_of(station, path).points, *path.points.items())
    lie = {station.drive_of[name]: position for name, position in needs}
    flank = Flank()
    for start in _unused_joints(path):
        section = start[0].section
        stack, seen = [start], set()
        passed: list[str] = []
        berths: set[str] = set()  # of signals that face away from the route
        must_be_clear = station.flank_clear
        while stack:
            piece, joint = leaving = stack.pop()
            if leaving in seen or station.signal_into(joint, piece):
                continue
            seen.add(leaving)
            ahead = station.beyond(joint, piece)
            if ahead is None:
                # A stub inside the section is watched by the section's own detector.
                if station.ends[joint] == "line" or piece.section != section:
                    flank.open.append((section, joint))
                continue
            if station.signal_into(joint, ahead) and station.is_plain(piece.section):
                berths.add(piece.section)
            if ahead in own:
                if joint == path.passages[-1].leave:
                    flank.open.append((section, joint))
                continue
            if isinstance(ahead, Points) and joint != ahead.toe:
                away = Position.REVERSE if joint == ahead.normal else Position.NORMAL
                drive = station.drive_of[ahead.name]
                if drive in yielded:
                    must_be_clear = True
                elif drive not in unholdable and lie.get(drive, away) is away:
                    protected = flank.held.setdefault((ahead.name, away), [])
                    if section not in protected:
                        protected.append(section)
                    continue
            passed.append(ahead.section)
            stack += [(ahead, way.joint) for way in ahead.ways(joint)]
        if must_be_clear:
            flank.space += [name for name in passed if station.flank_clear or name not in berths]
    return flank
