"""Puts a safety case together from a proof, a campaign and the assumptions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from interlocking.analysis.bands import sil_of
from interlocking.link.wiring import Wiring
from interlocking.proof.result import Proof
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable, Route, derive_table
from simulator.campaign.trial import Group, Outcome, Result
from simulator.engine.architecture import Architecture
from simulator.safety_case.assumptions import Assumptions
from simulator.safety_case.campaigns import Campaign
from simulator.safety_case.equipment import CORES, Unit, units_of
from simulator.safety_case.evidence import Family, Reading, families_of
from simulator.safety_case.lines import lines_of
from simulator.safety_case.marks import Marked, assumed, derived
from simulator.safety_case.states import Behaviour, behaviour_of
from simulator.safety_case.trees import Equipment, RouteTree, tree_of
from simulator.safety_case.worksheet import Worksheet, worksheet_of


@dataclass(frozen=True)
class SafetyCase:
    """`table` is channel A's, and `proof` is of that. The station has at least one route."""

    station: Station
    table: ControlTable
    architecture: Architecture
    proof: Proof
    campaign: Campaign
    assumptions: Assumptions

    @cached_property
    def derived_table(self) -> ControlTable:
        """A route depends on what the track says, whatever an edited table leaves out."""
        return derive_table(self.station)

    @cached_property
    def wiring(self) -> Wiring:
        return Wiring(self.station)

    @cached_property
    def families(self) -> Mapping[str, Family]:
        return families_of(self.campaign.results)

    @cached_property
    def equipment(self) -> Mapping[Reading, Equipment]:
        given = (self.architecture, self.assumptions)
        return {
            reading: Equipment(
                units_of(self.families, *given, reading),
                lines_of(self.families["link"], *given, reading),
                1 + self.architecture.standby,
            )
            for reading in Reading
        }

    @cached_property
    def units(self) -> Mapping[str, Unit]:
        """Of the kinds that this station has."""
        kinds = {CORES, *(element.kind for element in self.wiring.elements)}
        return {k: unit for k, unit in self.equipment[Reading.BOUND].units.items() if k in kinds}

    @cached_property
    def behaviours(self) -> Mapping[str, Behaviour]:
        return {kind: behaviour_of(unit) for kind, unit in self.units.items()}

    @cached_property
    def routes(self) -> Sequence[RouteTree]:
        """The worst first. Rounded, so that equal ones keep the table's order."""
        trees = (self._tree(route, Reading.BOUND) for route in self.derived_table.routes.values())
        return sorted(trees, key=lambda tree: -float(f"{tree.rate.value:.9e}"))

    @property
    def worst(self) -> RouteTree:
        return self.routes[0]

    @cached_property
    def readings(self) -> Mapping[Reading, Marked]:
        """The worst route's rate."""
        return {reading: self._tree(self.worst.route, reading).rate for reading in Reading}

    @cached_property
    def worksheet(self) -> Worksheet:
        results = self.campaign.results
        return worksheet_of(
            self.wiring, self.architecture, self.families, results, self.assumptions
        )

    @property
    def target(self) -> Marked:
        return assumed(self.assumptions.target)

    @property
    def rate_sil(self) -> Marked:
        return derived(sil_of(self.worst.rate.value), self.worst.rate)

    @property
    def architectural_sil(self) -> Marked:
        limits = [unit.architectural_sil for unit in self.units.values()]
        return derived(min(limit.value for limit in limits), *limits)

    @property
    def observed_sil(self) -> int:
        """What random failures would allow with no confidence bounds. It is never claimed."""
        units = self.equipment[Reading.OBSERVED].units
        limits = (int(units[kind].architectural_sil.value) for kind in self.units)
        return min(sil_of(self.readings[Reading.OBSERVED].value), *limits)

    @property
    def sil(self) -> Marked:
        """Random failures are beside the point while the logic itself may be wrong."""
        limits = (self.rate_sil, self.architectural_sil)
        return derived(min(limit.value for limit in limits) if self.proof.proved else 0, *limits)

    @property
    def cores_stopped(self) -> Marked:
        """The share of time with no set to command. A common cause stops both of two."""
        one = self.behaviours[CORES].stopped
        beta = assumed(self.assumptions.common_cause)
        return one * (beta + (1 - beta) * one) if self.architecture.standby else one

    def dangerous(self, group: Group) -> list[Result]:
        return [
            result
            for result in self.campaign.results
            if result.verdict.outcome is Outcome.DANGEROUS and result.trial.group is group
        ]

    def _tree(self, route: Route, reading: Reading) -> RouteTree:
        return tree_of(self.station, self.wiring, route, self.equipment[reading], self.assumptions)
