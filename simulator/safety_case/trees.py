"""A fault tree for each route, from the controllers and lines that it depends on."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.analysis import fta
from interlocking.analysis.fta import Event, FaultTree, Gate
from interlocking.link.wiring import MAX_PER_LINE, Element, Wiring
from interlocking.station.plan import Station
from interlocking.station.table import Route
from simulator.safety_case.assumptions import Assumptions
from simulator.safety_case.equipment import CORES, Unit
from simulator.safety_case.lines import Lines
from simulator.safety_case.marks import Marked, assumed, derived, proved, total

LINES = "lines"
TITLES = {
    CORES: "Set of cores",
    LINES: "Line",
    "signal": "Signal controller",
    "points": "Points controller",
    "section": "Section controller",
    "end": "Line-end controller",
    "crossing": "Crossing controller",
}
ALONE, COMMON, PAIR = "One fault is enough", "Common cause", "One fault, and then another"
UNDETECTED, NOISE = "Fails undetected", "Noise passes the CRC"
GARBLING = "It fails, and passes the CRC"
_TOP = "Dangerous failure"
_MISSION_H = 1.0  # so that a small probability reads as a rate


class Equipment(NamedTuple):
    units: Mapping[str, Unit]
    lines: Lines
    sets: int


@dataclass(frozen=True)
class RouteTree:
    """`branches` and `causes` each divide the sum of the cut sets, which is all but the rate."""

    route: Route
    controllers: list[Element]
    tree: FaultTree
    rate: Marked  # dangerous failures per hour
    cut_sets: Marked
    members: Mapping[str, list[str]]  # the names in each branch
    branches: Mapping[str, Marked]
    causes: Mapping[str, Marked]
    trackside: Marked  # wrong-side failures of its devices, which are not in the tree


def elements_of(station: Station, route: Route) -> list[Element]:
    """Whatever is worked or read to clear its signal and to choose the aspect."""
    lying = (*route.points, *route.flank, *route.overlap_points)
    drives = (station.drives[station.drive_of[name]] for name in lying)
    found = [Element("signal", route.entry)]
    if route.exit in station.signals:
        found.append(Element("signal", route.exit))
    elif route.exit in station.line_ends:
        found.append(Element("end", route.exit))
    found += (Element("points", points.name) for drive in drives for points in drive)
    found += (Element("section", s) for s in (*route.sections, *route.fouling, *route.overlap))
    found += (Element("crossing", name) for name in route.crossings)
    return list(dict.fromkeys(found))


def tree_of(
    station: Station, wiring: Wiring, route: Route, equipment: Equipment, given: Assumptions
) -> RouteTree:
    elements, grower = elements_of(station, route), _Grower()
    for number in range(1, equipment.sets + 1):
        grower.unit(CORES, str(number), f"set {number}", equipment.units[CORES])
    on_line = Counter(wiring.address[element] // MAX_PER_LINE for element in elements)
    for line, controllers in sorted(on_line.items()):
        grower.line(line, controllers, equipment.lines)
    for element in elements:
        key = f"controller {wiring.address[element]}"
        grower.unit(element.kind, element.name, key, equipment.units[element.kind])
    tree = FaultTree(
        _TOP,
        {_TOP: Gate("or", grower.parts), **grower.gates},
        grower.events,
        mission_time_h=_MISSION_H,
        name=f"Route {route.name}",
        target_per_h=given.target,
        copies=grower.copies,
    )
    solution, summed = fta.solve(tree, listed=0), total(grower.causes.values())
    # Where failure within the hour is certain, its probability no longer gives the rate.
    exact = solution.rate_per_h if solution.rate_per_h is not None else math.inf
    devices = (given.device(element.kind) for element in elements)
    return RouteTree(
        route,
        elements,
        tree,
        derived(exact if math.isfinite(exact) else summed.value, summed),
        derived(solution.cut_sets or 0, summed),
        grower.members,
        grower.branches,
        grower.causes,
        total(assumed(device.wrong_side) for device in devices if device),
    )


def single_causes(unit: Unit) -> Iterator[tuple[str, Marked]]:
    if unit.channels == 1:
        yield UNDETECTED, unit.undetected
    else:
        yield COMMON, unit.common
    if unit.alone.value:
        yield ALONE, unit.channels * unit.alone


def pair_rate(unit: Unit) -> Marked:
    """Either channel lies failed, and then the other fails."""
    return 2 * (unit.channels - 1) * unit.permissive * unit.down_h * unit.permissive


class _Grower:
    """Names are made of addresses, which no name in a station can clash with."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Event] = {}
        self.copies: dict[str, str] = {}
        self.members: dict[str, list[str]] = {}
        self.branches: dict[str, Marked] = {}
        self.causes: dict[str, Marked] = {}

    def unit(self, kind: str, member: str, key: str, unit: Unit) -> None:
        inputs = [self._cause(kind, key, *cause) for cause in single_causes(unit)]
        for first, second in ("AB", "BA") if unit.channels > 1 else ():
            rate = unit.permissive.value
            lying = self._copy(f"{key}: {first} lies failed", "A channel lies failed")
            fails = self._copy(f"{key}: {second} fails", "The other fails")
            self.events[lying] = Event(rate_per_h=rate, time_h=unit.down_h.value)
            self.events[fails] = Event(rate_per_h=rate)
            inputs.append(self._copy(f"{key}: {first} and then {second}", PAIR))
            self.gates[inputs[-1]] = Gate("and", [lying, fails])
            self._count(kind, PAIR, pair_rate(unit) / 2)
        name = key if kind == CORES else f"{key} ({kind} {member})"
        self._part(kind, member, self._copy(name, TITLES[kind]), inputs)

    def line(self, number: int, controllers: int, lines: Lines) -> None:
        causes = {NOISE: lines.noise(controllers), GARBLING: lines.garbling}
        causes |= {ALONE: lines.alone} if lines.alone.value else {}
        key = f"Line {number}"
        self._part(LINES, str(number), key, [self._cause(LINES, key, *c) for c in causes.items()])

    def _cause(self, kind: str, key: str, cause: str, rate: Marked) -> str:
        name = self._copy(f"{key}: {cause[0].lower()}{cause[1:]}", cause)
        self.events[name] = Event(rate_per_h=rate.value)
        self._count(kind, cause, rate)
        return name

    def _part(self, kind: str, member: str, name: str, inputs: list[str]) -> None:
        self.gates[name] = Gate("or", inputs)
        self.parts.append(name)
        self.members.setdefault(kind, []).append(member)

    def _copy(self, name: str, drawn_as: str) -> str:
        self.copies[name] = drawn_as
        return name

    def _count(self, kind: str, cause: str, rate: Marked) -> None:
        self.branches[kind] = self.branches.get(kind, proved(0)) + rate
        self.causes[cause] = self.causes.get(cause, proved(0)) + rate
