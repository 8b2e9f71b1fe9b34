import sys

from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from simulator.engine.virtual import VirtualStation
from simulator.scenario.timetable import time_of_day
from simulator.scenario.timetable.imported import imported_timetable
from tests.benchmarks.figure import Figure
from tests.support import ROOT

LAYOUTS = ROOT.parent / "shared" / "data" / "ts2"
# Each layout's own start, when few trains run, and then its peaks. The seed counts up from 0.
STARTS = {
    "liverpool-st": ("05:00", "07:00", "16:30"),
    "gretz-armainvilliers": ("04:40", "06:00"),
    "drain": ("06:00",),
}
RUN_CYCLES = 72_000
LOOK_CYCLES = 100


def hours():
    """Imported timetables under automatic route setting, two hours at a time."""
    for name, starts in STARTS.items():
        if not (path := LAYOUTS / f"{name}.json").exists():
            print(f"there is no {path}: it is left out", file=sys.stderr)
            continue
        imported = import_ts2(path)
        station, table = imported.station, derive_table(imported.station)
        _, timetable, _ = imported_timetable(imported.trains, station, table)
        for seed, start in enumerate(starts):
            start_s = time_of_day(start)
            stage = VirtualStation(station, table, seed, timetable=timetable, start_s=start_s)
            yield from _run(stage, f"{name} from {start}")


def _run(stage, title):
    stage.take("ars on")
    deadlocked, stuck = set(), set()
    for _ in range(RUN_CYCLES // LOOK_CYCLES):
        stage.run(LOOK_CYCLES)
        deadlocked |= stage.traffic.regulator.stuck()
        stuck |= {train["train"] for train in stage.traffic.stuck.view()}
    times, traffic = stage.working.summary(), stage.traffic.summary()
    yield Figure(f"{title}: hazards", stage.hazard_count(), at_most=0)
    yield Figure(f"{title}: trains ever in deadlock", len(deadlocked), at_most=0)
    yield Figure(f"{title}: trains ever stuck", len(stuck), at_most=0)
    yield Figure(f"{title}: longest wait at a signal", traffic["longest_wait_s"], "s", 900)
    yield Figure(f"{title}: trains due", times["due"], at_least=1)
    yield Figure(f"{title}: trains finished", times["finished"], at_least=1)
    yield Figure(f"{title}: trains at most a minute late", times["on_time"])
    yield Figure(f"{title}: mean delay", times["mean_late_s"], "s")
    yield Figure(f"{title}: longest delay", times["max_late_s"], "s")
    yield Figure(f"{title}: calls at another track", times["wrong_tracks"])
