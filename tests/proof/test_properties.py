"""Each property catches a fault that both channels share, so that comparing them cannot."""

import pytest

from interlocking.logic.variables import Var
from interlocking.proof import Status, prove
from interlocking.proof.properties import SAFETY
from tests.proof.replay import replayed
from tests.proof.subjects import subject

# property -> the station, the variable that is overruled, its value, when, and what is reported
FAULTS = {
    "exclusive-locks": (
        "two-lines",
        (Var("holds", "Y-ue", "1P"), True, [Var("set", "Y-ue"), Var("holds", "U-ue", "1P")]),
        "section 1P is locked by two routes",
    ),
    "no-conflicting-proceeds": (
        "diamond",
        (Var("light", "N", "yellow"), True, [Var("reopen", "N")]),
        "two signals invite movements onto section X",
    ),
    "main-proceed": (
        "two-lines",
        (Var("light", "U", "yellow"), True, [Var("open", "U-ue")]),
        "signal U shows proceed for route U-ue while",
    ),
    "shunt-proceed": (
        "yard",
        (Var("light", "M", "white"), True, [Var("open", "M-a-stop/shunt")]),
        "signal M is clear while the points ahead are not detected",
    ),
    "points-movement": (
        "two-lines",
        (Var("moving", "3", "reverse"), True, [Var("throw", "3", "reverse")]),
        "points 3",
    ),
    "lock-release": (
        "two-lines",
        (Var("holds", "U-ue", "UB"), False, [Var("short-delay", "U-ue")]),
        "route U-ue unlocks section UB, and no rule allows it",
    ),
    "aspects": (
        "two-lines",
        (Var("light", "Y", "second-yellow"), False, []),
        "the route diverges and the aspect does not say so",
    ),
    "route-setting": (
        "two-lines",
        (Var("holds", "U-ue", "1P"), True, [Var("auto-off", "U")]),
        "route U-ue locks unasked",
    ),
    "no-self-recovery": (
        "two-lines",
        (Var("called", "U-ue"), True, [Var("cleared", "U-ue")], [Var("open", "U-ue")]),
        "route U-ue",
    ),
    "call-on": ("road", (Var("call-time", "U"), False, []), "the call-on of signal U is not timed"),
    "restart-hold": (
        "road",
        (Var("restart-hold"), False, [Var("resume-asked")]),
        "the restart hold ends early and unconfirmed",
    ),
    "critical-commands": (
        "road",
        (Var("confirm-time"), False, []),
        "the time for a confirmation does not run",
    ),
    "blocking": (
        "road",
        (Var("section-blocked", "UX"), False, [Var("cancel", "U")]),
        "the block of section UX does not follow",
    ),
    "level-crossings": (
        "road",
        (Var("raise", "road"), True, [Var("cancelling", "U-ue")]),
        "crossing road is ordered open while section UX is locked",
    ),
    "local-control": (
        "yard",
        (Var("local", "yard"), False, [Var("local-off", "yard")]),
        "area yard",
    ),
    "single-line": (
        "call-on",
        (Var("line-given", "east"), True, [Var("offer", "east")]),
        "east",
    ),
    "approach-locking": (
        "two-lines",
        (Var("approached", "U-ue"), False, []),
        "route U-ue is not approach-locked by a train in section UA",
    ),
    "running-in": ("head-on", (Var("running-in", "X"), False, []), "does not bar opposing"),
    "trap-points": ("trap", (Var("return-time", "4"), False, []), "trap points 4 are not timed"),
}


def test_every_property_has_a_fault_to_catch():
    assert list(FAULTS) == [each.name for each in SAFETY]


@pytest.mark.parametrize("name", FAULTS)
def test_a_shared_fault_is_refuted(name, only):
    only(name)
    station, fault, words = FAULTS[name]
    faulty = subject(station).with_fault(*fault)
    proof = prove(*faulty)
    assert proof[name].status is Status.REFUTED
    assert words in proof[name].explanation
    assert proof[name].claims_proved < proof[name].claims
    # The run is real: the cores' own evaluators stray from the sound logic along it.
    trace = proof[name].trace
    assert replayed(faulty.a, trace) != replayed(subject(station).a, trace)
    assert replayed(faulty.b, trace) != replayed(subject(station).b, trace)
