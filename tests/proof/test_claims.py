"""Each family of claims about real trains catches a fault that both channels share."""

import pytest

from interlocking.logic.variables import Var
from interlocking.proof import Status, examination, prove
from interlocking.station import delays
from tests.logic.stations import station_of
from tests.proof.replay import replayed
from tests.proof.stations import STATIONS
from tests.proof.subjects import subject, subject_of


@pytest.fixture(autouse=True)
def _few_random_rounds(monkeypatch):
    monkeypatch.setattr(examination, "_RANDOM_ROUNDS", 2)


def named(text):
    return Var(*text.split())


def forced(var, value, when="", unless=""):
    """The variable takes the value. `when` and `unless` list variables, with commas between."""
    lists = ([named(each) for each in text.split(",") if each] for text in (when, unless))
    arguments = (named(var), value, *lists)
    return lambda name: subject(name).with_fault(*arguments)


def misread(value, *variables):
    """Every equation takes these variables to have the value."""
    return lambda name: subject(name).with_misreading(map(named, variables), value)


def misled(old, new):
    """The channels are compiled for a plan with this change."""
    return lambda name: subject(name).with_plan(station_of(STATIONS[name].replace(old, new)))


ONE_SECTION = misled("into: 1P, call_on: true", "into: 1P, call_on: true, approach: [NEAR]")
NO_BAR = misread(False, "running-in X")
NO_HEADING = misread(False, "heading L2 a", "heading L2 town")
ANY_ORDER = forced("holds H-X T", False, "entered H-X P, clear T, settle-time T", "open H-X")
UNSHOWN = forced("holds H-X T", False, "left H-X T, clear T, settle-time T", "open H-X")
ONLY_ON_THE_ROAD = forced(
    "raise road", True, "clear LC, settle-time LC", "restart-hold, shut road, close-crossing road"
)
BY_HAND = forced("moving 1 reverse", True, "hand 1 reverse, local yard")
NO_FOULING = misled(", fouling: {normal: [LINK]}", "")
NO_SPACE = misled("flank_clear: true", "")
END_SPARED = misled("east: line", "east: buffer")

# What the first release did, and passed its proof with: the property, station, fault and report.
OLD_BEHAVIOURS = {
    "an approach of one section": (
        *("approach-locking", "short-approach", ONE_SECTION),
        "is not approach-locked by a train",
    ),
    "release on a flicker": (
        *("lock-release", "head-on", ANY_ORDER),
        "route H-X unlocks section T",
    ),
    "no bar while a train runs in": ("running-in", "head-on", NO_BAR, "running in to "),
    "a direction over the end section only": (
        *("single-line", "block-post", NO_HEADING),
        "line L2",
    ),
    "no strike-in": (
        *("level-crossings", "road-on-line", ONLY_ON_THE_ROAD),
        "ordered open while a train approaches in section",
    ),
}

