"""Ten times the station, one past the limit, and a whole day.

Alone, and with fewer hours: python -m tests.benchmarks.scale day 3
"""

import gc
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from interlocking.station.generator import SMALLEST, generate
from interlocking.station.loader import load_station, parse_station
from interlocking.station.plan import cycles
from interlocking.station.table import derive_table
from interlocking.station.validation import MAX_CONTROLLERS
from simulator.engine.processes import process_pool
from simulator.engine.recording import archived
from simulator.engine.virtual import VirtualStation
from station_configs import DEFAULT_STATION
from tests.benchmarks.figure import Figure

SMALL, LARGE = 400, 4000
_ROUNDS = 3
_TIMED_CYCLES = 1000


def growth():
    """The least of three fresh processes for each size, by turns."""
    rounds = [[_alone(_costs, size) for size in (SMALL, LARGE)] for _ in range(_ROUNDS)]
    small, large = (map(min, zip(*runs, strict=True)) for runs in zip(*rounds, strict=True))
    kinds = (("compile time", "s"), ("cycle time", "ms"), ("memory", "MB"))
    for (what, unit), of_small, of_large in zip(kinds, small, large, strict=True):
        yield Figure(f"{what}, {SMALL} controllers", round(of_small, 2), unit)
        yield Figure(f"{what}, {LARGE} controllers", round(of_large, 2), unit)
        yield Figure(f"{what}, growth", round(of_large / of_small, 1), "x", at_most=15)


def refusal():
    """The whole `check` command, on the largest station with signals added."""
    largest = generate(MAX_CONTROLLERS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "too-large.yaml")
        for more in (1, 7 * MAX_CONTROLLERS):
            signals = "".join(f"  - {{name: X{n}, at: j3, into: A.CHDP}}\n" for n in range(more))
            path.write_text(largest.replace("\nsignals:\n", f"\nsignals:\n{signals}"), "utf-8")
            began = time.perf_counter()
            words = [sys.executable, "-m", "simulator.cli", "check", str(path)]
            answer = subprocess.run(words, capture_output=True, text=True, check=False)
            seconds, what = time.perf_counter() - began, f"{MAX_CONTROLLERS + more} controllers"
            refused = answer.returncode == 2 and f"limit is {MAX_CONTROLLERS}" in answer.stderr
            yield Figure(f"{what}: refused for its size", refused, at_least=1)
            yield Figure(f"{what}: time to refuse", round(seconds, 1), "s", at_most=3)


def day(hours=24):
    """Automatic traffic on the default station, with the desk's alarms and the archive on."""
    resident_mb, summary, hazards, working = _alone(_day, hours)
    yield Figure(f"journeys in {hours} virtual hours", summary["completed"], at_least=20 * hours)
    yield Figure("hazards", hazards, at_most=0)
    yield Figure("false trips", not working, at_most=0)
    yield Figure("resident memory after the first hour", round(resident_mb[0], 1), "MB")
    yield Figure("resident memory at the end", round(resident_mb[-1], 1), "MB")
    # SQLite's cache of 2 MB fills in the first three hours.
    for hour, most_mb in ((1, 5), (12, 1)):
        if later := resident_mb[hour:]:
            grown_mb = max(later) - resident_mb[hour - 1]
            yield Figure(f"most growth after hour {hour}", round(grown_mb, 1), "MB", most_mb)


def _alone(function, *arguments):
    """In a process of its own, whose memory nothing else has used."""
    with process_pool(1) as pool:
        return pool.submit(function, *arguments).result()


def _resident_mb():
    return psutil.Process().memory_info().rss / 1e6


def _stage(station, **options):
    stage = VirtualStation(station, derive_table(station), seed=1, **options)
    stage.traffic.mode = "auto"
    return stage


def _costs(controllers):
    """Python, the libraries and the kernels are loaded first, since they would hide the growth."""
    _stage(parse_station(generate(SMALLEST))).run(10)
    text = generate(controllers, seed=1)
    gc.collect()
    before_mb, began = _resident_mb(), time.process_time()
    stage = _stage(parse_station(text))
    compile_s = time.process_time() - began
    stage.run(_TIMED_CYCLES)  # until trains are running
    began = time.process_time()
    stage.run(_TIMED_CYCLES)
    cycle_ms = 1000 * (time.process_time() - began) / _TIMED_CYCLES
    assert stage.state == "working" and stage.world.trains
    return compile_s, cycle_ms, _resident_mb() - before_mb


def _day(hours):
    stage, resident_mb = _stage(load_station(DEFAULT_STATION), duty=True), []
    with tempfile.TemporaryDirectory() as folder, archived(stage, Path(folder, "archive.db")):
        for _ in range(hours):
            stage.run(cycles(3600))
            resident_mb.append(_resident_mb())
    return resident_mb, stage.traffic.summary(), stage.hazard_count(), stage.state == "working"


if __name__ == "__main__":
    name, *numbers = sys.argv[1:]
    for figure in {"growth": growth, "refusal": refusal, "day": day}[name](*map(int, numbers)):
        print(figure, flush=True)
