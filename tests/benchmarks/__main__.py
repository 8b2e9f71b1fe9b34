"""`make bench`: measures each target, and exits with status 1 if one is missed.

Name benchmarks to run only those: make bench ARGS="virtual start".
"""

import os
import platform
import sys

from tests.benchmarks import live, virtual

BENCHMARKS = {
    "virtual": virtual.speed,
    "start": live.start,
    "kill": live.kill,
    "live": live.ten_minutes,
}


def main(names):
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown: {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    missed = 0
    for name in names or BENCHMARKS:
        for figure in BENCHMARKS[name]():
            print(f"{name:8} {figure}", flush=True)
            missed += figure.missed
    sys.exit(bool(missed))


main(sys.argv[1:])