# For each property: the station, the fault, and words from the claims that must catch it.
FAMILIES = {
    "exclusive-locks": [("fouling", NO_FOULING, "which fouls route H-east")],
    "main-proceed": [
        ("fouling", NO_FOULING, "is routed into fouling section LINK"),
        ("flank-clear", NO_SPACE, "of its flank space is occupied"),
        ("overlap", forced("overlap H-S", False, "open H-S"), "its overlap is not locked"),
        ("overlap", misread(True, "clear 1P"), "the onward route that serves as its overlap"),
        ("road-in-overlap", misread(True, "barriers-down road"), "on its overlap is not closed"),
    ],
    "shunt-proceed": [
        ("fouling", NO_FOULING, "foul of a vehicle in section 1P"),
        ("fouling", NO_FOULING, "fouls another locked route"),
        ("signal-at-end", END_SPARED, "other than the movement occupies section P"),
    ],
    "points-movement": [
        ("trap", misread(False, "section-blocked 3P"), "by themselves in a blocked section"),
        ("trap", misread(True, "return-time 4"), "with no command and no route"),
        ("overlap", forced("moving 1 normal", True, "failed 1"), "again and again"),
    ],
    "lock-release": [
        ("head-on", forced("left H-X T", True, "entered H-X T"), "as left, though no train"),
        ("head-on", forced("left H-X T", True, "left H-X T"), "as passed, by an earlier"),
        ("head-on", forced("passage H-X", True, "entered H-X P"), "takes a flicker"),
        ("head-on", forced("passage H-X", True, "passage H-X"), "passage of an earlier movement"),
        ("head-on", UNSHOWN, "route H-X unlocks section T"),
        ("head-on", forced("occupied-time T", True), "is timed in section T"),
        ("head-on", forced("stop-time E", True), "runs while the white is lit"),
        ("head-on", misread(True, "stop-time E"), "the call-on of E unlocks section U"),
        ("short-approach", misread(False, "approached H-east"), "H-east unlocks section 1P"),
        ("overlap", forced("overlap H-S", False, "set S-stop"), "the overlap of route H-S unlocks"),
        ("overlap", forced("served H-S", False, "close S"), "forgets that an onward route"),
        (
            "overlap",
            forced("holds S-stop 1P", False, "cancel S", "cleared S-stop"),
            "S-stop unlocks",
        ),
    ],
    "aspects": [
        ("short-block", misread(True, "open S2-east", "proceeding S2"), "could not stop beyond S1"),
        ("short-block", misread(True, "alight S1"), "signal S1 is dark"),
    ],
    "route-setting": [
        ("fouling", NO_FOULING, "which fouls a locked route"),
        ("fouling", NO_FOULING, "its fouling section LINK is locked"),
        ("fouling", NO_FOULING, "M-N/shunt is set while section 1P"),
        ("two-lines", misread(True, "settle-time 3P"), "U-ue is set while section 3P"),
        ("signal-at-end", END_SPARED, "E-Y/shunt is set while section P"),
    ],
    "no-self-recovery": [
        ("short-block", forced("called S0-S1", False, "", "alight S1"), "wait for the repair"),
    ],
    "call-on": [("head-on", misread(False, "call-entered E U"), "after its movement has passed")],
    "restart-hold": [("yard", BY_HAND, "drive(1, reverse) is ordered")],
    "level-crossings": [
        ("road-in-overlap", forced("raise road", True, "overlap H-S"), "is in an overlap"),
        ("strike-in", forced("raise road", True, "", "clear WA"), "section 1P is locked"),
        ("strike-in", misread(False, "clear MAIN"), "clears before a train has struck in"),
        ("strike-in", forced("raise road", False, "overlap H-S"), "stays closed with no train"),
        ("road-on-line", forced("receding road B", True, "", "clear B"), "nothing shows that"),
        ("road-on-line", misread(False, "receding-time road B"), "may be coming back"),
        ("road-on-line", forced("receding-time road B", False), "with no limit of time"),
        ("road-on-line", forced("receding road B", False), "does not open behind the train"),
        ("road-on-line", forced("gone road B", False), "for the one that left"),
        ("road-on-line", misread(True, "occupied-time A"), "records wrongly"),
        ("road-on-line", forced("forced-open road", True, "forced-open road"), "the next train"),
        ("road-on-line", forced("shut road", False, "restart-hold"), "without a confirmed"),
    ],
    "local-control": [("yard", forced("local yard", False, "restart-hold"), "changes hands")],
    "single-line": [
        ("block-post", forced("heading L2 town", False), "does not take the direction"),
        ("block-post", misread(True, "clear L3"), "loses its direction towards town"),
        ("block-post", NO_HEADING, "is set against the direction"),
        ("block-post", NO_HEADING, "is given against the direction"),
        ("block-post", NO_HEADING, "a train on it may be leaving"),
        ("block-post", forced("line-given town", True, "offer town"), "town is routed on it"),
        ("block-post", misread(True, "no-offer town"), "is set onto line L2 against the neighbour"),
        ("block-post", misread(True, "no-offer town"), "given onto line L2 against the neighbour"),
        ("branch", misread(False, "holds IN2-IN L3"), "is set towards a movement"),
        ("branch", forced("light X yellow", True, "reopen X"), "is clear towards a movement"),
        ("open-end", misread(True, "clear L4"), "no direction from a train that comes in"),
        ("open-end", misread(True, "occupied-time L4"), "at town for one that leaves"),
        ("between", forced("line-given stop", True, "offer stop"), "is given at both ends"),
    ],
    "approach-locking": [
        ("short-approach", ONE_SECTION, "by a train in section FAR"),
        ("short-approach", ONE_SECTION, "by a train that has passed the signal in rear"),
        ("short-approach", ONE_SECTION, "the call-on of H forgets"),
        ("short-block", forced("approached S0-S1", False), "by a train outside the plan"),
        (
            "short-approach",
            forced("approached H-east", False, "clear FAR"),
            "H-east forgets that a",
        ),
    ],
    "running-in": [
        ("head-on", NO_BAR, "is set against a train"),
        ("head-on", NO_BAR, "is given against a train"),
        ("head-on", forced("running-in X", False, "close X"), "does not bar opposing movements"),
        ("head-on", forced("running-in-time X", True, "running-in X"), "is timed before it is in"),
    ],
    "trap-points": [
        ("trap", forced("return-time 4", False), "are not timed"),
        ("trap", misread(False, "return-time 4"), "do not return"),
    ],
}


