"""Confidence in a batch, from the defects that were found in samples of it."""

from interlocking.analysis.sample.estimate import Binomial, Estimate, Student, estimate
from interlocking.analysis.sample.figure import draw
from interlocking.analysis.sample.observations import Observation, read_observations

__all__ = [
    "Binomial",
    "Estimate",
    "Observation",
    "Student",
    "draw",
    "estimate",
    "read_observations",
]
