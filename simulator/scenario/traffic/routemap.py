"""The routes as a map to plan journeys on."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count, takewhile
from math import inf
from random import Random

from interlocking.station.lines import lines_of
from interlocking.station.plan import Overlap, Position, RouteKind
from interlocking.station.routes import Path
from interlocking.station.table import ControlTable
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.trains import STOP_SHORT_M, Train
from simulator.scenario.foresight import Foresight
from simulator.scenario.traffic.deadlock import Course

# What a planner would go out of the way for, in metres.
_REVERSE_COST_M = 250.0
_OVERLAP_COST_M = 1_500.0
_OVERHANG_COST_M = 5_000.0
_SHUNT_COST_M = 50_000.0
_NO_OVERLAP = Overlap(())


@dataclass(frozen=True, eq=False)
class Step:
    """A route, as one step of a journey."""

    name: str
    kind: RouteKind
    entry: str
    exit: str
    onward: str | None  # the signal that the train then faces
    turn_at: str | None  # at a limit of shunt, the signal that it faces once it has reversed
    legs: tuple[Leg, ...]
    sections: tuple[str, ...]
    points: tuple[tuple[str, Position], ...]
    lies: tuple[tuple[str, Position], ...]  # of its path, its flank and its overlap
    overlap: tuple[str, ...]
    watched: tuple[str, ...]  # all that must be clear: its own sections, fouling and overlap
    space: tuple[str, ...]  # its flank space, in which no train may stand
    crossings: tuple[str, ...]
    reversed_points: int
    swings: bool  # it moves points of its entry's overlap, so a train that is in has to wait
    length_m: float
    berth_m: float  # the longest train that stands at its exit clear of all points
    automatic: bool
    ground: int  # the watched sections
    needs: int
    # Some things can be shared by routes that all do the same, such as the direction of a line.
    shares: int
    against: int  # what no other train may share in meanwhile

    def excludes(self, other: Step) -> bool:
        return bool(self.needs & other.needs or self.against & other.shares)


class RouteMap:
    def __init__(self, railway: Railway, table: ControlTable) -> None:
        self.railway = railway
        self._station = station = railway.station
        self.foresight = Foresight(station, table)
        self._bits: dict[tuple[str, str], int] = {}
        # What a train shares in by standing on a leg.
        self._shared = {
            leg: self._bit("standing", leg.section or "") for leg in railway.network.legs.values()
        }
        for line in lines_of(station):
            for track in line.tracks:
                for enter, leave in track.ends, track.ends[::-1]:
                    leg = railway.network.legs[railway.network.index[track], enter, leave]
                    self._shared[leg] |= self._heading(
                        line.direction(track, enter), [track.section]
                    )
        # A train that stands in a section may also tie up its points and those of its flanks.
        self._ties = {name: self._bit("section", name) for name in station.sections}
        for points in station.points.values():
            self._ties[points.section] |= self._drive_bit(points.name)
        for route in table.routes.values():
            for name, sections in route.protects.items():
                for section in sections:
                    self._ties[section] |= self._drive_bit(name)
        # Its route also keeps others out of the sections that foul it there.
        for path in table.paths.values():
            for name, fouled in path.fouling.items():
                for section in fouled:
                    self._ties[section] |= self._bit("section", name)

        self.steps = {name: self._step(table, name, path) for name, path in table.paths.items()}
        # A waiting train that overhangs the last section keeps its route, and so the overlap.
        self._inside_m: dict[str, float] = {}
        self._overlaps: dict[str, int] = {}
        for step in self.steps.values():
            if step.overlap:
                last_m = sum(leg.length_m for leg in step.legs if leg.section == step.sections[-1])
                room_m = min(step.berth_m, last_m - STOP_SHORT_M - 1)
                self._inside_m[step.exit] = min(self.inside_m(step.exit), room_m)
                overlap = station.signals[step.exit].overlap or _NO_OVERLAP
                self._overlaps[step.exit] = self._mask(overlap.sections, overlap.points)
        self.steps_from: dict[str, list[Step]] = {name: [] for name in station.signals}
        self.usable_from: dict[str, list[Step]] = {name: [] for name in station.signals}
        # An automatic signal keeps its route for good, which makes its line one-way.
        barred = {
            rival
            for route in table.routes.values()
            if route.name in self.steps and self.steps[route.name].automatic
            for rival in route.conflicts
        }
        for name, step in self.steps.items():
            self.steps_from[step.entry].append(step)
            leads_on = step.turn_at or not table.paths[name].at_limit
            if leads_on and (step.automatic or name not in barred):
                self.usable_from[step.entry].append(step)

    def inside_m(self, signal: str) -> float:
        """The longest train at a signal that lets the overlap run out."""
        return self._inside_m.get(signal, inf)

    def itineraries(
        self,
        signal: str,
        length_m: float,
        rng: Random,
        first: Sequence[Step] | None = None,
        barred: Container[Step] = (),
    ) -> dict[str, list[Step]]:
        """For each place where a journey from a signal can end, one sensible way, picked by lot."""
        found: dict[str, list[Step]] = {}
        reached, order = {signal}, count()
        queue: list[tuple[float, int, list[Step]]] = []

        def extend(cost_m: float, way: list[Step], steps: Iterable[Step]) -> None:
            for step in steps:
                if step in barred or (step.turn_at and step.berth_m < length_m):
                    continue
                swings = step.swings and bool(way and way[-1].overlap)
                if swings and self.inside_m(step.entry) < length_m:
                    continue
                more_m = (step.length_m + _REVERSE_COST_M * step.reversed_points) * rng.uniform(
                    1, 3
                )
                more_m += _SHUNT_COST_M * (step.kind == "shunt")
                more_m += _OVERLAP_COST_M * swings
                more_m += _OVERHANG_COST_M * (step.berth_m < length_m)
                heappush(queue, (cost_m + more_m, next(order), [*way, step]))

        extend(0.0, [], self.usable_from[signal] if first is None else first)
        while queue:
            cost_m, _, way = heappop(queue)
            last = way[-1]
            onward = last.onward or last.turn_at
            if onward is None or not self.usable_from[onward]:
                if not last.turn_at:
                    found.setdefault(last.exit, way)
            elif onward not in reached:
                reached.add(onward)
                extend(cost_m, way, self.usable_from[onward])
        return found

    def course(
        self, body: Sequence[Leg], lead: Sequence[Leg], steps: Sequence[Step], length_m: float
    ) -> Course:
        """The first move takes a train along its `lead` to the next signal; routes follow."""
        trail = [*body, *lead]
        needs = [self.needs(trail[len(body) - 1 :])]
        stands = [self._tied(body)]
        for step in steps:
            kept = self._overlaps[step.entry] if self.inside_m(step.entry) < length_m else 0
            stands.append(kept | self._tied(_last(trail, length_m + STOP_SHORT_M + 1)))
            needs.append(step.needs | step.against)
            trail += step.legs
        return Course(tuple(needs), tuple(stands), 0)

    def needs(self, legs: Iterable[Leg]) -> int:
        mask = 0
        for leg in legs:
            if leg.section is None:
                mask |= self._bit("end", leg.enter or leg.leave)
            else:
                mask |= self._bit("section", leg.section)
        return mask

    def stood_on(self, train: Train) -> int:
        mask = 0
        for leg, _ in train.legs:
            mask |= self.needs([leg]) | self._shared.get(leg, 0)
        return mask

    def without_overlap(self, step: Step) -> Step:
        """What is left of a route's needs while an onward route serves as its overlap."""
        row = self.foresight.table.routes[step.name]
        own = {c for section in step.sections for c in self._station.crossings_on.get(section, ())}
        return replace(
            step,
            lies=(*step.points, *row.flank.items()),
            watched=(*step.sections, *row.fouling),
            crossings=tuple(name for name in step.crossings if name in own),
        )

    def _tied(self, legs: Iterable[Leg]) -> int:
        mask = 0
        for leg in legs:
            mask |= self.needs([leg]) if leg.section is None else self._ties[leg.section]
            mask |= self._shared.get(leg, 0)
        return mask

    def _step(self, table: ControlTable, name: str, path: Path) -> Step:
        station, network = self._station, self.railway.network
        legs = tuple(network.legs[network.index[p.piece], p.enter, p.leave] for p in path.passages)
        row = table.routes.get(name)  # an edited table may lack it
        beside = (*row.fouling, *row.overlap) if row else ()
        lies = (*path.points.items(), *({**row.flank, **row.overlap_points}.items() if row else ()))
        behind = (station.signals[path.entry].overlap or _NO_OVERLAP).points
        swung = {(station.drive_of[points], lie.other) for points, lie in behind}
        last = legs[-1]
        needs = self.needs([*legs, *(leg for leg in last.onward if leg.section is None)])
        needs |= self._mask(beside, lies)
        berth = list(takewhile(lambda leg: station.is_plain(leg.section or ""), reversed(legs)))
        space = row.flank_space if row else ()
        shares, against = self._sharing(name, path, space)
        turn_at = None
        for number, leg in enumerate(berth if path.at_limit else (), 1):
            if leg.back.signal:
                turn_at, berth = leg.back.signal.name, berth[:number]
                break
        return Step(
            name,
            path.kind,
            path.entry,
            path.exit,
            onward=last.signal.name if last.signal and not path.at_limit else None,
            turn_at=turn_at,
            legs=legs,
            sections=path.sections,
            points=tuple(path.points.items()),
            lies=lies,
            overlap=row.overlap if row else (),
            watched=(*path.sections, *beside),
            space=space,
            crossings=row.crossings if row else (),
            reversed_points=sum(lie is Position.REVERSE for lie in path.points.values()),
            swings=any((station.drive_of[points], lie) in swung for points, lie in lies),
            length_m=sum(leg.length_m for leg in legs),
            berth_m=sum(leg.length_m for leg in berth) - STOP_SHORT_M - 1,
            automatic=path.kind == "train" and station.signals[path.entry].automatic,
            ground=self._mask((*path.sections, *beside)),
            needs=needs,
            shares=shares,
            against=against,
        )

    def _sharing(self, name: str, path: Path, space: Iterable[str]) -> tuple[int, int]:
        shares = against = 0
        for line, end, passed in self.foresight.runs[name]:
            shares |= self._heading(end, passed)
            against |= self._heading(line.other(end), line.beyond(end, passed, path.sections))
        # A train may run through a flank space. But a plain last section is released under it,
        # and it would then put the other train's signal back (R23).
        for section in space:
            shares |= self._bit("space", section)
            against |= self._bit("standing", section)
        if self._station.is_plain(last := path.sections[-1]):
            shares |= self._bit("standing", last)
            against |= self._bit("space", last)
        return shares, against

    def _heading(self, end: str, sections: Iterable[str]) -> int:
        mask = 0
        for section in sections:
            mask |= self._bit(f"towards {end}", section)
        return mask

    def _mask(self, sections: Iterable[str], lies: Iterable[tuple[str, Position]] = ()) -> int:
        mask = 0
        for section in sections:
            mask |= self._bit("section", section)
        for points, _ in lies:
            mask |= self._drive_bit(points)
        return mask

    def _drive_bit(self, points: str) -> int:
        return self._bit("drive", self._station.drive_of[points])

    def _bit(self, kind: str, name: str) -> int:
        return self._bits.setdefault((kind, name), 1 << len(self._bits))


def _last(trail: list[Leg], length_m: float) -> Iterable[Leg]:
    for leg in reversed(trail):
        yield leg
        length_m -= leg.length_m
        if length_m <= 0:
            return
