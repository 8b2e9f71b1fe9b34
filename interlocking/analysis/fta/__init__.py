"""Fault trees: exact probability, minimal cut sets and importance."""

from interlocking.analysis.fta.changes import with_events
from interlocking.analysis.fta.figure import DRAWING_LIMITS, draw, to_svg
from interlocking.analysis.fta.limits import LimitReached, Limits
from interlocking.analysis.fta.reading import read_tree
from interlocking.analysis.fta.solver import CutSet, Importance, Solution, probability, solve
from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House
from interlocking.analysis.fta.writer import to_yaml

__all__ = [
    "DRAWING_LIMITS",
    "CutSet",
    "Event",
    "FaultTree",
    "Gate",
    "House",
    "Importance",
    "LimitReached",
    "Limits",
    "Solution",
    "draw",
    "probability",
    "read_tree",
    "solve",
    "to_svg",
    "to_yaml",
    "with_events",
]
