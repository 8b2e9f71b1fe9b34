"""Safety cases on campaigns that never ran, whose every count a test can choose."""

from functools import cache

from interlocking.proof import Proof, Status, Verdict
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.architecture import REAL
from simulator.safety_case.assumptions import read_assumptions
from simulator.safety_case.campaigns import Campaign
from simulator.safety_case.case import SafetyCase
from tests.campaign.halt import FORK
from tests.campaign.made_up import campaign, fault

BUNDLED = read_assumptions()
PROVED = Proof((Verdict("agreement", "The channels agree.", Status.PROVED, 3, 3),), 7)
FOUND = {"detected_s": 2.0, "defences": ("comparison",)}


@cache
def fork():
    return parse_station(FORK)


def sound(times=1000, leave_out=()):
    """Every fault is detected."""
    singles = ("logic", "core", "controller", "link", "data")
    found = [
        fault("safe", times, family=name, **FOUND) for name in singles if name not in leave_out
    ]
    if "common-cause" not in leave_out:
        found += [in_both("protective", name, times, **FOUND) for name in singles[:3]]
    return found


def in_both(outcome, family, times=1, **fields):
    return fault(outcome, times, "multiple", family="common-cause", mode=f"{family}: any", **fields)


def case_of(*faults, station=None, architecture=REAL, proof=PROVED, live=(), **assumptions):
    station = station or fork()
    channels, self_test, standby = architecture
    ran = campaign(
        *faults, live=live, architecture=channels.value, self_test=self_test, standby=standby
    )
    given = BUNDLED.model_copy(update=assumptions)
    return SafetyCase(station, derive_table(station), architecture, proof, Campaign(*ran), given)
