import sys

import pytest

from tests.benchmarks.figure import Figure
from tests.scenario.shift import LAYOUTS, Shift


def hour():
    for name in LAYOUTS:
        try:
            shift = Shift(name, minutes=60)
        except pytest.skip.Exception as missing:
            print(missing, file=sys.stderr)
            continue
        name, shortcomings = name.removesuffix(".json"), shift.shortcomings()
        yield Figure(f"{name}: times real time", round(3600 / shift.wall_s))
        yield Figure(f"{name}: journeys in the hour", shift.summary["completed"], at_least=20)
        yield Figure(
            f"{name}: checks failed {', '.join(shortcomings)}", len(shortcomings), at_most=0
        )
