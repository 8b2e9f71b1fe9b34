"""Event trees: the frequency of each outcome of an initiating event."""

from interlocking.analysis.eta.figure import draw
from interlocking.analysis.eta.file import read_event_tree
from interlocking.analysis.eta.solver import Sequence, Solution, Step, Total, solve
from interlocking.analysis.eta.tree import Barrier, EventTree, Outcome, Split

__all__ = [
    "Barrier",
    "EventTree",
    "Outcome",
    "Sequence",
    "Solution",
    "Split",
    "Step",
    "Total",
    "draw",
    "read_event_tree",
    "solve",
]
