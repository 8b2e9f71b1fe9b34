"""Failure modes, their effects and their criticality."""

from interlocking.analysis.fmeca.figure import draw
from interlocking.analysis.fmeca.matrix import RiskMatrix, read_matrix
from interlocking.analysis.fmeca.ranking import Ranked, Ranking, rank, to_csv
from interlocking.analysis.fmeca.tree import fault_tree
from interlocking.analysis.fmeca.worksheet import FailureMode, read_worksheet

__all__ = [
    "FailureMode",
    "Ranked",
    "Ranking",
    "RiskMatrix",
    "draw",
    "fault_tree",
    "rank",
    "read_matrix",
    "read_worksheet",
    "to_csv",
]
