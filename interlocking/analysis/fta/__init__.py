"""Fault trees: exact probability, minimal cut sets and importance."""

from interlocking.analysis.fta.limits import Limits
from interlocking.analysis.fta.solver import CutSet, Importance, Solution, probability, solve
from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House

__all__ = [
    "CutSet",
    "Event",
    "FaultTree",
    "Gate",
    "House",
    "Importance",
    "Limits",
    "Solution",
    "probability",
    "solve",
]
