"""How long a train that nothing hinders takes over a way."""

from __future__ import annotations

from collections.abc import Container
from math import ceil, inf, sqrt

from simulator.field.network import KMH, Leg
from simulator.field.trains import ACCELERATION_MPS2, SERVICE_BRAKE_MPS2, SHUNT_SPEED_MPS
from simulator.scenario.timetable.ways import Lap

_CELL_M = 50.0


def running_times(
    lap: Lap, stops: Container[Leg], length_m: float, speed_kmh: float, sighting_mps: float
) -> dict[Leg, float]:
    """Seconds from the lap's start to the far end of each leg, with no time spent at the stops."""
    shunted = {leg for step in lap.steps if step.kind == "shunt" for leg in step.legs}
    flying = lap.start.lead[0].section is None
    cells: list[tuple[float, float]] = []  # length and limit
    speeds = [speed_kmh * KMH if flying else 0.0]  # at the cells' borders
    ends: dict[Leg, int] = {}
    under: list[tuple[float, float]] = []  # each limit, and where the tail is clear of it
    head_m, skip_m = 0.0, lap.start.head_m
    on_sight = not flying  # from a stand until the next main signal
    for leg in lap.legs:
        run_m, skip_m = max(leg.length_m - skip_m, 0.0), max(skip_m - leg.length_m, 0.0)
        limit_mps = min(leg.limit_mps, speed_kmh * KMH, SHUNT_SPEED_MPS if leg in shunted else inf)
        under.append((limit_mps, head_m + run_m + length_m))
        parts = ceil(run_m / _CELL_M) + 1 if run_m else 0
        for _ in range(parts):
            under = [each for each in under if each[1] > head_m]
            cells.append((run_m / parts, min(min(under)[0], sighting_mps if on_sight else inf)))
            speeds[-1] = min(speeds[-1], cells[-1][1])
            speeds.append(min(cells[-1][1], _reached(speeds[-1], ACCELERATION_MPS2, run_m / parts)))
            head_m += run_m / parts
        if leg in stops:
            speeds[-1] = 0.0
        on_sight = (on_sight or leg in stops) and not leg.ends_block
        ends[leg] = len(cells)
    for at in reversed(range(len(cells))):
        speeds[at] = min(speeds[at], _reached(speeds[at + 1], SERVICE_BRAKE_MPS2, cells[at][0]))
    times = [0.0]
    for at, (cell_m, _) in enumerate(cells):
        times.append(times[-1] + 2 * cell_m / (speeds[at] + speeds[at + 1]))
    return {leg: times[at] for leg, at in ends.items()}


def _reached(speed_mps: float, gain_mps2: float, distance_m: float) -> float:
    return sqrt(speed_mps * speed_mps + 2 * gain_mps2 * distance_m)
