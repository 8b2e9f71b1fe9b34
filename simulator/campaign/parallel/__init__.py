"""Runs thousands of logic faults at once against a recorded fault-free run."""

from simulator.campaign.parallel.coverage import Coverage, self_test_coverage
from simulator.campaign.parallel.passes import run_pass
from simulator.campaign.parallel.recording import Recorder, Recording
from simulator.campaign.parallel.redundancy import redundant
from simulator.campaign.parallel.results import Detector, PassResult, Timing
from simulator.campaign.parallel.serial import run_singly
from simulator.campaign.parallel.trace import Activity, activity

__all__ = [
    "Activity",
    "Coverage",
    "Detector",
    "PassResult",
    "Recorder",
    "Recording",
    "Timing",
    "activity",
    "redundant",
    "run_pass",
    "run_singly",
    "self_test_coverage",
]
