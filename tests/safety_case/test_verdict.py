from dataclasses import replace

import pytest

from interlocking.proof import Proof, Status, Verdict
from simulator.campaign.trial import LiveCheck
from simulator.engine.architecture import REAL, Architecture, Channels
from simulator.safety_case.equipment import CORES
from simulator.safety_case.evidence import Reading
from simulator.safety_case.verdict import verdict_of
from tests.campaign.halt import conducted
from tests.campaign.made_up import fault
from tests.safety_case.made_up import case_of, fork, in_both, sound


def failed(case):
    return [claim.key for claim in verdict_of(case).claims if not claim.holds]


def reservations(case):
    return " ".join(map(str, verdict_of(case).reservations))


def test_a_sound_station_holds():
    verdict = verdict_of(case_of(*sound()))
    assert verdict.holds and "holds for this model" in verdict.headline


@pytest.mark.parametrize("status", [Status.REFUTED, Status.UNKNOWN])
def test_a_failed_proof_fails_the_case_and_its_level(status):
    case = case_of(*sound(), proof=Proof((Verdict("agreement", "", status),), 0))
    assert (failed(case), case.sil.value) == (["proof", "sil"], 0)
    assert verdict_of(case).headline == "The safety case does not hold."


def test_one_dangerous_single_fault_fails_the_case():
    assert failed(case_of(*sound(), fault("dangerous", family="data"))) == ["single-faults"]
    case = case_of(*sound(), fault("dangerous", family="controller"))
    assert "single-faults" in failed(case)
    assert case.units["signal"].tolerance.value == 0 and case.sil.value < 4


@pytest.mark.parametrize("family", ["logic", "core", "controller", "link", "data", "common-cause"])
def test_a_family_that_was_not_tried_fails_the_case(family):
    assert "campaign" in failed(case_of(*sound(leave_out=[family])))


def test_standby_needs_its_own_trials_and_live_checks_must_agree():
    assert failed(case_of(*sound(), architecture=Architecture(standby=True))) == ["campaign"]
    assert failed(case_of(*sound(), live=[LiveCheck(1, "protective", "working", "")])) == [
        "campaign"
    ]


def test_the_target_decides_and_other_targets_only_warn():
    rate = case_of(*sound()).worst.rate.value
    assert failed(case_of(*sound(), target=rate)) == ["target"]
    case = case_of(*sound(), target=rate * 1.01, other_targets={"Strict": rate / 2, "Lax": 1e-4})
    assert not failed(case) and "Strict" in reservations(case) and "Lax" not in reservations(case)


def test_a_claim_that_fails_only_for_want_of_trials_says_so():
    def hinted(case):
        return [c.key for c in verdict_of(case).claims if "a larger campaign" in str(c.grounds)]

    assert hinted(case_of(*sound(2))) == ["target", "sil"]
    assert not hinted(case_of(*sound(), target=1e-20))


def test_no_dangerous_outcome_is_left_off_the_first_page():
    planted = [fault("dangerous", 3, "wrong-side", family="field"), in_both("dangerous", "link", 2)]
    said = reservations(case_of(*sound(), *planted, in_both("dangerous", "logic")))
    assert "3 [M] of 3 [M] wrong-side" in said
    assert "3 [M] of 3,003 [M] multiple faults were dangerous. The rate counts 1 [M]" in said


def test_an_edited_table_cannot_shorten_a_tree():
    case = case_of(*sound())
    routes = {name: replace(route, sections=()) for name, route in case.table.routes.items()}
    edited = replace(case, table=replace(case.table, routes=routes))
    assert edited.worst.rate == case.worst.rate
    assert "edited control table" in reservations(edited)


@pytest.fixture(scope="module", name="measured_on")
def measured_on_fixture():
    """The logic's share of a case is really measured, and the rest is the same for all."""

    def results_of(architecture):
        plan = {"families": ("logic",), "sample": 150, "architecture": architecture}
        return [(trial, verdict) for _, trial, verdict in conducted(fork(), **plan)[1]]

    def case(ran, assessed):
        if ran not in found:
            found[ran] = results_of(ran)
        return case_of(found[ran], *sound(leave_out=["logic"]), architecture=assessed)

    found = {}
    return case


def test_turning_the_self_test_off_worsens_the_case_through_its_measurements(measured_on):
    off = Architecture(self_test=False)
    real, worse = measured_on(REAL, REAL), measured_on(off, off)
    coverage = [
        case.families["logic"].alone.coverage(Reading.BOUND).value for case in (real, worse)
    ]
    assert coverage[0] > 0.95 and coverage[1] < 0.85
    cores = [case.behaviours[CORES].dangerous_rate.value for case in (real, worse)]
    assert cores[1] > 3 * cores[0]
    assert worse.worst.rate.value > real.worst.rate.value and worse.sil.value < real.sil.value
    assert failed(worse) == ["sil"] and not failed(real)
    # The option alone changes nothing.
    assert measured_on(REAL, off).worst.rate == real.worst.rate


def test_one_channel_fails_the_case(measured_on):
    single = Architecture(Channels.SINGLE)
    real, worse = measured_on(REAL, REAL), measured_on(single, single)
    assert not failed(real) and "target" in failed(worse)
    assert worse.worst.rate.value > 30 * real.worst.rate.value and worse.sil.value < real.sil.value
