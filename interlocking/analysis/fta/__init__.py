"""Fault trees: exact probability, minimal cut sets and importance."""

from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House

__all__ = ["Event", "FaultTree", "Gate", "House"]
