"""The errors that a CRC does not detect: exact counts, the residual and a Monte Carlo check."""

from interlocking.analysis.crc.code import Code, parse_polynomial
from interlocking.analysis.crc.figure import draw
from interlocking.analysis.crc.trial import Estimate, monte_carlo

__all__ = ["Code", "Estimate", "draw", "monte_carlo", "parse_polynomial"]
