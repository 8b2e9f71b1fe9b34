"""Small stations with the real cores, for tests of automatic traffic."""

from functools import cache

from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation, compile_station
from tests.field.plans import PASSING

SHORT = PASSING.replace("length: 1000", "length: 300").replace("length: 800", "length: 200")


@cache
def compiled(plan):
    station = parse_station(plan)
    table = derive_table(station)
    return station, table, compile_station(station, table)


def start(*steps, plan=SHORT):
    station, table, programs = compiled(plan)
    virtual = VirtualStation(station, table, programs=programs)
    take(virtual, *steps)
    return virtual


def take(virtual, *steps):
    for step in steps:
        assert virtual.take(step).accepted, step


def with_one_train(*steps, plan=SHORT):
    return with_train_t(start(*steps, plan=plan))


def with_train_t(virtual):
    """Traffic takes train T in hand, and offers no other."""
    take(virtual, "train T at west length 100 speed 80")
    virtual.traffic.offers._due_tick = float("inf")
    take(virtual, "traffic auto")
    return virtual


def run_until(virtual, condition, seconds=300):
    for _ in range(seconds):
        if condition():
            assert virtual.world.hazards == []
            return
        virtual.run(10)
    raise AssertionError(f"not within {seconds} s: {virtual.world.train_states()}")


def reaches(virtual, section):
    run_until(virtual, lambda: section in virtual.world.trains["T"].sections)


def finishes(virtual):
    run_until(virtual, lambda: virtual.traffic.summary()["completed"] == 1)
