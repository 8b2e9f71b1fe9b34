import time

from interlocking.station.loader import bundled_stations
from tests.benchmarks.figure import Figure
from tests.stations import virtual

HOUR = 36_000


def speed():
    for name in bundled_stations():
        stage = virtual(name)
        stage.take("traffic auto")
        start = time.perf_counter()
        stage.run(HOUR)
        yield Figure(f"{name}: times real time", round(3600 / (time.perf_counter() - start)))
        yield Figure(f"{name}: journeys in the hour", stage.traffic.summary()["completed"])
        yield Figure(f"{name}: hazards", stage.hazard_count(), at_most=0)
        yield Figure(f"{name}: trips", stage.state != "working", at_most=0)
