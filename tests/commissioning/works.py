"""Two small stations with every kind of condition, and short times so that tests are quick."""

from copy import copy
from functools import cache

from interlocking.core.selftest import SelfTest
from interlocking.link import wiring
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
# What depends on lengths and speeds: short blocks, a single line, and a crossing out on a branch.
BRANCH = """
format: 1
name: Branch
code: 10
speed: 100
timings:
  {settle: 1, throw: 0.4, throw_limit: 1.5, cancel_short: 0.5, cancel_train: 4, cancel_shunt: 3,
   barriers: 1, overlap: 5, trap_return: 3}
tracks:
  - {section: WEST, ends: [west, b], length: 300}
  - {section: W, ends: [b, a], length: 200}
  - {section: MAIN, ends: [wm, em], length: 40}
  - {section: SIDE, ends: [ws, es], length: 100}
  - {section: SPUR, ends: [sp, stub], length: 50}
  - {section: YARD, ends: [y, stop], length: 100}
  - {section: L1, ends: [n, l1], length: 700}
  - {section: L2, ends: [l1, l2], length: 700}
  - {section: L3, ends: [l2, east], length: 700}
  - {section: R1, ends: [r, r1], length: 100}
  - {section: LC, ends: [r1, r2], length: 30}
  - {section: R2, ends: [r2, north], length: 600}
points:
  - {name: 1, section: WP, toe: a, normal: wm, reverse: ws, fouling: {normal: [SIDE]}}
  - {name: 2, section: EP, toe: em, normal: n, reverse: r}
  - {name: 3, section: TRAP, toe: y, normal: sp, reverse: es, returns: true}
signals:
  - {name: B, at: b, into: W}
  - {name: A, at: a, into: WP}
  - {name: A1, at: em, into: EP, overlap: [EP]}
  - {name: B1, at: wm, into: WP}
  - {name: C, at: n, into: EP, shunt: true, call_on: true}
  - {name: D, at: l1, into: L2}
  - {name: F, at: l1, into: L1}
  - {name: G, at: l2, into: L2}
  - {name: M1, at: y, into: TRAP, kind: shunt}
  - {name: M2, at: ws, into: WP, kind: shunt}
  - {name: M3, at: es, into: TRAP, kind: shunt}
ends: {west: line, east: line, north: line, stub: buffer, stop: buffer}
crossings: [{name: X1, sections: [LC], strike_in: true}]
areas: [{name: yard, points: [3]}]
flanks: [{entry: B, clear: [L3]}]
single_lines: [east]
"""


def built(text):
    station = parse_station(text)
    table = derive_table(station)
    return station, table, compile_station(station, table)


@cache
def works():
    return built(WORKS)


@cache
def branch():
    return built(BRANCH)


def strapped(sound, var):
    """Programs in which an input is true whenever its controller is healthy."""
    programs = {role: copy(program) for role, program in sound.items()}
    for program in programs.values():
        wires = program.status_wires.copy()
        wires[program.variables.statuses.index(var), 1] = wiring.HEALTHY
        # As if it had been compiled so, and its checksums made to fit.
        program.configuration = program.configuration._replace(status_wires=wires)
        program.self_test = SelfTest(program.configuration)
    return programs


def cases_of(*routes):
    return draw_up(*works()[:2], routes)


def results_of(cases, programs=None):
    station, table, sound = works()
    return judge(cases, Bench(station, table, programs or sound).run(cases))
