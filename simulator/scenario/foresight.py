"""Tells from the picture why the cores would refuse a route, for those who set routes unasked.

The cores still decide. Where the picture leaves a doubt, no obstacle is named.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain
from typing import Literal, NamedTuple

from interlocking.core.picture import Picture
from interlocking.station.lines import lines_by_section, runs_on
from interlocking.station.plan import Diamond, Points, Position, Station
from interlocking.station.table import ControlTable, Route

Cause = Literal["occupied", "locked", "blocked", "points", "line", "direction", "running-in"]
Need = tuple[str, Position]  # a drive, and how it must lie


class Obstacle(NamedTuple):
    rule: str
    cause: Cause
    kind: str
    name: str


def spared_section(station: Station, route: Route) -> str | None:
    """R2: the section on which a route may end although it is occupied."""
    last = route.sections[-1]
    # A train may be running out over the section that a signal at a line end leads into.
    at_line_end = len(route.sections) == 1 and station.signals[route.entry].at in station.line_ends
    return last if route.kind == "shunt" and station.is_plain(last) and not at_line_end else None


class Foresight:
    def __init__(self, station: Station, table: ControlTable) -> None:
        self.station, self.table = station, table
        lines = lines_by_section(station)
        self.runs = {name: runs_on(lines, path.entered) for name, path in table.paths.items()}
        # R17: for each section, the points and diamonds that it fouls, and in which position.
        self.fouled: dict[str, list[tuple[Points | Diamond, Position | None]]] = defaultdict(list)
        for points in station.points.values():
            for lie, sections in points.fouling.items():
                for name in sections:
                    self.fouled[name].append((points, lie))
        for diamond in station.diamonds:
            for name in chain(*diamond.fouling):
                self.fouled[name].append((diamond, None))

    def needs(self, *columns: Mapping[str, Position]) -> set[Need]:
        drive_of = self.station.drive_of
        return {(drive_of[name], lie) for column in columns for name, lie in column.items()}

    def diverts(self, route: Route) -> bool:
        """R18: it needs points of its entry's overlap the other way, and so serves in its place."""
        overlap = self.station.signals[route.entry].overlap
        if route.kind != "train" or not overlap:
            return False
        own = self.needs(route.points, route.flank, route.overlap_points)
        return any((drive, lie.other) in own for drive, lie in self.needs(dict(overlap.points)))

    def obstacles(
        self, route: Route, picture: Picture, settling: Container[str], first: Iterable[Route] = ()
    ) -> Iterator[Obstacle]:
        """`settling` has the sections that have only just cleared; `first` are to be set before."""
        return _Request(self, route, picture, settling, list(first)).obstacles()


