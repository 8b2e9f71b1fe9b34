"""The fault tree solver beside SCRAM, on the Aralia trees and on trees that are harder.

Solve time runs from the model in memory to the probability and the count of minimal cut sets.
It leaves out start-up, reading and the report, on both sides, and is the best of several runs.
SCRAM's is what its own log gives for the algorithm, for storing the result (where it counts the
sets) and for the probability. Ours also holds every event's importance and the likeliest sets.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from interlocking.analysis.fta import read_tree, solve
from tests.analysis.aralia import ANSWERS, FOLDER
from tests.analysis.generated_trees import plant, to_mef
from tests.benchmarks.figure import Figure

RUNS = 7
MOST_TIMES_SCRAM = {"edf9201": 1, "baobab1": 3}
SCRAM_EXAMPLE = Path("/usr/share/scram/input/CEA9601")
# seed, gates, how far sharing reaches, and the share of ANDs with a negation
PLANTS = [(1, 300, 30, 0), (2, 300, 100, 0), (3, 1000, 30, 0), (5, 500, 40, 0.3), (7, 400, 400, 0)]


def solve_times():
    if not (scram := shutil.which("scram")):
        print("scram is not installed: the comparisons are left out", file=sys.stderr)
    if FOLDER.is_dir():
        yield from _aralia(scram)
    else:
        print(f"no Aralia trees in {FOLDER}: they are left out", file=sys.stderr)
    if SCRAM_EXAMPLE.is_dir():
        solution, solve_s = _timed(read_tree(*sorted(SCRAM_EXAMPLE.glob("*.xml"))), 1)
        yield Figure(f"CEA9601: {solution.cut_sets:,} cut sets in", round(solve_s, 1), "s")
    yield from _generated(scram)


def _aralia(scram):
    wrong = 0
    for name, (cut_sets, probability) in ANSWERS.items():
        path = FOLDER / f"{name}.xml"
        solution, solve_s = _timed(read_tree(path), RUNS)
        wrong += (solution.cut_sets, float(f"{solution.probability:.5e}")) != (
            cut_sets,
            probability,
        )
        yield Figure(f"{name}: solve time", round(1000 * solve_s, 1), "ms")
        if name == "das9209":
            yield Figure(f"{name}: whole command", _command_s(path), "s", at_most=10)
        if scram and name in MOST_TIMES_SCRAM:
            runs = [_scram(path) for _ in range(RUNS)]
            algorithm_s, their_s, whole_s = map(min, zip(*runs, strict=True))
            ratio = round(solve_s / their_s, 2)
            yield Figure(f"{name}: SCRAM's solve time", round(1000 * their_s, 1), "ms")
            yield Figure(f"{name}: the same, before it counts", round(1000 * algorithm_s, 1), "ms")
            yield Figure(f"{name}: solve time over SCRAM's", ratio, at_most=MOST_TIMES_SCRAM[name])
            yield Figure(f"{name}: whole command", _command_s(path), "s")
            yield Figure(f"{name}: SCRAM's whole command", round(whole_s, 2), "s")
    yield Figure("Aralia trees with a wrong answer", wrong, at_most=0)


def _generated(scram):
    differing = slowest_s = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed, gates, reach, negated in PLANTS:
            tree = plant(seed, gates, reach=reach, negated=negated)
            solution, solve_s = _timed(tree, 1)
            slowest_s = max(slowest_s, solve_s)
            if scram:
                (path := Path(folder, "tree.xml")).write_text(to_mef(tree), encoding="utf-8")
                report = _run([scram, "--bdd", "--probability", "true", "-l", "1", path]).stdout
                theirs = float(re.search(r'<sum-of-products[^>]* probability="(.*?)"', report)[1])
                differing += abs(solution.probability / theirs - 1) > 1e-5
    yield Figure(f"slowest of {len(PLANTS)} generated trees", round(slowest_s, 1), "s")
    if scram:
        yield Figure("generated trees on which SCRAM differs", differing, at_most=0)


def _timed(tree, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        solution = solve(tree)
        times.append(time.perf_counter() - start)
    return solution, min(times)


def _command_s(path):
    start = time.perf_counter()
    _run([sys.executable, "-m", "simulator.cli", "analyse", "fta", path, "--json"])
    return round(time.perf_counter() - start, 2)


def _scram(path):
    """Seconds: without counting the sets, with it, and for the whole command."""
    options = ["--bdd", "--probability", "true", "-l", "100", "--verbosity", "4"]
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.xml")
        start = time.perf_counter()
        done = _run(["scram", *options, path, "-o", report])
        whole_s = time.perf_counter() - start
        with report.open("rb") as stream:
            algorithm_s = float(re.search(rb"<probability>(.*?)<", stream.read(100_000))[1])
    algorithm_s += float(re.search(r"The algorithm finished in (\S+)", done.stderr)[1])
    storing_s = float(re.search(r"Stored the result for reporting in (\S+)", done.stderr)[1])
    return algorithm_s, algorithm_s + storing_s, whole_s


def _run(command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=300)
