"""What the shape of a system's block graph says about its robustness."""

from interlocking.analysis.structure.figure import draw
from interlocking.analysis.structure.graph import BlockGraph, read_graph
from interlocking.analysis.structure.measures import Block, Structure, measure

__all__ = ["Block", "BlockGraph", "Structure", "draw", "measure", "read_graph"]
