"""The lean loop against the full virtual station, cycle by cycle."""

from random import Random

import pytest

from interlocking.station.plan import cycles
from interlocking.station.table import derive_table
from simulator.engine.lean import Subject
from simulator.engine.virtual import VirtualStation, compile_station
from simulator.hunt.run import Adversary, Run
from simulator.hunt.survey import Survey
from simulator.scenario.steps import parse_step
from tests.hunt.awkward import awkward
from tests.stations import compiled

FAILURES = """
set A A2; fault controller points 1 a dead; wait 3; repair controller points 1; wait 14;
cancel A; fault points 1 jammed; throw 1 normal; wait 14; repair points 1; throw 1 reverse; wait 5;
set A A2; wait 1; fault controller signal A a dead; wait 0.4; repair controller signal A; wait 2;
open A; fault controller section SIDE a dead; wait 3; repair controller section SIDE; wait 6;
open A; fault signal A lamp-out yellow; wait 1; repair signal A; open A; neighbour east closed;
set A2 east; train T at west length 50 speed 60; wait 60; neighbour east open; wait 40
"""


def _field(world):
    return (
        [signal.aspect for signal in world.signals.values()],
        [(points.position, points.travel) for points in world.points.values()],
        [crossing.travel for crossing in world.crossings.values()],
        [(train.name, train.head_m) for train in world.trains.values()],
        dict(world.line_given),
    )


def _first_difference(lean, full, steps):
    """`steps` are steps, and numbers of cycles to wait."""
    for step in steps:
        for _ in range(step if isinstance(step, int) else 1):
            if isinstance(step, int):
                lean.run(lean.cycles + 1)
                full.advance()
            elif lean.perform(step) and not full.perform(step).accepted:
                return step.text
            locked = {n for n, s in full.console.picture.sections.items() if s.locked or s.overlap}
            if lean.world.hazards:
                return None
            if (_field(lean.world), lean.locked) != (_field(full.world), locked):
                return lean.cycles
    return None


def _steps(text, station):
    steps = (parse_step(line, station) for line in text.split(";"))
    return [cycles(float(s.args[0])) if s.verb == "wait" else s for s in steps]


def test_failures_have_the_same_effects():
    station, table, programs = compiled()
    lean, full = Subject(station, table).start(), VirtualStation(station, table, programs=programs)
    assert _first_difference(lean, full, _steps(FAILURES, station)) is None
    assert lean.cycles > 1400 and not lean.world.trains


def test_a_difference_is_seen():
    station, table, programs = compiled()
    lean, full = Subject(station, table).start(), VirtualStation(station, table, programs=programs)
    full.take("fault points 1 slow")
    assert _first_difference(lean, full, _steps("set A A2; wait 9", station)) is not None


@pytest.mark.parametrize("seed", [3, 35, 92])
def test_the_adversarys_runs_take_the_same_course(seed):
    station = awkward(seed)[1]
    table = derive_table(station)
    subject, random = Subject(station, table), Random(seed)
    stage, run = subject.start(), Run()
    survey = Survey(stage)
    adversary = Adversary(survey, stage, random, run)
    for path in random.sample(survey.paths, 2):
        adversary.add(adversary.moves.opening(path, fastest=True))
    adversary.play(cycles(20), moves=12)
    assert len(run.trail) > 5

    lean = subject.start()
    full = VirtualStation(station, table, programs=compile_station(station, table))
    for cycle, step in run.trail:
        assert _first_difference(lean, full, [cycle - lean.cycles, step]) is None


def test_a_step_that_it_cannot_take_is_an_error():
    station, table, _ = compiled()
    with pytest.raises(ValueError, match="no step"):
        Subject(station, table).start().perform(parse_step("fault core a halt", station))
