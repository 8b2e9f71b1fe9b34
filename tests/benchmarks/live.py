import tempfile
import time
from contextlib import contextmanager

import psutil

from tests.benchmarks.figure import Figure
from tests.live import Run, until


@contextmanager
def central(traffic):
    with (
        tempfile.TemporaryDirectory() as folder,
        Run("central", folder, "--traffic", traffic) as run,
    ):
        yield run


def start():
    seconds = []
    for _ in range(6):
        began = time.monotonic()
        with central("off") as run:
            until(lambda: run.api.state()["state"] == "working")
            seconds.append(time.monotonic() - began)
    # The first start may have had to compile the kernels.
    yield Figure("command to working, worst of 5", round(max(seconds[1:]), 1), "s", 10)


def kill():
    def all_at_stop():
        return {signal["aspect"] for signal in run.api.state()["signals"].values()} == {"stop"}

    seconds = []
    for attempt in range(10):
        with central("off") as run:
            run.take("set N N1")
            until(lambda: run.aspect("N") == "yellow")
            time.sleep(attempt / 100)  # a different moment of the cycle each time
            run.kill(f"core-{'ab'[attempt % 2]}")
            began = time.monotonic()
            until(all_at_stop)
            seconds.append(time.monotonic() - began)
    yield Figure("kill -9 to all signals at stop, worst of 10", round(max(seconds), 2), "s", 1.2)


def ten_minutes():
    with central("auto") as run:
        processes = [psutil.Process(run.process.pid), *run.children]
        end, peak, trips = time.monotonic() + 600, 0, 0
        while time.monotonic() < end:
            time.sleep(1)
            view = run.api.state()
            trips |= view["state"] != "working"
            peak = max(peak, sum(process.memory_info().rss for process in processes))
    timing = view["timing"]
    yield Figure("cycles in ten minutes of automatic traffic", timing["cycles"])
    yield Figure("journeys", view["traffic"]["completed"])
    yield Figure("false trips", trips, at_most=0)
    yield Figure("hazards", view["hazard_count"], at_most=0)
    yield Figure("overruns", 100 * timing["overruns"] / timing["cycles"], "%", 0.099)
    yield Figure("cycle, median", timing["p50_ms"], "ms")
    yield Figure("cycle, p99", timing["p99_ms"], "ms", 50)
    yield Figure("resident memory of all processes, peak", round(peak / 1e6), "MB", 999)
