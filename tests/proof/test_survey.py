"""The prover's own walks find what the station package does, and its drills are real passages."""

import pytest

from interlocking.proof.machine import Machine
from interlocking.proof.model import Model
from interlocking.proof.rehearsal import Rehearsal
from interlocking.proof.scripts import Playwright
from interlocking.proof.survey import Survey
from interlocking.proof.words import Cycle
from interlocking.station.crossing_ways import near_sections
from interlocking.station.lines import lines_of
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from tests.logic.stations import station_of
from tests.logic.tangles import awkward
from tests.proof.stations import STATIONS
from tests.proof.subjects import subject


@pytest.mark.parametrize("name", [*STATIONS, "central", "junction"])
def test_the_survey_matches_the_derived_table(name):
    compare(station_of(STATIONS[name]) if name in STATIONS else load_station(name))


@pytest.mark.parametrize("seed", range(100, 106))
def test_and_on_plans_that_are_joined_at_random(seed):
    compare(awkward(seed))


def compare(station):
    table = derive_table(station)
    survey = Survey(station, table.keys)
    for course in survey.courses.values():
        row = table.routes[course.name]
        assert (course.sections, course.overlap) == (row.sections, row.overlap)
        assert ({*course.approach}, {*course.space}) == ({*row.approach}, {*row.flank_space})
        for role, column in (
            ("path", row.points),
            ("flank", row.flank),
            ("overlap", row.overlap_points),
        ):
            assert {n.points: n.position for n in course.needs if n.role == role} == column
    assert {*survey.directions} == {(e.name, end) for e in lines_of(station) for end in e.ends}
    for road in survey.roads.values():
        assert {*road.near} == {*near_sections(station, road.crossing)}


@pytest.mark.parametrize("name", ["station", "yard", "short-approach", "branch", "strike-in"])
def test_the_train_of_a_drill_releases_its_route(name):
    station, table, netlist, _ = subject(name)
    model, survey = Model(netlist.variables), Survey(station, table.keys)
    channel = model.load("A", netlist)
    cycle = Cycle(model, survey, channel)
    kept = {
        -cycle.resets("holds", course.name, course.sections[-1]): course.name
        for course in survey.courses.values()
        if course.berth  # or else no passage can be shown
    }
    rehearsal = Rehearsal(station, Machine(model, channel, kept))
    for scripts in Playwright(survey, model.variables).drills():
        for breach in rehearsal.play(scripts).breaches:
            kept.pop(breach.literal, None)
    assert not kept
