import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from interlocking.proof import Status, prove
from interlocking.proof.properties import SAFETY
from interlocking.station.loader import bundled_stations
from interlocking.station.ts2 import import_ts2
from simulator.campaign.workers import seldom_collecting
from tests.benchmarks.figure import Figure
from tests.proof.subjects import subject, without_one_entry
from tests.station.ts2_builder import save, terminus
from tests.support import ROOT

LAYOUTS = ROOT.parent / "shared" / "data" / "ts2"
# name -> (seconds, megabytes)
TARGETS = {"central": (10, None), "gretz-armainvilliers": (60, 2000)}


def times():
    """The whole command, in a process of its own."""
    with tempfile.TemporaryDirectory() as folder:
        stations = {name: name for name in bundled_stations()}
        layouts = {path.stem: path for path in sorted(LAYOUTS.glob("*.json"))}
        if not layouts:
            print(f"no TS2 layouts in {LAYOUTS}: they are left out", file=sys.stderr)
        for name, path in (layouts | {"terminus": save(terminus(1), Path(folder))}).items():
            stations[name] = Path(folder, f"{name}.yaml")
            stations[name].write_text(import_ts2(path).text, encoding="utf-8")
        for name, station in stations.items():
            answer, wall_s, peak_mb = _command(station)
            most_s, most_mb = TARGETS.get(name, (None, None))
            left = sum(each["status"] != Status.PROVED for each in answer["properties"])
            yield Figure(f"{name}: properties not proved", left, at_most=0)
            yield Figure(f"{name}: time to prove", round(wall_s, 1), "s", most_s)
            yield Figure(f"{name}: peak memory", round(peak_mb), "MB", most_mb)


def table_errors():
    """Every section, points and flank entry of the default station's table, left out in turn."""
    right, counts = subject("central"), Counter()
    with seldom_collecting():
        for (_, column, _), table in without_one_entry(right.table):
            proof = prove(*right.with_table(table), fast=True)
            counts.update((column, outcome) for outcome in _outcomes(proof))
    for column in ("sections", "points", "flank"):
        for outcome in ("tables", "refuted", "redundant", "unknown", "A alone unsafe in a drill"):
            what, at_most = f"{column} left out: {outcome}", 0 if outcome == "unknown" else None
            yield Figure(what, counts[column, outcome], at_most=at_most)


def _outcomes(proof):
    yield "tables"
    refuted = any(verdict.status is Status.REFUTED for verdict in proof.properties)
    yield "refuted" if refuted else "redundant" if proof.proved else "unknown"
    # The work stops after the drills, so a longer search could only raise this count.
    if any(proof[each.name].channels["A"] is Status.REFUTED for each in SAFETY):
        yield "A alone unsafe in a drill"


def _command(station):
    start = time.perf_counter()
    words = [sys.executable, "-m", "simulator.cli", "prove", str(station), "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        answer = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return answer, time.perf_counter() - start, peak_mb
