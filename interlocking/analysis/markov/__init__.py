"""Markov chains, continuous or discrete: transient and steady state, absorption and sweeps."""

from interlocking.analysis.markov.chain import Chain, Sweep, Transition
from interlocking.analysis.markov.figure import draw
from interlocking.analysis.markov.file import read_chain
from interlocking.analysis.markov.solver import Measures, Solution, solve, with_parameters

__all__ = [
    "Chain",
    "Measures",
    "Solution",
    "Sweep",
    "Transition",
    "draw",
    "read_chain",
    "solve",
    "with_parameters",
]
