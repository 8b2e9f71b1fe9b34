"""python -m tests.benchmarks.broker_loss [TRIES]

With its only broker gone the field can tell nobody, so the time is read from its log.
"""

import json
import tempfile
import time
from datetime import datetime
from pathlib import Path

from interlocking.station.loader import load_station
from tests.benchmarks.alone import main
from tests.benchmarks.figure import Figure
from tests.hosts.network import served
from tests.live import Run, until

_WATCH_S = 3


def one_broker(tries=8):
    seconds, cleared = zip(*map(_lose, range(tries)), strict=True)
    what = f"the only broker killed to all signals at stop, worst of {tries}"
    yield Figure(what, round(max(seconds), 2), "s", 1.2)
    yield Figure("signals that cleared when it returned", sum(cleared), at_most=0)


def _lose(attempt):
    def stopped_at():
        for line in (folder / "state/field.log").read_text().splitlines(keepends=True):
            if "all signals are at stop" in line and line.endswith("\n"):
                return datetime.fromisoformat(json.loads(line)["timestamp"]).timestamp()
        return None

    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        with (
            served(folder / "broker", [load_station("central")]) as (broker,),
            Run("central", folder / "state", "--traffic=off", "--login", folder / "broker") as run,
        ):
            run.take("set N N1")
            until(lambda: run.aspect("N") == "yellow")
            time.sleep((attempt * 0.013 - time.time()) % 0.1)  # each time later in the cycle
            began = time.time()
            broker.kill()
            seconds = until(stopped_at) - began
            broker.start()
            until(lambda: run.api.state()["state"] == "protective")
            until(lambda: not run.api.state()["field_silent"])
            cleared, end = set(), time.monotonic() + _WATCH_S
            while time.monotonic() < end:
                signals = run.api.state()["signals"]
                cleared |= {name for name, one in signals.items() if one["aspect"] != "stop"}
                time.sleep(0.05)
    return seconds, len(cleared)


if __name__ == "__main__":
    main(one_broker)
