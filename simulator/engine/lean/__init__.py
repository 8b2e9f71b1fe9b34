"""Channel A straight against the world, for searches that need thousands of runs."""

from simulator.engine.lean.station import LeanStation, duration
from simulator.engine.lean.subject import Subject

__all__ = ["LeanStation", "Subject", "duration"]
