"""A designer's checks: each length and time that the plan has, against what a train needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import ceil, floor
from typing import Literal

from interlocking.errors import some
from interlocking.station import braking, delays
from interlocking.station.approaches import approach_behind, approach_of, steps_behind
from interlocking.station.braking import braking_mm, length_mm, stopping_mm
from interlocking.station.crossing_ways import borders, near_ways
from interlocking.station.overlaps import lies_as, ways_through
from interlocking.station.plan import Signal, Station
from interlocking.station.room import first_need, needed_after_mm
from interlocking.station.routes import Path
from interlocking.station.table import ControlTable

_POOR_BRAKES = 0.85  # the share of its braking that a train which overruns a signal still has
_LEAST_OVERLAP_MM = 50_000
_BARRIERS_DOWN_S = 5.0  # before the train comes; it covers the interlocking's own reaction time


@dataclass(frozen=True)
class DesignCheck:
    check: str  # what is measured, such as "approach length" or "delay cancel_train"
    subject: str  # such as "signal N"
    found: float
    needed: float
    unit: Literal["m", "s"]
    elements: tuple[str, ...]  # the names of the signals, ends or crossings concerned
    advice: str  # for when it fails

    @property
    def passed(self) -> bool:
        return self.found >= self.needed

    @property
    def figures(self) -> str:
        return f"{self.found:g} {self.unit} found, {self.needed:g} {self.unit} needed"

    def __str__(self) -> str:
        return f"{self.check} of {self.subject}: {self.figures}. {self.advice}"


def design_checks(station: Station, table: ControlTable) -> list[DesignCheck]:
    """Passed and failed alike. `table` is the derived one."""
    trains = {name: path for name, path in table.paths.items() if path.kind == "train"}
    entries = [station.signals[name] for name in dict.fromkeys(p.entry for p in trains.values())]
    exits = {path.exit for path in trains.values()}
    with_overlap = [one for name, one in station.signals.items() if one.overlap and name in exits]
    return [
        *filter(None, (_approach_length(station, signal) for signal in entries)),
        *_signal_spacing(station, trains, exits),
        *(_overlap_length(station, signal) for signal in with_overlap),
        *_crossing_warnings(station),
        *_delays(station, table, entries, with_overlap),
    ]


def tightest(checks: Iterable[DesignCheck]) -> dict[str, DesignCheck]:
    """For each thing that is measured, the place with the least to spare."""
    found: dict[str, DesignCheck] = {}
    for one in checks:
        least = found.setdefault(one.check, one)
        if one.found * least.needed < least.found * one.needed:
            found[one.check] = one
    return found


def failures(checks: Iterable[DesignCheck]) -> Iterator[str]:
    """A line for each failed check. A delay is one setting, so only its worst place is told."""
    of_delays = defaultdict(list)
    for one in checks:
        if not one.passed and one.check.startswith("delay"):
            of_delays[one.check].append(one)
        elif not one.passed:
            yield str(one)
    for check, failed in of_delays.items():
        worst = tightest(failed)[check]
        others = [one.subject for one in failed if one is not worst]
        yield f"{worst} It is also too short for {some(others)}." if others else str(worst)


def _metres(found_mm: int, needed_mm: int) -> tuple[int, int, Literal["m"]]:
    """In whole metres, rounded so that the figures never contradict the verdict."""
    found_m, needed_m = floor(found_mm / 1000), ceil(needed_mm / 1000)
    return found_m, min(needed_m, found_m) if found_mm >= needed_mm else needed_m, "m"


def _approach_length(station: Station, signal: Signal) -> DesignCheck | None:
    """The way on which a train is seen latest, for its speed. Nothing comes from a buffer."""
    seen = set(approach_of(station, signal))
    if not seen:
        return None  # it is treated as always approached
    # Without the key, a train that has passed the signal in rear counts too.
    told_mm = 0 if signal.approach is None else delays.warning_distance_mm(station, signal)
    edges: list[tuple[int, int, str | None]] = []
    for step in steps_behind(station, signal, lambda step: step.piece.section in seen):
        needed_mm = stopping_mm(step.limit_kmh)
        if step.piece.section not in seen:
            edges.append((step.distance_mm, max(needed_mm, told_mm), None))
        elif station.ends.get(step.far_joint) == "line":
            edges.append((step.far_mm, needed_mm, step.far_joint))
    if not edges:
        return None
    found_mm, needed_mm, end = min(edges, key=lambda edge: edge[0] / edge[1])
    advice = "Add the sections behind it to its 'approach', or remove that key."
    if end:
        advice = (
            f"A train beyond '{end}' is not seen. Lengthen the track, lower its speed, or "
            "write 'approach: []' so that a cancel always waits."
        )
    elements = (signal.name, end) if end else (signal.name,)
    figures = _metres(found_mm, needed_mm)
    return DesignCheck("approach length", f"signal {signal.name}", *figures, elements, advice)


def _signal_spacing(
    station: Station, trains: dict[str, Path], exits: set[str]
) -> Iterator[DesignCheck]:
    advice = (
        "The block is shorter than the braking distance, so the warning is repeated further "
        "back. Move a signal or lower the speed to do without that."
    )
    for name, path in trains.items():
        signal = station.signals[path.entry]
        starts_from_rest = path.entry not in exits and _is_on_dead_end(station, signal)
        if station.ends.get(path.exit) == "line" or starts_from_rest:
            continue
        found_mm = sum(length_mm(passage.piece) for passage in path.passages)
        needed_mm = found_mm + needed_after_mm(station, path, first_need(station, signal))
        figures = _metres(found_mm, needed_mm)
        elements = (path.entry, path.exit)
        yield DesignCheck("signal spacing", f"route {name}", *figures, elements, advice)


def _is_on_dead_end(station: Station, signal: Signal) -> bool:
    joints = (step.far_joint for step in steps_behind(station, signal, lambda _: True))
    return all(station.ends.get(joint) != "line" for joint in (signal.at, *joints))


def _overlap_length(station: Station, signal: Signal) -> DesignCheck:
    assert signal.overlap is not None
    ways = ways_through(station, signal, signal.overlap.sections)
    way = next(way for way in ways if lies_as(station, way, dict(signal.overlap.points)))
    found_mm = sum(length_mm(passage.piece) for passage in way.passages)
    stops_mm = braking_mm(approach_behind(station, signal).speed_kmh)
    needed_mm = max(round(stops_mm / _POOR_BRAKES) - stops_mm, _LEAST_OVERLAP_MM)
    advice = "Add a section to its 'overlap', or lower the speed behind it."
    figures = _metres(found_mm, needed_mm)
    return DesignCheck("overlap length", f"signal {signal.name}", *figures, (signal.name,), advice)


def _crossing_warnings(station: Station) -> Iterator[DesignCheck]:
    check, least_s = "crossing warning time", station.timings.barriers_s + _BARRIERS_DOWN_S
    for name, crossing in station.crossings.items():
        warning_s = station.warning_s(crossing)
        advice = "Raise its 'warning', so that the barriers are down before the train comes."
        yield DesignCheck(check, f"crossing {name}", warning_s, least_s, "s", (name,), advice)
        edges = [(piece, joint, 0) for piece, joint in borders(station, crossing)]
        edges += [(w.pieces[-1], w.far_joint, w.time_ms) for w in near_ways(station, crossing)]
        from_ends: dict[str, int] = {}
        for piece, end, time_ms in edges:
            if station.ends.get(end) == "line" and not station.signal_into(end, piece):
                from_ends[end] = min(time_ms, from_ends.get(end, time_ms))
        advice = "A train is seen too late. Lengthen the track, lower its speed, or add a signal."
        for end, time_ms in from_ends.items():
            subject, found_s = f"crossing {name} from '{end}'", time_ms // 100 / 10
            needed_s = max(warning_s, least_s)
            yield DesignCheck(check, subject, found_s, needed_s, "s", (name, end), advice)


def _delays(
    station: Station, table: ControlTable, entries: list[Signal], with_overlap: list[Signal]
) -> Iterator[DesignCheck]:
    def delay(key: str, signal: Signal, found_s: float, needed_s: float) -> DesignCheck:
        advice = f"A train may still be moving when it runs out. Raise '{key}' under 'timings'."
        # A delay that follows from the plan equals what is needed, so both are rounded alike.
        found_s, needed_s = (ceil(round(10 * time_s, 6)) / 10 for time_s in (found_s, needed_s))
        subject = f"signal {signal.name}"
        return DesignCheck(f"delay {key}", subject, found_s, needed_s, "s", (signal.name,), advice)

    times = station.timings
    for signal in entries:
        needed_s = delays.time_to_stop_s(station, signal)
        yield delay("cancel_short", signal, times.cancel_short_s, braking.REACTION_S)
        yield delay("cancel_train", signal, delays.cancel_s(station, signal), needed_s)
        yield delay("release", signal, times.release_s, needed_s)
        yield delay("restart_hold", signal, times.restart_hold_s, needed_s)
    for name in dict.fromkeys(key.entry for key in table.keys if key.kind == "shunt"):
        yield delay("cancel_shunt", station.signals[name], times.cancel_shunt_s, delays.SLOW_STOP_S)
    for signal in with_overlap:
        needed_s = delays.running_in_s(station, signal)
        yield delay("overlap", signal, delays.overlap_s(station, signal), needed_s)
