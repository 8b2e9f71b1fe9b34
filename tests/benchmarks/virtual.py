"""Virtual time under automatic traffic.

Alone: python -m tests.benchmarks.virtual shares
"""

import signal
import sys
from collections import Counter
from pathlib import Path

import pytest

from interlocking.station.loader import load_station
from interlocking.station.plan import cycles
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from station_configs import DEFAULT_STATION
from tests.benchmarks.figure import Figure
from tests.scenario.shift import LAYOUTS, Shift

# Each part of a cycle, by its files. The first that fits counts.
_PARTS = {
    "channel A's gates": ("logic/channel_a/",),
    "channel B's gates": ("logic/channel_b/",),
    "self-test": ("core/tester", "core/selftest", "core/configuration"),
    "inputs, orders and digest": ("core/processor",),
    "telegrams": ("link/telegram",),
    "frames and messages": ("interlocking/link/", "core/messages", "core/sender"),
    "console and picture": ("core/console", "core/indications", "core/countdown", "core/reports"),
    "lock step and comparison": ("interlocking/core/",),
    "controllers, trains and hazard monitor": ("simulator/field/",),
    "automatic traffic": ("simulator/scenario/",),
    "driver and network": ("simulator/engine/",),
}


def hour():
    for name in LAYOUTS:
        try:
            shift = Shift(name, minutes=60)
        except pytest.skip.Exception as missing:
            print(missing, file=sys.stderr)
            continue
        name, shortcomings = name.removesuffix(".json"), shift.shortcomings()
        least = 300 if name == DEFAULT_STATION else None
        yield Figure(f"{name}: times real time", round(3600 / shift.wall_s), at_least=least)
        yield Figure(f"{name}: journeys in the hour", shift.summary["completed"], at_least=20)
        yield Figure(
            f"{name}: checks failed {', '.join(shortcomings)}", len(shortcomings), at_most=0
        )


def shares():
    """Where a cycle's time goes on the default station, from samples of two virtual hours."""
    station, samples = load_station(DEFAULT_STATION), Counter()
    stage = VirtualStation(station, derive_table(station), seed=1)
    stage.traffic.mode = "auto"
    before = signal.signal(signal.SIGPROF, lambda _, frame: samples.update([_part_of(frame)]))
    signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
    try:
        stage.run(cycles(7200))
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
    for part, count in samples.most_common():
        yield Figure(f"share of a cycle: {part}", round(100 * count / samples.total()), "%")


def _part_of(frame):
    """A library's time, and a kernel's, is that of its caller."""
    if frame is None:
        return "other"
    path = Path(frame.f_code.co_filename).as_posix()
    parts = (part for part, files in _PARTS.items() if any(file in path for file in files))
    return ("site-packages" not in path and next(parts, None)) or _part_of(frame.f_back)


if __name__ == "__main__":
    for figure in {"hour": hour, "shares": shares}[sys.argv[1]]():
        print(figure, flush=True)
