"""Automatic traffic among people and faults, on a small station with the real cores."""

import os
import subprocess
import sys
from itertools import pairwise

import pytest

from interlocking.core.commands import Outcome, Ticket
from simulator.scenario.traffic import Traffic
from tests.field.plans import run
from tests.scenario.traffic import (
    SHORT,
    compiled,
    finishes,
    reaches,
    run_until,
    start,
    take,
    with_one_train,
)
from tests.support import ROOT

# A route of one section, from a signal with no approach, never releases by itself.
STICKY = """
format: 1
name: Sticky
code: 5
timings: {cancel_train: 10}
tracks:
  - {section: T, ends: [west, east], length: 200}
signals:
  - {name: A, at: west, into: T}
ends: {west: line, east: line}
"""


def test_it_is_off_until_asked_and_knows_its_modes():
    virtual = start()
    virtual.run(100)
    assert (virtual.traffic.summary()["mode"], virtual.world.trains) == ("off", {})
    with pytest.raises(ValueError, match="auto, manual, off"):
        virtual.traffic.mode = "fast"


def test_the_first_train_comes_at_once_and_is_seen_out_after_traffic_goes_off():
    virtual = start("traffic auto")
    run_until(virtual, lambda: virtual.world.trains, 3)
    take(virtual, "traffic off")
    run_until(virtual, lambda: not virtual.world.trains and not virtual.console.picture.routes)
    summary = virtual.traffic.summary()
    assert (summary["offered"], summary["abandoned"], summary["refusals"]) == (1, 0, 0)


def test_manual_traffic_only_offers_and_never_against_a_departure():
    virtual = start("set D east", "traffic manual")
    virtual.run(1500)
    assert [train["sections"] for train in virtual.world.train_states().values()] == [["WA"]]
    assert virtual.traffic.summary()["commands"] == 0
    assert virtual.world.hazards == []


def test_a_train_that_the_dispatcher_sends_elsewhere_goes_on_from_there():
    virtual = with_one_train("set A E")
    reaches(virtual, "LOOP")
    finishes(virtual)
    assert virtual.traffic.summary()["commands"] == 1


def test_a_signal_that_someone_closed_is_opened_again_but_not_at_once():
    virtual = with_one_train("fault section LOOP false-occupied")
    run_until(virtual, lambda: virtual.world.signals["A"].aspect != "stop")
    take(virtual, "close A")
    virtual.run(150)
    assert virtual.world.signals["A"].aspect == "stop"
    run_until(virtual, lambda: virtual.world.signals["A"].aspect != "stop", 15)


@pytest.mark.parametrize(
    ("fault", "track"), [("section MAIN false-occupied", "LOOP"), ("points 1 jammed", "MAIN")]
)
def test_a_train_is_taken_round_a_fault(fault, track):
    virtual = with_one_train(f"fault {fault}")
    reaches(virtual, track)
    assert virtual.traffic.summary()["refusals"] == 0


def test_a_train_with_no_way_on_is_given_up_and_not_counted_as_completed(monkeypatch):
    monkeypatch.setattr("simulator.scenario.traffic.manager._HINDERED_LIMIT_S", 20)
    virtual = with_one_train("fault section P1 false-occupied")
    run_until(virtual, lambda: not virtual.world.trains)
    summary = virtual.traffic.summary()
    assert (summary["abandoned"], summary["completed"], summary["commands"]) == (1, 0, 0)


def test_it_sits_out_a_protective_state_and_the_restart_hold():
    virtual = with_one_train("fault core b flip")
    virtual.run(100)
    take(virtual, "repair core b", "reset mended")
    run_until(virtual, lambda: virtual.state == "working", 30)
    virtual.run(200)
    assert virtual.console.picture.restart_hold
    assert virtual.traffic.summary()["commands"] == 0
    take(virtual, "resume", "confirm")
    reaches(virtual, "P1")


def test_a_route_that_does_not_release_by_itself_is_cancelled():
    virtual = with_one_train(plan=STICKY)
    finishes(virtual)
    assert list(virtual.console.picture.routes) == ["A-east"]
    run_until(virtual, lambda: not virtual.console.picture.routes, 60)


class Stubborn:
    """Shows a free station, and refuses everything."""

    def __init__(self, virtual):
        self._world, self._picture = virtual.world, virtual.console.picture
        self.looks, self.commands = [], []

    @property
    def picture(self):
        self.looks.append(self._world.ticks)
        return self._picture

    def send(self, command):
        self.commands.append(command)
        return Ticket(Outcome(False, "R2", "no"))


def test_refusals_slow_it_down_and_it_looks_at_most_once_a_second():
    virtual = start("train T at west length 100 speed 80")
    dispatcher = Stubborn(virtual)
    traffic = Traffic(virtual.world, compiled(SHORT)[1], dispatcher, seed=0)
    traffic.mode = "auto"
    for _ in range(3000):
        run(virtual.world, 0.1)
        traffic.tick()
    asked = [command for command in dispatcher.commands if command.element == "A-D"]
    assert 2 <= len(asked) <= 6
    assert min(after - before for before, after in pairwise(dispatcher.looks)) >= 10


DIGEST = """
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation, compile_station
station = load_station("central")
table = derive_table(station)
programs = compile_station(station, table)
for seed, cycles in (3, 2000), (3, 50), (4, 50):
    virtual = VirtualStation(station, table, seed, programs=programs)
    virtual.traffic.mode = "auto"
    virtual.run(cycles)
    print(virtual.digest())
"""


def test_the_seed_alone_decides_the_digest():
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", DIGEST],
            cwd=ROOT,
            env=os.environ | {"PYTHONHASHSEED": hash_seed},
            stdout=subprocess.PIPE,
            text=True,
        )
        for hash_seed in ("1", "2")
    ]
    first, second = (process.communicate()[0].split() for process in processes)
    assert first == second
    assert len(set(first)) == 3
