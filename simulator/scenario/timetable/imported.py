"""Fits a TS2 simulation's trains to the routes of the imported station, as a timetable file."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator
from itertools import pairwise

from interlocking.errors import InputError
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from interlocking.station.ts2.services import Bands, Call, Diagram, Trains
from simulator.field.railway import Railway
from simulator.field.refusal import Refused
from simulator.scenario.timetable.loader import parse_timetable
from simulator.scenario.timetable.model import FORMAT, Timetable
from simulator.scenario.timetable.times import clock, nearest
from simulator.scenario.timetable.ways import Aim, NoWay, Planner, Start, start_at
from simulator.scenario.traffic.routemap import RouteMap

_HEADING = "Imported from a TS2 simulation."


def imported_timetable(
    trains: Trains, station: Station, table: ControlTable
) -> tuple[str, Timetable | None, list[str]]:
    """The file's text, what it reads as if any train is left, and what was changed or left out."""
    notes = list(trains.notes)
    fitter = _Fitter(Planner(RouteMap(Railway(station), table)), notes)
    blocks: dict[str, list[str]] = {}
    for diagram in trains.diagrams:
        number = next(iter(diagram.services))
        try:
            exit = fitter.fit(diagram, trains.classes[diagram.kind][0])
        except Refused as refused:
            notes.append(f"Train {number} is left out: {refused}.")
        else:
            blocks[number] = list(_train_lines(diagram, exit))
    # The reader has the last word, so that the file that is written can be used.
    while blocks:
        head = list(_head_lines(trains, station, notes))
        owners = [None] * len(head) + [number for number in blocks for _ in blocks[number]]
        text = "\n".join([*head, *(line for block in blocks.values() for line in block), ""])
        try:
            return text, parse_timetable(text, station, table), notes
        except InputError as error:
            faulty = {owners[(problem.line or 1) - 1]: problem for problem in error.problems}
            if not any(faulty):
                notes.append(f"The timetable is left out: {error.problems[0].cause}.")
                break
            for number in filter(None, faulty):
                notes.append(f"Train {number} is left out: {faulty[number].cause}.")
                del blocks[number]
    return "", None, notes


class _Fitter:
    def __init__(self, planner: Planner, notes: list[str]) -> None:
        self._planner, self._notes = planner, notes

    def fit(self, diagram: Diagram, length_m: float) -> str | None:
        """Gives up tracks and calls until the train can run. Returns its exit. Raises Refused."""
        start = start_at(self._planner.routes, diagram.entry, length_m)
        booked = [(c, c.tracks[0]) for calls in diagram.services.values() for c in calls]
        while True:
            self._join(diagram)
            calls = [(number, c) for number, calls in diagram.services.items() for c in calls]
            aims = [
                Aim(call.tracks[0], call.stops, call is diagram.services[number][-1])
                for number, call in calls
            ]
            try:
                exit = self._exit(start, aims, length_m)
                break
            except NoWay as failed:
                if not calls:
                    raise Refused("no route takes it anywhere") from None
                self._give_up(diagram, *calls[min(failed.reached, len(calls) - 1)])
        for number, call in calls:
            first = next((track for each, track in booked if each is call), call.tracks[0])
            if call.booked and first != call.tracks[0]:
                self._notes.append(f"Train {number} uses {call.tracks[0]}, not {first}.")
        self._order_times(diagram)
        _untime_entry(diagram, start)
        return exit

    def _join(self, diagram: Diagram) -> None:
        """Each service ends with a stop, at which the next begins."""
        last: Call | None = None
        for number, calls in list(diagram.services.items()):
            if last:
                last.stops = True
                if not calls or calls[0].place != last.place:
                    calls.insert(0, Call(last.place, [], False, True, None, None))
                calls[0].tracks, calls[0].stops = last.tracks[:1], True
            for before, call in list(pairwise(calls)):
                if before.tracks[0] == call.tracks[0]:  # two places on one section
                    call.arrival_s, call.stops = before.arrival_s, call.stops or before.stops
                    calls[:] = [each for each in calls if each is not before]
            if not calls and number != list(diagram.services)[-1]:
                self._cut(diagram, number)
                return
            last = calls[-1] if calls else None

    def _give_up(self, diagram: Diagram, number: str, call: Call) -> None:
        numbers, calls = list(diagram.services), diagram.services[number]
        if call is calls[0] and number != numbers[0]:
            self._cut(diagram, numbers[numbers.index(number) - 1])
        elif len(call.tracks) > 1:
            del call.tracks[0]
        else:
            self._notes.append(f"Train {number} misses {call.place}: no route takes it there.")
            calls[:] = [each for each in calls if each is not call]
            later = numbers[numbers.index(number) + 1 :]
            if later and diagram.services[later[0]][0].place == call.place:
                del diagram.services[later[0]][0]

    def _cut(self, diagram: Diagram, last: str) -> None:
        numbers = list(diagram.services)
        dropped = numbers[numbers.index(last) + 1 :]
        self._notes.append(f"Train {last} cannot go on as {', '.join(dropped)}.")
        for number in dropped:
            del diagram.services[number]

    def _exit(self, start: Start, aims: list[Aim], length_m: float) -> str | None:
        """It leaves if it does not stop at its last call, or if plain line leads on from there."""
        ways = []
        for end in self._planner.routes.railway.station.line_ends:
            try:
                ways.append(self._planner.plan(start, aims, end, length_m))
            except NoWay as failed:
                if failed.reached < len(aims):
                    raise
        leaving = min(ways, key=lambda way: way.cost_m, default=None)
        if leaving and not (aims and aims[-1].stops):
            return leaving.line_end
        try:
            stop = [aim._replace(stops=True) for aim in aims[-1:]]
            ending = self._planner.plan(start, [*aims[:-1], *stop], None, length_m)
        except NoWay:
            if leaving:
                return leaving.line_end
            raise
        if leaving and len(leaving.laps) == len(ending.laps):
            beyond = leaving.laps[-1].steps[len(ending.laps[-1].steps) :]
            if not any(step.points for step in beyond):
                return leaving.line_end
        return None

    def _order_times(self, diagram: Diagram) -> None:
        last_s = None
        for number, calls in diagram.services.items():
            for call in calls:
                if not call.stops:
                    call.arrival_s, call.departure_s = None, call.departure_s or call.arrival_s
                for key in ("arrival_s", "departure_s"):
                    if (time_s := getattr(call, key)) is None:
                        continue
                    enters_s = diagram.enters_s if last_s is None else None
                    if enters_s is not None and nearest(time_s, enters_s) < enters_s:
                        self._notes.append(f"Train {number} appears sooner, to be on time.")
                        diagram.enters_s = None
                    if last_s is not None and nearest(time_s, last_s) < last_s:
                        where = f"{clock(time_s)} at {call.place}"
                        self._notes.append(f"Train {number} loses its time {where}: out of order.")
                        setattr(call, key, None)
                    else:
                        last_s = time_s


