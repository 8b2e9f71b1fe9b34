"""Systems-theoretic process analysis: how control goes wrong, with or without a failure."""

from interlocking.analysis.stpa.figure import draw
from interlocking.analysis.stpa.model import (
    KINDS,
    Action,
    Case,
    ControlStructure,
    Feedback,
    Hazard,
    Scenario,
    read_structure,
)
from interlocking.analysis.stpa.study import CausalScenario, Column, Study, study
from interlocking.analysis.stpa.table import Row, to_csv

__all__ = [
    "KINDS",
    "Action",
    "Case",
    "CausalScenario",
    "Column",
    "ControlStructure",
    "Feedback",
    "Hazard",
    "Row",
    "Scenario",
    "Study",
    "draw",
    "read_structure",
    "study",
    "to_csv",
]
