"""The tests that depend on lengths and speeds catch a fault that both channels share."""

from copy import copy
from dataclasses import replace
from functools import cache

import pytest

from interlocking.core.selftest import SelfTest
from interlocking.logic.variables import Var
from interlocking.station.table import derive_table
from simulator.commissioning.bench import Bench
from simulator.commissioning.campaign import judge
from simulator.commissioning.suite import draw_up
from tests.commissioning.works import BRANCH, branch, built, strapped
from tests.logic.stations import station_of
from tests.proof.stations import SIGNAL_AT_END


@cache
def cases():
    return draw_up(*branch()[:2])


def results_of(chosen, station, table, programs):
    return judge(chosen, Bench(station, table, programs).run(chosen))


def assert_caught(subject, condition, *faulty):
    chosen = [one for one in cases() if one.route == subject and condition in one.condition]
    faults = [one.run.fault for one in results_of(chosen[:3], *faulty) if one.verdict == "failed"]
    assert faults
    assert [fault.cause for fault in faults if fault.tripped] == []


def with_bit_stuck(family, value):
    """As if both channels had been compiled so, and their checksums made to fit."""
    station, table, sound = branch()
    programs = {role: copy(program) for role, program in sound.items()}
    for program in programs.values():
        netlist = program.netlist
        literals = netlist.next_stored.copy()
        literals[[var.family == family for var in netlist.stored]] = value ^ netlist.inverted
        program.netlist = replace(netlist, next_stored=literals)
        program.logic = copy(program.logic)
        vars(program.logic)["checksum"] = program.netlist.checksum()
        program.configuration = program.configuration._replace(netlist=program.netlist)
        program.self_test = SelfTest(program.configuration)
    return station, table, programs


def test_sound_logic_passes_every_test():
    results = results_of(cases(), *branch())
    assert [(r.case.route, r.case.condition, r.observed) for r in results if r.run.fault] == []


def test_a_shunt_from_a_line_end_is_expected_to_need_its_only_section_clear():
    station = station_of(SIGNAL_AT_END)
    suite = draw_up(station, derive_table(station))
    conditions = {case.condition for case in suite if case.route == "E-Y/shunt"}
    assert "Section P clear" in conditions
    assert "Last section P may be occupied" not in conditions


def test_every_approach_section_and_flank_space_has_its_test():
    tested = {(case.route, case.condition) for case in cases()}
    rows = branch()[1].routes.values()
    wanted = {(row.name, f"Approach section {s} clear") for row in rows for s in row.approach}
    wanted |= {(r.name, f"Flank space section {s} clear") for r in rows for s in r.flank_space}
    assert {
        ("A-A1", "Approach section WEST clear"),
        ("B-A", "Flank space section L3 clear"),
    } < wanted
    assert wanted <= tested


@pytest.mark.parametrize(
    ("subject", "condition", "old", "new"),
    [
        ("A-A1", "Approach section WEST", "name: A, ", "name: A, approach: [W], "),
        ("A-A1", "The delay after", "cancel_train: 4", "cancel_train: 2"),
        ("B-A", "Braking distance open", "speed: 100", "speed: 20"),
        ("B-A", "Flank space section L3 clear", "flanks: [{entry: B, clear: [L3]}]", ""),
        ("M1-M2/shunt", "Route A-A1 not set", ", fouling: {normal: [SIDE]}", ""),
        ("A1-north", "A train strikes in", "strike_in: true", "strike_in: false"),
        ("crossing X1", "No train on EP", "[LC], ", "[LC], warning: 2, "),
        ("trap points 3", "return by themselves", ", returns: true", ""),
    ],
)
def test_logic_that_was_made_for_another_plan_is_caught(subject, condition, old, new):
    assert BRANCH.count(old) == 1
    assert_caught(subject, condition, *built(BRANCH.replace(old, new)))


@pytest.mark.parametrize(
    ("subject", "condition", "family", "value"),
    [
        ("A-A1", "A flicker of WP and MAIN", "passage", 1),
        ("A-A1", "A flicker", "left", 1),
        ("A-A1", "The time for a train to stop", "running-in", 0),
        ("A-A1", "No call-on against", "running-in", 0),
        ("A1-D", "keeps its direction", "heading", 0),
        ("crossing X1", "No train on R2", "receding", 1),
        ("crossing X1", "A train that has passed, on R2", "receding", 0),
        ("A-A1", "serves as the overlap", "served", 0),
        ("A-A1", "No section blocked", "section-blocked", 0),
        ("call-on C", "A movement passing", "call-entered", 0),
    ],
)
def test_a_bit_that_is_stuck_in_both_channels_is_caught(subject, condition, family, value):
    assert_caught(subject, condition, *with_bit_stuck(family, value))


@pytest.mark.parametrize("subject", ["crossing X1", "area yard"])
def test_cores_that_keep_nothing_across_a_restart_are_caught(subject):
    station, table, sound = branch()
    programs = {role: copy(program) for role, program in sound.items()}
    for program in programs.values():
        program.block_bits = {}
    assert_caught(subject, "outlives a restart", station, table, programs)


def test_a_signal_that_always_seems_alight_is_caught():
    station, table, sound = branch()
    assert_caught("B-A", "A alight", station, table, strapped(sound, Var("alight", "A")))