def _untime_entry(diagram: Diagram, start: Start) -> None:
    """A train that passes its first place as it appears has that time as its time of entry.

    A call is timed at the far end of its section, which may be minutes from the line end.
    """
    first = next(iter(next(iter(diagram.services.values()))), None)
    if not first or first.stops or first.departure_s is None or start.lead[0].section is not None:
        return
    at_the_end = first.tracks[0] == start.lead[0].onward[0].section
    if at_the_end and diagram.enters_s in (None, first.departure_s):
        diagram.enters_s, first.departure_s = first.departure_s, None


def _head_lines(trains: Trains, station: Station, notes: list[str]) -> Iterator[str]:
    for paragraph in (_HEADING, *notes):
        yield from (f"# {line}" for line in textwrap.wrap(paragraph, 98))
    yield from (f"format: {FORMAT}", f"name: {_word(station.name)}")
    if trains.start_s is not None:
        yield f"start: {_word(_time(trains.start_s))}"
    yield from ("", "classes:")
    for name, (length_m, speed_kmh) in trains.classes.items():
        stays = {"dwell": trains.dwell_s, "turnround": trains.dwell_s}
        figures = {"length": f"{round(length_m, 1):g}", "speed": speed_kmh, **stays}
        yield f"  - {{{_pairs({'name': name[:40], **figures, 'delay': _delay(trains.delay)})}}}"
    yield from ("", "trains:")


def _train_lines(diagram: Diagram, exit: str | None) -> Iterator[str]:
    numbers = list(diagram.services)
    for number, later in zip(numbers, (*numbers[1:], None), strict=True):
        keys: dict[str, object] = {"number": number, "class": diagram.kind[:40]}
        if number == numbers[0]:
            keys |= {"entry": diagram.entry, "enters": _time(diagram.enters_s)}
            keys |= {"delay": _delay(diagram.delay)}
        keys |= {"becomes": later} if later else {"exit": exit}
        yield f"  - {{{_pairs(keys)}, stops: ["
        for call in diagram.services[number]:
            times = {"arrival": _time(call.arrival_s), "departure": _time(call.departure_s)}
            stop = "yes" if call.stops and call.arrival_s is None else None
            where = {"place": call.place, "track": call.tracks[0]}
            yield f"      {{{_pairs({**where, **times, 'stop': stop})}}},"
        yield "    ]}"


def _pairs(values: dict[str, object]) -> str:
    return ", ".join(f"{key}: {_word(one)}" for key, one in values.items() if one is not None)


def _word(value: object) -> str:
    text = str(value)
    return text if re.fullmatch(r"\w[\w./-]*", text) else json.dumps(text, ensure_ascii=False)


def _time(time_s: int | None) -> str | None:
    return None if time_s is None else clock(time_s).removesuffix(":00")


def _delay(bands: Bands) -> str | None:
    parts = (f"{min(a, b)}..{max(a, b)} {weight:.2f}" for a, b, weight in bands if weight >= 0.01)
    return ", ".join(f"{part.removesuffix('.00')}%" for part in parts) or None
