"""A stretch of automatic traffic, and all that must hold of it."""

import time
from itertools import pairwise

from interlocking.station.loader import load_station
from interlocking.station.plan import Aspect
from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from simulator.engine.virtual import VirtualStation
from tests.support import outside

LAYOUTS = ("loop", "central", "junction", "drain.json", "gretz-armainvilliers.json")


class Shift:
    def __init__(self, name, minutes, sparing=False):
        is_ts2 = name.endswith(".json")
        station = import_ts2(outside(f"data/ts2/{name}")).station if is_ts2 else load_station(name)
        self.stage = stage = VirtualStation(station, derive_table(station), seed=1)
        for core in stage.cores.values() if sparing else ():
            core.spare()
        stage.traffic.mode = "auto"
        self.by_quarter, self.aspects = [0], set()
        start = time.perf_counter()
        for tens_of_seconds in range(1, 6 * minutes + 1):
            stage.run(100)
            self.aspects.update(signal.aspect for signal in stage.world.signals.values())
            if tens_of_seconds % 90 == 0:
                self.by_quarter.append(stage.traffic.summary()["completed"])
        self.wall_s = time.perf_counter() - start
        self.summary = stage.traffic.summary()

    def shortcomings(self):
        world, summary = self.stage.world, self.summary
        demands = {
            "the cores work": self.stage.state == "working",
            "no hazard or emergency stop": not (world.hazards or world.records),
            "journeys end in each quarter hour": all(b > a for a, b in pairwise(self.by_quarter)),
            "no train is given up": summary["abandoned"] == 0,
            "no train is stuck": not self.stage.traffic.stuck.view(),
            "no train waits 20 minutes": summary["longest_wait_s"] < 1200,
            "few commands are refused": summary["refusals"] <= summary["commands"] / 20,
            "a signal shows green": Aspect.GREEN in self.aspects,
        }
        return [demand for demand, met in demands.items() if not met]
