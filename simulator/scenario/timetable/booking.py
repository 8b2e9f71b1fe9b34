"""Checks that each diagram can be run on the station, and works out the times that it lacks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from interlocking.errors import Report, some
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.refusal import Refused
from simulator.scenario.timetable.diagrams import diagrams
from simulator.scenario.timetable.model import Call, Service, Timetable
from simulator.scenario.timetable.reader import Draft
from simulator.scenario.timetable.running_times import running_times
from simulator.scenario.timetable.times import clock
from simulator.scenario.timetable.ways import Aim, NoWay, Planner, Start, Way, aims_of, start_at
from simulator.scenario.traffic.routemap import RouteMap

_LEAD_IN_S = 60  # from the start to the first train
_RECOVERY_S = 15  # added to a running time: signals clear a little late
_STANDS_BEFORE_S = 120  # a train that begins in the station is there so long before it leaves
_TIGHT_S = 30
_TOLD_SINGLY = 5  # warnings of one kind about one track
_TRIED = 60  # other tracks, for a message

Timed = tuple[Way, list[float], float]  # with the running time to each call, and to the exit


class Booker:
    def __init__(self, station: Station, table: ControlTable, report: Report) -> None:
        self._station, self._report = station, report
        self._planner = Planner(RouteMap(Railway(station), table))
        self._known: dict[object, Timed] = {}
        # By what they are about, each with its line in the file.
        self._warnings: dict[tuple[str, str], list[tuple[int, str]]] = defaultdict(list)

    def timetable(self, draft: Draft) -> Timetable:
        services = [
            service
            for diagram in diagrams(draft, self._station, self._report)
            for service in self._booked(diagram)
        ]
        self._report.raise_if_any()
        services.sort(key=lambda service: service.enters_s or 0)
        self._warn_of_clashes(services)
        warnings = tuple(f"line {line}: {text}" for line, text in sorted(self._summed_up()))
        start_s = ((services[0].enters_s or 0) - _LEAD_IN_S) // 60 * 60
        made = Timetable(draft.name, start_s, {s.number: s for s in services}, warnings)
        if draft.start_s is None:
            return made
        return replace(made, start_s=made.on_its_day(draft.start_s))

    def _summed_up(self) -> Iterator[tuple[int, str]]:
        """One mistake in a day's timetable may be repeated for hundreds of trains."""
        for alike in self._warnings.values():
            if len(alike) <= _TOLD_SINGLY:
                yield from alike
            else:
                (line, text), *rest = sorted(alike)
                lines = some((line for line, _ in rest), 3)
                yield line, f"{text}; there are {len(rest)} more like it, on lines {lines}"

    def _booked(self, diagram: list[Service]) -> list[Service]:
        first, exit, aims = diagram[0], diagram[-1].exit, tuple(aims_of(diagram))
        key = first.entry, aims, exit, first.length_m, first.speed_kmh
        if key not in self._known:
            try:
                start = start_at(self._planner.routes, first.entry or "", first.length_m)
            except Refused as refused:
                cause = f"train {first.number} cannot enter: {refused}"
                self._report.add(first.line, cause, "Choose another entry, or a shorter train.")
                return []
            try:
                way = self._planner.plan(start, aims, exit, first.length_m)
            except NoWay as failed:
                self._explain(diagram, start, failed.reached)
                return []
            self._known[key] = _timed(way, aims, first, self._planner.routes.railway.sighting_mps)
        self._warn_of_length(diagram, self._known[key][0])
        self._warn_of_points(first, self._known[key][0].laps[0].start)
        return self._with_times(diagram, *self._known[key][1:])

    def _explain(self, diagram: list[Service], start: Start, reached: int) -> None:
        calls = [(service, call) for service in diagram for call in service.calls]
        aims, last = aims_of(diagram), diagram[-1]
        service, call = calls[reached] if reached < len(calls) else (last, None)
        origin = calls[reached - 1][1].track if reached else diagram[0].entry
        line, train = call.line if call else last.line, f"train {service.number}"
        if not call and not last.exit:
            cause = f"{train} cannot end on {origin}, since no route ends there"
            self._report.add(calls[-1][1].line, cause, "Give it an exit, or another last stop.")
            return
        cause = f"{train} cannot reach {call.track if call else last.exit} from {origin}"
        if self._reaches(start, aims, last.exit, 1) > reached:
            mend = f"At {service.length_m:g} m it is too long to reverse or wait on the way."
        elif call:
            others = sorted(self._planner.beside.keys() - {origin, start.lead[0].section})
            tried = ((track, [*aims[:reached], Aim(track, True)]) for track in others[:_TRIED])
            tracks = [track for track, so in tried if self._reaches(start, so) > reached]
            mend = f"Routes lead to {some(tracks)}." if tracks else "No route leads there."
        else:
            lines = self._station.line_ends
            ends = [end for end in lines if self._reaches(start, aims, end) > reached]
            mend = f"Routes lead to {some(ends)}." if ends else "No route leads to any line."
        self._report.add(line, cause, mend)

    def _reaches(
        self, start: Start, aims: list[Aim], exit: str | None = None, length_m: float = 1
    ) -> int:
        try:
            self._planner.plan(start, aims, exit, length_m)
        except NoWay as failed:
            return failed.reached
        return len(aims) + 1

    def _with_times(self, diagram: list[Service], to_s: list[float], out_s: float) -> list[Service]:
        """Runs through the diagram on time. `now_s` is None until a time is given."""
        first, done, runs = diagram[0], [], iter(to_s)
        now_s: float | None = first.enters_s
        enters_s, taken_s = first.enters_s, 0.0
        stands = first.entry not in self._station.line_ends
        for service in diagram:
            begins_s = now_s
            for call in service.calls:
                run_s = next(runs)
                if now_s is None and call.times_s:
                    before_s = _STANDS_BEFORE_S if stands and not taken_s + run_s else _RECOVERY_S
                    enters_s = round(call.times_s[0] - taken_s - run_s - before_s)
                elif now_s is not None and call.times_s and run_s:
                    self._warn_if_tight(service, call, now_s + run_s - call.times_s[0])
                dwell_s = service.dwell_s * (call.stops and call.departure_s is None)
                dwell_s *= call is not service.calls[-1] or bool(service.exit)
                taken_s += run_s + dwell_s
                if call.times_s:
                    now_s = call.times_s[-1] + dwell_s
                elif now_s is not None:
                    now_s += run_s + dwell_s + _RECOVERY_S * call.stops
            leaves_s = round((now_s or 0) + (out_s + _RECOVERY_S if service.exit else 0))
            begins_s = enters_s if service is first else begins_s
            done.append(replace(service, enters_s=round(begins_s or 0), leaves_s=leaves_s))
        return done

    def _warn_if_tight(self, service: Service, call: Call, short_s: float) -> None:
        if short_s > _TIGHT_S:
            text = f"train {service.number} needs {short_s:.0f} s more to reach {call.track}"
            self._warnings["time", call.track].append((call.line, text))

    def _warn_of_length(self, diagram: list[Service], way: Way) -> None:
        berths = {s.legs[-1]: s.berth_m for lap in way.laps for s in lap.steps if s.points}
        calls = [(service, call) for service in diagram for call in service.calls]
        for (service, call), mark in zip(calls, way.marks, strict=True):
            room_m = berths.get(mark.leg, service.length_m) if mark else service.length_m
            if call.stops and room_m < service.length_m:
                text = f"train {service.number} is longer than {call.track} ({room_m:.0f} m)"
                self._warnings["length", call.track].append((call.line, text))

    def _warn_of_points(self, first: Service, start: Start) -> None:
        """No route sets those that a train meets before its first signal."""
        if points := [leg.points for leg in (*start.body, *start.lead) if leg.points]:
            text = f"train {first.number} can enter only while points {some(points)} lie normal"
            self._warnings["points", points[0]].append((first.line, text))

    def _warn_of_clashes(self, services: list[Service]) -> None:
        stays = sorted(
            (call.track, call.times_s[0], call.times_s[-1], call.line, service.number)
            for service in services
            for call in service.calls
            if call.times_s
        )
        for (track, _, until_s, _, other), (same, from_s, _, line, number) in pairwise(stays):
            if same == track and from_s < until_s:
                text = f"trains {other} and {number} are both on {track} at {clock(from_s)}"
                self._warnings["clash", track].append((line, text))


def _timed(way: Way, aims: tuple[Aim, ...], first: Service, sighting_mps: float) -> Timed:
    marks = [mark for mark in way.marks if mark]
    to_s: list[float] = []
    times: dict[Leg, float] = {}
    before_s = 0.0
    for number, lap in enumerate(way.laps):
        here = [
            (mark.leg, aim) for mark, aim in zip(marks, aims, strict=True) if mark.lap == number
        ]
        stops = {leg for leg, aim in here if aim.stops}
        times = running_times(lap, stops, first.length_m, first.speed_kmh, sighting_mps)
        before_s = 0.0
        for leg, _ in here:
            is_origin = not to_s and leg.section == lap.start.lead[0].section
            to_s.append(0.0 if is_origin else max(times[leg] - before_s, 0.0))
            before_s = times[leg]
    return way, to_s, max(times.values()) - before_s
