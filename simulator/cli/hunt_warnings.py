"""What `check` says about the place of a finding. The search itself never sees any of it."""

from __future__ import annotations

from interlocking.station.advice import warnings_of
from interlocking.station.design import design_checks
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.hunt import Finding

# The aspects make up for a short block, and the adversary gives no critical command.
_NO_CAUSE = ("signal spacing", "delay release", "delay restart_hold")


class Warnings:
    def __init__(self, station: Station, table: ControlTable) -> None:
        checks = design_checks(station, table)
        self._failed = [one for one in checks if not one.passed and one.check not in _NO_CAUSE]
        self._warnings = warnings_of(station, table)

    def about(self, finding: Finding) -> list[str]:
        """Those that name its place, a signal that was put back, or where its trains came in."""
        steps = finding.steps
        ends = [s.args[1] for s in steps if s.verb == "train" and s.args[0] in finding.trains]
        signals = [s.args[0] for s in steps if s.verb == "cancel"]
        if finding.failure:
            signals += [s.args[0] for s in steps if s.verb in ("set", "shunt")]
        names = {*finding.elements, *ends, *signals}
        return [
            *(str(one) for one in self._failed if names.issuperset(one.elements)),
            *(text for text in self._warnings if any(f"line end '{end}'" in text for end in ends)),
        ]
