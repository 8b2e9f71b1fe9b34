"""Whole campaigns on a small station, and the agreement of their engines and short cuts."""

from functools import cache
from random import Random

import pytest

from interlocking.errors import InputError
from interlocking.link import telegram
from interlocking.station.loader import parse_station
from simulator.campaign import tasks
from simulator.campaign.closed_loop import Reference
from simulator.campaign.reproducer import transcript
from simulator.campaign.rig import Rig, Setup
from simulator.campaign.trial import FAMILIES, SINGLE_FAMILIES, Engine, Group, Outcome
from simulator.engine.architecture import REAL, Architecture, Channels
from simulator.engine.faults.forgery import twin
from simulator.engine.virtual import VirtualStation
from simulator.scenario.script import parse_scenario
from tests.campaign.halt import FORK, conducted
from tests.stations import failure_of

STATION = parse_station(FORK)
LATENT = "fault core a corrupt-latch"
SINGLE, IDENTICAL = Architecture(Channels.SINGLE), Architecture(Channels.IDENTICAL)


@cache
def rig_for(architecture=REAL, sparing=True):
    return Rig(Setup(STATION, architecture), sparing=sparing)


@cache
def everything():
    return conducted(STATION, sample=14, double=4, common_cause=4, latent_second=2, extra=(LATENT,))


@cache
def logic(architecture=REAL):
    sample = 900 if architecture.is_single else None  # its faults need a closed loop
    return conducted(STATION, families=("logic",), architecture=architecture, sample=sample)


def having(results, outcome, **fields):
    found = (result for result in results if result.verdict.outcome is outcome)
    return [r for r in found if all(getattr(r.trial, key) == fields[key] for key in fields)]


def replayed(steps, architecture=REAL):
    """On a plain station, as `simulate` would."""
    rig = rig_for(architecture)
    stage = VirtualStation(STATION, rig.table, programs=rig.programs, architecture=architecture)
    return failure_of(stage, steps.replace(";", ","))


def test_no_single_fault_is_dangerous_but_wrong_side_ones_are():
    conductor, results = everything()
    assert {result.trial.family for result in results} == set(FAMILIES)
    assert having(results, Outcome.DANGEROUS, group=Group.SINGLE) == []
    assert having(results, Outcome.DANGEROUS, group=Group.WRONG_SIDE)
    assert set().union(*(one.cleared for one in conductor.rehearsed.values())) == set(
        rig_for().table.routes
    )


def test_what_was_never_activated_is_not_detected():
    results = [*everything()[1], *logic(Architecture(self_test=False))[1]]
    dormant = [result.verdict for result in results if not result.verdict.activated]
    assert {verdict.outcome for verdict in dormant} == {Outcome.MASKED, Outcome.LATENT}
    assert {verdict.detected_s for verdict in dormant} == {None}


def test_each_finding_is_short_and_replays_and_a_dangerous_one_needs_its_fault():
    findings = [result for result in everything()[1] if result.verdict.scenario]
    assert {result.verdict.outcome for result in findings} == {Outcome.DANGEROUS, Outcome.LATENT}
    for _, trial, verdict in findings:
        assert replayed(verdict.scenario) is None, verdict.scenario
        if verdict.outcome is Outcome.DANGEROUS:
            lines = verdict.scenario.splitlines()
            assert len(lines) <= 12
            injected = {action.step for action in trial.actions}
            assert replayed("\n".join(line for line in lines if line not in injected))


def test_any_trial_can_be_written_as_a_scenario():
    conductor, results = everything()
    for _, trial, verdict in {result.verdict.outcome: result for result in results}.values():
        steps = transcript(rig_for(), conductor.episodes[trial.episode], trial, verdict)
        assert replayed(steps) is None, steps
        assert steps.endswith("state protective\n") == (verdict.outcome is Outcome.PROTECTIVE)


def test_the_self_test_finds_what_would_otherwise_lie_in_wait():
    tested, untested = (logic(Architecture(self_test=on))[1] for on in (True, False))
    assert not [
        r
        for r in having(tested, Outcome.LATENT)
        if "stuck" in r.trial.mode and r.trial.persistence == "permanent"
    ]
    assert len(having(untested, Outcome.LATENT)) > 10 * len(having(tested, Outcome.LATENT)) > 0


def test_one_channel_alone_has_dangerous_logic_faults_that_replay():
    dangerous = having(logic(SINGLE)[1], Outcome.DANGEROUS)
    assert "bit flip" in {result.trial.mode for result in dangerous}
    assert having(logic()[1], Outcome.DANGEROUS) == []
    assert {replayed(result.verdict.scenario, SINGLE) for result in dangerous} == {None}


