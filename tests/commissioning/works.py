"""A small station with every kind of condition, and short times so that its tests are quick."""

from functools import cache

from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.commissioning.bench import Bench
from simulator.commissioning.campaign import judge
from simulator.commissioning.suite import draw_up
from simulator.engine.virtual import compile_station

WORKS = """
format: 1
name: Works
code: 9
timings: {settle: 1, throw: 0.4, throw_limit: 1.5, cancel_short: 0.5, barriers: 1, overlap: 5}
tracks:
  - {section: FAR, ends: [west, b], length: 300}
  - {section: W, ends: [b, a], length: 300}
  - {section: MAIN, ends: [wm, em], length: 300}
  - {section: SIDE, ends: [ws, es], length: 300}
  - {section: SPUR, ends: [sp, stub], length: 50}
  - {section: E, ends: [e, east], length: 300}
points:
  - {name: 1, section: WP, toe: a, normal: wm, reverse: ws, fouling: {normal: [SIDE]}}
  - {name: 2, section: EP, toe: e, normal: em, reverse: x}
  - {name: 3, section: TRAP, toe: es, normal: sp, reverse: x}
signals:
  - {name: B, at: b, into: W, automatic: true}
  - {name: A, at: a, into: WP}
  - {name: A1, at: em, into: EP, overlap: [EP]}
  - {name: A2, at: es, into: TRAP}
  - {name: 'M "1"', at: wm, into: WP, kind: shunt}
ends: {west: buffer, east: line, stub: buffer}
crossings: [{name: Mill Lane, sections: [E]}]
single_lines: [east]
"""


@cache
def works():
    station = parse_station(WORKS)
    table = derive_table(station)
    return station, table, compile_station(station, table)


def cases_of(*routes):
    return draw_up(*works()[:2], routes)


def results_of(cases, programs=None):
    station, table, sound = works()
    return judge(cases, Bench(station, table, programs or sound).run(cases))
