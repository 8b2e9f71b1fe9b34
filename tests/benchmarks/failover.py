"""python -m tests.benchmarks.failover [ROUNDS]"""

import tempfile
import time
from itertools import cycle, islice

from tests.benchmarks.alone import main
from tests.benchmarks.figure import Figure
from tests.hosts.rounds import Rounds
from tests.live import Run, until

# A leader's death makes the other set the leader, so the sets are killed in turn.
_VICTIMS = (
    *(("leading", role) for role in "aabb"),
    "broker-0",
    ("leading", "a"),
    ("standby", "b"),
    "broker-1",
    ("leading", "b"),
    ("standby", "a"),
)


def rounds(count=20):
    seconds, killed = {"core": [], "broker": []}, set()
    with (
        tempfile.TemporaryDirectory() as folder,
        Run("central", folder, "--traffic", "off", "--standby") as run,
    ):
        station = Rounds(run, "N", "N1", "east-1", "NP")
        for number, victim in enumerate(islice(cycle(_VICTIMS), count)):
            name = victim if isinstance(victim, str) else station.core_of(*victim)
            time.sleep(number * 0.037 % 0.1)  # a different moment of the cycle each time
            seconds[name.partition("-")[0]].append(station.play(name))
            killed.add(name)
        dropped, unlocked = len(station.dropped), len(station.unlocked)
        # The state that has gone from set to set must still know the train.
        run.take("start train T")
        until(lambda: not station.look()["sections"]["NP"]["locked"])
        hazards = station.look()["hazard_count"]
    yield Figure(f"rounds of kill -9 and repair, on {len(killed)} processes", count)
    yield Figure("signals dropped", dropped, at_most=0)
    yield Figure("locks lost", unlocked, at_most=0)
    yield Figure("hazards", hazards, at_most=0)
    for kind, times in seconds.items():
        if times:
            yield Figure(
                f"kill of a {kind} until it is a spare again, worst", round(max(times), 1), "s"
            )


if __name__ == "__main__":
    main(rounds)