class _Request:
    def __init__(
        self,
        foresight: Foresight,
        route: Route,
        picture: Picture,
        settling: Container[str],
        first: list[Route],
    ) -> None:
        self._foresight, self._station = foresight, foresight.station
        self._route, self._picture, self._settling = route, picture, settling
        self._sections, rows = picture.sections, foresight.table.routes
        self._active = [rows[name] for name in picture.routes if name in rows]
        self._whole = [other for other in self._active if picture.routes[other.name].whole]
        ending = (one.name for one in picture.countdowns if one.kind == "overlap")
        self._with_overlap = [
            rows[name]
            for name in (*picture.routes, *ending)
            if name in rows and rows[name].overlap and name not in picture.served
        ]
        onward = (other for other in (*self._whole, *first) if other.entry == route.exit)
        self._diverted = bool(route.overlap) and any(map(foresight.diverts, onward))

    def obstacles(self) -> Iterator[Obstacle]:
        route = self._route
        if self._picture.signals[route.entry].blocked:
            yield Obstacle("R16", "blocked", "signal", route.entry)
        yield from self._on_the_path()
        yield from self._beside_the_path()
        if not self._diverted:
            yield from self._in_the_overlap()
        beyond = {} if self._diverted else route.overlap_points
        for name, lie in {**beyond, **route.flank, **route.points}.items():
            yield from self._at_points(name, lie)
        yield from self._on_lines()
        yield from self._running_in()

    def _on_the_path(self) -> Iterator[Obstacle]:
        route = self._route
        spared = spared_section(self._station, route)
        for name in route.sections:
            if self._is_busy(name) and name != spared:
                yield Obstacle("R2", "occupied", "section", name)
            if self._sections[name].blocked:
                yield Obstacle("R16", "blocked", "section", name)
            if self._sections[name].locked:
                yield Obstacle("R2", "locked", "section", name)
        for name in route.sections:
            if self._is_in_an_overlap(name, but=route.entry):
                yield Obstacle("R18", "locked", "section", name)

    def _beside_the_path(self) -> Iterator[Obstacle]:
        route, sections = self._route, self._sections
        for name in route.fouling:
            if self._is_busy(name):
                yield Obstacle("R17", "occupied", "section", name)
            if sections[name].locked:
                yield Obstacle("R17", "locked", "section", name)
        for other in self._active:
            for name in (name for name in other.fouling if name in route.sections):
                guarding = self._foresight.table.paths[other.name].fouling.get(name, ())
                if any(sections[own].locked for own in guarding):
                    yield Obstacle("R17", "locked", "section", name)
        own = (*route.sections, self._station.approach(self._station.signals[route.entry]))
        for piece, lie in chain(*(self._foresight.fouled.get(s, ()) for s in route.sections)):
            if (
                isinstance(piece, Points)
                and lie
                and self._picture.points[piece.name].position is lie.other
            ):
                continue
            if (
                (name := piece.section) not in own
                and self._is_busy(name)
                and not sections[name].locked
            ):
                yield Obstacle("R17", "occupied", "section", name)
        for name in route.flank_space:
            if self._is_busy(name) and not sections[name].locked:
                yield Obstacle("R23", "occupied", "section", name)

    def _in_the_overlap(self) -> Iterator[Obstacle]:
        route = self._route
        ahead = {s for other in self._active if other.entry == route.exit for s in other.sections}
        for name in route.overlap:
            if self._is_busy(name):
                yield Obstacle("R18", "occupied", "section", name)
            if self._sections[name].blocked:
                yield Obstacle("R16", "blocked", "section", name)
            held = self._sections[name].locked and name not in ahead
            if held and not self._picture.signals[route.exit].call_on_locked:
                yield Obstacle("R18", "locked", "section", name)
            if self._is_in_an_overlap(name, but=route.exit):
                yield Obstacle("R18", "locked", "section", name)

    def _at_points(self, name: str, lie: Position) -> Iterator[Obstacle]:
        drive = self._station.drive_of[name]
        machines = self._station.drives[drive]
        states = [self._picture.points[points.name] for points in machines]
        if states[0].local:
            yield Obstacle("R20", "points", "points", name)
        if all(state.position is lie and not state.moving for state in states):
            return
        if states[0].blocked:
            yield Obstacle("R16", "blocked", "points", name)
        for points in machines:
            if self._sections[points.section].blocked:
                yield Obstacle("R16", "blocked", "section", points.section)
        held = states[0].locked and not (self._is_coming((drive, lie)) or self._swings(drive, lie))
        if held or any(self._is_busy(points.section) for points in machines):
            yield Obstacle("R2", "points", "points", name)

    def _on_lines(self) -> Iterator[Obstacle]:
        route, picture = self._route, self._picture
        runs = self._foresight.runs
        ends = [run.end for run in runs[route.name]] + [route.exit] * (route.kind == "train")
        for end in ends:
            if (state := picture.lines.get(end)) and (
                state.offered or state.given or not state.known
            ):
                yield Obstacle("R21", "line", "end", end)
        for line, end, passed in runs[route.name]:
            back = line.other(end)
            if back not in picture.directions.get(line.name, ()):
                continue
            opposing = (run for other in self._active for run in runs[other.name])
            claimed = {
                s for run in opposing if (run.line, run.end) == (line, back) for s in run.sections
            }
            for name in line.beyond(end, passed, route.sections):
                if self._is_busy(name) or (name in claimed and self._sections[name].locked):
                    yield Obstacle("R21", "direction", "section", name)

    def _running_in(self) -> Iterator[Obstacle]:
        station, path = self._station, self._foresight.table.paths[self._route.name]
        for countdown in (one for one in self._picture.countdowns if one.kind == "running-in"):
            signal = station.signals[countdown.name]
            berth = station.approach(signal)
            if any((piece.section, joint) == (berth, signal.at) for piece, joint in path.entered):
                yield Obstacle("R25", "running-in", "section", berth or "")

    def _is_busy(self, section: str) -> bool:
        return self._sections[section].occupied or section in self._settling

    def _is_in_an_overlap(self, section: str, but: str) -> bool:
        if not self._sections[section].overlap:
            return False
        owners = {other.exit for other in self._with_overlap if section in other.overlap}
        signal = self._station.signals.get(but)
        may_be_its_own = signal and signal.overlap and section in signal.overlap.sections
        return not may_be_its_own or (bool(owners) and but not in owners)

    def _wants(self, other: Route) -> set[Need]:
        beyond = other.overlap_points if other in self._with_overlap else {}
        return self._foresight.needs(other.points, other.flank, beyond)

    def _is_coming(self, need: Need) -> bool:
        """Another route has already sent the points this way."""
        return any(need in self._wants(other) for other in self._whole)

    def _swings(self, drive: str, lie: Position) -> bool:
        """R18: only the overlap of the route in rear has them, and no train is in that route."""
        route, picture = self._route, self._picture
        if route.kind != "train" or any(
            picture.points[points.name].guarding or self._sections[points.section].locked
            for points in self._station.drives[drive]
        ):
            return False
        holders = [
            other for other in self._with_overlap if (drive, lie.other) in self._wants(other)
        ]
        return bool(holders) and all(
            other.exit == route.entry
            and other in self._whole
            and not any(self._sections[name].occupied for name in other.sections)
            for other in holders
        )
