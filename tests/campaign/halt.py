"""Campaigns on the smallest station, in this process."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from simulator.campaign.conductor import Conductor
from simulator.campaign.plan import Plan
from simulator.campaign.rig import Rig, Setup
from simulator.campaign.store import open_store
from simulator.campaign.workers import Workers
from simulator.engine.architecture import REAL
from tests.stations import compiled

# One set of points and three routes: every kind of episode, in a few thousand cycles.
FORK = """
format: 1
name: Fork
code: 8
timings: {throw: 3, settle: 3, cancel_short: 3}
tracks:
  - {section: W, ends: [west, w], length: 60}
  - {section: MAIN, ends: [m, e], length: 40}
  - {section: E, ends: [e, east], length: 40}
  - {section: SIDE, ends: [s, stop], length: 40}
points:
  - {name: 1, section: P, toe: w, normal: m, reverse: s, length: 20}
signals:
  - {name: A, at: w, into: P, call_on: true}
  - {name: X, at: e, into: E}
ends: {west: line, east: line, stop: buffer}
"""


class Silent:
    def stage(self, title, total):
        pass

    def advance(self, count):
        pass


@cache
def halt_rig(architecture=REAL):
    return Rig(Setup(compiled()[0], architecture))


def conducted(station, **plan):
    """The conductor, and its results."""
    plan = Plan(**plan)
    conductor = Conductor(plan, Workers(Setup(station, plan.architecture)), Silent())
    with TemporaryDirectory() as folder, open_store(Path(folder)) as store:
        return conductor, conductor.run(store)
