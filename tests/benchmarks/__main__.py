"""`make bench`: measures each target, and exits with status 1 if one is missed.

Name benchmarks to run only those: make bench ARGS="virtual start".
"""

import os
import platform
import sys

from tests.benchmarks import (
    acceptance,
    broker_loss,
    campaign,
    command_line,
    exercises,
    failover,
    fault_trees,
    hunt,
    live,
    live_memory,
    live_scale,
    mutation,
    parallel,
    proof,
    scale,
    standby,
    timetable,
    training,
    virtual,
    workstation,
)

BENCHMARKS = {
    "virtual": virtual.hour,
    "shares": virtual.shares,
    "growth": scale.growth,
    "refusal": scale.refusal,
    "day": scale.day,
    "help": command_line.help_times,
    "start": live.start,
    "kill": live.kill,
    "live": live.ten_minutes,
    "large": live_scale.cycles,
    "memory": live_memory.flat,
    "broker": broker_loss.one_broker,
    "failover": failover.rounds,
    "rounds": standby.virtual_rounds,
    "fault_trees": fault_trees.solve_times,
    "proof": proof.times,
    "table_errors": proof.table_errors,
    "hunt": hunt.bundled,
    "hunt_mends": hunt.mends,
    "hunt_layouts": hunt.layouts,
    "hunt_awkward": hunt.awkward_stations,
    "mutation": mutation.score,
    "acceptance": acceptance.acceptance,
    "parallel": parallel.speed,
    "self_test": parallel.coverage,
    "campaign": campaign.default_station,
    "architectures": campaign.architectures,
    "two_sets": campaign.standby,
    "click": workstation.click,
    "pages": workstation.pages,
    "seek": workstation.seek,
    "timetable": timetable.hours,
    "exercises": exercises.solutions,
    "seats": training.classroom,
}


def main(names):
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown: {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    missed = 0
    for name in names or BENCHMARKS:
        for figure in BENCHMARKS[name]():
            print(f"{name:13} {figure}", flush=True)
            missed += figure.missed
    sys.exit(bool(missed))


if __name__ == "__main__":  # worker processes import this module too
    main(sys.argv[1:])
