import statistics
import subprocess
import time

from simulator.cli.analyse import METHODS
from simulator.cli.main import COMMANDS
from tests.benchmarks.figure import Figure
from tests.live import COMMAND

_RUNS = 5


def help_times():
    """The median of five runs, each in a new process, from its start to its end."""
    yield Figure("interlocking --help", _median_s("--help"), "s", at_most=0.5)
    yield Figure("interlocking --version", _median_s("--version"), "s", at_most=0.5)
    names = [*COMMANDS, *(f"analyse {method}" for method in METHODS)]
    slowest_s, name = max((_median_s(f"{name} --help"), name) for name in names)
    yield Figure(f"the slowest command's --help ({name})", slowest_s, "s", at_most=0.5)


def _median_s(line):
    times = []
    for _ in range(_RUNS):
        start = time.perf_counter()
        subprocess.run([*COMMAND, *line.split()], stdout=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    return round(statistics.median(times), 3)
