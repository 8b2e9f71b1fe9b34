"""A refutation's scenario passes on the faulty logic, and fails on the sound."""

from dataclasses import replace

import pytest

from interlocking import logic
from interlocking.core.program import Program
from interlocking.logic.variables import Var
from interlocking.proof import Status, prove
from interlocking.proof.rehearsal import Act
from interlocking.proof.scenario import step_for
from simulator.engine.virtual import VirtualStation, compile_station
from simulator.scenario.steps import parse_step
from tests.logic.stations import SMALL, station_of
from tests.proof.subjects import subject, subject_of
from tests.stations import failure_of


def check_scenarios(sound, faulty):
    proof = prove(*faulty)
    programs = compile_station(sound.station, sound.table)
    edited = programs | {"a": Program("a", sound.station, faulty.table)}
    assert proof["agreement"].scenario
    for scenario in {verdict.scenario for verdict in proof.properties} - {None}:
        wrong = VirtualStation(sound.station, faulty.table, programs=edited)
        assert failure_of(wrong, scenario) is None, scenario
        assert wrong.state == "protective"
        assert failure_of(VirtualStation(sound.station, sound.table, programs=programs), scenario)
    return proof


@pytest.mark.parametrize(
    ("name", "route", "columns", "broken", "words"),
    [
        ("two-lines", "U-ue", {"sections": ("1P",)}, "main-proceed", "section UB is not locked"),
        ("both-ways", "H-east", {"flank": {}}, "points-movement", "points 4 start to move"),
        ("two-lines", "U-ue", {"flank_space": ()}, "main-proceed", "3P of its flank space"),
        ("short-approach", "H-east", {"approach": ("NEAR",)}, "approach-locking", "section FAR"),
        ("road", "U-le", {"fouling": ()}, "main-proceed", "fouling section LA is occupied"),
        ("road", "U-ue", {"crossings": ()}, "main-proceed", "crossing road is not closed"),
        ("overlap", "H-S", {"overlap": ("1P",)}, "main-proceed", "section OUT is occupied"),
    ],
)
def test_a_wrong_row_trips_the_cores(name, route, columns, broken, words, only):
    only(broken)
    proof = check_scenarios(subject(name), subject(name).with_row(route, **columns))
    assert proof[broken].channels == {"A": Status.REFUTED, "B": Status.PROVED}
    assert words in proof[broken].explanation and proof[broken].scenario


def test_a_missing_row_is_a_refusal_and_an_unusable_route():
    sound = subject_of(station_of(SMALL["road"].replace("name: L,", "name: 'L #\"1\"',")))
    rows = {name: row for name, row in sound.table.routes.items() if row.entry == "U"}
    proof = check_scenarios(sound, sound.with_table(replace(sound.table, routes=rows)))
    assert 'expect refused set "L #\\"1\\"" le' in proof["agreement"].scenario
    assert proof["routes-usable"].status is Status.REFUTED


def test_a_fault_that_the_channels_share_is_seen_in_the_field(monkeypatch, only):
    only("lock-release")
    sound = subject("two-lines")
    faulty = sound.with_fault(Var("holds", "U-ue", "UB"), False, [Var("short-delay", "U-ue")])
    scenario = prove(*faulty)["lock-release"].scenario
    assert "expect section UB free" in scenario
    assert failure_of(VirtualStation(sound.station, sound.table), scenario)
    for role in "ab":
        with_netlist(monkeypatch, role, getattr(faulty, role))
    assert failure_of(VirtualStation(sound.station, sound.table), scenario) is None


def with_netlist(monkeypatch, role, netlist):
    channel = getattr(logic, f"channel_{role}")
    real = channel.compile_logic

    def faulty(*arguments):
        return replace(real(*arguments), netlist=netlist, checksum=netlist.checksum())

    monkeypatch.setattr(channel, "compile_logic", faulty)


@pytest.mark.parametrize("name", ["call-on", "road", "loop"])
def test_every_command_and_disturbance_is_a_valid_step(name):
    station, table, netlist, _ = subject(name)
    for var in netlist.variables.inputs:
        if var.family not in ("known", "healthy", "proceeding", "no-offer"):
            for begins in (True, False):
                step = parse_step(step_for(table, Act(0, var, begins)), station)
                assert step.role in ("dispatcher", "instructor")
