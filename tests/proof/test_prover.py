from dataclasses import replace
from itertools import count

import pytest

from interlocking.logic.variables import Var
from interlocking.proof import Status, examination, prove, solver
from interlocking.proof.words import Claim
from tests.proof.replay import replayed
from tests.proof.stations import STATIONS
from tests.proof.subjects import subject, without_one_entry


def statuses(proof):
    return {verdict.status for verdict in proof.properties}


@pytest.mark.parametrize("name", STATIONS)
def test_sound_stations_are_proved(name):
    proof = prove(*subject(name))
    assert [v.explanation for v in proof.properties if v.status is not Status.PROVED] == []
    assert proof.proved and proof.invariants
    assert proof["routes-usable"].claims >= len(subject(name).table.keys)


@pytest.mark.parametrize("channel", "ab")
def test_a_fault_in_one_channel_is_laid_at_its_door(channel):
    faulty = subject("two-lines").with_fault(
        Var("light", "U", "yellow"), True, [Var("open", "U-ue")], channels=channel
    )
    proof = prove(*faulty)
    assert proof["agreement"].explanation.startswith(f"Channel {channel.upper()} lights the yellow")
    assert proof["main-proceed"].channels == {
        name.upper(): Status.REFUTED if name == channel else Status.PROVED for name in "ab"
    }
    trace = proof["agreement"].trace
    in_a, in_b = replayed(faulty.a, trace), replayed(faulty.b, trace)
    assert in_a[:-1] == in_b[:-1]
    assert in_a[-1] ^ in_b[-1] == {Var("light", "U", "yellow")}


@pytest.mark.parametrize(
    "var",
    [
        *(Var("failed", "1"), Var("locked", "1"), Var("holds", "U-ue", "UB")),
        *(Var("short-delay", "U-ue"), Var("guarding", "1"), Var("accepted")),
    ],
    ids=str,
)
def test_agreement_covers_bits_timers_and_outputs(var):
    faulty = subject("road").with_fault(var, True, [], [Var("clear", "LB")], channels="b")
    proof = prove(*faulty, fast=True)
    assert proof["agreement"].status is not Status.PROVED


def test_a_bit_that_reads_new_bits_is_still_compared():
    """B's lock on points reads its new locks on sections, and the proof puts A's in their place."""
    sound = subject("road")
    index = sound.b.stored.index(Var("locked", "1"))
    literals = sound.b.next_stored.copy()
    literals[index] = literals[sound.b.stored.index(Var("holds", "U-ue", "1P"))]
    verdict = prove(*sound._replace(b=replace(sound.b, next_stored=literals)), fast=True)
    assert verdict["agreement"].status is Status.REFUTED


def test_a_breach_that_no_step_can_cause_has_a_trace_and_no_scenario(monkeypatch):
    monkeypatch.setattr(examination, "_RANDOM_ROUNDS", 2)
    waited, silent = Var("long-delay", "U-ue"), Var("known", "LB")
    faulty = subject("road").with_fault(Var("failed", "1"), True, [waited], [silent], channels="a")
    verdict = prove(*faulty)["agreement"]
    assert (verdict.status, verdict.scenario) == (Status.REFUTED, None)
    assert any("section LB gives no status" in line for line in verdict.story)
    assert verdict.trace.cycles > 1800
    assert replayed(faulty.a, verdict.trace) != replayed(faulty.b, verdict.trace)


def test_a_failed_step_with_no_real_run_is_unknown(monkeypatch):
    monkeypatch.setattr(examination, "_RANDOM_ROUNDS", 2)
    # Only the abstraction lets the long delay run out before the short one.
    faulty = subject("road").with_fault(
        Var("shut", "road"), False, [Var("long-delay", "U-ue")], [Var("short-delay", "U-ue")]
    )
    proof = prove(*faulty)
    assert statuses(proof) == {Status.PROVED, Status.UNKNOWN} and not proof.proved
    assert "could not be ruled out" in proof["level-crossings"].explanation


