"""Stations for tests of the whole, compiled once."""

from functools import cache

from interlocking.station.loader import load_station, parse_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation, compile_station
from simulator.scenario.runner import play
from simulator.scenario.script import parse_scenario

# Two tracks between two sets of points, short enough for a train to cross in a minute.
HALT = """
format: 1
name: Halt
code: 7
tracks:
  - {section: W, ends: [west, w], length: 300}
  - {section: MAIN, ends: [wm, em], length: 300}
  - {section: SIDE, ends: [ws, es], length: 300}
  - {section: E, ends: [e, east], length: 300}
points:
  - {name: 1, section: WP, toe: w, normal: wm, reverse: ws}
  - {name: 2, section: EP, toe: e, normal: em, reverse: es}
signals:
  - {name: A, at: w, into: WP, call_on: true}
  - {name: B, at: e, into: EP}
  - {name: A1, at: em, into: EP}
  - {name: A2, at: es, into: EP}
  - {name: B1, at: wm, into: WP}
  - {name: B2, at: ws, into: WP}
ends: {west: line, east: line}
"""
# Both tracks of the halt hold a train for the east, and a third has come in from there.
DEADLOCK = (
    "train 1 behind A1 length 60 speed 60; train 2 behind A2 length 60 speed 60;"
    "train 3 behind B length 60 speed 60"
)


@cache
def compiled(name="halt"):
    station = parse_station(HALT) if name == "halt" else load_station(name)
    table = derive_table(station)
    return station, table, compile_station(station, table)


def virtual(name="halt", **options):
    station, table, programs = compiled(name)
    return VirtualStation(station, table, programs=programs, **options)


def failure_of(stage, steps):
    return play(parse_scenario(steps.replace(";", "\n"), stage.station), stage)


def plays(stage, steps):
    """Steps, a line each or parted by semicolons, which must all pass."""
    failure = failure_of(stage, steps)
    assert failure is None, str(failure)
    return stage