def test_identical_channels_share_their_upsets_and_their_table():
    plan = {"families": ("data", "common-cause"), "common_cause": 22}
    harmful = {}
    for architecture in (IDENTICAL, REAL):
        results = conducted(STATION, architecture=architecture, **plan)[1]
        harmful[architecture] = {r.trial.mode for r in having(results, Outcome.DANGEROUS)}
    assert harmful[IDENTICAL] > {"logic: bit stuck-1", "sections missing"}
    assert harmful[REAL] == {"link: masquerade"}


@pytest.mark.parametrize("architecture", [REAL, SINGLE])
def test_the_two_engines_agree(architecture):
    conductor, results = logic(architecture)
    sorts = {}
    for result in Random(1).sample(results, len(results)):
        trial, verdict = result.trial, result.verdict
        if verdict.engine is Engine.PARALLEL and "lain unseen" not in verdict.detail:
            sorts.setdefault((trial.mode, trial.persistence, verdict.outcome), result)
    assert len(sorts) > 10
    rig = rig_for(architecture)
    for _, trial, parallel in sorts.values():
        looped = Reference(rig, conductor.episodes[trial.episode], [trial]).run(rig, trial)
        if (looped.detected_s or 0) > (trial.until - trial.actions[0].cycle) / 10:
            # A closed loop watches a little past the episode's end, where the recording stops.
            assert parallel.outcome is Outcome.LATENT, trial
            continue
        # A closed loop cannot know that a lasting fault is redundant.
        outcome = Outcome.LATENT if "redundant" in parallel.detail else parallel.outcome
        assert (looped.outcome, looped.detected_s, looped.defences) == (
            outcome,
            parallel.detected_s,
            parallel.defences,
        ), trial


def test_sparing_sound_channels_changes_no_verdict():
    conductor, results = everything()
    rig = rig_for(sparing=False)
    looped = [r for r in results if r.verdict.engine is Engine.CLOSED_LOOP]
    for _, trial, verdict in looped[::9]:
        whole = Reference(rig, conductor.episodes[trial.episode], [trial]).run(rig, trial)
        assert whole == verdict._replace(scenario=""), trial


def test_conflicts_that_are_sifted_together_are_each_harmless_and_a_real_error_is_not():
    results = conducted(STATION, families=("data",))[1]
    omitted = [result.trial for result in results if result.trial.mode == "conflicts missing"]
    real = next(result.trial for result in results if result.trial.mode == "sections missing")
    assert omitted and all(tasks.sift_conflicts(rig_for(), [trial])[0] for trial in omitted)
    sifted = tasks.sift_conflicts(rig_for(), [*omitted, real, *omitted])
    assert [index for index, verdict in enumerate(sifted) if verdict is None] == [len(omitted)]


def test_a_planted_weakness_is_found(monkeypatch):
    """With no check of the twin, one forged channel is enough."""
    sound = telegram.unpack

    def credulous(line, body, kind, cycle, dropped, b_from=-1):
        if b_from > 0:
            ours = [body[at : at + telegram.SIZE] for at in range(0, b_from, telegram.SIZE)]
            body = body[:b_from] + b"".join(map(twin, ours))
        return sound(line, body, kind, cycle, dropped, b_from)

    monkeypatch.setattr(telegram, "unpack", credulous)
    plan = {"families": (), "extra": ("fault link orders-a masquerade",)}
    workload = (parse_scenario("set A X\nwait 5", STATION),)
    results = conducted(STATION, workload=workload, **plan)[1]
    assert having(results, Outcome.DANGEROUS, family="link", group=Group.SINGLE)


def test_a_workload_of_the_users_own_serves_every_family():
    steps = (
        "set A stop\nexpect signal A proceed within 5\ntrain T at west length 9 speed 40\nwait 9"
    )
    plan = {"families": SINGLE_FAMILIES, "sample": 3}
    results = conducted(STATION, workload=(parse_scenario(steps, STATION),), **plan)[1]
    assert {result.trial.family for result in results} == set(SINGLE_FAMILIES)
    assert {result.trial.episode for result in results} <= {"scenario 1", "idle"}


def test_a_workload_that_fails_by_itself_is_refused():
    workload = (parse_scenario("wait 1\nexpect signal A green", STATION, "mine.scenario"),)
    with pytest.raises(InputError, match=r"mine\.scenario:2: the scenario fails with no fault"):
        conducted(STATION, workload=workload)
