import time

from simulator.cli.options import load
from simulator.commissioning.campaign import run_cases
from simulator.commissioning.case import Totals
from simulator.commissioning.suite import draw_up
from tests.benchmarks.figure import Figure


def acceptance():
    for name in ("loop", "central"):
        station, table = load(name, None)
        start = time.perf_counter()
        totals = Totals.of(run_cases(station, table, draw_up(station, table), jobs=2))
        yield Figure(f"{name}: acceptance tests", totals.tests)
        yield Figure(f"{name}: of them not passed", totals.tests - totals.passed, at_most=0)
        yield Figure(f"{name}: their time in two processes", time.perf_counter() - start, "s")
