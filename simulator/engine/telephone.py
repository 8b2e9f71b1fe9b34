"""What neighbours and drivers tell the dispatcher: the little that may be known of the truth."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from interlocking.link.wiring import Element, ElementKind
from interlocking.station.plan import Station
from simulator.engine.outside import Outside
from simulator.field.hazards import Kind
from simulator.supervision.alarms import Cause
from simulator.supervision.notes import note

# The hazards that nobody on the spot can miss, and where among its elements each has its place.
_ACCIDENTS: dict[str, tuple[ElementKind, int]] = {
    Kind.COLLISION: ("section", 2),
    Kind.POINTS_MOVED: ("points", 0),
    Kind.WRONG_POINTS: ("points", 1),
}


class Telephone:
    def __init__(self, station: Station, outside: Outside) -> None:
        self._station, self._outside = station, outside
        self._heard: int | None = None  # how many hazards
        self.renumbered: dict[str, str] = {}  # from old to new, as of the last call for accidents

    def trains(self) -> Mapping[str, Sequence[str]] | None:
        truth = self._outside.truth()
        return truth and {name: train["sections"] for name, train in truth["trains"].items()}

    def accidents(self) -> list[Cause]:
        """Those since the last call. The first call only starts the count."""
        if (truth := self._outside.truth()) is None:
            return []
        trains = truth["trains"]
        changes = ((train.get("was"), name) for name, train in trains.items())
        self.renumbered = {old: new for old, new in changes if old and old not in trains}
        count = truth["hazard_count"]
        new, self._heard = 0 if self._heard is None else count - self._heard, count
        found = []
        for hazard in truth["hazards"][-new:] if new > 0 else ():
            if hazard["kind"] in _ACCIDENTS:
                kind, at = _ACCIDENTS[hazard["kind"]]
                name = hazard["elements"][at]
                # Trains can also collide beyond the end of the plan.
                on_plan = kind == "points" or name in self._station.sections
                element = Element(kind, name) if on_plan else None
                found.append(Cause(note("accident", cause=hazard["text"]), element))
        return found
