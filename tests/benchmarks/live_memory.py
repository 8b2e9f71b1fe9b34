"""python -m tests.benchmarks.live_memory [MINUTES]"""

import tempfile
import time
from statistics import median

import psutil

from tests.benchmarks.alone import main
from tests.benchmarks.figure import Figure
from tests.live import Run

_EVERY_S = 2


def flat(minutes=30):
    """Compares the last sixth of the run with its second, by when the caches have filled."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Run("central", folder, "--traffic", "auto", "--standby") as run,
    ):
        pids = {name: one["pid"] for name, one in run.api.state()["processes"].items()}
        processes = {name: psutil.Process(pid) for name, pid in pids.items()}
        sizes, whole, end = {name: [] for name in pids}, True, time.monotonic() + 60 * minutes
        while time.monotonic() < end:
            time.sleep(_EVERY_S)
            view = run.api.state()
            whole &= {one["duty"] for one in view["sets"]} == {"leading", "standby"}
            for name, process in processes.items():
                sizes[name].append(process.memory_info().rss / 1e6)
    yield Figure(f"journeys in {minutes} minutes with standby", view["traffic"]["completed"])
    yield Figure("a set was out", int(not whole), at_most=0)
    yield Figure("hazards", view["hazard_count"], at_most=0)
    yield Figure("cycle, p99", view["timing"]["p99_ms"], "ms", 50)
    yield Figure(
        "resident memory of all processes", round(sum(s[-1] for s in sizes.values())), "MB"
    )
    for kind in ("core", "field", "workstation", "broker"):
        growth = max(_growth(series) for name, series in sizes.items() if name.startswith(kind))
        yield Figure(f"growth of memory, {kind}", round(growth, 1), "%", 3)


def _growth(series):
    sixth = len(series) // 6
    return 100 * (median(series[-sixth:]) / median(series[sixth : 2 * sixth]) - 1)


if __name__ == "__main__":
    main(flat)
