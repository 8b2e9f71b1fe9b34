"""Ageing: the dangerous failure rate of a system whose components' rates grow with the years."""

from interlocking.analysis.ageing.figure import draw
from interlocking.analysis.ageing.file import read_system
from interlocking.analysis.ageing.projection import Forecast, Point, Renewal, forecast
from interlocking.analysis.ageing.system import System, Wear

__all__ = ["Forecast", "Point", "Renewal", "System", "Wear", "draw", "forecast", "read_system"]
