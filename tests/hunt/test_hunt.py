"""The adversary finds what a missing rule lets happen, and nothing where no rule is missing."""

import pytest

from interlocking.station.loader import parse_station
from simulator.hunt import hunt, usual_runs
from simulator.hunt.fairness import Given
from simulator.hunt.findings import confirmed, shrunk, sighting_of
from simulator.hunt.run import replay
from simulator.hunt.survey import Survey
from simulator.scenario.steps import parse_step
from tests.hunt.awkward import awkward
from tests.hunt.mends import MENDS, station_named, subject_of, without
from tests.hunt.plans import HASTY

_RUNS = 300


@pytest.mark.parametrize("mend", MENDS)
def test_a_rule_that_is_taken_out_is_missed(mend):
    name = MENDS[mend].stations[0]
    with without(mend, name) as subject:
        # A hunt makes all its runs, so several short ones end sooner than one of the usual length.
        seeds = range(usual_runs(subject.station) // _RUNS)
        found = (one for seed in seeds for one in hunt(subject, seed, _RUNS).findings)
        finding = next(one for one in found if one.kind in MENDS[mend].kinds)
    assert len(finding.steps) <= 8
    assert subject_of(station_named(name)).hazards_of(finding.scenario) == []


def test_a_sound_station_comes_to_no_harm():
    result = hunt(subject_of(station_named("loop")), seed=0, runs=130)
    assert (result.runs, result.findings, result.unconfirmed) == (130, [], [])
    assert result.situations > 100 and result.simulated_s > 3600


@pytest.mark.live
def test_the_result_depends_on_the_seed_and_not_on_the_jobs():
    subject = subject_of(parse_station(HASTY))
    alone = hunt(subject, seed=3, runs=250)
    assert alone.findings and hunt(subject, seed=3, runs=250, jobs=2) == alone
    assert hunt(subject, seed=4, runs=50).simulated_s != hunt(subject, seed=3, runs=50).simulated_s


def test_a_station_where_no_train_can_run():
    plan = "{name: X, code: 1, tracks: [{section: A, ends: [a, b], length: 90}], "
    result = hunt(subject_of(parse_station(plan + "ends: {a: buffer, b: buffer}}")), 0, 60)
    assert (result.findings, result.simulated_s) == ([], 0)


def _padded_run():
    subject = subject_of(parse_station(HASTY))
    steps = {
        0: "train L behind S length 10 speed 40",
        35: "block points 1",
        70: "set H east",
        100: "train T at west length 200 speed 120",
        250: "fault signal W lamp-out green",
        600: "cancel H",
    }
    trail = [Given(cycle, parse_step(text, subject.station)) for cycle, text in steps.items()]
    stage = subject.start()
    survey = Survey(stage)
    assert replay(survey, stage, trail, 1000) == trail
    return subject, survey, sighting_of(stage, trail)


def test_shrinking_leaves_only_the_steps_that_the_hazard_needs():
    subject, survey, sighting = _padded_run()
    short = shrunk(subject, survey, sighting)
    assert [step.verb for _, step in short.trail] == ["set", "train", "cancel"]
    assert short.place == sighting.place == ("lock-given-up", ("1SP",))
    assert short.cycle < sighting.cycle


def test_what_the_full_station_does_not_repeat_is_no_finding(monkeypatch):
    subject, survey, sighting = _padded_run()
    assert confirmed(subject, survey, [sighting]).trains == ("T",)
    sound = subject_of(station_named("short-approach"))
    monkeypatch.setattr(subject, "hazards_of", sound.hazards_of)
    assert confirmed(subject, survey, [sighting]) is None


def test_places_beyond_those_that_are_shrunk_are_still_told(monkeypatch):
    monkeypatch.setattr("simulator.hunt.hunter._LEAST_PLACES", 0)
    monkeypatch.setattr("simulator.hunt.hunter._RUNS_A_PLACE", 1000)
    result = hunt(subject_of(parse_station(HASTY)), seed=3, runs=250)
    assert not result.findings and ("lock-given-up", ("1SP",)) in result.unexamined


def test_awkward_stations_have_what_they_are_made_for():
    stations = [awkward(seed)[1] for seed in range(40)]
    assert awkward(7)[0] == awkward(7)[0] != awkward(8)[0]
    lengths_m = {track.length_m for station in stations for track in station.tracks}
    assert min(lengths_m) < 15 and max(lengths_m) > 3000
    assert {15, 200} <= {station.speed_kmh for station in stations}
    signals = [signal for station in stations for signal in station.signals.values()]
    points = [one for station in stations for one in station.points.values()]
    for things, keys in (
        (stations, ("crossings", "single_lines", "diamonds", "areas")),
        (signals, ("automatic", "overlap", "shunt")),
        (points, ("fouling", "paired", "returns")),
    ):
        assert [key for key in keys if not any(getattr(one, key) for one in things)] == []
