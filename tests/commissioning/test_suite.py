"""The generated tests pass on sound logic, cover the table, and catch planted faults."""

from dataclasses import replace
from functools import cache

import pytest

from interlocking.core.program import Program
from interlocking.errors import InputError
from interlocking.logic.variables import Var
from simulator.commissioning import suite
from simulator.commissioning.bench import Bench
from simulator.commissioning.campaign import judge
from simulator.commissioning.case import Fault, Run
from simulator.engine.snapshot import Snapshot
from simulator.engine.virtual import VirtualStation
from simulator.scenario.runner import play
from simulator.scenario.script import parse_scenario
from tests.commissioning.works import cases_of, results_of, strapped, works
from tests.stations import compiled, plays


def new_stage(programs=None):
    station, table, sound = works()
    return VirtualStation(station, table, programs=programs or sound)


def replayed(case, programs=None):
    return play(parse_scenario(case.scenario(), works()[0]), new_stage(programs))


def failed(results):
    return [result for result in results if result.verdict == "failed"]


def about(route, condition):
    """The route's control, and its tests of one condition."""
    return [case for case in cases_of(route) if case.is_control or condition in case.condition]


@cache
def sound_results():
    return results_of(cases_of())


def test_sound_logic_passes_every_test():
    assert {result.verdict for result in sound_results()} == {"passed"}
    assert all(result.observed for result in sound_results())


def test_every_entry_of_every_row_is_broken_by_some_test():
    station, table, _ = works()
    for route in table.routes.values():
        cases = cases_of(route.name)
        steps = {line.text.replace('"', "") for case in cases for line in case.lines}
        wanted = {f"occupy {name}" for name in (*route.sections, *route.fouling, *route.overlap)}
        for name, lie in (route.points | route.flank | route.overlap_points).items():
            wanted |= {f"fault points {name} no-detection", f"fault points {name} jammed"}
            wanted.add(f"expect refused throw {name} {lie.other}")
        wanted |= {f"fault crossing {name} stuck" for name in route.crossings}
        wanted |= {f"neighbour {end} offer" for end in station.single_lines if end == route.exit}
        assert wanted <= steps
        assert tuple(case.rival for case in cases if case.rival) == route.conflicts
        assert any("lamp-out" in step for step in steps)
        assert sum(case.is_control for case in cases) == 1


def test_a_request_selects_its_own_variant():
    station, table, _ = compiled("central")
    variants = [key.name for key in table.keys if key.choices]
    controls = [case for case in suite.draw_up(station, table, variants) if case.is_control]
    assert len(controls) == len(variants) > 2
    for case in controls:
        steps = (step for _, step in parse_scenario(case.scenario(), station).steps)
        entry, exit, *via = next(step for step in steps if step.verb in ("set", "shunt")).args
        assert table.find(table.routes[case.route].kind, entry, exit, via) == case.route


def test_saved_tests_replay_from_a_new_station():
    for case in cases_of()[::19]:
        assert replayed(case) is None


def test_a_copy_goes_on_exactly_as_the_original_would_and_leaves_no_trace():
    before = "set A A1; wait 1"
    after = "occupy WP; fault points 3 jammed; throw 3 reverse; fault crossing 'Mill Lane' stuck"
    stage = plays(new_stage(), before)
    snapshot = Snapshot(stage)
    plays(snapshot.restore(), "fault signal A lamp-out yellow; occupy E; fault core a flip")
    straight = plays(new_stage(), f"{before}; {after}; wait 2").digest()
    for one in (stage, snapshot.restore()):
        assert plays(one, f"{after}; wait 2").digest() == straight


@pytest.mark.parametrize(
    ("route", "var", "condition"),
    [
        ("A-A1", Var("clear", "SIDE"), "Fouling section SIDE"),
        ("A-A1", Var("clear", "EP"), "Overlap section EP"),
        ("A-A2", Var("clear", "SIDE"), "Section SIDE"),
        ("A1-east", Var("barriers-down", "Mill Lane"), "Crossing"),
        ("A1-east", Var("no-offer", "east"), "offered"),
        ("A-A2", Var("sound", "A", "second-yellow"), "second-yellow"),
    ],
)
def test_an_input_strapped_out_in_both_channels_is_caught_with_no_trip(route, var, condition):
    programs = strapped(works()[2], var)
    control, *others = results_of(about(route, condition), programs)
    assert control.verdict == "passed"
    assert failed(others)
    for result in failed(others):
        assert not result.run.fault.tripped
        assert replayed(result.case, programs).step.startswith(result.run.fault.step)


def with_row(route, **changes):
    station, table, programs = works()
    edited = replace(table, routes=table.routes | {route: replace(table.routes[route], **changes)})
    return programs | {"a": Program("a", station, edited)}


def test_a_missing_fouling_entry_fails_its_own_tests_as_a_trip():
    results = results_of(about("A-A1", "ection"), with_row("A-A1", fouling=()))
    assert [result.case.condition for result in failed(results)] == [
        "Fouling section SIDE clear"
    ] * 2
    assert all("tripped to the protective state" in one.observed for one in failed(results))


def test_a_missing_flank_entry_fails_the_control_and_leaves_nothing_passed():
    programs = with_row("A1-east", flank={}, protects={})
    control, *others = results_of(cases_of("A1-east"), programs)
    assert (control.verdict, control.run.fault.tripped) == ("failed", True)
    assert "passed" not in {result.verdict for result in others}
    # A refusal of a route that can never be set proves nothing.
    refusal = next(result for result in others if result.case.action.startswith("Occupy EP"))
    assert (refusal.run.fault, refusal.verdict) == (None, "void")
    assert replayed(control.case, programs)


@pytest.mark.parametrize("wrong", [{"rule": "R16"}, {"element": "WP"}])
def test_a_refusal_for_the_wrong_reason_fails(monkeypatch, wrong):
    logic = type(works()[2]["a"].logic)
    explain = logic.explain
    monkeypatch.setattr(logic, "explain", lambda *args: explain(*args)._replace(**wrong))
    (result,) = failed(results_of(about("A-A2", "Section SIDE")))
    assert "but it should cite R2 for SIDE" in result.observed


def test_a_failed_opening_fails_the_controls_and_voids_the_rest():
    station, table, programs = works()
    edited = replace(table, routes={n: r for n, r in table.routes.items() if n != "B-A"})
    cases = cases_of("A-A2")
    runs = Bench(station, table, programs | {"a": Program("a", station, edited)}).run(cases)
    assert [one.verdict for one in judge(cases, runs)] == ["failed"] + ["void"] * (len(cases) - 1)


def test_a_conflict_is_void_when_its_rival_cannot_be_set():
    conflict = next(case for case in cases_of("A-A2") if case.rival == "A-A1")
    stuck = Run(fault=Fault("set A A1", "refused"))
    results = judge([cases_of("A-A1")[0], conflict], [stuck, stuck])
    assert [result.verdict for result in results] == ["failed", "void"]


def test_too_many_tests_are_refused(monkeypatch):
    monkeypatch.setattr(suite, "MAX_TESTS", 30)
    with pytest.raises(InputError, match="--route"):
        cases_of()
