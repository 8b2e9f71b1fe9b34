"""What the adversary works out from the track plan before it starts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from interlocking.station.plan import Position, Signal
from simulator.engine.lean import LeanStation
from simulator.field.network import KMH, Leg
from simulator.scenario.steps import Step, parse_step, spelt

# Paths double with each pair of crossovers. A plan with more lists the routes that it needs.
_MOST_LEGS_FROM_A_SIGNAL = 20_000


class Path(NamedTuple):
    """A way from one signal to the next, and the step that asks for it."""

    step: Step
    entry: Signal
    legs: tuple[Leg, ...]

    @property
    def is_shunt(self) -> bool:
        return self.step.verb == "shunt"

    @property
    def limit_mps(self) -> float:
        return min(leg.limit_mps for leg in self.legs)

    @property
    def next_signal(self) -> Signal | None:
        return self.legs[-1].signal


class Survey:
    def __init__(self, stage: LeanStation) -> None:
        self.station = station = stage.station
        self.network = network = stage.world.railway.network
        self._steps: dict[tuple[str, ...], Step] = {}
        self._rivals: dict[Leg, list[Path]] = {}
        legs = [*network.legs.values(), *network.inbound.values()]
        self.fastest_kmh = max(leg.limit_mps for leg in network.legs.values()) / KMH
        before = {leg.signal.name: leg for leg in legs if leg.signal}
        self.paths = [
            path
            for name, signal in station.signals.items()
            for path in self._paths(stage, signal, before[name])
        ]
        self.starting: dict[str, list[Path]] = defaultdict(list)  # by signal
        self.ending: dict[str, list[Path]] = defaultdict(list)
        self.over: dict[str | None, list[Path]] = defaultdict(list)  # by section
        for path in self.paths:
            self.starting[path.entry.name].append(path)
            if path.next_signal:
                self.ending[path.next_signal.name].append(path)
            for section in dict.fromkeys(leg.section for leg in path.legs):
                self.over[section].append(path)

        # For each line end, the track that a train from there can cover before any signal.
        self.unsignalled = {end: _up_to_signals(network.inbound[end]) for end in station.line_ends}
        self.plain_from = {end: list(self._plain(network.inbound[end])) for end in self.unsignalled}
        self.entrances = [end for end in station.line_ends if not self._is_exit_only(end)]
        self.ends_before: dict[str, list[str]] = defaultdict(list)  # by signal
        for end in self.entrances:
            for name in dict.fromkeys(
                leg.signal.name for leg in self.unsignalled[end] if leg.signal
            ):
                self.ends_before[name].append(end)

        self.adjacent: dict[str, list[str]] = {name: [] for name in station.sections}
        for pieces in station.joints.values():
            one, other = pieces[0].section, pieces[-1].section
            if one != other:
                self.adjacent[one].append(other)
                self.adjacent[other].append(one)
        self.berths = {name: station.approach(signal) for name, signal in station.signals.items()}
        self.line_of = self._lines()
        self.foul_with = self._fouling()
        self.area_of = {
            station.drive_of[name]: area for area, names in station.areas.items() for name in names
        }
        self._elements = {*station.signals, *station.points, *station.sections, *station.joints}
        self._elements |= station.crossings.keys()

    def step(self, verb: str, *words: object) -> Step:
        key = (verb, *map(str, words))
        if key not in self._steps:
            self._steps[key] = parse_step(" ".join((verb, *map(spelt, key[1:]))), self.station)
        return self._steps[key]

    def rivals(self, leg: Leg) -> list[Path]:
        """The paths that use a leg's section in some other way."""
        if leg not in self._rivals:
            self._rivals[leg] = [path for path in self.over[leg.section] if leg not in path.legs]
        return self._rivals[leg]

    def train_names(self) -> Iterator[str]:
        """No element has one of them, so that a hazard's place can be told from its trains."""
        return (name for number in count(1) if (name := f"T{number}") not in self._elements)

    def _paths(self, stage: LeanStation, signal: Signal, before: Leg) -> Iterator[Path]:
        """Only those that the dispatcher can ask for."""
        for verb in ["set"] * signal.is_main + ["shunt"] * signal.starts_shunts:
            exits = set()
            for exit, legs in sorted(_walk(before, verb == "shunt"), key=lambda way: _rank(way[1])):
                via = [leg.points for leg in legs if leg.position is Position.REVERSE]
                step = self.step(verb, signal.name, exit, *(["via", *via] if via else ()))
                if stage.has(step):
                    plain = self.step(verb, signal.name, exit)
                    yield Path(step if exit in exits else plain, signal, legs)
                    exits.add(exit)

    def _is_exit_only(self, end: str) -> bool:
        """The line has main signals for trains that leave, and none for one that would come in."""
        line = self.plain_from[end]
        if end in self.station.single_lines or self.network.inbound[end].ends_block:
            return False
        leaving = any(leg.back.ends_block for leg in line[1:])
        return leaving and not any(leg.signal and leg.signal.is_main for leg in line)

    def _plain(self, leg: Leg) -> Iterator[Leg]:
        """The legs after this one, up to the first section with points or a diamond."""
        while leg.onward and (name := leg.onward[0].section) and self.station.is_plain(name):
            leg = leg.onward[0]
            yield leg

    def _lines(self) -> dict[str, list[str]]:
        """For each section, the plain track that it is part of, between points or ends."""
        lines: dict[str, list[str]] = {}
        for first in self.station.sections:
            if first not in lines:
                line = lines[first] = [first]
                for section in line if self.station.is_plain(first) else ():
                    for other in self.adjacent[section]:
                        if other not in lines and self.station.is_plain(other):
                            lines[other] = line
                            line.append(other)
        return lines

    def _fouling(self) -> dict[str | None, list[str]]:
        """For each section, those where a vehicle may be foul of one in it."""
        pairs = [(p.section, p.fouling.values()) for p in self.station.points.values()]
        foul_with: dict[str | None, list[str]] = defaultdict(list)
        for section, lists in (*pairs, *((d.section, d.fouling) for d in self.station.diamonds)):
            for other in dict.fromkeys(name for names in lists for name in names):
                foul_with[section].append(other)
                foul_with[other].append(section)
        return foul_with


def _rank(legs: tuple[Leg, ...]) -> tuple[int, int]:
    return sum(leg.position is Position.REVERSE for leg in legs), len(legs)


def _walk(before: Leg, shunting: bool) -> Iterator[tuple[str, tuple[Leg, ...]]]:
    """Every way on from a signal, with the name that a step gives to its end."""
    stack: list[tuple[Leg, ...]] = [(leg,) for leg in reversed(before.onward)]
    for _ in range(_MOST_LEGS_FROM_A_SIGNAL):
        if not stack:
            return
        legs = stack.pop()
        last = legs[-1]
        if last.signal and (last.signal.is_main or shunting):
            yield last.signal.name, legs
        elif last.onward and last.onward[0].section is not None:
            used = {leg.piece for leg in legs}
            stack += [(*legs, leg) for leg in reversed(last.onward) if leg.piece not in used]
        elif not (shunting and last.onward):
            yield last.leave, legs
        else:
            for size in range(len(legs), 0, -1):
                if (limit := legs[size - 1].opposing) and limit.is_main:
                    yield limit.name, legs[:size]
                    break


def _up_to_signals(first: Leg) -> list[Leg]:
    legs = [first]
    for leg in legs:
        if not (leg.signal and leg.signal.is_main):
            legs += [ahead for ahead in leg.onward if ahead not in legs]
    return legs
