"""An adversary in closed loop, which searches for a hazard with real trains and legal commands."""

from simulator.hunt.findings import Finding
from simulator.hunt.hunter import Result, hunt, usual_runs

__all__ = ["Finding", "Result", "hunt", "usual_runs"]