def test_a_false_candidate_is_never_leant_on(monkeypatch, only):
    only("level-crossings")
    real = examination.candidates

    def with_a_lie(state):
        yield from real(state)
        yield Claim(-state("cancelling", "U-ue"), "station", "")

    monkeypatch.setattr(examination, "candidates", with_a_lie)
    faulty = subject("road").with_fault(Var("raise", "road"), True, [Var("cancelling", "U-ue")])
    assert prove(*faulty)["level-crossings"].status is Status.REFUTED


def test_a_candidate_that_is_false_at_a_restart_is_never_leant_on(monkeypatch):
    real = examination.candidates

    def with_a_lie(state):
        yield from real(state)
        yield Claim(-state("restart-hold"), "station", "")

    monkeypatch.setattr(examination, "candidates", with_a_lie)
    faulty = subject("road").with_fault(Var("raise", "road"), True, [Var("restart-hold")])
    verdict = prove(*faulty)["restart-hold"]
    assert verdict.status is Status.REFUTED and not verdict.trace.clean


def test_several_sections_may_be_released_in_one_cycle():
    both = [Var("release", "UX"), Var("release", "UB")]
    assert not prove(
        *subject("road").with_fault(Var("raise", "road"), True, both), fast=True
    ).proved


def test_two_other_commands_never_run_in_one_cycle():
    both = [Var("release", "UX"), Var("close", "U")]
    assert prove(*subject("road").with_fault(Var("raise", "road"), True, both)).proved


def test_a_route_that_never_clears_makes_the_proof_vacuous():
    proof = prove(*subject("two-lines").with_fault(Var("called", "L-le"), False))
    assert [v.name for v in proof.properties if v.status is not Status.PROVED] == ["routes-usable"]
    assert proof["routes-usable"].status is Status.REFUTED
    assert "no run at all clears route L-le" in proof["routes-usable"].explanation


def test_a_call_on_that_the_drill_cannot_give_is_unknown():
    stuck = subject("road").with_fault(Var("call-on-asked", "U"), False, [Var("clear", "LB")])
    verdict = prove(*stuck)["routes-usable"]
    assert verdict.status is Status.UNKNOWN
    assert "no run was found that clears the call-on of U" in verdict.explanation


def test_a_time_out_at_any_point_proves_nothing_false(monkeypatch):
    faulty = subject("road").with_fault(Var("confirm-time"), False)

    def proof_after(looks):
        """Each look at the clock takes a second."""
        clock = count()
        monkeypatch.setattr(solver, "monotonic", clock.__next__)
        return prove(*faulty, timeout_s=looks), next(clock)

    whole, needed = proof_after(10**6)
    assert whole["critical-commands"].status is Status.REFUTED
    for looks in range(0, needed, needed // 5 + 1):
        proof, _ = proof_after(looks)
        assert not proof.proved
        for verdict in proof.properties:
            assert verdict.status in (Status.UNKNOWN, whole[verdict.name].status)
    assert "time limit of 0 s" in proof_after(0)[0]["main-proceed"].explanation


def test_unequal_timer_limits_prove_nothing():
    sound = subject("road")
    limits = sound.b.timer_limits.copy()
    limits[0] -= 1
    proof = prove(*sound._replace(b=replace(sound.b, timer_limits=limits)))
    assert statuses(proof) == {Status.UNKNOWN}
    assert "restart-time in channel B" in proof["agreement"].explanation


def test_the_fast_mode_stops_early_and_writes_no_trace():
    proof = prove(*subject("both-ways").with_row("H-east", flank={}), fast=True)
    assert "flank points 4 are not" in proof["main-proceed"].explanation
    assert Status.PROVED not in statuses(proof)
    assert not any(verdict.trace for verdict in proof.properties)


def test_an_entry_left_out_of_the_table_is_refuted():
    sound = subject("crossover")
    for entry, table in list(without_one_entry(sound.table))[::5]:
        assert prove(*sound.with_table(table), fast=True)["agreement"].status == "refuted", entry
