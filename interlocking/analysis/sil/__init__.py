"""The SIL that a design may claim under IEC 61508, and the cheapest design for a SIL."""

from interlocking.analysis.sil.assessment import Assessment, assess, compare
from interlocking.analysis.sil.channel import Measurement
from interlocking.analysis.sil.design import (
    Component,
    Design,
    Diagnostic,
    Mode,
    catalogue,
    read_design,
    to_yaml,
)
from interlocking.analysis.sil.figure import draw
from interlocking.analysis.sil.search import Choice, cheapest

__all__ = [
    "Assessment",
    "Choice",
    "Component",
    "Design",
    "Diagnostic",
    "Measurement",
    "Mode",
    "assess",
    "catalogue",
    "cheapest",
    "compare",
    "draw",
    "read_design",
    "to_yaml",
]