def refutation(name, station, fault):
    faulty, sound = fault(station), subject(station)
    verdict = prove(*faulty)[name]
    assert verdict.status is Status.REFUTED, verdict.explanation
    # The run is real: the cores' own evaluators stray from the sound logic along it.
    assert replayed(faulty.a, verdict.trace) != replayed(sound.a, verdict.trace)
    assert replayed(faulty.b, verdict.trace) != replayed(sound.b, verdict.trace)
    return verdict.explanation


@pytest.mark.parametrize("behaviour", OLD_BEHAVIOURS)
def test_what_the_first_release_did_is_refuted(behaviour, only):
    name, station, fault, words = OLD_BEHAVIOURS[behaviour]
    only(name)
    assert words in refutation(name, station, fault)


@pytest.mark.parametrize(
    ("name", "station", "fault", "words"),
    [pytest.param(name, *each, id=each[2]) for name, rows in FAMILIES.items() for each in rows],
)
def test_a_family_of_claims_catches_its_fault(name, station, fault, words, only):
    only(name, words)
    assert words in refutation(name, station, fault)


@pytest.mark.parametrize(
    ("name", "station", "function", "words"),
    [
        ("approach-locking", "short-approach", "cancel_s", "long-delay of H-"),
        ("running-in", "head-on", "running_in_s", "running-in-time of X is 60 s"),
        ("running-in", "overlap", "overlap_s", "overlap-time of H-S is 60 s"),
    ],
)
def test_a_time_that_does_not_follow_the_plan_is_refuted(
    name, station, function, words, only, monkeypatch
):
    """The channels share these limits, so comparing them could not find it."""
    only(name)
    monkeypatch.setattr(delays, function, lambda *_: 180.0 if function == "cancel_s" else 60.0)
    verdict = prove(*subject_of(station_of(STATIONS[station])))[name]
    assert verdict.status is Status.REFUTED and words in verdict.explanation


@pytest.mark.parametrize(
    ("station", "route", "other"), [("two-lines", "L-le", "U-ue"), ("overlap", "S-stop", "H-S")]
)
def test_routes_that_are_kept_apart_for_nothing_are_not_usable(station, route, other, only):
    only("trap-points")
    sound = subject(station)
    first, rival = (sound.table.routes[name].sections[0] for name in (route, other))
    faulty = sound.with_fault(Var("holds", route, first), False, [Var("holds", other, rival)])
    verdict = prove(*faulty)["routes-usable"]
    assert verdict.status is not Status.PROVED
    assert f"route {other} while route {route} is set" in verdict.explanation
