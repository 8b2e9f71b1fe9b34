"""Campaigns on a station with two sets, and their short cuts."""

import json
from functools import cache
from random import Random

import pytest

from interlocking.core.standby import cycle as standby_cycle
from interlocking.station.loader import parse_station
from simulator.campaign import tasks
from simulator.campaign.closed_loop import Reference
from simulator.campaign.families.logic import Located
from simulator.campaign.folder import new_heading
from simulator.campaign.parallel import Timing
from simulator.campaign.plan import Plan, load_plan
from simulator.campaign.report import write_reports
from simulator.campaign.report.terminal import to_text
from simulator.campaign.reproducer import transcript
from simulator.campaign.rig import Rig, Setup
from simulator.campaign.summary import summarise
from simulator.campaign.trial import FAMILIES, Action, Engine, Group, Outcome, Trial
from simulator.engine.architecture import Architecture
from simulator.engine.faults.logic import LogicFault
from simulator.engine.virtual import VirtualStation
from tests.campaign.halt import FORK, conducted
from tests.stations import failure_of

STATION = parse_station(FORK)
STANDBY = Architecture(standby=True)
PLAN = {"families": ("logic", "standby"), "architecture": STANDBY, "sample": 40, "timed": 1}


@cache
def rig_for(sparing=True):
    return Rig(Setup(STATION, STANDBY), sparing=sparing)


@cache
def campaign():
    return conducted(STATION, **PLAN)


def verdict_of(trial, sparing=True):
    rig = rig_for(sparing)
    return Reference(rig, campaign()[0].episodes[trial.episode], [trial]).run(rig, trial)


def under_an_open_signal(*steps):
    episode = campaign()[0].episodes["conditions A-X"]
    at = episode.marks["open"]
    actions = tuple(Action(at + 2 * n, step) for n, step in enumerate(steps))
    return Trial("core", "", "permanent", ("", ""), "", episode.name, actions, episode.cycles)


@pytest.mark.parametrize(
    ("steps", "outcome"),
    [
        (["fault core a halt"], Outcome.TOLERATED),
        (["fault core b2 flip"], Outcome.TOLERATED),
        (["fault broker 1 corrupting"], Outcome.TOLERATED),
        (["fault link bulletins-a repetition"], Outcome.MASKED),
        (["fault line 0 cut"], Outcome.SAFE),
        (["fault core b2 flip", "fault core a halt"], Outcome.PROTECTIVE),
    ],
)
def test_a_fault_that_is_ridden_through_is_told_from_one_that_stops_the_station(steps, outcome):
    trial = under_an_open_signal(*steps)
    verdict = verdict_of(trial)
    assert verdict.outcome is outcome
    assert verdict_of(trial, sparing=False) == verdict


def test_a_takeover_that_drops_a_signal_is_not_tolerated(monkeypatch):
    """The new leader forgets that the signal is open, and says nothing of it."""
    sound = standby_cycle.StandbyCycle._change

    def forgetful(cycle, event):
        sound(cycle, event)
        evaluator = cycle._processor.evaluator
        for index, var in enumerate(evaluator.netlist.stored):
            if event == "claim granted" and var.family == "open":
                evaluator.stored[index] = evaluator.netlist.inverted

    trial = under_an_open_signal("fault core a halt")
    monkeypatch.setattr(standby_cycle.StandbyCycle, "_change", forgetful)
    verdict = verdict_of(trial)
    assert verdict.outcome is Outcome.SAFE
    assert "signal A went back to stop" in verdict.detail


def test_the_two_engines_agree_in_each_of_the_four_cores():
    sorts = {}
    for result in Random(1).sample(campaign()[1], len(campaign()[1])):
        _, trial, verdict = result
        if verdict.engine is Engine.PARALLEL and verdict.detail == "":
            sorts.setdefault((trial.steps.split()[2], verdict.defences), result)
    assert {core for core, defences in sorts if defences} == {"a", "b", "a2", "b2"}
    for _, trial, parallel in sorts.values():
        looped = verdict_of(trial)
        assert (looped.outcome, looped.detected_s) == (parallel.outcome, parallel.detected_s), trial
        assert looped.defences == parallel.defences, trial


def test_no_fault_is_dangerous_and_a_tolerated_one_replays():
    conductor, results = campaign()
    assert {result.trial.group for result in results} == {Group.SINGLE, Group.MULTIPLE}
    assert [result for result in results if result.verdict.outcome is Outcome.DANGEROUS] == []
    _, trial, verdict = next(r for r in results if r.verdict.outcome is Outcome.TOLERATED)
    rig = rig_for()
    steps = transcript(rig, conductor.episodes[trial.episode], trial, verdict)
    assert "protective\n" in steps and steps.endswith("expect state working\n")
    stage = VirtualStation(STATION, rig.table, programs=rig.programs, architecture=STANDBY)
    assert failure_of(stage, steps.replace(";", ",")) is None, steps


def test_the_reports_show_what_the_standby_buys(tmp_path):
    results = campaign()[1]
    summary = summarise(new_heading(STATION, "fork.yaml", Plan(**PLAN)), results, (), "")
    write_reports(tmp_path, STATION, summary, results)
    singles = [r.verdict.outcome for r in results if r.trial.group is Group.SINGLE]
    gain = json.loads((tmp_path / "results.json").read_text())["availability"]
    assert gain["tolerated"] == singles.count(Outcome.TOLERATED) > 20
    assert gain["of"] == sum(one not in (Outcome.MASKED, Outcome.LATENT) for one in singles)
    assert "Share tolerated" in (tmp_path / "report.html").read_text()
    assert "standby pairs" in to_text(summary, tmp_path)


def test_a_plan_asks_for_standby_and_one_without_keeps_its_digest(tmp_path, monkeypatch):
    (path := tmp_path / "plan.yaml").write_text("standby: yes\n")
    plan = load_plan(path, STATION)
    assert (plan.architecture, plan.families) == (STANDBY, (*FAMILIES, "standby"))
    monkeypatch.setattr("importlib.metadata.version", lambda _: "0.1.0")
    # As results that were stored before there was any standby have it.
    assert (
        new_heading(STATION, "", Plan(sample=40)).plan_digest == "9f5d97c803ec5714d7b85a1e32586885"
    )
    assert new_heading(STATION, "", plan).standby


def test_a_trip_of_the_leading_set_over_a_command_goes_to_the_closed_loop():
    rig, rehearsed = rig_for(), campaign()[0].rehearsed["passage A-X"]
    at = min(rehearsed.recording.commands)
    upset = Located("a", LogicFault("bit", 0, "flip"), Timing(at, 1, 0))
    faults = [upset._replace(lag=1), upset, upset, upset._replace(timing=Timing(at + 1, 1, 0))]
    followed = tasks.run_parallel(rig, rehearsed.recording, faults)
    assert [one.escaped for one in followed] == [False, True, False, False]
