import sys
import time
from dataclasses import replace

from interlocking.station.loader import bundled_stations, load_station, parse_station
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from simulator.cli.hunt_warnings import Warnings
from simulator.engine.lean import Subject
from simulator.engine.processes import process_pool, usual_jobs
from simulator.hunt import hunt, usual_runs
from tests.benchmarks.figure import Figure
from tests.benchmarks.proof import LAYOUTS
from tests.hunt.awkward import awkward
from tests.hunt.mends import MENDS, subject_of, without

SEEDS = range(3)
MOST_S = 60
AWKWARD_STATIONS = 200


def bundled():
    """They are sound as they stand, and not with a cancel that waits only 6 s."""
    for name in bundled_stations():
        station = load_station(name)
        result, wall_s = _timed(subject_of(station), 0, usual_jobs())
        yield Figure(f"{name}: hazards in {result.runs} runs", _places(result), at_most=0)
        yield Figure(f"{name}: time", wall_s, "s", MOST_S)
        hasty = subject_of(replace(station, timings=replace(station.timings, cancel_train_s=6)))
        yield from _found(f"{name}, cancel_train 6", hasty, {"lock-given-up"}, usual_jobs())


def mends():
    for mend, (_, kinds, stations) in MENDS.items():
        for name in stations:
            with without(mend, name) as subject:
                yield from _found(f"{name}, no {mend}", subject, kinds, jobs=1)


def layouts():
    paths = sorted(LAYOUTS.glob("*.json"))
    if not paths:
        print(f"no TS2 layouts in {LAYOUTS}: they are left out", file=sys.stderr)
    for path in paths:
        start = time.perf_counter()
        warned, unexplained = _judged(parse_station(import_ts2(path).text), usual_jobs())
        yield Figure(f"{path.stem}: hazards that check warns of", warned)
        yield Figure(f"{path.stem}: other hazards", unexplained, at_most=0)
        yield Figure(f"{path.stem}: time", round(time.perf_counter() - start, 1), "s")


def awkward_stations():
    with process_pool(usual_jobs()) as pool:
        warned, unexplained = zip(*pool.map(_awkward, range(AWKWARD_STATIONS)), strict=True)
    yield Figure(f"{AWKWARD_STATIONS} awkward stations: hazards that check warns of", sum(warned))
    yield Figure("stations that have one", sum(map(bool, warned)))
    yield Figure("other hazards", sum(unexplained), at_most=0)


def _awkward(seed):
    return _judged(awkward(seed)[1], jobs=1)


def _judged(station, jobs):
    table = derive_table(station)
    result, _ = _timed(Subject(station, table), 0, jobs)
    warnings = Warnings(station, table)
    unexplained = [finding for finding in result.findings if not warnings.about(finding)]
    for finding in unexplained:
        print(f"{station.name}:\n{finding.scenario}", file=sys.stderr)
    warned = len(result.findings) - len(unexplained)
    return warned, _places(result) - warned


def _places(result):
    return len(result.findings) + len(result.unconfirmed) + len(result.unexamined)


def _found(title, subject, kinds, jobs):
    results, times_s = zip(*(_timed(subject, seed, jobs) for seed in SEEDS), strict=True)
    found = sum(any(one.kind in kinds for one in result.findings) for result in results)
    yield Figure(f"{title}: seeds that find it", found, at_least=len(SEEDS))
    yield Figure(f"{title}: longest hunt", max(times_s), "s", MOST_S)


def _timed(subject, seed, jobs):
    start = time.perf_counter()
    result = hunt(subject, seed, usual_runs(subject.station), jobs)
    return result, round(time.perf_counter() - start, 1)
